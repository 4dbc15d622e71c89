"""Checks that a traffic file gives as many packets and bytes in manet as in ns-2.

Usage: verify/ns2/traffic_files.py [MANET]. It needs ns-2's program `ns`.
"""

import csv
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
START, STOP = 1.0, 11.013

FLOW = f"""{{defaults}}
set udp [new Agent/UDP]
set sink [new Agent/Null]
$ns attach-agent $n0 $udp
$ns_ attach-agent $node_(1) $sink
$ns connect $udp $sink
set cbr [new Application/Traffic/CBR]
$cbr attach-agent $udp
{{settings}}
$ns at {START} "$cbr start"
$ns at {STOP} "$cbr stop"
"""
STUDY = """protocols = ["oracle"]
runs = 1
duration = "20s"
mobility.positions = [[0, 0], [10, 0]]
radio.rate = "11Mbps"
traffic.file = "traffic.tcl"
"""

# The variables to set, in order. Those of a class come before anything is made.
CASES = [
    "$cbr set rate_ 64000",
    "$cbr set packetSize_ 512; $cbr set interval_ 0.25",
    "$cbr set interval_ 0.25; $cbr set packetSize_ 512",
    "$cbr set packet_size_ 512; $cbr set interval_ 0.25",
    "$cbr set packet_size_ 512; $cbr set rate_ 64kb",
    "$cbr set interval_ 0.1; $cbr set rate_ 8kB",
    "$cbr set rate_ 0.1Mb; $cbr set interval_ 100ms",
    "$cbr set rate_ 64K; $cbr set packetSize_ 1000",
    "$cbr set rate_ 0.0001Gb",
    "$cbr set rate_ 20kb/s",
    "$cbr set rate_ 9000B",
    "$cbr set interval_ 250000us",
    "$cbr set interval_ 0.5sec",
    "$cbr set packetSize_ 1500; $cbr set interval_ 0.25",
    "$cbr set packetSize_ 3000; $cbr set interval_ 0.25",
    "$cbr set packetSize_ 1005; $cbr set interval_ 0.25; $cbr set maxpkts_ 7",
    "$udp set packetSize_ 1500; $cbr set packetSize_ 1500; $cbr set interval_ 0.25",
    "$udp set packetSize_ 100; $cbr set interval_ 0.25",
    "$cbr set packetSize_ 0512; $cbr set interval_ 0.25",
    "$cbr set packetSize_ 0x100; $cbr set interval_ 0.25",
    "$cbr set packetSize_ 300.9; $cbr set interval_ 0.25",
    "$cbr set interval_ 0.25; $cbr set maxpkts_ 2e3",
    "$cbr set interval_ 0.25; $cbr set maxpkts_ 0",
    "$cbr set interval_ 0.25; $cbr set random_ true",
    "$cbr set interval_ 0.25; $cbr set random_ false",
    "$cbr set interval_ 0.25; $cbr set random_ null",
    '$cbr set interval_ 0.25; $ns at 3.1 "$cbr stop"; $ns at 7.05 "$cbr start"',
    '$cbr set interval_ 0.25; $cbr set maxpkts_ 5; $ns at 3.1 "$cbr stop"; $ns at 7 "$cbr start"',
    "Application/Traffic/CBR set packetSize_ 400; Application/Traffic/CBR set rate_ 32kb",
    "Application/Traffic/CBR set interval_ 0.5; $cbr set rate_ 16kb",
    "Application/Traffic/CBR set interval_ 0.5",
    "Application/Traffic/CBR set packet_size_ 400; $cbr set rate_ 16kb",
    "Agent/UDP set packetSize_ 1400; $cbr set packetSize_ 1500; $cbr set interval_ 0.25",
]


def traffic_file(case: str) -> str:
    commands = case.split("; ")
    defaults = [command for command in commands if not command.startswith("$")]
    settings = [command for command in commands if command.startswith("$")]
    return FLOW.format(defaults="\n".join(defaults), settings="\n".join(settings))


def in_ns2(folder: Path) -> tuple[int, int]:
    command = ["ns", str(HERE / "wired.tcl"), "traffic.tcl", "trace", "20"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    events = [line.split() for line in (folder / "trace").read_text().splitlines()]
    sizes = [int(event[5]) for event in events if event[0] == "r"]
    return len(sizes), sum(sizes)


def in_manet(program: str, folder: Path) -> tuple[int, int]:
    (folder / "study.toml").write_text(STUDY)
    command = [program, "run", str(folder / "study.toml"), "--out", str(folder / "out")]
    subprocess.run(command, check=True, capture_output=True)
    with (folder / "out" / "runs.csv").open() as table:
        packets = int(float(next(csv.DictReader(table))["sent"]))
    with (folder / "out" / "series.csv").open() as table:
        rates = [float(row["goodput_kbps"]) for row in csv.DictReader(table)]
    # Each rate is that of ten seconds.
    return packets, round(sum(rates) * 10 * 1000 / 8)


def main() -> int:
    program = sys.argv[1] if len(sys.argv) > 1 else str(HERE.parents[1] / "manet")
    differing = 0
    for case in CASES:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "traffic.tcl").write_text(traffic_file(case))
            theirs, ours = in_ns2(folder), in_manet(program, folder)
        differing += theirs != ours
        print(f"{'same' if theirs == ours else 'DIFFERENT'}: ns-2 {theirs}, manet {ours}: {case}")
    print(f"{len(CASES) - differing} of {len(CASES)} files give the same packets and bytes")
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main())
