#include "gateway.h"

#include "ns3/ipv4-list-routing.h"
#include "ns3/ipv4-routing-table-entry.h"

namespace ns3::manet
{
namespace
{

std::vector<Ptr<Ipv4Route>>
AskOtherMembers(Ipv4& ip, const Ipv4RoutingProtocol& router, const Ipv4Header& header)
{
    std::vector<Ptr<Ipv4Route>> routes;
    const auto list = DynamicCast<Ipv4ListRouting>(ip.GetRoutingProtocol());
    for (uint32_t index = 0; list && index < list->GetNRoutingProtocols(); ++index)
    {
        int16_t priority = 0;
        Socket::SocketErrno error = Socket::ERROR_NOTERROR;
        const auto member = list->GetRoutingProtocol(index, priority);
        if (const auto route = PeekPointer(member) == &router
                                   ? nullptr
                                   : member->RouteOutput(Create<Packet>(), header, nullptr, error))
        {
            routes.push_back(route);
        }
    }
    return routes;
}

} // namespace

bool
Gateway::Excludes(uint32_t interface) const
{
    return exclusions.count(interface) != 0;
}

ffi::Uplinks
Gateway::Describe(Ipv4& ip) const
{
    ffi::Uplinks uplinks{};
    for (uint32_t interface = 1; interface < ip.GetNInterfaces(); ++interface)
    {
        const bool isPointToPoint = ip.GetNetDevice(interface)->IsPointToPoint();
        ffi::Device device{interface, ip.IsUp(interface), isPointToPoint, {}};
        for (uint32_t index = 0; index < ip.GetNAddresses(interface); ++index)
        {
            device.subnets.push_back(ToSubnet(ip.GetAddress(interface, index)));
        }
        uplinks.devices.push_back(std::move(device));
    }
    std::copy(exclusions.begin(), exclusions.end(), std::back_inserter(uplinks.excluded));
    for (const auto& [address, mask] : networks)
    {
        uplinks.networks.push_back(ToSubnet(address, mask));
    }
    uplinks.has_table = static_cast<bool>(table);
    for (uint32_t index = 0; table && index < table->GetNRoutes(); ++index)
    {
        const Ipv4RoutingTableEntry route = table->GetRoute(index);
        uplinks.table.push_back({ToSubnet(route.GetDestNetwork(), route.GetDestNetworkMask()),
                                 route.GetInterface(),
                                 route.GetGateway().Get()});
    }
    return uplinks;
}

Ptr<Ipv4Route>
Gateway::FindRoute(Ipv4& ip,
                   const Ipv4RoutingProtocol& router,
                   const Ipv4Header& header,
                   bool isOutside) const
{
    const ffi::Uplinks uplinks = Describe(ip);
    for (const Ptr<Ipv4Route>& route : AskOtherMembers(ip, router, header))
    {
        if (uplinks.may_use(ip.GetInterfaceForDevice(route->GetOutputDevice()), isOutside))
        {
            return route;
        }
    }
    const ffi::Neighbour hop = uplinks.next_hop(header.GetDestination().Get(), isOutside);
    if (hop.interface == 0)
    {
        return nullptr;
    }
    return MakeRoute(ip.GetAddress(hop.interface, 0).GetLocal(),
                     header.GetDestination(),
                     Ipv4Address(hop.address),
                     ip.GetNetDevice(hop.interface));
}

} // namespace ns3::manet
