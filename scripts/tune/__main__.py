"""The command line of ./manet tune."""

import argparse
import os
import sys
from pathlib import Path

from .commands import Failure
from .steps import tune, undo


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="./manet tune",
        description="Rebuild the installed ns-3 so that simulations take about half the time. "
        "Results stay the same.",
    )
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument(
        "--source",
        metavar="DIR",
        type=Path,
        help="the source of the installed ns-3 [default: Debian's source package]",
    )
    choice.add_argument("--undo", action="store_true", help="go back to the installed ns-3")
    flags = parser.parse_args()
    checkout = Path(__file__).resolve().parents[2]
    target = Path(os.environ.get("CARGO_TARGET_DIR") or checkout / "target").resolve()
    try:
        if flags.undo:
            undo(target)
        else:
            tune(checkout, target, flags.source)
    except (Failure, OSError) as failure:
        print(f"manet: tune failed: {failure}", file=sys.stderr)
        print("./manet goes on with the build that it had.", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\nmanet: stopped; ./manet tune goes on from here", file=sys.stderr)
        return 130
    return 0


sys.exit(main())
