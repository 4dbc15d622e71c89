"""What an idea can see.

Each object is a window on the numbers of one call, so only what is read costs time.
`lab/sim/src/idea/rules.rs` writes those numbers.
"""

from __future__ import annotations

import difflib
import math
from random import Random
from typing import TYPE_CHECKING, NoReturn

Vector = tuple[float, float, float]
"""x, y and z."""

Numbers = tuple[float, ...]

ARGUMENTS_START = 13
REQUEST_LENGTH = 4
PACKET_LENGTH = 7
LINK_LENGTH = 21
NEIGHBOUR_LENGTH = LINK_LENGTH + 4


class _View:
    __slots__ = ("_at", "_numbers")

    def __init__(self, numbers: Numbers, at: int) -> None:
        self._numbers = numbers
        self._at = at

    def _vector(self, offset: int) -> Vector:
        at = self._at + offset
        numbers = self._numbers
        return (numbers[at], numbers[at + 1], numbers[at + 2])

    def _whole(self, offset: int) -> int:
        return int(self._numbers[self._at + offset])

    def _names(self) -> list[str]:
        return [name for name in dir(type(self)) if not name.startswith("_")]

    def __repr__(self) -> str:
        shown = []
        for name in self._names():
            try:
                shown += [] if name == "random" else [f"{name}={getattr(self, name)}"]
            except LookupError:
                continue
        return f"{type(self).__name__}({', '.join(shown)})"

    # A type checker would take this as leave to read any name.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> NoReturn:
            names = self._names()
            likely = [known for known in names if known.startswith(name)]
            likely += difflib.get_close_matches(name, names, n=1)
            advice = f"did you mean {likely[0]}?" if likely else f"it has {', '.join(names)}"
            raise AttributeError(f"a {type(self).__name__} has no {name}; {advice}")


class Node(_View):
    """The node that is asked, as it is now."""

    __slots__ = ("random",)

    random: Random
    """This node's own source of random numbers. The same run draws the same ones."""

    @property
    def id(self) -> int:
        """Its number, counted from 0."""
        return self._whole(0)

    @property
    def time(self) -> float:
        """Seconds since the start of the run."""
        return self._numbers[self._at + 1]

    @property
    def position(self) -> Vector:
        """In metres."""
        return self._vector(2)

    @property
    def velocity(self) -> Vector:
        """In metres per second."""
        return self._vector(5)

    @property
    def queue_length(self) -> int:
        """The packets that wait for the radio."""
        return self._whole(8)

    @property
    def queue_capacity(self) -> int:
        """How many can wait."""
        return self._whole(9)

    @property
    def battery(self) -> float:
        """The share of its energy that is left, from 0 to 1. It is 1 without a battery."""
        return self._numbers[self._at + 10]


class Link(_View):
    """A neighbour, and what the node knows of the link. Five silent seconds start it anew."""

    __slots__ = ()

    # By its address in memory, a set of links would have another order in each run.
    def __hash__(self) -> int:
        return int(self._numbers[self._at])

    @property
    def id(self) -> int:
        """The neighbour's number."""
        return self._whole(0)

    @property
    def signal_dbm(self) -> float:
        """The strength of its latest frame."""
        return self._numbers[self._at + 1]

    @property
    def mean_signal_dbm(self) -> float:
        """The mean strength over about the last two seconds."""
        return self._numbers[self._at + 2]

    @property
    def signal_trend(self) -> float:
        """The slope over that time, in dB per second. It is negative while the link weakens."""
        return self._numbers[self._at + 3]

    @property
    def age(self) -> float:
        """Seconds since it was first heard."""
        return self._numbers[self._at + 4]

    @property
    def silence(self) -> float:
        """Seconds since it was last heard."""
        return self._numbers[self._at + 5]

    @property
    def acknowledged(self) -> int:
        """Our frames that it has acknowledged."""
        return self._whole(6)

    @property
    def failed(self) -> int:
        """Our frames to it that the MAC gave up on."""
        return self._whole(7)

    @property
    def overheard(self) -> int:
        """Its frames for other nodes that this node has decoded."""
        return self._whole(8)

    @property
    def position(self) -> Vector:
        """Where it said that it was. An `OnDemand` idea needs `share_motion = True` for this."""
        return self._told(9)

    @property
    def velocity(self) -> Vector:
        """How it said that it moved. An `OnDemand` idea needs `share_motion = True` for this."""
        return self._told(12)

    @property
    def passed_on(self) -> int:
        """Packets that it was heard to take and to pass on. This needs `watchdog = True`."""
        return self._whole(15)

    @property
    def missed(self) -> int:
        """Packets that it was heard to take, and not to pass on. This needs `watchdog = True`."""
        return self._whole(16)

    @property
    def suspicion(self) -> float:
        """One for each miss, less a quarter for each packet passed on; from 0 to 20."""
        return self._numbers[self._at + 19]

    @property
    def forged_replies(self) -> int:
        """Its replies for made-up addresses. This needs `check_replies = True`."""
        return self._whole(17)

    @property
    def requests(self) -> int:
        """The searches that it has started in this second. This needs `limit_requests = True`."""
        return self._whole(18)

    @property
    def beacon(self) -> dict[int, float]:
        """What its `beacon` method put into its latest beacon."""
        start = self._at + LINK_LENGTH
        notes = self._numbers[start : start + 2 * self._whole(LINK_LENGTH - 1)]
        return {int(notes[at]): notes[at + 1] for at in range(0, len(notes), 2)}

    def _told(self, offset: int) -> Vector:
        vector = self._vector(offset)
        if math.isnan(vector[0]):
            raise LookupError(
                "no packet has told how this neighbour moves; "
                "give your class the attribute share_motion = True"
            )
        return vector


class Neighbour(Link):
    """A link that OLSR has found to work in both directions."""

    __slots__ = ()

    @property
    def willingness(self) -> int:
        """How readily the neighbour becomes an MPR, as its latest HELLO said; from 0 to 7."""
        return self._whole(LINK_LENGTH)

    @property
    def reception(self) -> float:
        """The share of its last 32 routing packets that have arrived here; from 0 to 1."""
        return self._numbers[self._at + LINK_LENGTH + 1]

    @property
    def reverse_reception(self) -> float:
        """The same of this node's packets there. Only an idea with `link_cost` is told."""
        share = self._numbers[self._at + LINK_LENGTH + 2]
        if math.isnan(share):
            raise LookupError(
                "HELLOs carry the reverse reception only with link costs; "
                "give your class the method link_cost"
            )
        return share

    @property
    def reaches(self) -> set[int]:
        """Its neighbours, without this node and this node's neighbours."""
        start = self._at + NEIGHBOUR_LENGTH
        ids = self._numbers[start : start + self._whole(NEIGHBOUR_LENGTH - 1)]
        return {int(node) for node in ids}

    def _told(self, offset: int) -> Vector:
        raise LookupError("OLSR's messages do not tell how a neighbour moves")


class Request(_View):
    """A route request (RREQ), as a relay has received it."""

    __slots__ = ()

    @property
    def source(self) -> int:
        """The node that searches."""
        return self._whole(0)

    @property
    def destination(self) -> int:
        """The node that it searches for."""
        return self._whole(1)

    @property
    def hops(self) -> int:
        """From the source to this node."""
        return self._whole(2)

    @property
    def cost(self) -> float:
        """Of those hops, the last one included."""
        return self._numbers[self._at + 3]


class Packet(_View):
    """A data packet that needs its next hop."""

    __slots__ = ()

    @property
    def source(self) -> int:
        """The node that sent it first."""
        return self._whole(0)

    @property
    def destination(self) -> int:
        """The node that it is for."""
        return self._whole(1)

    @property
    def previous_hop(self) -> int | None:
        """Whom it came from; `None` at its source, after a failed hop and after a wait."""
        return self._whole(2) if self._whole(2) >= 0 else None

    @property
    def ttl(self) -> int:
        """How many more hops it may make. It starts at 64."""
        return self._whole(3)

    @property
    def destination_position(self) -> Vector:
        """Where the destination was when the packet set out, from an ideal location service."""
        return self._vector(4)


class Hop(_View):
    """What became of a packet that this node sent to a neighbour."""

    __slots__ = ()

    @property
    def neighbour(self) -> int:
        """The neighbour's number."""
        return self._whole(0)

    @property
    def destination(self) -> int:
        """The node that the packet is for."""
        return self._whole(1)

    @property
    def acknowledged(self) -> bool:
        """False if the MAC gave up."""
        return self._whole(2) != 0

    @property
    def took(self) -> float:
        """Seconds in the queue and on the air."""
        return self._numbers[self._at + 3]


def links_from(numbers: Numbers, at: int) -> list[Link]:
    """The links that fill the rest of a call."""
    links = []
    end = len(numbers)
    while at < end:
        links.append(Link(numbers, at))
        at += LINK_LENGTH
        if notes := numbers[at - 1]:
            at += 2 * int(notes)
    return links


def neighbours_from(numbers: Numbers, at: int) -> list[Neighbour]:
    """The same for OLSR's neighbours."""
    neighbours = []
    while at < len(numbers):
        neighbours.append(Neighbour(numbers, at))
        at += NEIGHBOUR_LENGTH
        at += int(numbers[at - 1])
    return neighbours
