// The form of a broadcast on the air.
#pragma once

#include "reporter.h"

#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/mac48-address.h"
#include "ns3/udp-l4-protocol.h"

#include <array>
#include <cstring>
#include <optional>

namespace ns3::lab
{

// IEEE 802's EtherType for local experiments. IP never sees such a frame, so no routing protocol
// can pass it on or learn a route from it. It has the headers of a UDP packet all the same.
constexpr uint16_t BROADCAST_TYPE = 0x88b5;

inline Ptr<Ipv4QueueDiscItem>
CreateBroadcast(const BroadcastFrame& frame, uint8_t ttl)
{
    // In place of UDP's header.
    std::array<uint8_t, 8> start{};
    std::memcpy(start.data(), &frame.id, sizeof(frame.id));
    const auto packet = Create<Packet>(start.data(), start.size());
    packet->AddPaddingAtEnd(frame.bytes);
    Ipv4Header header;
    header.SetSource(AddressOf(frame.source));
    header.SetDestination(Ipv4Address::GetBroadcast());
    header.SetProtocol(UdpL4Protocol::PROT_NUMBER);
    header.SetPayloadSize(packet->GetSize());
    header.SetTos(frame.type_of_service);
    header.SetTtl(ttl);
    return Create<Ipv4QueueDiscItem>(packet, Mac48Address::GetBroadcast(), BROADCAST_TYPE, header);
}

// Of a packet without its IP header.
inline uint32_t
BroadcastIdOf(const Packet& packet)
{
    std::array<uint8_t, sizeof(uint32_t)> start{};
    packet.CopyData(start.data(), start.size());
    uint32_t id = 0;
    std::memcpy(&id, start.data(), sizeof(id));
    return id;
}

inline std::optional<uint32_t>
FindBroadcast(const QueueDiscItem& item)
{
    const bool isOne = item.GetProtocol() == BROADCAST_TYPE;
    return isOne ? std::optional(BroadcastIdOf(*item.GetPacket())) : std::nullopt;
}

} // namespace ns3::lab
