"""The ns-3 that the ordinary build of the tool runs on."""

import json
import os
import re
from dataclasses import dataclass
from pathlib import Path

from .commands import Failure, run

# Nearly all of a simulation's time is spent in these. The others stay as they are installed.
MODULES = (
    "wifi",
    "internet",
    "network",
    "core",
    "aodv",
    "traffic-control",
    "mobility",
    "propagation",
)


@dataclass(frozen=True)
class Installed:
    release: str
    """Such as 3.37."""
    digest: str
    """What result folders record of its libraries."""
    protocols: list[str]
    include: Path
    libraries: dict[str, Path]
    """All that the tool loads, by the names under which they are asked for."""

    @staticmethod
    def behind(tool: Path) -> "Installed":
        facts = json.loads(run([tool, "facts"], "ask the tool for its ns-3"))
        listing = run(["ldd", tool], "list the tool's libraries")
        found = re.findall(r"^\s*(\S+) => (.+) \(0x", listing, re.MULTILINE)
        return Installed(
            facts["ns3"],
            facts["ns3_build"],
            facts["protocols"],
            Path(facts["include"]),
            {name: Path(path) for name, path in found},
        )

    def library_of(self, module: str) -> str:
        for name in self.libraries:
            if re.match(rf"libns3[\d.]*(-dev)?-{module}(-(?!layout|apps)\w+)?\.so", name):
                return name
        raise Failure(f"the tool does not load ns-3's module {module} as a shared library")

    def replaced(self) -> list[str]:
        return [self.library_of(module) for module in MODULES]

    def dependencies(self) -> list[str]:
        """The libraries that the replaced ones need, besides one another."""
        needed: set[str] = set()
        for name in self.replaced():
            entries = run(["readelf", "-d", self.libraries[name]], f"read {name}")
            needed.update(re.findall(r"\(NEEDED\).*\[(.+)\]", entries))
        return sorted((needed & set(self.libraries)) - set(self.replaced()))

    def standard(self) -> str:
        minor = int(self.release.split(".")[1])
        return "c++17" if minor <= 40 else "c++20" if minor <= 45 else "c++23"

    def stamp(self) -> str:
        """./manet compares this with what it finds, to notice that ns-3 has been changed."""
        paths = [self.libraries[name] for name in self.replaced()]
        states = run(["stat", "-L", "-c", "%s %Y %n", *paths], "look at ns-3's libraries")
        return os.environ.get("NS3_PREFIX", "") + "\n" + states
