// The hardware addresses of one interface's neighbours, learnt from the frames that they send.
#pragma once

#include "ns3/address.h"
#include "ns3/ipv4-address.h"
#include "ns3/ipv4-interface.h"

#include <array>
#include <optional>
#include <unordered_map>

namespace ns3::manet
{

/**
 * Maps between IP and hardware addresses, and fills the ARP cache.
 *
 * Left to itself, ns-3's ARP holds three packets while it asks, and gives up on a neighbour for
 * 100 s without telling anyone. Every next hop has been heard before, so nobody needs to ask.
 */
class Neighbours
{
  public:
    explicit Neighbours(Ptr<Ipv4Interface> interface);

    /// Only a broadcast may replace a known pair, since a unicast may have been relayed.
    void Learn(Ipv4Address address, const Address& hardware, bool fromBroadcast);

    /// The neighbour with that hardware address, or 0.0.0.0.
    Ipv4Address Find(const Address& hardware) const;

    /// As Find, but also searches the ARP cache, which is slow.
    Ipv4Address Search(const Address& hardware) const;

    /// The hardware address of a neighbour that was heard, or that the ARP cache knows.
    std::optional<Address> HardwareOf(Ipv4Address address) const;

    /// Makes the ARP cache ready to send to a neighbour. Permanent entries stay as they are.
    void PrepareArp(Ipv4Address address) const;

  private:
    /// A pair on which both maps agree.
    struct CacheEntry
    {
        uint64_t key = UINT64_MAX;
        Ipv4Address address;
    };

    static uint64_t KeyOf(const Address& hardware);

    Ptr<Ipv4Interface> m_interface;
    std::unordered_map<uint64_t, Ipv4Address> m_byHardware;
    std::unordered_map<uint32_t, Address> m_byAddress;
    /// Indexed by the key's last bits. Nearly every frame needs a look-up, and the maps are slower.
    std::array<CacheEntry, 64> m_cache;
};

} // namespace ns3::manet
