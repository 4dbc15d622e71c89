"""Movement and traffic files that both simulators read.

setdest takes its seed from the clock, so the files are drawn here, where they can be repeated.
"""

import math
from dataclasses import dataclass
from random import Random

Point = tuple[float, float]

# Random waypoint has forgotten its uniform start after this many seconds.
WARM_UP = 5000.0


@dataclass(frozen=True)
class Scenario:
    nodes: int
    seconds: int
    movement: str
    traffic: str


def place(node: int, point: Point) -> str:
    axes = zip("XYZ", (*point, 0.0), strict=True)
    return "".join(f"$node_({node}) set {axis}_ {value:.6f}\n" for axis, value in axes)


def move(node: int, time: float, goal: Point, speed: float) -> str:
    order = f"setdest {goal[0]:.6f} {goal[1]:.6f} {speed:.6f}"
    return f'$ns_ at {time:.6f} "$node_({node}) {order}"\n'


def flow(number: int, source: int, destination: int, start: float, stop: float) -> str:
    """Four packets of 512 bytes a second, evenly spaced so that both simulators send alike."""
    ends = f"UDP $node_({source}) Null $node_({destination})"
    return (
        f"set udp_({number}) [$ns_ create-connection {ends} {number}]\n"
        f"set cbr_({number}) [new Application/Traffic/CBR]\n"
        f"$cbr_({number}) attach-agent $udp_({number})\n"
        f"$cbr_({number}) set packetSize_ 512\n"
        f"$cbr_({number}) set interval_ 0.25\n"
        f'$ns_ at {start:.6f} "$cbr_({number}) start"\n'
        f'$ns_ at {stop:.6f} "$cbr_({number}) stop"\n'
    )


def random_waypoint(node: int, seconds: int, random: Random) -> str:
    def anywhere() -> Point:
        return random.uniform(0, 1500), random.uniform(0, 300)

    lines = ""
    time, here = -WARM_UP, anywhere()
    while time < seconds:
        goal, speed = anywhere(), random.uniform(1, 20)
        arrival = time + math.dist(here, goal) / speed
        if time <= 0 < arrival:
            done = -time / (arrival - time)
            x, y = (a + done * (b - a) for a, b in zip(here, goal, strict=True))
            lines += place(node, (x, y))
        if arrival > 0:
            lines += move(node, max(time, 0), goal, speed)
        time, here = arrival, goal
    return lines


def classic(seed: int) -> Scenario:
    nodes, seconds, random = 50, 200, Random(seed)
    movement = "".join(random_waypoint(node, seconds, random) for node in range(nodes))
    traffic = ""
    for number, source in enumerate(random.sample(range(nodes), 10)):
        destination = random.choice([node for node in range(nodes) if node != source])
        traffic += flow(number, source, destination, random.uniform(5, 15), seconds - 5)
    return Scenario(nodes, seconds, movement, traffic)


def one_break(seed: int) -> Scenario:
    """The only relay between nodes 0 and 1 leaves, after another has come to stand beside it."""
    random = Random(seed)
    places = [(10, 10), (410, 10), (210, 10), (210, 600)]
    movement = "".join(place(node, point) for node, point in enumerate(places))
    movement += move(3, 10, (210, 20), 100) + move(2, random.uniform(20, 25), (210, 600), 100)
    return Scenario(len(places), 50, movement, flow(0, 0, 1, random.uniform(5, 6), 45))
