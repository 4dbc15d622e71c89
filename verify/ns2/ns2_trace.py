"""Counts an ns-2 wireless trace by the definitions, and under the names, of manet's runs.csv."""

import re
from collections import Counter
from collections.abc import Iterable
from statistics import fmean, median, quantiles

CAUSES = {
    "CBK": "lost_retry_limit",
    "NRTE": "lost_no_route",
    "ARP": "lost_arp",
    "IFQ": "lost_queue_overflow",
    "TTL": "lost_ttl",
    "LOOP": "lost_loop",
    "TOUT": "lost_buffer_timeout",
}
MESSAGES = {"REQUEST": "rreq", "REPLY": "rrep", "ERROR": "rerr", "HELLO": "hello"}
MESSAGE = re.compile(rf"\(({'|'.join(MESSAGES)})\)")


def count(trace: Iterable[str]) -> dict[str, float]:
    """A packet that never arrives has the cause of its last drop, or else `lost_other`.

    One that arrives was rescued if a relay sent it twice in a row, and is late after a second.
    """
    offered: dict[str, float] = {}
    delays: dict[str, float] = {}
    hops: list[int] = []
    last_drop: dict[str, str] = {}
    last_relay: dict[str, str] = {}
    resent: set[str] = set()
    totals: Counter[str] = Counter()

    for line in trace:
        if not line.startswith(("s ", "r ", "f ", "D ")):
            continue
        event, time, node, layer, reason, packet, kind, rest = line.split(maxsplit=7)
        if kind in ("AODV", "AOMDV") and layer == "RTR" and event in ("s", "f"):
            message = MESSAGE.search(rest)
            if message is None:
                raise ValueError(f"a routing packet of no known type: {line.strip()}")
            totals["control_packets"] += 1
            totals[f"control_packets_{MESSAGES[message[1]]}"] += 1
        elif kind != "cbr":
            continue
        elif event == "D":
            last_drop[packet] = reason
        elif event == "f":
            if last_relay.get(packet) == node:
                resent.add(packet)
            last_relay[packet] = node
        elif layer == "AGT" and event == "s":
            offered[packet] = float(time)
        elif layer == "AGT" and event == "r" and packet not in delays:
            delays[packet] = float(time) - offered[packet]
            # The line ends with the hops taken and the fewest possible.
            hops.append(int(rest.split()[-2]))

    if len(delays) < 2:
        raise ValueError("the trace shows fewer than two CBR packets that arrived")
    totals.update(
        CAUSES.get(last_drop.get(packet, ""), "lost_other")
        for packet in offered
        if packet not in delays
    )
    late = [delay for delay in delays.values() if delay > 1]
    return {
        **totals,
        "sent": len(offered),
        "delivered": len(delays),
        "delay_mean_ms": 1000 * fmean(delays.values()),
        "delay_median_ms": 1000 * median(delays.values()),
        "delay_p95_ms": 1000 * quantiles(delays.values(), n=20, method="inclusive")[-1],
        "hops": fmean(hops),
        # These three have no column in runs.csv.
        "rescued": len(resent & delays.keys()),
        "late": len(late),
        "late_part_of_mean_ms": 1000 * sum(late) / len(delays),
    }
