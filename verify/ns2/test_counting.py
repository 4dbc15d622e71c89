"""Run with: python3 -B -m unittest discover -s verify/ns2"""

import unittest

from ns2_trace import count
from tables import interval, student_t

# Packet 1 arrives twice, after a relay has sent it again. Packet 2 arrives late, although a copy
# was dropped. Packet 3 is dropped twice, 4 by ARP, and 5 is still under way.
TRACE = """\
M 0.50000 1 (5.00, 5.00, 0.00), (9.00, 9.00), 2.00
s 1.000 _0_ AGT  --- 1 cbr 512 [0 0 0 0] ------- [0:0 2:0 32 0] [0] 0 0
s 1.000 _0_ RTR  --- 0 AODV 48 [0 0 0 0] ------- [0:255 -1:255 30 0] [0x2 1 1 [2 0] [0 4]] (REQUEST)
r 1.001 _1_ RTR  --- 0 AODV 48 [0 0 0 0] ------- [0:255 -1:255 30 0] [0x2 1 1 [2 0] [0 4]] (REQUEST)
f 1.002 _1_ RTR  --- 0 AODV 44 [0 0 0 0] ------- [2:255 0:255 29 0] [0x4 2 [2 4] 10.0] (REPLY)
D 1.003 _1_ IFQ  ARP 0 AODV 44 [0 0 0 0] ------- [2:255 0:255 29 0] [0x4 2 [2 4] 10.0] (REPLY)
s 1.004 _1_ RTR  --- 0 AOMDV 44 [0 0 0 0] ------- [1:255 -1:255 1 0] [0x1 0 [1 2] 4.0] (HELLO) [0 0]
f 1.010 _1_ RTR  --- 1 cbr 532 [0 0 0 0] ------- [0:0 2:0 29 2] [0] 1 0
f 1.050 _1_ RTR  --- 1 cbr 532 [0 0 0 0] ------- [0:0 2:0 29 3] [0] 1 0
r 1.100 _2_ AGT  --- 1 cbr 532 [0 0 0 0] ------- [0:0 2:0 29 2] [0] 2 0
r 1.900 _2_ AGT  --- 1 cbr 532 [0 0 0 0] ------- [0:0 2:0 28 2] [0] 3 0
s 2.000 _0_ AGT  --- 2 cbr 512 [0 0 0 0] ------- [0:0 2:0 32 0] [1] 0 0
f 2.010 _1_ RTR  --- 2 cbr 532 [0 0 0 0] ------- [0:0 2:0 29 3] [1] 1 0
f 2.020 _3_ RTR  --- 2 cbr 532 [0 0 0 0] ------- [0:0 2:0 28 4] [1] 2 0
D 2.050 _3_ RTR  CBK 2 cbr 532 [0 0 0 0] ------- [0:0 2:0 28 4] [1] 2 0
r 4.100 _2_ AGT  --- 2 cbr 532 [0 0 0 0] ------- [0:0 2:0 27 2] [1] 4 0
s 5.000 _0_ AGT  --- 3 cbr 512 [0 0 0 0] ------- [0:0 2:0 32 0] [2] 0 0
D 5.030 _0_ RTR  CBK 3 cbr 532 [0 0 0 0] ------- [0:0 2:0 30 1] [2] 0 0
D 5.040 _1_ RTR  NRTE 3 cbr 532 [0 0 0 0] ------- [0:0 2:0 29 1] [2] 1 0
s 6.000 _0_ AGT  --- 4 cbr 512 [0 0 0 0] ------- [0:0 2:0 32 0] [3] 0 0
D 6.250 _0_ IFQ  ARP 4 cbr 532 [0 0 0 0] ------- [0:0 2:0 30 1] [3] 0 0
s 7.000 _0_ AGT  --- 5 cbr 512 [0 0 0 0] ------- [0:0 2:0 32 0] [4] 0 0
""".splitlines()


def starting_with(prefix: str) -> dict[str, float]:
    return {name: round(n, 6) for name, n in count(TRACE).items() if name.startswith(prefix)}


class Counting(unittest.TestCase):
    def test_only_the_first_copy_counts(self) -> None:
        run = count(TRACE)
        self.assertEqual((run["sent"], run["delivered"], run["hops"]), (5, 2, 3))
        self.assertEqual(
            starting_with("delay"),
            {"delay_mean_ms": 1100, "delay_median_ms": 1100, "delay_p95_ms": 2000},
        )

    def test_a_lost_packet_has_the_one_cause_of_its_last_drop(self) -> None:
        self.assertEqual(
            starting_with("lost"), {"lost_no_route": 1, "lost_arp": 1, "lost_other": 1}
        )

    def test_control_packets_count_where_they_are_sent_or_passed_on(self) -> None:
        kinds = {f"control_packets_{kind}": 1 for kind in ("rreq", "rrep", "hello")}
        self.assertEqual(starting_with("control"), {"control_packets": 3, **kinds})

    def test_rescued_and_late_packets_are_told_apart(self) -> None:
        self.assertEqual(starting_with("rescued"), {"rescued": 1})
        self.assertEqual(starting_with("late"), {"late": 1, "late_part_of_mean_ms": 1050})

    def test_a_trace_without_deliveries_is_refused(self) -> None:
        with self.assertRaisesRegex(ValueError, "fewer than two"):
            count(TRACE[:3])

    def test_intervals_are_students(self) -> None:
        for freedom, quantile in ((1, 12.706), (4, 2.776), (29, 2.045)):
            self.assertAlmostEqual(student_t(freedom), quantile, delta=0.003)
        self.assertEqual(interval([1, 2, 3, 4, 5], 2), "3.00 ± 1.96")
