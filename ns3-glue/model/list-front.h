// Lets the router work as a member of an Ipv4ListRouting.
#pragma once

#include "ns3/ipv4.h"
#include "ns3/manet-routing-protocol.h"

namespace ns3::manet
{

/**
 * A list delivers packets for this node without asking its members, so the router could neither
 * remove labels and duplicates nor flood broadcasts. If the node's protocol is a list, this puts
 * another in its place that shows the router those packets and leaves all else to the first.
 */
void PutInFrontOfList(Ipv4& ip, RoutingProtocol& router);

} // namespace ns3::manet
