// An IP packet: its header, labels and tags.
#pragma once

#include "manet-ns3/src/bridge.rs.h"

#include "ns3/ipv4-header.h"
#include "ns3/packet.h"

#include <optional>
#include <vector>

namespace ns3::manet
{

/// An IP packet or fragment. The payload keeps its tags through every operation.
struct Datagram
{
    Ipv4Header header;
    Ptr<const Packet> payload;

    /// A routing message from `source`, in UDP and IP.
    static Datagram ForControl(const Packet& message,
                               uint16_t port,
                               Ipv4Address source,
                               Ipv4Address destination,
                               uint8_t ttl,
                               uint16_t identification);

    /// The destination port, which marks a routing message; 0 unless it begins with a UDP header.
    uint16_t GetUdpPort() const;

    /// The UDP payload of a routing message.
    std::vector<uint8_t> GetControlBytes() const;

    /// Takes off the label of that IP protocol, if there is one, and restores the header.
    ffi::Label RemoveLabel(uint8_t labelProtocol);

    /// Labelled pieces that fit `mtu`. IP would leave all but the first fragment without a label.
    std::vector<Datagram> WithLabel(const ffi::Label& label, uint32_t mtu) const;

    /// The ICMP "host unreachable" about it; null where RFC 1122 section 3.2.2 forbids one.
    Ptr<Packet> MakeHostUnreachable() const;

    /// Sets it apart from other packets, even from those with the same header, as a raw socket
    /// can send them. Its copies inherit the mark, which takes no room on the air.
    void Mark(uint32_t mark) const;

    /// The latest mark, if it has one.
    std::optional<uint32_t> FindMark() const;

    /// What the core needs to know of it.
    ffi::DataPacket Describe(uint64_t id, uint32_t mark, const ffi::Label& label) const;
};

/// All of a packet's bytes.
std::vector<uint8_t> BytesOf(const Packet& packet);

} // namespace ns3::manet
