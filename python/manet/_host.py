"""The process that answers a simulation's questions with the user's idea."""

from __future__ import annotations

import contextlib
import io
import json
import math
import operator
import os
import random
import signal
import struct
import sys
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from manet import _loading
from manet._channel import FAULT, Channel
from manet._files import UsedFiles
from manet._ideas import WAIT, LinkState
from manet._loading import Mistake
from manet._readings import (
    ARGUMENTS_START,
    PACKET_LENGTH,
    REQUEST_LENGTH,
    Hop,
    Link,
    Neighbour,
    Node,
    Numbers,
    Packet,
    Request,
    links_from,
    neighbours_from,
)
from manet._seeds import NumpySeeder, seed_globally

MAX_NOTES = 128
MAX_WILLINGNESS = 7
LARGEST_NOTE = 3.4e38
NO_WAY, WAITS = (-1.0,), (-2.0,)
PR_SET_PDEATHSIG = 1
WHERE_FILES_ARE = (
    "A run has only those files in or below the idea's folder that the idea opens at import or in "
    "__init__, or that a parameter names. Give any other file a full path."
)


class WrongAnswer(Exception):
    """Its arguments are what a method returned, and what it must return."""


def as_number(value: Any) -> float:
    """NaN for what is no number. NumPy's and PyTorch's scalars are numbers."""
    try:
        return math.nan if isinstance(value, (str, bytes)) else float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def link_cost(idea: Any, node: Node, numbers: Numbers) -> Sequence[float]:
    view = Neighbour if isinstance(idea, LinkState) else Link
    answer = idea.link_cost(node, view(numbers, ARGUMENTS_START))
    cost = as_number(answer)
    if not cost >= 0:
        raise WrongAnswer(answer, "a number that is zero or more")
    return (cost,)


def yes_or_no(answer: Any) -> Sequence[float]:
    if as_number(answer) not in (0, 1):
        raise WrongAnswer(answer, "True or False")
    return (float(answer),)


def relays_request(idea: Any, node: Node, numbers: Numbers) -> Sequence[float]:
    link = Link(numbers, ARGUMENTS_START + REQUEST_LENGTH)
    return yes_or_no(idea.relays_request(node, link, Request(numbers, ARGUMENTS_START)))


def trusts(idea: Any, node: Node, numbers: Numbers) -> Sequence[float]:
    return yes_or_no(idea.trusts(node, Link(numbers, ARGUMENTS_START)))


def next_hop(idea: Any, node: Node, numbers: Numbers) -> Sequence[float]:
    neighbours = links_from(numbers, ARGUMENTS_START + PACKET_LENGTH)
    # The idea may sort or shuffle its list.
    answer = idea.next_hop(node, Packet(numbers, ARGUMENTS_START), neighbours.copy())
    if answer is None or answer is WAIT:
        return NO_WAY if answer is None else WAITS
    if isinstance(answer, Link) and answer in neighbours:
        return (neighbours.index(answer),)
    # One that the idea has kept from an earlier call will do while it is still a neighbour.
    ids = [neighbour.id for neighbour in neighbours]
    if isinstance(answer, Link) and answer.id in ids:
        return (ids.index(answer.id),)
    if isinstance(answer, Link):
        raise WrongAnswer(f"node {answer.id}", f"one of its present neighbours {ids}")
    raise WrongAnswer(answer, "one of the objects in neighbours, None or manet.WAIT")


def beacon(idea: Any, node: Node, numbers: Numbers) -> Sequence[float]:
    answer = idea.beacon(node, links_from(numbers, ARGUMENTS_START))
    if not isinstance(answer, Mapping) or len(answer) > MAX_NOTES:
        raise WrongAnswer(answer, f"a dict of at most {MAX_NOTES} numbers")
    notes: list[float] = []
    for key, value in answer.items():
        is_key = hasattr(key, "__index__") and 0 <= operator.index(key) < 2**32
        if not is_key:
            raise WrongAnswer({key: value}, "whole numbers as keys, as in {0: node.queue_length}")
        if not abs(as_number(value)) < LARGEST_NOTE:
            raise WrongAnswer({key: value}, "finite numbers as values")
        notes += (key, float(value))
    return notes


def hop_done(idea: Any, node: Node, numbers: Numbers) -> Sequence[float]:
    idea.hop_done(node, Hop(numbers, ARGUMENTS_START))
    return ()


def choose_relays(idea: Any, node: Node, numbers: Numbers) -> Sequence[float]:
    neighbours = neighbours_from(numbers, ARGUMENTS_START)
    ids = [neighbour.id for neighbour in neighbours]
    answer = idea.choose_relays(node, neighbours)
    chosen = list(answer) if isinstance(answer, Iterable) else None
    if chosen is None or not all(isinstance(relay, Neighbour) for relay in chosen):
        raise WrongAnswer(answer, "a list of some of the objects in neighbours")
    for relay in chosen:
        if relay.id not in ids:
            raise WrongAnswer(f"node {relay.id}", f"only its present neighbours {ids}")
    # The count tells an empty choice from no answer.
    return [len(chosen), *(ids.index(relay.id) for relay in chosen)]


def choose_willingness(idea: Any, node: Node, numbers: Numbers) -> Sequence[float]:
    answer = idea.choose_willingness(node)
    if as_number(answer) not in range(MAX_WILLINGNESS + 1):
        raise WrongAnswer(answer, f"a whole number from 0 to {MAX_WILLINGNESS}")
    return (float(answer),)


CALLS: tuple[Callable[[Any, Node, Numbers], Sequence[float]], ...] = (
    link_cost,
    relays_request,
    next_hop,
    beacon,
    hop_done,
    trusts,
    choose_relays,
    choose_willingness,
)
NEXT_HOP = CALLS.index(next_hop)


class Host:
    def __init__(self, file: Path) -> None:
        self.file = file
        self.channel = Channel()
        self.question: Numbers | None = None

    def serve(self, only_describes: bool) -> None:
        sys.meta_path.insert(0, NumpySeeder())
        seed_globally("import")
        used = UsedFiles(self.file.parent)
        idea = _loading.load(self.file)
        methods = _loading.defined_methods(idea)
        if only_describes:
            # So the files that __init__ reads are found too.
            sample = _loading.new_instance(idea)
            for method in methods:
                _loading.check_arguments(sample, method)
        description = {
            "kind": _loading.family_of(idea).__name__,
            "summary": (idea.__doc__ or idea.__name__).strip().partition("\n")[0],
            "attributes": _loading.attributes(idea),
            "methods": methods,
            "files": sorted({self.file.name, *used.names()}),
        }
        self.channel.send_text(json.dumps(description))
        if message := self.channel.receive():
            settings = json.loads(message)
            _loading.set_attributes(idea, settings["values"])
            self.channel.send_text("")
            self.answer(idea, f"{settings['seed']}/{settings['run']}")

    def answer(self, idea: type, seed: str) -> None:
        seed_globally(seed)
        instances: dict[float, tuple[object, random.Random]] = {}
        drops_all: bool | None = None
        receive, send = self.channel.receive, self.channel.send_numbers
        while message := receive():
            numbers = self.question = struct.unpack(f"{len(message) >> 3}d", message)
            node = Node(numbers, 2)
            if numbers[1] not in instances:
                instances[numbers[1]] = (
                    _loading.new_instance(idea),
                    random.Random(f"{seed}/{node.id}"),
                )
            instance, node.random = instances[numbers[1]]
            answer = CALLS[int(numbers[0])](instance, node, numbers)
            send(answer)
            if numbers[0] == NEXT_HOP:
                drops_all = answer is NO_WAY and drops_all is not False
        if drops_all:
            print("warning: next_hop returned None for every packet. Is a return missing?")

    def explain(self, error: BaseException) -> str:
        place = ""
        if self.question:
            node = Node(self.question, 2)
            method = CALLS[int(self.question[0])].__name__
            place = f" in {method}, at node {node.id} after {node.time:.3f} s"
        if isinstance(error, Mistake):
            return str(error)
        if isinstance(error, WrongAnswer):
            answer, allowed = error.args
            return f"{self.file.name} returned {answer!r:.80}{place}; it must return {allowed}"
        report = traceback.TracebackException.from_exception(error)
        ours = (str(Path(__file__).parent), "<frozen importlib")
        report.stack[:] = [frame for frame in report.stack if not frame.filename.startswith(ours)]
        text = "".join(report.format()).replace(f"{self.file.parent}{os.sep}", "")
        # The marks under a line mean nothing once a report has joined the lines.
        text = "".join(line for line in text.splitlines(keepends=True) if line.strip(" ^~\n"))
        if isinstance(error, FileNotFoundError):
            text += WHERE_FILES_ARE
        return f"{self.file.name} failed{place}:\n{text}"


def die_with_parent() -> None:
    """An idea in an endless loop would outlive a simulation that is killed."""
    with contextlib.suppress(ImportError, OSError, AttributeError):
        import ctypes

        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)


def main() -> None:
    die_with_parent()
    # Ctrl-C reaches the tool too, which says what there is to say.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)
    purpose, given = sys.argv.pop(), Path(sys.argv.pop())
    host = Host(given.parent.resolve() / given.name)
    os.chdir(host.file.parent)
    sys.path[0] = str(host.file.parent)
    try:
        host.serve(only_describes=purpose == "describe")
    except BaseException as error:
        sys.stdout.flush()
        host.channel.send_text(host.explain(error), FAULT)
