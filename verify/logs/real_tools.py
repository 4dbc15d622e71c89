"""Compares manet's reading of what pyulog, pymavlink and SUMO export with another reading.

Usage: python3 verify/logs/real_tools.py [LOG...]

Each LOG is a further .ulg, .bin or .tlog file. The other reading takes the binary logs through the
tools' libraries, and lays them out with PROJ. This needs `pip install pyulog pymavlink pyproj`,
`apt-get install sumo sumo-tools` and `cargo build --example waypoints`.
"""

import csv
import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
from bisect import bisect_left
from pathlib import Path
from xml.etree import ElementTree

import binary_logs
from pymavlink import mavutil
from pyproj import Transformer
from pyulog import ULog

WAYPOINTS = Path(__file__).resolve().parents[2] / "target/debug/examples/waypoints"
SUMO_TOOLS = Path(os.environ.setdefault("SUMO_HOME", "/usr/share/sumo")) / "tools"
TOLERANCE = 0.1

# Rows of time, x, y and z. In degrees, x is the longitude.
Track = list[list[float]]


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def ours(keys: dict[str, object]) -> dict[str, Track]:
    tracks: dict[str, Track] = {}
    text = run(WAYPOINTS, json.dumps({"duration": 5000, "radio.propagation": "friis", **keys}))
    for row in csv.DictReader(text.splitlines()):
        tracks.setdefault(row["name"], []).append([float(row[it]) for it in ("time", *"xyz")])
    return tracks


def place_at(track: Track, time: float) -> list[float]:
    after = min(max(bisect_left(track, [time]), 1), len(track) - 1)
    a, b = track[after - 1], track[after]
    share = min((time - a[0]) / (b[0] - a[0]), 1) if b[0] > a[0] else 1
    return [p + (q - p) * share for p, q in zip(a[1:], b[1:], strict=True)]


def on_plane(tracks: dict[str, Track]) -> dict[str, Track]:
    """In metres from the middle, and in seconds from the first time."""
    times, lons, lats, _ = zip(*(row for it in tracks.values() for row in it), strict=True)
    middle = f"+lon_0={(min(lons) + max(lons)) / 2} +lat_0={(min(lats) + max(lats)) / 2}"
    project = Transformer.from_pipeline(f"+proj=aeqd +ellps=WGS84 {middle}").transform
    start = min(times)
    return {
        name: [[time - start, *project(lon, lat), z] for time, lon, lat, z in track]
        for name, track in tracks.items()
    }


def agrees(title: str, found: dict[str, Track], expected: dict[str, Track]) -> bool:
    errors = [
        math.dist(place_at(found[name], time), place)
        for name, track in expected.items()
        for time, *place in track
    ]
    print(f"{title}: {len(errors)} places of {len(found)} nodes, off by up to {max(errors):.4f} m")
    return found.keys() == expected.keys() and max(errors) < TOLERANCE


def convert_ulog(log: Path) -> tuple[Path, Track]:
    topic = "vehicle_gps_position"
    run("ulog2csv", "-m", topic, log)
    data = ULog(str(log), [topic]).get_dataset(topic).data
    if "lat" in data:
        places = [data["lon"] / 1e7, data["lat"] / 1e7, data["alt"] / 1e3]
    else:
        places = [data["longitude_deg"], data["latitude_deg"], data["altitude_msl_m"]]
    rows = zip(data["fix_type"], data["time_utc_usec"] / 1e6, *places, strict=True)
    table = log.with_name(f"{log.stem}_{topic}_0.csv")
    return table, [list(map(float, row)) for fix, *row in rows if fix >= 3]


def convert_mavlink(log: Path) -> tuple[Path, Track]:
    kind = "GLOBAL_POSITION_INT" if log.suffix == ".tlog" else "GPS"
    table = log.with_suffix(".csv")
    table.write_text(run("mavlogdump.py", "--format", "csv", "--types", kind, log))
    source, track = mavutil.mavlink_connection(str(log)), []
    while it := source.recv_match(type=kind):
        if kind == "GPS" and it.Status >= 3:
            track.append([it._timestamp, it.Lng, it.Lat, it.Alt])
        elif kind != "GPS" and it.lat:
            track.append([it._timestamp, it.lon / 1e7, it.lat / 1e7, it.alt / 1e3])
    return table, track


def check_logs(title: str, logs: list[Path]) -> bool:
    converted = [convert_ulog(it) if it.suffix == ".ulg" else convert_mavlink(it) for it in logs]
    found = ours({"mobility.files": [str(table) for table, _ in converted]})
    return agrees(title, found, on_plane({table.stem: track for table, track in converted}))


def check_sumo(option: str) -> list[bool]:
    place = ["--offset.x", "400000", "--offset.y", "5000000"]
    run("netgenerate", "--grid", "--grid.number", "4", "--sidewalks.guess", *place, "-o", "net.xml")
    utm = 'projParameter="+proj=utm +zone=32 +ellps=WGS84"'
    net = Path("net.xml").read_text().replace('projParameter="!"', utm)
    Path("net.xml").write_text(net.replace("400000.00,5000000.00", "0.00,0.00", 1))
    trips: list[str | Path] = [sys.executable, SUMO_TOOLS / "randomTrips.py", "-n", "net.xml"]
    run(*trips, "-e", "40", "-o", "cars.xml")
    run(*trips, "-e", "10", "-o", "persons.xml", "--pedestrians")
    inputs = ["-n", "net.xml", "-r", "cars.xml,persons.xml", "--end", "90", "--no-step-log"]
    run("sumo", *inputs, "--fcd-output", "fcd.xml", *option.split())
    run(sys.executable, SUMO_TOOLS / "xml/xml2csv.py", "fcd.xml")
    expected: dict[str, Track] = {}
    for step in ElementTree.parse("fcd.xml").iter("timestep"):
        for it in step:
            name = ("person " if it.tag == "person" else "") + it.attrib["id"]
            row = [step.attrib["time"], it.attrib["x"], it.attrib["y"], "0"]
            expected.setdefault(name, []).append(list(map(float, row)))
    expected = on_plane(expected) if option else expected
    keys: dict[str, object] = {"mobility.coordinates": "degrees"} if option else {}
    return [
        agrees(f"SUMO's XML {option}", ours({"mobility.file": "fcd.xml"}), expected),
        agrees(f"SUMO's CSV {option}", ours({"mobility.file": "fcd.csv", **keys}), expected),
    ]


def main() -> bool:
    given = [Path(it).resolve() for it in sys.argv[1:]]
    writers = {
        ".ulg": binary_logs.write_ulog,
        ".bin": binary_logs.write_dataflash,
        ".tlog": binary_logs.write_telemetry,
    }
    results = []
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for ending, write in writers.items():
            logs = [Path(f"{ending[1:]}{drone}{ending}") for drone in range(3)]
            for drone, log in enumerate(logs):
                write(log, drone)
            results.append(check_logs(ending, logs))
        results.append(
            check_logs("mixed", [Path("ulg0.ulg"), Path("bin1.bin"), Path("tlog2.tlog")])
        )
        for log in given:
            # A network needs two nodes.
            copies = [Path(shutil.copy(log, name + log.suffix.lower())) for name in "ab"]
            results.append(check_logs(log.name, copies))
        results += check_sumo("") + check_sumo("--fcd-output.geo")
    return all(results)


if __name__ == "__main__":
    sys.exit(not main())
