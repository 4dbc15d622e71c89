// What a script has told a gateway about the networks beyond it, and the way there.
#pragma once

#include "manet-ns3/src/bridge.rs.h"

#include "ns3/ipv4-route.h"
#include "ns3/ipv4-static-routing.h"
#include "ns3/ipv4.h"

#include <set>
#include <vector>

namespace ns3::manet
{

class Outside
{
  public:
    using Network = std::pair<Ipv4Address, Ipv4Mask>;

    bool Excludes(uint32_t interface) const;

    /// Tells the core the networks, except those behind an interface that is down.
    void Announce(ffi::Engine& engine, Ipv4& ip) const;

    /// Says on standard error what of these settings cannot work as they are.
    void NoteMistakes(Ipv4& ip) const;

    /// The route that the node's other routing gives, or one on the link; null if there is none.
    /// `isOutside` is false for a destination that only an excluded interface may claim.
    Ptr<Ipv4Route> FindRoute(Ipv4& ip,
                             const Ipv4RoutingProtocol& router,
                             const Ipv4Header& header,
                             bool isOutside) const;

    std::set<uint32_t> exclusions;
    std::vector<Network> networks;
    Ptr<Ipv4StaticRouting> table;

  private:
    /// The routes of `table` through excluded interfaces that are up.
    std::vector<Ipv4RoutingTableEntry> GetTableRoutes(Ipv4& ip) const;
    bool IsCutOff(Ipv4& ip, const Network& network) const;
};

} // namespace ns3::manet
