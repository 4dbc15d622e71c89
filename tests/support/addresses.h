#pragma once

#include "log.h"

#include "ns3/ipv4.h"
#include "ns3/packet.h"

namespace tests
{

constexpr uint16_t ROUTING_PORT = 654;

inline ns3::Ipv4Address
AddressOn(size_t segment, int node)
{
    return ns3::Ipv4Address(10U << 24 | (segment + 1) << 16 | (node + 1));
}

/// EVERYONE for a broadcast address, and ANY for 0.0.0.0.
inline int
NodeOf(ns3::Ipv4Address address)
{
    return static_cast<int>(address.Get() & 0xff) - 1;
}

inline Bytes
BytesOf(const ns3::Packet& packet)
{
    Bytes bytes(packet.GetSize());
    packet.CopyData(bytes.data(), bytes.size());
    return bytes;
}

ns3::Ptr<ns3::Ipv4> IpOf(int node);

/// The limited broadcast address for EVERYONE.
ns3::Ipv4Address FirstAddressOf(int node);

/// The routing message in an IP packet; empty if it holds none.
Bytes RoutingMessageIn(const ns3::Packet& packet);

} // namespace tests
