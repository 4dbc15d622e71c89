"""Markdown tables of means with 95 % Student t intervals."""

import math
from bisect import bisect
from collections.abc import Callable
from functools import cache
from itertools import accumulate
from statistics import fmean, stdev

Run = dict[str, float]
# A heading, the decimals shown, and the value of a run given ns-2's run on the same files.
Column = tuple[str, int, Callable[[Run, Run], float]]
# A label, the runs, and ns-2's runs of the same protocol.
Row = tuple[str, list[Run], list[Run]]


@cache
def student_t(freedom: int) -> float:
    """The 97.5 % quantile. With t = sqrt(freedom) tan(a), a has the density cos(a)^(freedom-1)."""
    steps = 100_000
    step = math.pi / 2 / steps
    areas = list(accumulate(math.cos((i + 0.5) * step) ** (freedom - 1) for i in range(steps)))
    return math.sqrt(freedom) * math.tan(bisect(areas, 0.95 * areas[-1]) * step)


def interval(values: list[float], decimals: int) -> str:
    if not any(values):
        return "0"
    half = student_t(len(values) - 1) * stdev(values) / math.sqrt(len(values))
    return f"{fmean(values):,.{decimals}f} ± {half:,.{decimals}f}"


def table(title: str, columns: list[Column], rows: list[Row]) -> str:
    lines = [
        f"| {title} | {' | '.join(heading for heading, _, _ in columns)} |",
        "|---|" + "--:|" * len(columns),
    ]
    for label, runs, references in rows:
        pairs = list(zip(runs, references, strict=True))
        cells = (interval([value(*pair) for pair in pairs], places) for _, places, value in columns)
        lines.append(f"| {label} | {' | '.join(cells)} |")
    return "\n".join(lines)
