// Lets the router work as a member of an Ipv4ListRouting.
#pragma once

#include "ns3/ipv4.h"
#include "ns3/manet-routing-protocol.h"

#include <functional>

namespace ns3::manet
{

/// Whether a destination lies beyond this gateway.
using IsOutside = std::function<bool(Ipv4Address)>;

/**
 * A list delivers packets for this node without asking its members, so the router could neither
 * remove labels and duplicates nor flood broadcasts. If the node's protocol is a list, this wraps
 * it. The wrapper gives the router those packets and the ones that leave through a gateway, and
 * passes all others to the list.
 */
void WrapListRouting(Ipv4& ip, RoutingProtocol& router, const IsOutside& isOutside);

} // namespace ns3::manet
