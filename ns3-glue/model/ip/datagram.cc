#include "datagram.h"

#include "tags.h"

#include "ns3/icmpv4-l4-protocol.h"
#include "ns3/icmpv4.h"
#include "ns3/node.h"
#include "ns3/socket.h"
#include "ns3/udp-header.h"
#include "ns3/udp-l4-protocol.h"

#include <array>

namespace ns3::manet
{
namespace
{

constexpr uint32_t UDP_HEADER_BYTES = 8;

// The label's bytes, which only the core interprets.
class LabelHeader : public Header
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId type = TypeId("ns3::manet::LabelHeader")
                                       .SetParent<Header>()
                                       .SetGroupName("Manet")
                                       .AddConstructor<LabelHeader>();
        return type;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return label.length;
    }

    void Serialize(Buffer::Iterator start) const override
    {
        start.Write(label.bytes.data(), label.length);
    }

    uint32_t Deserialize(Buffer::Iterator start) override
    {
        start.Read(label.bytes.data(), label.length);
        return GetSerializedSize();
    }

    // This is how ns-3 reads a header that it prints.
    uint32_t Deserialize(Buffer::Iterator start, Buffer::Iterator end) override
    {
        label.length = std::min<size_t>(end.GetDistanceFrom(start), label.bytes.size());
        return Deserialize(start);
    }

    void Print(std::ostream& out) const override
    {
        out << "label of " << +label.length << " bytes";
    }

    ffi::Label label{};
};

bool
IsIcmpError(const Datagram& datagram)
{
    uint8_t type = Icmpv4Header::ICMPV4_ECHO;
    if (datagram.header.GetProtocol() == Icmpv4L4Protocol::PROT_NUMBER)
    {
        datagram.payload->CopyData(&type, 1);
    }
    return type != Icmpv4Header::ICMPV4_ECHO && type != Icmpv4Header::ICMPV4_ECHO_REPLY;
}

} // namespace

Datagram
Datagram::ForControl(const Packet& message,
                     uint16_t port,
                     Ipv4Address source,
                     Ipv4Address destination,
                     uint8_t ttl,
                     uint16_t identification)
{
    UdpHeader udp;
    udp.SetSourcePort(port);
    udp.SetDestinationPort(port);
    if (Node::ChecksumEnabled())
    {
        udp.EnableChecksums();
        udp.InitializeChecksum(source, destination, UdpL4Protocol::PROT_NUMBER);
    }
    const Ptr<Packet> payload = message.Copy();
    payload->AddHeader(udp);
    // A queue disc with priorities then sends it before data.
    SocketPriorityTag priority;
    priority.SetPriority(Socket::NS3_PRIO_CONTROL);
    payload->AddPacketTag(priority);

    Ipv4Header header;
    header.SetSource(source);
    header.SetDestination(destination);
    header.SetProtocol(UdpL4Protocol::PROT_NUMBER);
    header.SetPayloadSize(payload->GetSize());
    header.SetTtl(ttl);
    header.SetIdentification(identification);
    return {header, payload};
}

uint16_t
Datagram::GetUdpPort() const
{
    std::array<uint8_t, UDP_HEADER_BYTES> udp{};
    const uint32_t length = payload->CopyData(udp.data(), udp.size());
    return ffi::udp_port(header.GetProtocol(), header.GetFragmentOffset(), {udp.data(), length});
}

std::vector<uint8_t>
Datagram::GetControlBytes() const
{
    std::vector<uint8_t> bytes = BytesOf(*payload);
    bytes.erase(bytes.begin(), bytes.begin() + UDP_HEADER_BYTES);
    return bytes;
}

ffi::Label
Datagram::RemoveLabel(uint8_t labelProtocol)
{
    if (labelProtocol == 0 || header.GetProtocol() != labelProtocol)
    {
        return {};
    }
    LabelHeader found;
    auto& front = found.label.bytes;
    const uint32_t length = payload->CopyData(front.data(), front.size());
    found.label = ffi::read_label(labelProtocol, {front.data(), length});
    if (!found.label.present)
    {
        return {};
    }
    const Ptr<Packet> rest = payload->Copy();
    rest->RemoveHeader(found);
    payload = rest;
    header.SetProtocol(found.label.inner_protocol);
    header.SetPayloadSize(rest->GetSize());
    return found.label;
}

std::vector<Datagram>
Datagram::WithLabel(const ffi::Label& label, uint32_t mtu) const
{
    LabelHeader front;
    front.label = label;
    const uint32_t size = payload->GetSize();
    const uint32_t room = mtu - header.GetSerializedSize() - label.room;
    // RFC 791: every fragment but the last holds a multiple of eight bytes.
    const uint32_t step = size <= room ? room : room & ~7U;

    std::vector<Datagram> pieces;
    for (uint32_t offset = 0; offset < size || pieces.empty(); offset += step)
    {
        const uint32_t length = std::min(step, size - offset);
        const Ptr<Packet> piece =
            length == size ? payload->Copy() : payload->CreateFragment(offset, length);
        piece->AddHeader(front);
        Ipv4Header outer = header;
        outer.SetProtocol(label.outer_protocol);
        outer.SetPayloadSize(piece->GetSize());
        outer.SetFragmentOffset(header.GetFragmentOffset() + offset);
        if (offset + length < size)
        {
            outer.SetMoreFragments();
        }
        pieces.push_back({outer, piece});
    }
    return pieces;
}

Ptr<Packet>
Datagram::MakeHostUnreachable() const
{
    if (header.GetFragmentOffset() != 0 || IsIcmpError(*this))
    {
        return nullptr;
    }
    // ns-3 quotes eight bytes, whether or not the payload has them.
    const Ptr<Packet> quoted = payload->Copy();
    quoted->AddPaddingAtEnd(8);
    Icmpv4DestinationUnreachable unreachable;
    unreachable.SetHeader(header);
    unreachable.SetData(quoted);
    unreachable.SetNextHopMtu(0);
    Icmpv4Header icmp;
    icmp.SetType(Icmpv4Header::ICMPV4_DEST_UNREACH);
    icmp.SetCode(Icmpv4DestinationUnreachable::ICMPV4_HOST_UNREACHABLE);
    if (Node::ChecksumEnabled())
    {
        icmp.EnableChecksum();
    }
    auto message = Create<Packet>();
    message->AddHeader(unreachable);
    message->AddHeader(icmp);
    return message;
}

// A byte tag, because aggregation and fragmentation keep neither packet tags nor the uid.
void
Datagram::Mark(uint32_t mark) const
{
    MarkTag tag;
    tag.number = mark;
    payload->AddByteTag(tag);
}

std::optional<uint32_t>
Datagram::FindMark() const
{
    std::optional<uint32_t> latest;
    for (ByteTagIterator tags = payload->GetByteTagIterator(); tags.HasNext();)
    {
        if (const ByteTagIterator::Item item = tags.Next();
            item.GetTypeId() == MarkTag::GetTypeId())
        {
            MarkTag tag;
            item.GetTag(tag);
            latest = tag.number;
        }
    }
    return latest;
}

ffi::DataPacket
Datagram::Describe(uint64_t id, uint32_t mark, const ffi::Label& label) const
{
    return {id,
            mark,
            header.GetSource().Get(),
            header.GetDestination().Get(),
            header.GetProtocol(),
            header.GetIdentification(),
            header.GetFragmentOffset(),
            header.GetTtl(),
            header.GetTos(),
            label,
            false,
            {}};
}

std::vector<uint8_t>
BytesOf(const Packet& packet)
{
    std::vector<uint8_t> bytes(packet.GetSize());
    if (!bytes.empty())
    {
        packet.CopyData(bytes.data(), bytes.size());
    }
    return bytes;
}

} // namespace ns3::manet
