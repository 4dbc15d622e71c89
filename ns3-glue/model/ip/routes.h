// Addresses and routes, between ns-3's types and the core's.
#pragma once

#include "manet-ns3/src/bridge.rs.h"

#include "ns3/ipv4-interface-address.h"
#include "ns3/ipv4-route.h"
#include "ns3/net-device.h"

namespace ns3::manet
{

inline ffi::Subnet
ToSubnet(Ipv4Address address, Ipv4Mask mask)
{
    return {address.Get(), static_cast<uint8_t>(mask.GetPrefixLength())};
}

inline ffi::Subnet
ToSubnet(const Ipv4InterfaceAddress& own)
{
    return ToSubnet(own.GetLocal(), own.GetMask());
}

/// The subnet's broadcast address, or 255.255.255.255 if it has none.
inline Ipv4Address
BroadcastOf(const Ipv4InterfaceAddress& own)
{
    return Ipv4Address(ffi::broadcast_address(ToSubnet(own)));
}

/// A route out of a device. A gateway of 0.0.0.0 means that the destination is on the link.
inline Ptr<Ipv4Route>
MakeRoute(Ipv4Address source, Ipv4Address destination, Ipv4Address gateway, Ptr<NetDevice> device)
{
    auto route = Create<Ipv4Route>();
    route->SetSource(source);
    route->SetDestination(destination);
    route->SetGateway(gateway);
    route->SetOutputDevice(device);
    return route;
}

} // namespace ns3::manet
