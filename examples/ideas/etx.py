import manet


class Etx(manet.LinkState):
    """OLSR with the expected transmission count (ETX) as a link's cost (De Couto et al., 2003)."""

    # The cheapest path is known only if every node advertises all its links.
    tc_redundancy = 2
    # A link that expires loses its record, and would come back looking perfect.
    neighbour_hold_time = 20.0

    def link_cost(self, node: manet.Node, link: manet.Neighbour) -> float:
        # A frame must arrive there, and its acknowledgement here.
        return 1 / max(link.reverse_reception * link.reception, 0.01)
