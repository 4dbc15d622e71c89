"""Try a routing idea of your own in ns-3.

Write one class, derived from `OnDemand`, `HopByHop` or `LinkState`, in a file, and name the file as
a protocol:

    ./manet compare --protocols aodv,my_idea.py

Each node has its own instance. Class attributes that are flags, numbers or text are parameters,
which a study can set and sweep. Lengths are metres, and times are seconds.
"""

from manet._ideas import WAIT, HopByHop, LinkState, OnDemand, Wait
from manet._readings import Hop, Link, Neighbour, Node, Packet, Request, Vector

__all__ = [
    "WAIT",
    "Hop",
    "HopByHop",
    "Link",
    "LinkState",
    "Neighbour",
    "Node",
    "OnDemand",
    "Packet",
    "Request",
    "Vector",
    "Wait",
]
