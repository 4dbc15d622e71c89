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
 * remove labels and duplicates nor flood broadcasts. If the node's protocol is a list, this puts
 * another in its place that shows the router those packets, and those that leave through a
 * gateway, and leaves all else to the first.
 */
void PutInFrontOfList(Ipv4& ip, RoutingProtocol& router, const IsOutside& isOutside);

} // namespace ns3::manet
