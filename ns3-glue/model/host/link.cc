#include "link.h"

#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/node.h"
#include "ns3/queue-disc.h"
#include "ns3/traffic-control-layer.h"

namespace ns3::manet
{

Link::Link(uint32_t index, Ptr<Ipv4Interface> interface, FrameObserver& observer)
    : m_index(index),
      m_interface(interface),
      m_device(interface->GetDevice()),
      m_observer(observer),
      m_neighbours(interface),
      m_radio(m_device)
{
}

void
Link::Announce(ffi::Engine& engine, uint64_t now, bool isExcluded)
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
    const bool wasUp =
        std::exchange(m_up, m_interface->IsUp() && !addresses.empty() && !isExcluded);
    if (isExcluded)
    {
        m_feedback.reset();
    }
    if (m_up)
    {
        if (const auto mac = compat::MacOf(m_device); !m_feedback && MacFeedback::IsGivenBy(mac))
        {
            m_feedback.emplace(mac, engine, static_cast<Listener&>(*this));
        }
        engine.interface_up(now,
                            {m_index, ToSubnet(m_address), HasMacFeedback()},
                            {addresses.data() + 1, addresses.size() - 1});
    }
    else if (isExcluded)
    {
        engine.forget_interface(now, m_index);
    }
    else if (wasUp)
    {
        engine.interface_down(now, m_index);
    }
}

Ipv4Address
Link::GetBroadcast() const
{
    return BroadcastOf(m_address);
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
Link::Recall(Ipv4Address neighbour)
{
    const std::optional<Address> hardware = m_neighbours.HardwareOf(neighbour);
    if (m_feedback && hardware)
    {
        m_feedback->Recall(Mac48Address::ConvertFrom(*hardware));
        RecallFromQueueDisc(neighbour, *hardware);
    }
}

void
Link::RecallData(Ipv4Address neighbour)
{
    const std::optional<Address> hardware = m_neighbours.HardwareOf(neighbour);
    if (m_feedback && hardware)
    {
        m_feedback->RecallData(Mac48Address::ConvertFrom(*hardware));
        RecallFromQueueDisc(neighbour, *hardware);
    }
}

void
Link::RecallFromQueueDisc(Ipv4Address neighbour, const Address& hardware)
{
    // From any other queue disc, a packet for a lost neighbour comes back when it reaches the MAC.
    const auto control = m_device->GetNode()->GetObject<TrafficControlLayer>();
    const Ptr<QueueDisc> disc = control->GetRootQueueDiscOnDevice(m_device);
    if (auto* queue = dynamic_cast<RecallableQueue*>(PeekPointer(disc)))
    {
        for (const Ptr<QueueDiscItem>& item :
             queue->Recall(hardware, IsLost(Mac48Address::ConvertFrom(hardware))))
        {
            const Ipv4Header& header = dynamic_cast<const Ipv4QueueDiscItem&>(*item).GetHeader();
            m_observer.PacketReturned({neighbour.Get(), m_index}, {header, item->GetPacket()});
        }
    }
}

void
Link::Configure(const ffi::Engine& engine)
{
    m_controlPort = engine.port();
    const ffi::Needs needs = engine.needs();
    if (needs.frames)
    {
        m_radio.OnFrame([this](Mac48Address sender, double dbm, bool overheard) {
            Report({sender, dbm, overheard});
        });
    }
    if (needs.packets)
    {
        m_radio.OnPacket([this](auto... packet) { Overhear(packet...); },
                         [this](auto... ack) { OverhearAck(ack...); });
    }
    if (needs.collisions)
    {
        m_radio.OnCollision([this] { m_observer.FrameGarbled(); });
    }
    if (Aggregates())
    {
        m_feedback->Configure(engine);
        m_radio.OnReceptionEnd([this](const Packet& frame) {
            if (m_feedback)
            {
                m_feedback->Overheard(frame);
            }
        });
    }
}

void
Link::OverhearAck(Mac48Address by, double dbm, RadioListener::PacketStart start)
{
    if (const Ipv4Address address = m_neighbours.Find(by); m_up && !address.IsAny())
    {
        m_observer.PacketAcknowledged({address.Get(), m_index}, dbm, {start.bytes, start.length});
    }
}

// A routing message goes one hop, so it shows the addresses of both its ends.
void
Link::Overhear(Mac48Address from, Mac48Address to, RadioListener::PacketStart start)
{
    const rust::Slice<const uint8_t> bytes(start.bytes, start.length);
    if (const ffi::Ends ends = ffi::ends_of_message(bytes, m_controlPort);
        ends.source != 0 && !to.IsGroup())
    {
        m_neighbours.Learn(Ipv4Address(ends.source), from, false);
        if (to != Mac48Address::ConvertFrom(m_device->GetAddress()))
        {
            m_neighbours.Learn(Ipv4Address(ends.destination), to, false);
        }
        ReportPendingFrame();
    }
    if (const Ipv4Address sender = m_neighbours.Find(from); m_up && !sender.IsAny())
    {
        m_observer.PacketHeard({sender.Get(), m_index}, bytes);
    }
}

void
Link::ReportPendingFrame()
{
    if (const auto frame = std::exchange(m_fromUnknownSender, std::nullopt))
    {
        Report(*frame);
    }
}

void
Link::Report(const DecodedFrame& frame)
{
    const Ipv4Address sender = m_neighbours.Find(frame.sender);
    m_fromUnknownSender = sender.IsAny() ? std::optional(frame) : std::nullopt;
    if (m_up && !m_fromUnknownSender)
    {
        m_observer.FrameHeard({sender.Get(), m_index}, frame.dbm, frame.overheard);
    }
}

void
Link::Acknowledged(Mac48Address by)
{
    if (const Ipv4Address address = m_neighbours.Find(by); !address.IsAny())
    {
        m_observer.FrameAcknowledged({address.Get(), m_index});
    }
}

void
Link::Failed(Mac48Address to, const std::optional<Datagram>& content)
{
    if (const Ipv4Address address = m_neighbours.Search(to); !address.IsAny())
    {
        m_observer.FrameFailed({address.Get(), m_index}, content);
    }
}

void
Link::Returned(Mac48Address to, const Datagram& content)
{
    m_observer.PacketReturned({m_neighbours.Search(to).Get(), m_index}, content);
}

bool
Link::IsLost(Mac48Address neighbour) const
{
    return m_observer.HasLost({m_neighbours.Search(neighbour).Get(), m_index});
}

} // namespace ns3::manet
