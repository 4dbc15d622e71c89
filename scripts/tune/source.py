"""Finds the source of the installed ns-3, and the files to compile."""

import re
import shutil
from pathlib import Path

from .commands import Failure, run
from .installed import MODULES, Installed

# ns-3's build files name these too, but compile them only on other systems or for its own tests.
NOT_COMPILED = re.compile(r"win32|cairo|example-as-test|model/version\.cc")


def package_of(installed: Installed) -> str:
    library = installed.libraries[installed.library_of("core")]
    try:
        return run(["dpkg-query", "-S", library.resolve()], "find its package").split(":")[0]
    except Failure:
        raise Failure(
            f"{library} is from no Debian package, so name its source with --source DIR"
        ) from None


def fetch_debian(folder: Path, package: str) -> None:
    """Unpacks a package's source there, with lists of its own: apt's stay as they are."""
    query = ["dpkg-query", "-W", "-f", "${source:Package}=${source:Version}", package]
    wanted = run(query, "find the name of ns-3's source package")
    offers = run(["apt-cache", "madison", package], "find the archive that ns-3 came from")
    archives = re.findall(r"\| *(\S+) (\S+)/(\S+) \S+ Packages", offers)
    if not archives:
        raise Failure(f"apt knows no {package}: run apt-get update, or use --source DIR")

    shutil.rmtree(folder, ignore_errors=True)
    apt = folder / "apt"
    for name in ("lists/partial", "none"):
        (apt / name).mkdir(parents=True)
    lines = sorted({f"deb-src {' '.join(archive)}\n" for archive in archives})
    (apt / "sources.list").write_text("".join(lines))
    settings = {
        "Dir::Etc::SourceList": apt / "sources.list",
        "Dir::Etc::SourceParts": apt / "none",
        "Dir::State::Lists": apt / "lists",
        "Dir::Cache": apt,
    }
    apt_get = ["apt-get", "-qq", *(f"-o{name}={path}" for name, path in settings.items())]
    run([*apt_get, "update"], "read the list of source packages")
    run([*apt_get, "source", wanted], f"fetch the source package {wanted}", folder)
    shutil.rmtree(apt)


def find_tree(folder: Path, installed: Installed) -> Path:
    """The ns-3 source tree in `folder`, which must be the one that was installed."""
    marks = [mark for depth in range(3) for mark in folder.glob("*/" * depth + "src/core/model")]
    if not marks:
        raise Failure(f"{folder} holds no ns-3 source tree: it has no src/core/model")
    tree = marks[0].parents[2].resolve()
    for module in MODULES:
        if not (tree / "src" / module / "CMakeLists.txt").is_file():
            raise Failure(f"{tree} lacks src/{module}/CMakeLists.txt")
        for header in sorted((tree / "src" / module / "model").rglob("*.h")):
            if differs(header, installed.include / "ns3" / header.name):
                raise Failure(
                    f"{tree} is not the source of the installed ns-{installed.release}: "
                    f"{header.name} differs"
                )
    return tree


def differs(header: Path, installed: Path) -> bool:
    if not installed.exists():
        return False
    text = installed.read_bytes()
    # An ns-3 that was never installed has one-line headers that point into its source.
    return text != header.read_bytes() and len(text.splitlines()) > 1


def files_of(tree: Path, module: str) -> list[Path]:
    folder = tree / "src" / module
    listed = (folder / "CMakeLists.txt").read_text()
    names = set(re.findall(r"(?<![\w/-])(?:model|helper|utils)/[\w/.-]+\.cc", listed))
    return [folder / name for name in sorted(names) if not NOT_COMPILED.search(name)]
