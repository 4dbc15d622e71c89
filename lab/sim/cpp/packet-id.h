// The mark by which the ledger follows a data packet. It costs no airtime.
#pragma once

#include "ns3/packet.h"
#include "ns3/socket.h"
#include "ns3/tag.h"

#include <optional>

namespace ns3::lab
{

// A byte tag, because those survive copies, encapsulation and fragmentation.
class PacketIdTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId type =
            TypeId("ns3::lab::PacketIdTag").SetParent<Tag>().AddConstructor<PacketIdTag>();
        return type;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof(id);
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU32(id);
    }

    void Deserialize(TagBuffer buffer) override
    {
        id = buffer.ReadU32();
    }

    void Print(std::ostream& out) const override
    {
        out << "id=" << id;
    }

    uint32_t id = 0;
};

// Which data packet some bytes belong to, and how much of its payload they hold.
struct Payload
{
    uint32_t id;
    uint32_t bytes;
};

inline void
MarkPayload(const Packet& packet, uint32_t id)
{
    PacketIdTag tag;
    tag.id = id;
    packet.AddByteTag(tag);
}

// IP takes the tag off, and writes its value into the header.
inline void
SetTypeOfService(Packet& packet, uint8_t typeOfService)
{
    if (typeOfService != 0)
    {
        SocketIpTosTag tag;
        tag.SetTos(typeOfService);
        packet.ReplacePacketTag(tag);
    }
}

inline std::optional<Payload>
FindPayload(const Packet& packet)
{
    for (ByteTagIterator tags = packet.GetByteTagIterator(); tags.HasNext();)
    {
        const ByteTagIterator::Item item = tags.Next();
        if (item.GetTypeId() == PacketIdTag::GetTypeId())
        {
            PacketIdTag tag;
            item.GetTag(tag);
            return Payload{tag.id, item.GetEnd() - item.GetStart()};
        }
    }
    return std::nullopt;
}

} // namespace ns3::lab
