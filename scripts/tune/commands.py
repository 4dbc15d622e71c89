"""Runs other programs, and says what is going on."""

import os
import re
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

Command = Sequence[str | Path]

TELLS_OF_FAULT = re.compile(r"error|^E: |/ld: |undefined|multiple definition", re.IGNORECASE)


class Failure(Exception):
    """Why tuning cannot go on, for the user to read."""


def say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def cores() -> int:
    return len(os.sched_getaffinity(0))


def run(command: Command, purpose: str, folder: Path | None = None) -> str:
    """Returns the standard output. `purpose` completes "could not ..."."""
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            check=False,
            env={**os.environ, "LC_ALL": "C.UTF-8"},
        )
    except FileNotFoundError:
        raise Failure(f"could not {purpose}: install {command[0]}") from None
    if done.returncode != 0:
        lines = (done.stderr or done.stdout).strip().splitlines()
        telling = [line for line in lines if TELLS_OF_FAULT.search(line)][:5] or lines[-5:]
        words = "".join(f"\n  {line[:300]}" for line in telling)
        name = Path(command[0]).name
        raise Failure(f"could not {purpose}: {name} ended with status {done.returncode}{words}")
    return done.stdout
