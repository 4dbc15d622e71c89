"""The classes that an idea can be derived from."""

from __future__ import annotations

import enum
from collections.abc import Iterable, Mapping

from manet._readings import Hop, Link, Neighbour, Node, Packet, Request


class Wait(enum.Enum):
    """The type of `WAIT`."""

    WAIT = "wait"


WAIT = Wait.WAIT
"""From `next_hop`: hold the packet, and ask again after the next beacon."""


class OnDemand:
    """Searches for routes as AODV does, and takes the one whose links cost least in sum.

    Whatever the methods answer, routes are free of loops.
    """

    def link_cost(self, node: Node, link: Link) -> float:
        """What the link costs over which a route request or reply has just come.

        It must be zero or more, and counts in steps of 1/1024.
        """
        return 1.0

    def relays_request(self, node: Node, link: Link, request: Request) -> bool:
        """Whether this node passes on the route request that has come over `link`."""
        return True

    def trusts(self, node: Node, link: Link) -> bool:
        """Whether routes may lead through a node, whose evidence has just changed.

        Set `watchdog`, `check_replies` or `limit_requests` to gather evidence. A class without this
        method judges it as trust-aodv does.
        """
        return True


class HopByHop:
    """Sends beacons, and chooses a neighbour for each packet.

    Nothing but the packet's TTL ends a loop that the choices make.
    """

    def next_hop(self, node: Node, packet: Packet, neighbours: list[Link]) -> Link | Wait | None:
        """One of `neighbours`, which may be empty. `None` drops the packet, and `WAIT` holds it."""
        raise NotImplementedError

    def beacon(self, node: Node, neighbours: list[Link]) -> Mapping[int, float]:
        """What the next beacon carries, for the neighbours to read as `link.beacon`.

        It has room for 128 numbers, of about seven digits each. Keys are whole numbers from 0 to
        2**32 - 1, such as the ids of nodes. Each entry takes eight bytes on the air.
        """
        return {}

    def hop_done(self, node: Node, hop: Hop) -> None:
        """Tells how the hop of one packet went: the reward for learning."""


class LinkState:
    """Runs `olsr`, and takes the route whose links cost least in sum.

    OLSR's own rule stands in for each method that a class lacks.
    """

    def link_cost(self, node: Node, link: Neighbour) -> float:
        """What it costs to send over the link, for the next TC interval.

        It must be zero or more, and counts in steps of 1/1024 up to 16,384. HELLOs and TCs carry it
        in four more bytes for each link.
        """
        return 1.0

    def choose_relays(self, node: Node, neighbours: list[Neighbour]) -> Iterable[Neighbour]:
        """The multipoint relays (MPRs) that the next HELLO names.

        Routes may be missing unless they cover all nodes in the `reaches` of `neighbours`.
        """
        raise NotImplementedError

    def choose_willingness(self, node: Node) -> int:
        """How readily this node becomes an MPR, from 0 for never to 7 for always."""
        return 3
