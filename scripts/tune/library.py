"""Compiles ns-3's modules into one library, which stands in for the installed ones."""

import re
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from .commands import Failure, cores, run, say
from .installed import MODULES, Installed
from .source import files_of

NAME = "libns3-tuned.so"
# Parsing ns-3's headers takes most of a file's time, so files are compiled together.
BATCH_SIZE = 36

# Neither -march nor -ffast-math: they could change a result, and a cluster's nodes may differ.
COMMON = ["-O3", "-fPIC", "-fno-plt", "-fno-math-errno", "-fno-semantic-interposition", "-w"]
STAGES = {
    # It only has to count. These passes come after the counters, and take most of the time.
    "counting": [
        "-fprofile-generate",
        "--param=inline-unit-growth=0",
        "--param=large-unit-insns=0",
        "-fno-inline-functions-called-once",
        "-fno-ipa-cp",
        "-fno-gcse",
        "-fno-schedule-insns2",
        "-fno-tree-loop-optimize",
        "-fno-tree-pre",
        "-fno-tree-vectorize",
    ],
    "final": ["-fprofile-use", "-flto"],
}

# Each file names its log component g_log. With logging compiled out, hardly any refers to it.
BATCH_START = """#include "ns3/log.h"
#define MANET_JOIN_TOKENS(a, b) a##b
#define MANET_JOIN(a, b) MANET_JOIN_TOKENS(a, b)
#undef NS_LOG_COMPONENT_DEFINE
#define NS_LOG_COMPONENT_DEFINE(name) \\
    static ns3::LogComponent MANET_JOIN(g_log, __COUNTER__)(name, __FILE__)
"""
# These are the names that ns-3.37's files define more than once.
BATCH_MEMBER = """#define AsciiToLowCase AsciiToLowCase{number}
#include "{path}"
#undef AsciiToLowCase
#undef Min
#undef Max
#undef NS_LOG_APPEND_CONTEXT
#define NS_LOG_APPEND_CONTEXT
"""


@dataclass(frozen=True)
class Batch:
    name: str
    files: list[Path]

    def text(self) -> str:
        if len(self.files) == 1:
            return f'#include "{self.files[0]}"\n'
        members = (BATCH_MEMBER.format(number=n, path=path) for n, path in enumerate(self.files))
        return BATCH_START + "".join(members)

    def halves(self) -> list["Batch"]:
        middle = len(self.files) // 2
        return [
            Batch(self.name + "a", self.files[:middle]),
            Batch(self.name + "b", self.files[middle:]),
        ]


def plan_batches(tree: Path) -> list[Batch]:
    batches = []
    for module in MODULES:
        files = files_of(tree, module)
        alone = [path for path in files if b"g_log" in path.read_bytes()]
        rest = [path for path in files if path not in alone]
        count = -(-len(rest) // BATCH_SIZE)
        for number in range(count):
            start, end = (len(rest) * edge // count for edge in (number, number + 1))
            batches.append(Batch(f"{module}-{number}", rest[start:end]))
        batches += [Batch(f"{module}-{path.stem}", [path]) for path in alone]
    return batches


class Library:
    def __init__(self, installed: Installed, tree: Path, work: Path, folder: Path) -> None:
        self.installed = installed
        self.batches = [*plan_batches(tree), Batch("blocks", [Path(__file__).parent / "blocks.cc"])]
        self.work = work
        self.folder = folder
        self.dependencies = installed.dependencies()
        self.flags = [f"-std={installed.standard()}", "-DNDEBUG", "-D__LINUX__"]
        self.flags += ["-DNS3_BUILD_PROFILE_RELEASE", f'-DPROJECT_SOURCE_PATH="{tree}"']
        # GSL changes the error rates of 802.11b.
        if any(name.startswith("libgsl") for name in self.dependencies):
            self.flags.append("-DHAVE_GSL")
        if installed.include != Path("/usr/include"):
            self.flags += ["-isystem", str(installed.include)]
        self.files_done = 0
        self.lock = threading.Lock()

    def build(self, stage: str) -> None:
        self.work.mkdir(exist_ok=True)
        self.folder.mkdir(exist_ok=True)
        self.files_done = 0
        pool = ThreadPoolExecutor(cores())
        try:
            groups = list(pool.map(lambda batch: self.compile(batch, stage), self.batches))
        finally:
            pool.shutdown(cancel_futures=True)
        say("  linking")
        self.link([path for group in groups for path in group], stage)
        self.write_stand_ins()

    def compile(self, batch: Batch, stage: str) -> list[Path]:
        """A batch whose files clash is split, so that other releases need no list of names."""
        source, output, done, split = (
            self.work / f"{batch.name}.{ending}" for ending in ("cc", "o", stage, "split")
        )
        if not done.exists() and not split.exists():
            source.write_text(batch.text())
            command = ["g++", *COMMON, *STAGES[stage], *self.flags, "-c", str(source)]
            try:
                run([*command, "-o", output], f"compile {batch.files[0]}")
                done.touch()
            except Failure as failure:
                # The counts belong to the batches as they were.
                is_clash = re.search(r"\.(cc|h):\d+:\d+: error", str(failure)) is not None
                if len(batch.files) == 1 or stage == "final" or not is_clash:
                    raise
                split.touch()
        if split.exists():
            return [path for half in batch.halves() for path in self.compile(half, stage)]
        with self.lock:
            self.files_done += len(batch.files)
            total = sum(len(each.files) for each in self.batches)
            say(f"  {self.files_done} of {total} files")
        return [output]

    def link(self, objects: list[Path], stage: str) -> None:
        private = self.work / "private-symbols"
        # The operators of blocks.cc.
        private.write_text("{ local: _Znwm; _ZdlPv; _ZdlPvm; };\n")
        flags = [*COMMON, *STAGES[stage], *([f"-flto={cores()}"] if stage == "final" else [])]
        flags += ["-shared", "-Wl,-Bsymbolic-functions", f"-Wl,-soname,{NAME}"]
        flags += ["-Xlinker", f"--version-script={private}"]
        foreign = [name for name in self.dependencies if not name.startswith("libns3")]
        paths = [self.installed.libraries[name] for name in foreign]
        run(["g++", *flags, *objects, *paths, "-o", self.folder / NAME], "link ns-3")

    def write_stand_ins(self) -> None:
        """Empty libraries under the installed names, which bring in the tuned one instead.

        They, and not it, ask for ns-3's other modules, so that it is always initialised first.
        """
        others = [name for name in self.dependencies if name.startswith("libns3")]
        paths = [self.installed.libraries[name] for name in others]
        flags = ["-shared", "-Wl,--no-as-needed"]
        for folder in ["$ORIGIN", *sorted({str(path.parent) for path in paths})]:
            flags += ["-Xlinker", "-rpath", "-Xlinker", folder]
        for name in self.installed.replaced():
            command = ["g++", *flags, f"-Wl,-soname,{name}", str(self.folder / NAME)]
            run([*command, *paths, "-o", self.folder / name], f"link {name}")

    def forget_counts(self) -> None:
        for counts in self.work.glob("*.gcda"):
            counts.unlink()

    def has_counts(self) -> bool:
        return any(self.work.glob("*.gcda"))
