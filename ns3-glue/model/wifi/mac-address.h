// A MAC address as the core's number, and back.
#pragma once

#include "ns3/mac48-address.h"

#include <array>

namespace ns3::manet
{

inline uint64_t
ToNumber(Mac48Address address)
{
    std::array<uint8_t, 6> bytes{};
    address.CopyTo(bytes.data());
    uint64_t number = 0;
    for (const uint8_t byte : bytes)
    {
        number = number << 8 | byte;
    }
    return number;
}

inline Mac48Address
ToMacAddress(uint64_t number)
{
    std::array<uint8_t, 6> bytes{};
    for (auto byte = bytes.rbegin(); byte != bytes.rend(); ++byte, number >>= 8)
    {
        *byte = static_cast<uint8_t>(number);
    }
    Mac48Address address;
    address.CopyFrom(bytes.data());
    return address;
}

} // namespace ns3::manet
