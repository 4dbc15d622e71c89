#include "ns3/manet-attacker.h"

#include "clock.h"
#include "host/log.h"
#include "ip/datagram.h"
#include "ip/routes.h"
#include "ip/routing-wrapper.h"

#include "ns3/double.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::manet
{

NS_OBJECT_ENSURE_REGISTERED(Attacker);

/// Shows the core's attacker what arrives, and carries out what it says.
class AttackWrapper : public RoutingWrapper
{
  public:
    AttackWrapper(Ptr<Ipv4RoutingProtocol> inner,
                  Attacker& owner,
                  rust::Box<ffi::AttackerHandle> core)
        : RoutingWrapper(inner),
          m_owner(owner),
          m_core(std::move(core))
    {
    }

    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> device,
                    compat::Passed<UnicastForwardCallback> forward,
                    compat::Passed<MulticastForwardCallback> multicast,
                    compat::Passed<LocalDeliverCallback> deliver,
                    compat::Passed<ErrorCallback> fail) override
    {
        const int32_t interface = GetIp().GetInterfaceForDevice(device);
        const Ipv4Address destination = header.GetDestination();
        const bool isFromOthers = IsUsable(interface) && !destination.IsMulticast() &&
                                  GetIp().GetInterfaceForAddress(header.GetSource()) < 0;
        if (isFromOthers && GetIp().IsDestinationAddress(destination, interface))
        {
            if (Intercepts({header, packet}, interface))
            {
                return true;
            }
        }
        else if (isFromOthers && m_core->drops(NowInNanoseconds()))
        {
            m_owner.m_drop(header, packet);
            fail(packet, header, Socket::ERROR_NOROUTETOHOST);
            return true;
        }
        return RoutingWrapper::RouteInput(packet,
                                          header,
                                          device,
                                          forward,
                                          multicast,
                                          deliver,
                                          fail);
    }

    void ScheduleFlood()
    {
        if (const uint64_t due = m_core->deadline(); due != UINT64_MAX)
        {
            Simulator::Schedule(Max(NanoSeconds(due) - Simulator::Now(), Time()),
                                &AttackWrapper::Flood,
                                Ptr<AttackWrapper>(this));
        }
    }

  private:
    bool IsUsable(int32_t interface) const
    {
        return interface > 0 && GetIp().IsUp(interface) && GetIp().GetNAddresses(interface) > 0;
    }

    bool Intercepts(const Datagram& datagram, uint32_t interface)
    {
        const uint16_t port = datagram.GetUdpPort();
        if (!m_core->reads(port))
        {
            return false;
        }
        const std::vector<uint8_t> bytes = datagram.GetControlBytes();
        const Ipv4InterfaceAddress address = GetIp().GetAddress(interface, 0);
        const uint32_t own = address.GetLocal().Get();
        const ffi::Reaction reaction =
            m_core->react(NowInNanoseconds(), own, port, {bytes.data(), bytes.size()});
        const Ipv4Address sender = datagram.header.GetSource();
        if (reaction.broadcasts)
        {
            Send(reaction.answer, interface, BroadcastOf(address), Ipv4Address::GetBroadcast());
        }
        else
        {
            Send(reaction.answer, interface, sender, sender);
        }
        return reaction.intercepts;
    }

    // Uses the first interface that is up. Without one, the message is lost.
    void Flood()
    {
        uint32_t interface = 1;
        while (interface < GetIp().GetNInterfaces() && !IsUsable(static_cast<int32_t>(interface)))
        {
            ++interface;
        }
        const bool hasLink = interface < GetIp().GetNInterfaces();
        const Ipv4InterfaceAddress own = GetIp().GetAddress(hasLink ? interface : 0, 0);
        const ffi::Forgery message = m_core->flood(NowInNanoseconds(), ToSubnet(own));
        if (hasLink)
        {
            Send(message, interface, BroadcastOf(own), Ipv4Address::GetBroadcast());
        }
        ScheduleFlood();
    }

    void Send(const ffi::Forgery& message, uint32_t interface, Ipv4Address to, Ipv4Address hop)
    {
        const rust::Vec<uint8_t>& bytes = message.bytes;
        if (bytes.empty())
        {
            return;
        }
        const Ipv4Address own = GetIp().GetAddress(interface, 0).GetLocal();
        const auto [header, payload] = Datagram::ForControl(Packet(bytes.data(), bytes.size()),
                                                            message.port,
                                                            own,
                                                            to,
                                                            message.ttl,
                                                            m_identification--);
        GetIp().SendWithHeader(ConstCast<Packet>(payload),
                               header,
                               MakeRoute(own, to, hop, GetIp().GetNetDevice(interface)));
    }

    Attacker& m_owner; // The node owns it, and owns IP, which owns this object.
    rust::Box<ffi::AttackerHandle> m_core;
    /// Counts down, because the honest router counts up.
    uint16_t m_identification = UINT16_MAX;
};

TypeId
Attacker::GetTypeId()
{
    static const ffi::AttackDefaults defaults = ffi::attack_defaults();
    static const TypeId type =
        TypeId("ns3::manet::Attacker")
            .SetParent<Object>()
            .SetGroupName("Manet")
            .AddConstructor<Attacker>()
            .AddAttribute("Kind",
                          "What the node does: blackhole, grayhole or flooding.",
                          StringValue("blackhole"),
                          MakeStringAccessor(&Attacker::m_kind),
                          MakeStringChecker())
            .AddAttribute("Start",
                          "Until this time of the simulation the node is honest.",
                          TimeValue(Time()),
                          MakeTimeAccessor(&Attacker::m_start),
                          MakeTimeChecker(Time()))
            .AddAttribute("Stop",
                          "From this time on it is honest again. Zero means never.",
                          TimeValue(Time()),
                          MakeTimeAccessor(&Attacker::m_stop),
                          MakeTimeChecker(Time()))
            .AddAttribute("Increment",
                          "Blackhole: what it adds to the sequence number that a request asks for.",
                          UintegerValue(defaults.increment),
                          MakeUintegerAccessor(&Attacker::m_increment),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("DropShare",
                          "Grayhole: the share of other nodes' packets that it drops.",
                          DoubleValue(defaults.drop_share),
                          MakeDoubleAccessor(&Attacker::m_dropShare),
                          MakeDoubleChecker<double>())
            .AddAttribute("RequestsPerSecond",
                          "Flooding: the route requests that it sends for absent nodes.",
                          DoubleValue(defaults.requests_per_second),
                          MakeDoubleAccessor(&Attacker::m_requestsPerSecond),
                          MakeDoubleChecker<double>())
            .AddTraceSource("Drop",
                            "The node has discarded a data packet that it should have relayed.",
                            MakeTraceSourceAccessor(&Attacker::m_drop),
                            "ns3::manet::Attacker::DropCallback");
    return type;
}

int64_t
Attacker::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

void
Attacker::NotifyNewAggregate()
{
    if (const auto node = GetObject<Node>(); node && !std::exchange(m_isOnNode, true))
    {
        // A router that starts at this instant must wrap the node's list first.
        // ns-3.35 can schedule a function, but no lambda.
        void (*const wrapLast)(Ptr<Attacker>) = [](Ptr<Attacker> attacker) {
            Simulator::ScheduleNow(&Attacker::WrapRouting, attacker);
        };
        Simulator::ScheduleWithContext(node->GetId(), Time(), wrapLast, Ptr<Attacker>(this));
    }
    Object::NotifyNewAggregate();
}

void
Attacker::WrapRouting(Ptr<Attacker> attacker)
{
    const auto ip = attacker->GetObject<Ipv4>();
    NS_ABORT_MSG_IF(!ip || !ip->GetRoutingProtocol(),
                    "manet: node " << attacker->GetObject<Node>()->GetId()
                                   << " cannot attack, because it has no Internet stack");
    const Time start = Max(attacker->m_start, Simulator::Now());
    NS_ABORT_MSG_IF(!attacker->m_stop.IsZero() && attacker->m_stop <= start,
                    "manet: an attacker's Stop must be after its Start and its installation");
    const ffi::Attack attack{static_cast<uint64_t>(start.GetNanoSeconds()),
                             static_cast<uint64_t>(attacker->m_stop.GetNanoSeconds()),
                             attacker->m_increment,
                             attacker->m_dropShare,
                             attacker->m_requestsPerSecond,
                             attacker->m_random->GetInteger(0, UINT32_MAX - 1)};
    StopIfRefused([&] {
        const auto wrapper =
            CreateObject<AttackWrapper>(ip->GetRoutingProtocol(),
                                        *attacker,
                                        ffi::new_attacker(attacker->m_kind, attack));
        ip->SetRoutingProtocol(wrapper);
        wrapper->ScheduleFlood();
    });
}

} // namespace ns3::manet
