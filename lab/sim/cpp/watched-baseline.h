// Finds out what ns-3's own protocols do with each packet, without changing what they do.
#pragma once

#include "oracle.h"
#include "reporter.h"

#include <algorithm>
#include <vector>

namespace ns3::lab
{

// AODV and DSDV buffer packets in private queues, AODV gives one reason for three kinds of drop,
// and all three protocols discard some packets with no trace. This wrapper sees every call and
// callback, and it tells a buffered packet from a discarded one by the packet's reference count.
class WatchedBaseline : public Ipv4RoutingProtocol
{
  public:
    WatchedBaseline(Reporter reporter, Ptr<Ipv4RoutingProtocol> protocol, bool onDemand)
        : m_reporter(reporter),
          m_protocol(protocol),
          m_onDemand(onDemand)
    {
        TimeValue timeout;
        protocol->GetAttributeFailSafe("MaxQueueTime", timeout);
        m_timeout = timeout.Get();
    }

    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> device,
                    CallbackArgument<UnicastForwardCallback> forward,
                    CallbackArgument<MulticastForwardCallback> multicast,
                    CallbackArgument<LocalDeliverCallback> deliver,
                    CallbackArgument<ErrorCallback> fail) override
    {
        if (header.GetSource() != AddressOf(m_reporter.node))
        {
            // Another node's packet is forwarded, delivered or refused at once, and IP says which.
            return m_protocol
                ->RouteInput(packet, header, device, forward, multicast, deliver, fail);
        }
        m_forward = forward;
        m_fail = fail;
        const uint32_t references = packet->GetReferenceCount();
        m_admitting = true;
        const bool accepted = m_protocol->RouteInput(packet,
                                                     header,
                                                     device,
                                                     MakeCallback(&WatchedBaseline::Forward, this),
                                                     multicast,
                                                     deliver,
                                                     MakeCallback(&WatchedBaseline::Fail, this));
        m_admitting = false;
        SweepExpired();
        if (packet->GetReferenceCount() > references)
        {
            NoteHeld(packet, header.GetDestination());
        }
        else if (accepted)
        {
            m_reporter.Dropped(*packet, WhyDiscarded(*packet, *device));
        }
        return accepted;
    }

    void ReportRemains()
    {
        SweepExpired();
        for (const Held& held : m_held)
        {
            m_reporter.Remains(*held.packet);
        }
    }

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override
    {
        return m_protocol->RouteOutput(packet, header, device, error);
    }

    void SetIpv4(Ptr<Ipv4> ipv4) override
    {
        m_loopback = PeekPointer(ipv4->GetNetDevice(0));
        m_protocol->SetIpv4(ipv4);
    }

    void NotifyInterfaceUp(uint32_t interface) override
    {
        m_protocol->NotifyInterfaceUp(interface);
    }

    void NotifyInterfaceDown(uint32_t interface) override
    {
        m_protocol->NotifyInterfaceDown(interface);
    }

    void NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address) override
    {
        m_protocol->NotifyAddAddress(interface, address);
    }

    void NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress address) override
    {
        m_protocol->NotifyRemoveAddress(interface, address);
    }

    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const override
    {
        m_protocol->PrintRoutingTable(stream, unit);
    }

  private:
    struct Held
    {
        Ptr<const Packet> packet;
        Ipv4Address destination;
        Time since;
    };

    template <typename Predicate>
    bool HoldsAny(Predicate predicate) const
    {
        return std::any_of(m_held.begin(), m_held.end(), predicate);
    }

    void NoteHeld(Ptr<const Packet> packet, Ipv4Address destination)
    {
        // AODV empties its buffer for a destination when a search ends, either way.
        if (m_onDemand && !HoldsAny([&](const Held& h) { return h.destination == destination; }))
        {
            m_reporter.run->discovery_started(m_reporter.node, /*repair=*/false);
        }
        m_held.push_back({packet, destination, Simulator::Now()});
    }

    Cause WhyDiscarded(const Packet& packet, const NetDevice& device) const
    {
        if (&device != m_loopback)
        {
            return Cause::Loop;
        }
        // The buffers refuse a TCP retransmission while they hold the original.
        if (HoldsAny([&](const Held& held) { return held.packet->GetUid() == packet.GetUid(); }))
        {
            return Cause::FalseDuplicate;
        }
        return m_held.empty() ? Cause::NoRoute : Cause::BufferOverflow;
    }

    // Forgets a held packet and says whether its time was up.
    bool Release(const Ptr<const Packet>& packet)
    {
        const auto held = std::find_if(m_held.begin(), m_held.end(), [&](const Held& candidate) {
            return candidate.packet == packet;
        });
        if (held == m_held.end())
        {
            return false;
        }
        const bool expired = HasExpired(*held);
        m_held.erase(held);
        return expired;
    }

    bool HasExpired(const Held& held) const
    {
        return Simulator::Now() - held.since > m_timeout;
    }

    void Forward(Ptr<Ipv4Route> route, Ptr<const Packet> packet, const Ipv4Header& header)
    {
        Release(packet);
        // DSDV releases packets along an empty route when it has lost the route's next hop.
        if (route && route->GetOutputDevice())
        {
            m_forward(route, packet, header);
        }
        else
        {
            m_reporter.Dropped(*packet, Cause::NoRoute);
        }
    }

    void Fail(Ptr<const Packet> packet, const Ipv4Header& header, Socket::SocketErrno error)
    {
        const Cause unexpired = m_admitting ? Cause::BufferOverflow : Cause::NoRoute;
        m_reporter.Dropped(*packet, Release(packet) ? Cause::BufferTimeout : unexpired);
        m_fail(packet, header, error);
    }

    // DSDV lets go of expired packets silently. One that went before its time stays unexplained.
    void SweepExpired()
    {
        const auto gone = std::stable_partition(m_held.begin(), m_held.end(), [](const Held& held) {
            return held.packet->GetReferenceCount() > 1;
        });
        for (auto held = gone; held != m_held.end(); ++held)
        {
            if (HasExpired(*held))
            {
                m_reporter.Dropped(*held->packet, Cause::BufferTimeout);
            }
        }
        m_held.erase(gone, m_held.end());
    }

    Reporter m_reporter;
    Ptr<Ipv4RoutingProtocol> m_protocol;
    bool m_onDemand;
    Time m_timeout;
    const NetDevice* m_loopback = nullptr;
    UnicastForwardCallback m_forward;
    ErrorCallback m_fail;
    std::vector<Held> m_held;
    bool m_admitting = false;
};

} // namespace ns3::lab
