// The tags that the shim puts on packets.
#pragma once

#include "ns3/tag.h"

namespace ns3::manet
{

/// A tag that holds one number.
template <typename Kind>
class NumberTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId type = TypeId(static_cast<const char*>(Kind::NAME))
                                       .SetParent<Tag>()
                                       .SetGroupName("Manet")
                                       .AddConstructor<Kind>();
        return type;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof(number);
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU32(number);
    }

    void Deserialize(TagBuffer buffer) override
    {
        number = buffer.ReadU32();
    }

    void Print(std::ostream& out) const override
    {
        out << number;
    }

    uint32_t number = 0;
};

/// Carries a socket's choice of interface through the loopback.
struct BoundInterfaceTag : NumberTag<BoundInterfaceTag>
{
    static constexpr const char* NAME = "ns3::manet::BoundInterfaceTag";
};

/// See Datagram::Mark.
struct MarkTag : NumberTag<MarkTag>
{
    static constexpr const char* NAME = "ns3::manet::MarkTag";
};

} // namespace ns3::manet
