#include "outside.h"

#include "link.h"
#include "notices.h"

#include "ns3/ipv4-list-routing.h"
#include "ns3/ipv4-routing-table-entry.h"

#include <algorithm>

namespace ns3::manet
{
namespace
{

ffi::Subnet
ToSubnet(Ipv4Address address, Ipv4Mask mask)
{
    return {address.Get(), static_cast<uint8_t>(mask.GetPrefixLength())};
}

bool
IsUsable(Ipv4& ip, uint32_t interface)
{
    return interface < ip.GetNInterfaces() && ip.IsUp(interface) && ip.GetNAddresses(interface) > 0;
}

// The prefix length of the interface's subnet that holds the address, or -1.
int
PrefixOnLink(Ipv4& ip, uint32_t interface, Ipv4Address address)
{
    int longest = -1;
    for (uint32_t index = 0; index < ip.GetNAddresses(interface); ++index)
    {
        const Ipv4InterfaceAddress own = ip.GetAddress(interface, index);
        if (own.GetMask().IsMatch(own.GetLocal(), address))
        {
            longest = std::max<int>(longest, own.GetMask().GetPrefixLength());
        }
    }
    return longest;
}

Ptr<Ipv4Route>
RouteThrough(Ipv4& ip, uint32_t interface, Ipv4Address destination, Ipv4Address gateway)
{
    const Ipv4Address source = ip.GetAddress(interface, 0).GetLocal();
    return MakeRoute(source, destination, gateway, ip.GetNetDevice(interface));
}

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
Outside::Excludes(uint32_t interface) const
{
    return exclusions.count(interface) != 0;
}

void
Outside::Announce(ffi::Engine& engine, Ipv4& ip) const
{
    std::vector<ffi::Subnet> announced;
    for (const Network& network : networks)
    {
        if (!IsCutOff(ip, network))
        {
            announced.push_back(ToSubnet(network.first, network.second));
        }
    }
    for (const Ipv4RoutingTableEntry& route : GetTableRoutes(ip))
    {
        announced.push_back(ToSubnet(route.GetDestNetwork(), route.GetDestNetworkMask()));
    }
    std::vector<ffi::Subnet> attached;
    for (const uint32_t interface : exclusions)
    {
        for (uint32_t index = 0; IsUsable(ip, interface) && index < ip.GetNAddresses(interface);
             ++index)
        {
            const Ipv4InterfaceAddress own = ip.GetAddress(interface, index);
            attached.push_back(ToSubnet(own.GetLocal(), own.GetMask()));
        }
    }
    engine.set_outside({announced.data(), announced.size()}, {attached.data(), attached.size()});
}

bool
Outside::IsCutOff(Ipv4& ip, const Network& network) const
{
    for (uint32_t interface = 1; interface < ip.GetNInterfaces(); ++interface)
    {
        const int prefix = PrefixOnLink(ip, interface, network.first);
        if (prefix >= 0 && prefix <= network.second.GetPrefixLength())
        {
            return !ip.IsUp(interface);
        }
    }
    const auto isUsable = [&ip](uint32_t interface) { return IsUsable(ip, interface); };
    return !exclusions.empty() && std::none_of(exclusions.begin(), exclusions.end(), isUsable);
}

std::vector<Ipv4RoutingTableEntry>
Outside::GetTableRoutes(Ipv4& ip) const
{
    std::vector<Ipv4RoutingTableEntry> routes;
    for (uint32_t index = 0; table && index < table->GetNRoutes(); ++index)
    {
        const Ipv4RoutingTableEntry route = table->GetRoute(index);
        if (Excludes(route.GetInterface()) && IsUsable(ip, route.GetInterface()))
        {
            routes.push_back(route);
        }
    }
    return routes;
}

void
Outside::NoteMistakes(Ipv4& ip) const
{
    if (!exclusions.empty() && *exclusions.rbegin() >= ip.GetNInterfaces())
    {
        NoteOnce("excluding interface " + std::to_string(*exclusions.rbegin()) +
                 " has no effect on a node that does not have it");
    }
    if (table && exclusions.empty())
    {
        NoteOnce("SetRoutingTableAssociation has no effect, because it announces only the routes "
                 "through excluded interfaces");
    }
    const auto tableRoutes = GetTableRoutes(ip);
    const bool announcesDefault =
        std::any_of(networks.begin(),
                    networks.end(),
                    [](const Network& network) { return network.second.Get() == 0; }) ||
        std::any_of(tableRoutes.begin(), tableRoutes.end(), [](const auto& route) {
            return route.IsDefault();
        });
    for (uint32_t interface = 1; announcesDefault && interface < ip.GetNInterfaces(); ++interface)
    {
        if (IsUsable(ip, interface) && !Excludes(interface) &&
            ip.GetAddress(interface, 0).GetMask() == Ipv4Mask::GetOnes())
        {
            NoteOnce(
                "a gateway with a /32 address takes the other nodes for outside hosts, "
                "because it announces a default route: give it the mask of the ad hoc network");
        }
    }
}

Ptr<Ipv4Route>
Outside::FindRoute(Ipv4& ip,
                   const Ipv4RoutingProtocol& router,
                   const Ipv4Header& header,
                   bool isOutside) const
{
    const Ipv4Address destination = header.GetDestination();
    const auto mayLeadThere = [&](uint32_t interface) {
        return interface != 0 && IsUsable(ip, interface) && (isOutside || Excludes(interface));
    };
    for (const Ptr<Ipv4Route>& route : AskOtherMembers(ip, router, header))
    {
        if (mayLeadThere(ip.GetInterfaceForDevice(route->GetOutputDevice())))
        {
            return route;
        }
    }

    // Without a list, the node's own subnets and the associated table stand in for static routing.
    Ptr<Ipv4Route> best;
    int longest = -1;
    const auto offer = [&](int prefix, uint32_t interface, Ipv4Address gateway) {
        if (prefix > longest && mayLeadThere(interface))
        {
            longest = prefix;
            best = RouteThrough(ip, interface, destination, gateway);
        }
    };
    for (uint32_t interface = 1; interface < ip.GetNInterfaces(); ++interface)
    {
        offer(PrefixOnLink(ip, interface, destination), interface, Ipv4Address::GetAny());
    }
    for (const Ipv4RoutingTableEntry& route : GetTableRoutes(ip))
    {
        const Ipv4Mask mask = route.GetDestNetworkMask();
        const bool matches = mask.IsMatch(route.GetDestNetwork(), destination);
        offer(matches ? mask.GetPrefixLength() : -1, route.GetInterface(), route.GetGateway());
    }
    // A single line has only one other end.
    if (isOutside && exclusions.size() == 1 && IsUsable(ip, *exclusions.begin()) &&
        ip.GetNetDevice(*exclusions.begin())->IsPointToPoint())
    {
        offer(0, *exclusions.begin(), Ipv4Address::GetAny());
    }
    return best;
}

} // namespace ns3::manet
