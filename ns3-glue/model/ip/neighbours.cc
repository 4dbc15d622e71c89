#include "neighbours.h"

#include "../releases/compat.h"

#include "ns3/ipv4-header.h"

namespace ns3::manet
{

Neighbours::Neighbours(Ptr<Ipv4Interface> interface)
    : m_interface(interface)
{
}

void
Neighbours::Learn(Ipv4Address address, const Address& hardware, bool fromBroadcast)
{
    const uint64_t key = KeyOf(hardware);
    CacheEntry& slot = m_cache[key % m_cache.size()];
    if (slot.key == key && slot.address == address)
    {
        return;
    }
    if (fromBroadcast || (m_byHardware.count(key) == 0 && m_byAddress.count(address.Get()) == 0))
    {
        m_byHardware[key] = address;
        const auto [known, isNew] = m_byAddress.try_emplace(address.Get(), hardware);
        if (!isNew)
        {
            m_cache[KeyOf(known->second) % m_cache.size()] = {};
            known->second = hardware;
        }
        slot = {key, address};
    }
}

Ipv4Address
Neighbours::Find(const Address& hardware) const
{
    const uint64_t key = KeyOf(hardware);
    if (const CacheEntry& slot = m_cache[key % m_cache.size()]; slot.key == key)
    {
        return slot.address;
    }
    const auto found = m_byHardware.find(key);
    return found == m_byHardware.end() ? Ipv4Address::GetAny() : found->second;
}

Ipv4Address
Neighbours::Search(const Address& hardware) const
{
    const Ipv4Address heard = Find(hardware);
    const Ptr<ArpCache> cache = m_interface->GetArpCache();
    if (!heard.IsAny() || !cache)
    {
        return heard;
    }
    const auto entries = cache->LookupInverse(hardware);
    return entries.empty() ? heard : entries.front()->GetIpv4Address();
}

std::optional<Address>
Neighbours::HardwareOf(Ipv4Address address) const
{
    if (const auto known = m_byAddress.find(address.Get()); known != m_byAddress.end())
    {
        return known->second;
    }
    const Ptr<ArpCache> cache = m_interface->GetArpCache();
    const ArpCache::Entry* entry = cache ? cache->Lookup(address) : nullptr;
    if (entry == nullptr || entry->GetMacAddress().IsInvalid())
    {
        return std::nullopt;
    }
    return entry->GetMacAddress();
}

void
Neighbours::PrepareArp(Ipv4Address address) const
{
    const Ptr<ArpCache> cache = m_interface->GetArpCache();
    ArpCache::Entry* entry = cache ? cache->Lookup(address) : nullptr;
    if (!cache || (entry != nullptr && compat::IsStatic(*entry)))
    {
        return;
    }
    const auto known = m_byAddress.find(address.Get());
    if (known == m_byAddress.end())
    {
        return;
    }
    if (entry != nullptr && entry->IsWaitReply())
    {
        entry->MarkAlive(known->second);
        for (auto waiting = entry->DequeuePending(); waiting.first;
             waiting = entry->DequeuePending())
        {
            m_interface->Send(waiting.first, waiting.second, address);
        }
        return;
    }
    // ns-3 cannot revive a dead entry, so it is replaced.
    if (entry != nullptr && entry->IsDead())
    {
        cache->Remove(entry);
        entry = nullptr;
    }
    if (entry == nullptr)
    {
        entry = cache->Add(address);
    }
    entry->SetMacAddress(known->second);
    entry->UpdateSeen();
}

uint64_t
Neighbours::KeyOf(const Address& hardware)
{
    // No device of ns-3's has addresses longer than these eight bytes.
    std::array<uint8_t, Address::MAX_SIZE> bytes{};
    const uint32_t length = hardware.CopyTo(bytes.data());
    uint64_t key = 0;
    for (uint32_t index = 0; index < length; ++index)
    {
        key = key << 8 | bytes[index];
    }
    return key;
}

} // namespace ns3::manet
