import manet


class BatteryRelays(manet.LinkState):
    """OLSR that takes the neighbours with the fullest batteries as its relays (MPRs)."""

    def choose_willingness(self, node: manet.Node) -> int:
        # HELLOs carry this number, and so the neighbours learn of the battery.
        return 1 + round(5 * node.battery)

    def choose_relays(
        self, node: manet.Node, neighbours: list[manet.Neighbour]
    ) -> list[manet.Neighbour]:
        uncovered = {far for neighbour in neighbours for far in neighbour.reaches}
        relays = []
        while uncovered:
            useful = [neighbour for neighbour in neighbours if neighbour.reaches & uncovered]
            best = max(useful, key=lambda it: (it.willingness, len(it.reaches & uncovered)))
            relays.append(best)
            uncovered -= best.reaches
        return relays
