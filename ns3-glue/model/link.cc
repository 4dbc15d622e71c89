#include "link.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/llc-snap-header.h"

namespace ns3::manet
{
namespace
{

// The attempts that 802.11 gives a single frame.
constexpr uint64_t RETRY_LIMIT = 7;

std::optional<Datagram>
ReadMsdu(const Packet& msdu)
{
    LlcSnapHeader llc;
    Ipv4Header header;
    if (msdu.GetSize() < llc.GetSerializedSize() + header.GetSerializedSize())
    {
        return std::nullopt;
    }
    const Ptr<Packet> rest = msdu.Copy();
    rest->RemoveHeader(llc);
    if (llc.GetType() != Ipv4L3Protocol::PROT_NUMBER)
    {
        return std::nullopt;
    }
    rest->RemoveHeader(header);
    if (rest->GetSize() != header.GetPayloadSize())
    {
        return std::nullopt;
    }
    return Datagram{header, rest};
}

// A piece of a frame that the MAC has split cannot be sent again.
bool
HoldsWholePackets(const WifiMacHeader& header)
{
    return header.HasData() && !header.IsMoreFragments() && header.GetFragmentNumber() == 0;
}

} // namespace

Link::Link(uint32_t index, Ptr<Ipv4Interface> interface, FrameObserver& observer)
    : m_index(index),
      m_interface(interface),
      m_device(interface->GetDevice()),
      m_mac(compat::MacOf(m_device)),
      m_observer(observer),
      m_neighbours(interface)
{
    if (m_mac)
    {
        m_mac->TraceConnectWithoutContext("AckedMpdu", MakeCallback(&Link::Acknowledged, this));
        m_mac->TraceConnectWithoutContext("DroppedMpdu", MakeCallback(&Link::Dropped, this));
        m_mac->TraceConnectWithoutContext("PsduResponseTimeout",
                                          MakeCallback(&Link::BlockAckMissed, this));
    }
}

// A MAC that is disposed of later may still report the frames in its queue.
Link::~Link()
{
    if (m_mac)
    {
        m_mac->TraceDisconnectWithoutContext("AckedMpdu", MakeCallback(&Link::Acknowledged, this));
        m_mac->TraceDisconnectWithoutContext("DroppedMpdu", MakeCallback(&Link::Dropped, this));
        m_mac->TraceDisconnectWithoutContext("PsduResponseTimeout",
                                             MakeCallback(&Link::BlockAckMissed, this));
    }
}

void
Link::Announce(ffi::Engine& engine, uint64_t now)
{
    std::vector<uint32_t> addresses;
    for (uint32_t index = 0; index < m_interface->GetNAddresses(); ++index)
    {
        // A DHCP client holds 0.0.0.0 until it has a lease.
        const Ipv4InterfaceAddress address = m_interface->GetAddress(index);
        if (!address.GetLocal().IsAny())
        {
            m_address = addresses.empty() ? address : m_address;
            addresses.push_back(address.GetLocal().Get());
        }
    }
    const bool wasUp = std::exchange(m_up, m_interface->IsUp() && !addresses.empty());
    if (m_up)
    {
        const auto prefixLength = static_cast<uint8_t>(m_address.GetMask().GetPrefixLength());
        engine.interface_up(
            now,
            {m_index, addresses.front(), prefixLength, PeekPointer(m_mac) != nullptr},
            {addresses.data() + 1, addresses.size() - 1});
    }
    else if (wasUp)
    {
        engine.interface_down(now, m_index);
    }
}

Ipv4Address
Link::GetBroadcast() const
{
    // Subnets of one or two addresses have no broadcast address (RFC 3021).
    const bool hasOwn = m_address.GetMask().GetInverse() > 1;
    return hasOwn ? m_address.GetBroadcast() : Ipv4Address::GetBroadcast();
}

Ptr<Ipv4Route>
Link::RouteVia(Ipv4Address nextHop, const Ipv4Header& header) const
{
    if (nextHop.IsAny())
    {
        nextHop = Ipv4Address::GetBroadcast();
    }
    else
    {
        m_neighbours.PrepareArp(nextHop);
    }
    return MakeRoute(header.GetSource(), header.GetDestination(), nextHop, m_device);
}

void
Link::Acknowledged(Ptr<const compat::Mpdu> frame)
{
    m_missedBlockAcks.erase(frame->GetHeader().GetAddr1());
    const Ipv4Address to = m_neighbours.Find(frame->GetHeader().GetAddr1());
    if (!to.IsAny())
    {
        m_observer.FrameAcknowledged({to.Get(), m_index});
    }
}

// Under a block-ack agreement (802.11n and later) the MAC has no retry limit for a neighbour that
// is gone: it repeats its BlockAckReq until the frames behind it expire.
void
Link::BlockAckMissed(uint8_t /*reason*/, Ptr<const WifiPsdu> frames, const WifiTxVector& /*vector*/)
{
    if (++m_missedBlockAcks[frames->GetAddr1()] % RETRY_LIMIT != 0)
    {
        return;
    }
    const Ipv4Address to = m_neighbours.Search(frames->GetAddr1());
    if (!to.IsAny())
    {
        m_observer.FrameAbandoned({to.Get(), m_index}, std::nullopt);
    }
}

bool
Link::IsSilent(Mac48Address neighbour) const
{
    const auto missed = m_missedBlockAcks.find(neighbour);
    return missed != m_missedBlockAcks.end() && missed->second >= RETRY_LIMIT;
}

void
Link::Dropped(WifiMacDropReason reason, Ptr<const compat::Mpdu> frame)
{
    // The other reasons tell of congestion, unless the frame waited for a neighbour that is gone.
    const WifiMacHeader& header = frame->GetHeader();
    const bool waitedInVain =
        reason == WIFI_MAC_DROP_EXPIRED_LIFETIME && IsSilent(header.GetAddr1());
    if (reason != WIFI_MAC_DROP_REACHED_RETRY_LIMIT && !waitedInVain)
    {
        return;
    }
    const ffi::Neighbour to{m_neighbours.Search(header.GetAddr1()).Get(), m_index};
    if (to.address == 0)
    {
        return;
    }
    if (!HoldsWholePackets(header))
    {
        m_observer.FrameAbandoned(to, std::nullopt);
    }
    else if (header.IsQosData() && header.IsQosAmsdu())
    {
        for (const auto& msdu : compat::MsdusOf(*frame))
        {
            m_observer.FrameAbandoned(to, ReadMsdu(*msdu.first));
        }
    }
    else
    {
        m_observer.FrameAbandoned(to, ReadMsdu(*frame->GetPacket()));
    }
}

Ptr<Ipv4Route>
MakeRoute(Ipv4Address source, Ipv4Address destination, Ipv4Address gateway, Ptr<NetDevice> device)
{
    auto route = Create<Ipv4Route>();
    route->SetSource(source);
    route->SetDestination(destination);
    route->SetGateway(gateway);
    route->SetOutputDevice(device);
    return route;
}

} // namespace ns3::manet
