#include "ns3/manet-routing-protocol.h"

#include "host/attributes.h"
#include "host/host.h"

#include "ns3/output-stream-wrapper.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <algorithm>

namespace ns3::manet
{

NS_OBJECT_ENSURE_REGISTERED(RoutingProtocol);

TypeId
RoutingProtocol::GetTypeId()
{
    static const TypeId type =
        AddParameters(TypeId("ns3::manet::RoutingProtocol")
                          .SetParent<Ipv4RoutingProtocol>()
                          .SetGroupName("Manet")
                          .AddConstructor<RoutingProtocol>())
            .AddAttribute("UniformRv",
                          "The stream from which the router draws its seed when it starts.",
                          StringValue("ns3::UniformRandomVariable"),
                          MakePointerAccessor(&RoutingProtocol::m_random),
                          MakePointerChecker<UniformRandomVariable>())
            .AddTraceSource("ControlTx",
                            "A routing message is handed to IP.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_controlTx),
                            "ns3::manet::RoutingProtocol::ControlTxCallback")
            .AddTraceSource("ControlRx",
                            "A routing message has arrived.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_controlRx),
                            "ns3::manet::RoutingProtocol::ControlRxCallback")
            .AddTraceSource("ControlDrop",
                            "A routing message was truncated or senseless.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_controlDrop),
                            "ns3::manet::RoutingProtocol::ControlDropCallback")
            .AddTraceSource("RouteChange",
                            "A route gained or lost a path, or its best path changed.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_routeChange),
                            "ns3::manet::RoutingProtocol::RouteChangeCallback")
            .AddTraceSource("Discovery",
                            "A search for a route began or ended.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_discovery),
                            "ns3::manet::RoutingProtocol::DiscoveryCallback")
            .AddTraceSource("Drop",
                            "A data packet goes no further.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_drop),
                            "ns3::manet::RoutingProtocol::DropCallback")
            .AddTraceSource("Trust",
                            "The node has begun to avoid another, or trusts it again.",
                            MakeTraceSourceAccessor(&RoutingProtocol::m_trust),
                            "ns3::manet::RoutingProtocol::TrustCallback");
    return type;
}

RoutingProtocol::RoutingProtocol()
    : m_host(std::make_unique<Host>(*this))
{
}

RoutingProtocol::~RoutingProtocol() = default;

int64_t
RoutingProtocol::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

void
RoutingProtocol::Reboot()
{
    m_host->Reboot();
}

void
RoutingProtocol::SetInterfaceExclusions(std::set<uint32_t> interfaces)
{
    Gateway gateway = m_host->GetGateway();
    gateway.exclusions = std::move(interfaces);
    m_host->SetGateway(gateway);
}

std::set<uint32_t>
RoutingProtocol::GetInterfaceExclusions() const
{
    return m_host->GetGateway().exclusions;
}

void
RoutingProtocol::AddHostNetworkAssociation(Ipv4Address network, Ipv4Mask mask)
{
    Gateway gateway = m_host->GetGateway();
    gateway.networks.emplace_back(network.CombineMask(mask), mask);
    m_host->SetGateway(gateway);
}

void
RoutingProtocol::RemoveHostNetworkAssociation(Ipv4Address network, Ipv4Mask mask)
{
    Gateway gateway = m_host->GetGateway();
    auto& networks = gateway.networks;
    const Gateway::Network unwanted(network.CombineMask(mask), mask);
    networks.erase(std::remove(networks.begin(), networks.end(), unwanted), networks.end());
    m_host->SetGateway(gateway);
}

void
RoutingProtocol::SetRoutingTableAssociation(Ptr<Ipv4StaticRouting> table)
{
    Gateway gateway = m_host->GetGateway();
    gateway.table = table;
    m_host->SetGateway(gateway);
}

Ptr<const Ipv4StaticRouting>
RoutingProtocol::GetRoutingTableAssociation() const
{
    return m_host->GetGateway().table;
}

uint32_t
RoutingProtocol::GetValidPathCount() const
{
    return m_host->GetEngine().valid_paths(NowInNanoseconds());
}

uint32_t
RoutingProtocol::GetEntryCount() const
{
    return m_host->GetEngine().state_size();
}

bool
RoutingProtocol::RelaysBroadcastFrom(Ipv4Address sender, uint32_t interface) const
{
    return m_host->GetEngine().relays_broadcast_from({sender.Get(), interface});
}

std::map<std::string, uint64_t>
RoutingProtocol::GetCounters() const
{
    std::map<std::string, uint64_t> counts;
    for (const ffi::Counter& counter : m_host->GetEngine().counters())
    {
        counts.emplace(counter.name, counter.count);
    }
    return counts;
}

std::vector<Ptr<const Packet>>
RoutingProtocol::GetHeldPackets() const
{
    return m_host->GetHeldPackets();
}

uint64_t
RoutingProtocol::GetDroppedControlCount() const
{
    return m_host->GetDroppedControlCount();
}

Ptr<Ipv4Route>
RoutingProtocol::RouteOutput(Ptr<Packet> packet,
                             const Ipv4Header& header,
                             Ptr<NetDevice> device,
                             Socket::SocketErrno& error)
{
    Ptr<Ipv4Route> route = m_host->RouteOutput(packet, header, device);
    error = route ? Socket::ERROR_NOTERROR : Socket::ERROR_NOROUTETOHOST;
    return route;
}

bool
RoutingProtocol::RouteInput(Ptr<const Packet> packet,
                            const Ipv4Header& header,
                            Ptr<const NetDevice> device,
                            Passed<UnicastForwardCallback> forward,
                            Passed<MulticastForwardCallback> /*multicast*/,
                            Passed<LocalDeliverCallback> deliver,
                            Passed<ErrorCallback> fail)
{
    // A list leaves out the callback when it has delivered a multicast itself.
    if (deliver.IsNull())
    {
        return false;
    }
    Host::IpCallbacks& callbacks = m_host->GetIpCallbacks();
    if (callbacks.deliver.IsNull())
    {
        callbacks = {forward, deliver, fail};
    }
    return m_host->RouteInput({header, packet}, device);
}

void
RoutingProtocol::NotifyInterfaceUp(uint32_t interface)
{
    m_host->InterfaceChanged(interface);
}

void
RoutingProtocol::NotifyInterfaceDown(uint32_t interface)
{
    m_host->InterfaceChanged(interface);
}

void
RoutingProtocol::NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress /*address*/)
{
    m_host->InterfaceChanged(interface);
}

void
RoutingProtocol::NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress /*address*/)
{
    m_host->InterfaceChanged(interface);
}

void
RoutingProtocol::SetIpv4(Ptr<Ipv4> ipv4)
{
    m_host->Attach(ipv4);
}

void
RoutingProtocol::PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const
{
    const ffi::Engine& engine = m_host->GetEngine();
    std::ostream& out = *stream->GetStream();
    if (const Ptr<Node> node = m_host->GetNode())
    {
        out << "Node: " << node->GetId() << "; ";
    }
    out << "Time: " << Simulator::Now().As(unit) << "; " << std::string(engine.protocol())
        << " routing table\n"
        << std::string(engine.table_text(NowInNanoseconds())) << '\n';
}

void
RoutingProtocol::NotifyConstructionCompleted()
{
    m_host->MarkConstructed();
    Ipv4RoutingProtocol::NotifyConstructionCompleted();
}

void
RoutingProtocol::DoDispose()
{
    m_host->Dispose();
    Ipv4RoutingProtocol::DoDispose();
}

} // namespace ns3::manet
