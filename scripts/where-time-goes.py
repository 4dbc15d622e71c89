#!/usr/bin/env python3
"""Profiles a command with Linux perf, and says whose code the time went to.

A sample belongs to the innermost function on its stack that has an owner. So the allocator, the C
library, the kernel and generic containers count for whoever called them. Name a command
that simulates in its own process, such as `manet repeat`: perf loses the stacks of its children.
"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

CORE, SHIM, TOOL, NS3, NOBODY = "core", "shim", "tool", "ns-3", "start-up and unknown"

# By the function's own name, not by its template arguments.
OWNERS = {
    CORE: re.compile(r"<?manet_core::"),
    SHIM: re.compile(r"<?manet_ns3::|ns3::manet::|ns3::Manet|ns3\$manet\$"),
    TOOL: re.compile(r"<?manet(_sim|_scenario|_report)?::|ns3::lab::|ns3\$lab\$"),
}
FRAME = re.compile(r"^\s+[0-9a-f]+ (?P<function>.*) \((?P<file>.*)\)$", re.MULTILINE)


def record(command: list[str], rate: int) -> list[str]:
    """Returns the stack of each sample as text, the innermost frame first."""
    with tempfile.TemporaryDirectory() as folder:
        data = str(Path(folder, "perf.data"))
        options = ["--quiet", "--no-buildid-cache", f"--freq={rate}", "--call-graph=dwarf,4096"]
        subprocess.run(["perf", "record", *options, "--output", data, "--", *command], check=True)
        script = ["perf", "script", "--no-inline", "--fields=ip,sym,dso", "--input", data]
        text = subprocess.run(script, check=True, stdout=subprocess.PIPE, text=True).stdout
    return [stack for stack in text.split("\n\n") if stack.strip()]


def owner_of(stack: str) -> tuple[str, str]:
    """Returns the owner of a sample, and the function or library that decides it."""
    for frame in FRAME.finditer(stack):
        for owner, pattern in OWNERS.items():
            if pattern.match(frame["function"]):
                return owner, frame["function"]
        library = Path(frame["file"]).name
        if library.startswith("libns3") and "-manet" not in library:
            return NS3, library
    return NOBODY, ""


def is_in_own_function(stack: str) -> bool:
    """Whether the innermost frame itself is a function of the core or the shim."""
    frame = FRAME.search(stack)
    return frame is not None and owner_of(frame[0])[0] in (CORE, SHIM)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rate", type=int, default=1000, help="samples per second of CPU")
    parser.add_argument("--top", type=int, default=5, help="functions to show for each owner")
    parser.add_argument("command", nargs=argparse.REMAINDER)
    arguments = parser.parse_args()
    if not arguments.command:
        parser.error("name a command to profile")
    if not shutil.which("perf"):
        sys.exit("perf is missing; Debian has it in linux-perf")
    try:
        stacks = record(arguments.command, arguments.rate)
    except subprocess.CalledProcessError as error:
        sys.exit(f"perf or the command failed with status {error.returncode}")
    if not stacks:
        sys.exit("perf took no sample")

    samples = Counter(map(owner_of, stacks))

    def show(count: int, label: str) -> None:
        print(f"{100 * count / len(stacks):6.2f} %  {label[:100]}")

    totals: Counter[str] = Counter()
    print(f"\n{len(stacks)} samples")
    for owner in (NS3, TOOL, CORE, SHIM, NOBODY):
        parts = Counter({name: count for (who, name), count in samples.items() if who == owner})
        totals[owner] = parts.total()
        show(totals[owner], owner)
        for name, count in parts.most_common(arguments.top):
            if name:
                show(count, f"    {name}")
    show(totals[CORE] + totals[SHIM], "core and shim together")
    show(sum(map(is_in_own_function, stacks)), "    in their own functions, as perf report counts")


if __name__ == "__main__":
    main()
