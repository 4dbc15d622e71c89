// Finds out what ns-3's DSR does with each packet, without changing what it does.
#pragma once

#include "dsr-fields.h"
#include "reporter.h"

#include "ns3/dsr-routing.h"
#include "ns3/icmpv4-l4-protocol.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/udp-l4-protocol.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <map>
#include <optional>
#include <vector>

namespace ns3::lab
{

// The buffer is private, and no trace tells of it. An explicit instantiation may name it.
dsr::DsrSendBuffer& SendBufferOf(dsr::DsrRouting& routing);

template <dsr::DsrSendBuffer dsr::DsrRouting::*BUFFER>
struct SendBufferAccess
{
    friend dsr::DsrSendBuffer& SendBufferOf(dsr::DsrRouting& routing)
    {
        return routing.*BUFFER;
    }
};

template struct SendBufferAccess<&dsr::DsrRouting::m_sendBuffer>;

// DSR sits between the transports and IP, and discards packets with no trace. A packet that enters
// it is at once delivered, passed down, buffered or refused. DSR refuses it if an earlier packet
// for the same route is still unconfirmed, since it cannot tell the two apart.
class WatchedDsr : public dsr::DsrRouting
{
  public:
    explicit WatchedDsr(Reporter reporter)
        : m_reporter(reporter)
    {
    }

    // DSR starts anew whenever the node gains an object, so this must come last.
    void InstallOn(Ptr<Node> node)
    {
        const auto offer = MakeCallback(&WatchedDsr::Offer, this);
        node->GetObject<UdpL4Protocol>()->SetDownTarget(offer);
        node->GetObject<TcpL4Protocol>()->SetDownTarget(offer);
        node->GetObject<Icmpv4L4Protocol>()->SetDownTarget(offer);
        node->AggregateObject(this);
        m_toIp = GetDownTarget();
        SetDownTarget(MakeCallback(&WatchedDsr::PassDown, this));
        m_bufferTime = Read<TimeValue>("MaxSendBuffTime").Get();
        m_maintenanceTime = Read<TimeValue>("MaxMaintTime").Get();
        m_attempts = Read<UintegerValue>("RreqRetries").Get();
    }

    using DsrRouting::Receive;

    RxStatus Receive(Ptr<Packet> packet,
                     const Ipv4Header& header,
                     Ptr<Ipv4Interface> interface) override
    {
        const DsrFields fields(*packet);
        if (fields.IsControl() || fields.Destination() == m_reporter.node)
        {
            return DsrRouting::Receive(packet, header, interface);
        }
        RxStatus status = RX_OK;
        Watch(*packet, fields.Destination(), [&] {
            status = DsrRouting::Receive(packet, header, interface);
        });
        return status;
    }

    void ReportRemains()
    {
        ExplainGone(false);
        for (const Waiting& waiting : m_waiting)
        {
            m_reporter.Remains(*waiting.packet);
        }
    }

  private:
    static constexpr int LOOK_EVERY_MS = 50;

    struct Waiting
    {
        Ptr<const Packet> packet;
        uint32_t destination;
        Time since;
        // Whether the search for its route has used up its attempts.
        bool isHopeless;
    };

    // DSR's own aborts on a trace source that is gone, unless IP happens to be disposed of first.
    void DoDispose() override
    {
        SetNode(nullptr);
        IpL4Protocol::DoDispose(); // NOLINT(bugprone-parent-virtual-call)
    }

    template <typename Value>
    Value Read(const char* attribute) const
    {
        Value value;
        GetAttribute(attribute, value);
        return value;
    }

    void Offer(Ptr<Packet> packet,
               Ipv4Address source,
               Ipv4Address to,
               uint8_t protocol,
               Ptr<Ipv4Route> route)
    {
        Watch(*packet, NodeAt(to), [&] { Send(packet, source, to, protocol, route); });
    }

    template <typename Handler>
    void Watch(const Packet& packet, uint32_t destination, Handler handle)
    {
        ExplainGone(false);
        const auto payload = FindPayload(packet);
        const uint64_t uid = packet.GetUid();
        dsr::DsrSendBuffer& buffer = SendBufferOf(*this);
        const bool wasFull = buffer.GetBuffer().size() >= buffer.GetMaxQueueLen();
        const bool hasTwin =
            HoldsAny([uid](const Waiting& w) { return w.packet->GetUid() == uid; });
        m_lastPassed.reset();
        handle();
        ExplainGone(wasFull);
        const Ptr<const Packet> newest =
            buffer.GetBuffer().empty() ? nullptr : buffer.GetBuffer().back().GetPacket();
        if (!hasTwin && newest && newest->GetUid() == uid)
        {
            NoteWaiting(newest, destination);
        }
        else if (payload && m_lastPassed != payload->id &&
                 (hasTwin || MayBeUnconfirmed(destination)))
        {
            m_reporter.run->dropped(payload->id, m_reporter.node, Cause::FalseDuplicate);
        }
    }

    void PassDown(Ptr<Packet> packet,
                  Ipv4Address source,
                  Ipv4Address to,
                  uint8_t protocol,
                  Ptr<Ipv4Route> route)
    {
        const DsrFields fields(*packet);
        if (!fields.IsControl())
        {
            m_lastSent[fields.Destination()] = Simulator::Now();
        }
        if (const auto payload = FindPayload(*packet))
        {
            m_lastPassed = payload->id;
            // DSR makes a new IP header for each hop.
            SetTypeOfService(*packet, m_reporter.run->type_of_service(payload->id));
            const auto isThis = [&](const Waiting& waiting) {
                const auto other = FindPayload(*waiting.packet);
                return other && other->id == payload->id;
            };
            m_waiting.erase(std::remove_if(m_waiting.begin(), m_waiting.end(), isThis),
                            m_waiting.end());
        }
        m_toIp(packet, source, to, protocol, route);
    }

    template <typename Predicate>
    bool HoldsAny(Predicate predicate) const
    {
        return std::any_of(m_waiting.begin(), m_waiting.end(), predicate);
    }

    void NoteWaiting(Ptr<const Packet> packet, uint32_t destination)
    {
        if (!HoldsAny([destination](const Waiting& w) { return w.destination == destination; }))
        {
            m_reporter.run->discovery_started(m_reporter.node, /*repair=*/false);
        }
        m_waiting.push_back({packet, destination, Simulator::Now(), IsLastAttempt(destination)});
        LookLater();
    }

    bool IsLastAttempt(uint32_t destination) const
    {
        return GetRequestTable()->GetRreqCnt(AddressOf(destination)) >= m_attempts;
    }

    bool MayBeUnconfirmed(uint32_t destination) const
    {
        const auto sent = m_lastSent.find(destination);
        return sent != m_lastSent.end() &&
               Simulator::Now() - sent->second <= m_maintenanceTime + MilliSeconds(LOOK_EVERY_MS);
    }

    // DSR's timers take packets out of the buffer, too.
    void LookLater()
    {
        if (!m_waiting.empty() && m_look.IsExpired())
        {
            m_look = Simulator::Schedule(MilliSeconds(LOOK_EVERY_MS), &WatchedDsr::Look, this);
        }
    }

    void Look()
    {
        ExplainGone(false);
        for (Waiting& waiting : m_waiting)
        {
            waiting.isHopeless = IsLastAttempt(waiting.destination);
        }
        LookLater();
    }

    // A packet that left the buffer for no known reason stays unexplained.
    void ExplainGone(bool wasFull)
    {
        const auto gone =
            std::stable_partition(m_waiting.begin(), m_waiting.end(), [](const Waiting& waiting) {
                return waiting.packet->GetReferenceCount() > 1;
            });
        for (auto waiting = gone; waiting != m_waiting.end(); ++waiting)
        {
            if (const auto cause = WhyGone(*waiting, wasFull))
            {
                m_reporter.Dropped(*waiting->packet, *cause);
            }
        }
        m_waiting.erase(gone, m_waiting.end());
    }

    std::optional<Cause> WhyGone(const Waiting& waiting, bool wasFull) const
    {
        if (Simulator::Now() - waiting.since > m_bufferTime)
        {
            return Cause::BufferTimeout;
        }
        if (wasFull || waiting.isHopeless)
        {
            return wasFull ? Cause::BufferOverflow : Cause::NoRoute;
        }
        return MayBeUnconfirmed(waiting.destination) ? std::optional(Cause::FalseDuplicate)
                                                     : std::nullopt;
    }

    Reporter m_reporter;
    DownTargetCallback m_toIp;
    Time m_bufferTime;
    Time m_maintenanceTime;
    uint64_t m_attempts = 0;
    std::vector<Waiting> m_waiting;
    // When data last went down, by destination.
    std::map<uint32_t, Time> m_lastSent;
    std::optional<uint32_t> m_lastPassed;
    EventId m_look;
};

} // namespace ns3::lab
