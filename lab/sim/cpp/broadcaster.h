// The application that sends, receives and passes on broadcasts at one node.
#pragma once

#include "broadcast-frame.h"
#include "reporter.h"

#include "ns3/node.h"
#include "ns3/traffic-control-layer.h"

#include <functional>

namespace ns3::lab
{

class Broadcaster
{
  public:
    using RelayRule = std::function<bool(Mac48Address sender)>;

    Broadcaster(Reporter reporter, Ptr<NetDevice> device, RelayRule relaysFrom)
        : m_reporter(reporter),
          m_device(device),
          m_relaysFrom(std::move(relaysFrom))
    {
        device->GetNode()->RegisterProtocolHandler(MakeCallback(&Broadcaster::Receive, this),
                                                   BROADCAST_TYPE,
                                                   device);
    }

    void ScheduleSend(const Due& due)
    {
        if (due.at_ns >= 0)
        {
            Simulator::ScheduleWithContext(m_reporter.node,
                                           NanoSeconds(due.at_ns - NowNs()),
                                           &Broadcaster::Send,
                                           this,
                                           due.flow);
        }
    }

  private:
    static constexpr uint8_t FIRST_TTL = 255;

    void Send(uint32_t flow)
    {
        const BroadcastOffer offer = m_reporter.run->offer_broadcast(flow, NowNs());
        if (offer.frame.at_ns >= 0)
        {
            Enqueue(CreateBroadcast(offer.frame, FIRST_TTL));
        }
        ScheduleSend(offer.next);
    }

    void Receive(Ptr<NetDevice> /*device*/,
                 Ptr<const Packet> frame,
                 uint16_t /*protocol*/,
                 const Address& from,
                 const Address& /*to*/,
                 NetDevice::PacketType /*type*/)
    {
        const Ptr<Packet> packet = frame->Copy();
        Ipv4Header header;
        packet->RemoveHeader(header);
        const uint8_t ttl = header.GetTtl();
        // A copy with a TTL of 1 counts as seen, and goes no further.
        const uint8_t ttlLeft = m_relaysFrom(Mac48Address::ConvertFrom(from)) ? ttl : 1;
        const BroadcastFrame copy = m_reporter.run->broadcast_received(BroadcastIdOf(*packet),
                                                                       m_reporter.node,
                                                                       ttlLeft,
                                                                       FIRST_TTL - ttl + 1,
                                                                       NowNs());
        if (copy.at_ns >= 0)
        {
            Simulator::Schedule(NanoSeconds(copy.at_ns - NowNs()),
                                &Broadcaster::Enqueue,
                                this,
                                CreateBroadcast(copy, ttl - 1));
        }
    }

    void Enqueue(Ptr<Ipv4QueueDiscItem> item) const
    {
        m_device->GetNode()->GetObject<TrafficControlLayer>()->Send(m_device, item);
    }

    Reporter m_reporter;
    Ptr<NetDevice> m_device;
    RelayRule m_relaysFrom;
};

} // namespace ns3::lab
