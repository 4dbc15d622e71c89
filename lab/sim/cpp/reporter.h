// Reports the fate of data packets at one node to the Rust side.
#pragma once

#include "manet-sim/src/bridge.rs.h"
#include "packet-id.h"

#include "ns3/ipv4-address.h"
#include "ns3/simulator.h"

namespace ns3::lab
{

// Node n is 10.0.0.1 + n, all in one subnet.
constexpr uint32_t FIRST_ADDRESS = 0x0a000001;
constexpr uint32_t SUBNET_MASK = 0xff000000;

inline Ipv4Address
AddressOf(uint32_t node)
{
    return Ipv4Address(FIRST_ADDRESS + node);
}

inline uint32_t
NodeAt(Ipv4Address address)
{
    return address.Get() - FIRST_ADDRESS;
}

// The time as the Rust side counts it.
inline int64_t
NowNs()
{
    return Simulator::Now().GetNanoSeconds();
}

// Reports on data packets and ignores all others.
struct Reporter
{
    Run* run;
    uint32_t node;

    void Dropped(const Packet& packet, Cause cause) const
    {
        if (const auto payload = FindPayload(packet))
        {
            run->dropped(payload->id, node, cause);
        }
    }

    // The run is over and the packet is still at this node.
    void Remains(const Packet& packet) const
    {
        if (const auto payload = FindPayload(packet))
        {
            run->remains(payload->id, node);
        }
    }
};

} // namespace ns3::lab
