"""The steps of tuning. Each leaves a mark, so that a stopped command goes on where it was."""

import fcntl
import hashlib
import shutil
import time
from collections.abc import Callable
from pathlib import Path

from .commands import Failure, run, say
from .installed import Installed
from .library import Library
from .source import fetch_debian, find_tree, package_of
from .tool import Tool

# In the folder "tuned": links to the build that ./manet uses, and to its libraries.
IN_USE = "in-use"
LIBRARIES = "lib"


class Steps:
    COUNT = 7

    def __init__(self, home: Path) -> None:
        self.home = home
        self.number = 0
        self.began = time.monotonic()

    def do(self, title: str, action: Callable[[], object], *, once: bool = True) -> None:
        self.number += 1
        mark = self.home / f"step-{self.number}-done"
        if mark.exists():
            say(f"[{self.number}/{self.COUNT}] {title}: done before")
            return
        say(f"[{self.number}/{self.COUNT}] {title} ({self.minutes()} so far)")
        action()
        if once:
            mark.touch()

    def minutes(self) -> str:
        return f"{(time.monotonic() - self.began) / 60:.1f} min"


def tune(checkout: Path, target: Path, source: Path | None) -> None:
    ordinary = target / "release" / "manet"
    installed = Installed.behind(ordinary)
    tree = find_tree(source, installed) if source else None
    root = target / "tuned"
    root.mkdir(exist_ok=True)
    with (root / "lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise Failure("another ./manet tune is running") from None
        # A build for another ns-3 or compiler goes beside the one in use.
        home = root / f"build-{name_for(installed, tree)}"
        home.mkdir(exist_ok=True)
        steps = Steps(home)
        build(steps, Tool(checkout, ordinary, home, installed), installed, tree)
        switch_to(home, installed)
    say(f"Tuned in {steps.minutes()}. ./manet now uses this build; ./manet tune --undo goes back.")
    say(f"For a script of your own, set LD_LIBRARY_PATH to {root / LIBRARIES}")


def name_for(installed: Installed, tree: Path | None) -> str:
    compiler = run(["g++", "--version"], "find the compiler")
    if "Free Software Foundation" not in compiler:
        raise Failure(f"tuning needs GCC, but g++ is {compiler.splitlines()[0]}")
    here = Path(__file__).parent
    recipe = [(here / name).read_text() for name in ("library.py", "blocks.cc")]
    # Other sources may well be a correction of those that failed.
    changed = [path.stat().st_mtime_ns for path in tree.glob("src/*/model/**/*.cc")] if tree else []
    facts = [installed.stamp(), compiler, tree, max(changed, default=0), *recipe]
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:12]


def build(steps: Steps, tool: Tool, installed: Installed, tree: Path | None) -> None:
    home = steps.home

    def get_source() -> None:
        if tree is None:
            fetch_debian(home / "source", package_of(installed))

    steps.do(
        "Getting ns-3's source",
        get_source,
    )
    sources = tree or find_tree(home / "source", installed)
    library = Library(installed, sources, home / "objects", home / LIBRARIES)

    def train() -> None:
        library.forget_counts()
        tool.train()
        if not library.has_counts():
            raise Failure("the training runs did not use the new ns-3: is LD_PRELOAD set?")

    def check() -> None:
        tool.build("final")
        say(f"  {tool.check()} runs of {len(installed.protocols)} protocols are identical")

    steps.do("Building ns-3 with counters", lambda: library.build("counting"))
    steps.do("Building the tool with counters", lambda: tool.build("counting"))
    steps.do("Training", train)
    steps.do("Building ns-3 for speed", lambda: library.build("final"))
    steps.do("Building the tool for speed", lambda: tool.build("final"))
    steps.do("Comparing the results of both builds", check, once=False)


def switch_to(home: Path, installed: Installed) -> None:
    (home / "stamp").write_text(installed.stamp())
    root = home.parent
    for name, goal in ((LIBRARIES, f"{home.name}/{LIBRARIES}"), (IN_USE, home.name)):
        link = root / "new-link"
        link.unlink(missing_ok=True)
        link.symlink_to(goal)
        link.replace(root / name)
    for other in root.glob("build-*"):
        if other != home:
            shutil.rmtree(other)


def undo(target: Path) -> None:
    link = target / "tuned" / IN_USE
    if not link.is_symlink():
        say("./manet uses the installed ns-3 already.")
        return
    link.unlink()
    say(f"./manet uses the installed ns-3 again. The tuned build stays in {link.parent},")
    say("so that ./manet tune can return to it quickly; delete that folder to free the space.")
