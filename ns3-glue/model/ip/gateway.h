// What a script has told a gateway about the networks beyond it.
#pragma once

#include "routes.h"

#include "ns3/ipv4-static-routing.h"
#include "ns3/ipv4.h"

#include <set>
#include <vector>

namespace ns3::manet
{

struct Gateway
{
    using Network = std::pair<Ipv4Address, Ipv4Mask>;

    std::set<uint32_t> exclusions;
    std::vector<Network> networks;
    Ptr<Ipv4StaticRouting> table;

    bool Excludes(uint32_t interface) const;

    /// These settings and the present state of the node's interfaces, for the core.
    ffi::Uplinks Describe(Ipv4& ip) const;

    /// The route of the node's other routing protocols, or else the core's choice; null if there is
    /// none. `isOutside` is false for a destination that only an excluded interface may take.
    Ptr<Ipv4Route> FindRoute(Ipv4& ip,
                             const Ipv4RoutingProtocol& router,
                             const Ipv4Header& header,
                             bool isOutside) const;
};

} // namespace ns3::manet
