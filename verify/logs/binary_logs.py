"""Known flights as the binary logs of PX4, ArduPilot and a ground station."""

import math
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from pymavlink.dialects.v20 import common

# 1 March 2024, 10:00 UTC, in the GPS week 2303.
START = 1_709_287_200
WEEK_START = 315_964_800 + 2303 * 604_800 - 18


@dataclass
class Fix:
    boot_us: int
    utc: float
    lat: float
    lon: float
    alt: float
    has_fix: bool


def flight(drone: int) -> Iterator[Fix]:
    """Two minutes of a climbing circle, after two seconds without a fix."""
    for step in range(-10, 600):
        time = step / 5
        boot_us = round((40 + 311 * drone + time) * 1e6)
        angle = time / 20 + drone
        lat = -33.4 + 0.0007 * drone + 0.003 * math.sin(angle)
        lon = -70.6 + 0.004 * math.cos(angle)
        if step < 0:
            yield Fix(boot_us, 0, 0, 0, 0, False)
        else:
            yield Fix(boot_us, START + 3.4 * drone + time, lat, lon, 560 + time / 2, True)


def write_ulog(path: Path, drone: int) -> None:
    def message(kind: bytes, body: bytes) -> bytes:
        return struct.pack("<H", len(body)) + kind + body

    fields = b"uint64_t timestamp;uint64_t time_utc_usec;int32_t lat;int32_t lon;int32_t alt;"
    data = b"ULog\x01\x12\x35\x01" + bytes(8)
    data += message(b"F", b"vehicle_gps_position:" + fields + b"float eph;uint8_t fix_type;")
    data += message(b"A", bytes(3) + b"vehicle_gps_position")
    for it in flight(drone):
        place = round(it.lat * 1e7), round(it.lon * 1e7), round(it.alt * 1e3)
        times = it.boot_us, round(it.utc * 1e6)
        data += message(b"D", struct.pack("<HQQiiifB", 0, *times, *place, 1, 3 * it.has_fix))
    path.write_bytes(data)


def write_dataflash(path: Path, drone: int) -> None:
    def declared(number: int, size: int, *texts: bytes) -> bytes:
        return b"\xa3\x95\x80" + struct.pack("<BB4s16s64s", number, size, *texts)

    data = declared(128, 89, b"FMT", b"BBnNZ", b"Type,Length,Name,Format,Columns")
    data += declared(90, 32, b"GPS", b"QBBIHBLLe", b"TimeUS,I,Status,GMS,GWk,NSats,Lat,Lng,Alt")
    for it in flight(drone):
        clock = (round((it.utc - WEEK_START) * 1e3), 2303) if it.has_fix else (0, 0)
        place = round(it.lat * 1e7), round(it.lon * 1e7), round(it.alt * 100)
        status = 3 if it.has_fix else 1
        data += b"\xa3\x95\x5a" + struct.pack(
            "<QBBIHBiii", it.boot_us, 0, status, *clock, 9, *place
        )
    path.write_bytes(data)


def write_telemetry(path: Path, drone: int) -> None:
    link = common.MAVLink(None, srcSystem=drone + 1, srcComponent=1)
    data = b""
    for it in flight(drone):
        place = round(it.lat * 1e7), round(it.lon * 1e7), round(it.alt * 1e3)
        packet = link.global_position_int_encode(it.boot_us // 1000, *place, 0, 0, 0, 0, 0)
        data += struct.pack(">Q", round((it.utc or START - 1) * 1e6)) + packet.pack(link)
    path.write_bytes(data)
