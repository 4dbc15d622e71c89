#include "host.h"

#include "../ip/list-wrapper.h"
#include "log.h"
#include "warnings.h"

#include "ns3/abort.h"
#include "ns3/arp-l3-protocol.h"
#include "ns3/ipv4-end-point.h"
#include "ns3/loopback-net-device.h"
#include "ns3/mobility-model.h"
#include "ns3/simulator.h"
#include "ns3/udp-l4-protocol.h"

namespace ns3::manet
{

Host::Host(RoutingProtocol& owner)
    : m_owner(owner)
{
}

Host::~Host() = default;

void
Host::SetEngine(rust::Box<ffi::Engine> engine)
{
    m_box = std::move(engine);
    m_engine = &**m_box;
    m_port = m_engine->port();
}

const ffi::Engine&
Host::GetEngine() const
{
    return *m_engine;
}

void
Host::SetParameter(const std::string& name, const std::string& text)
{
    m_engine->set(name, text);
    m_needs = m_engine->needs();
    m_labelProtocol = m_engine->label_protocol();
    for (const auto& link : m_links)
    {
        if (link)
        {
            link->Configure(*m_engine);
        }
    }
    ScheduleSettingsCheck();
    ProcessOutputs();
}

void
Host::MarkConstructed()
{
    m_constructed = true;
}

bool
Host::IsConstructed() const
{
    return m_constructed;
}

void
Host::Attach(Ptr<Ipv4> ipv4)
{
    NS_ABORT_MSG_IF(m_ip, "manet: a router can serve only one node");
    m_ip = ipv4->GetObject<Ipv4L3Protocol>();
    m_node = ipv4->GetObject<Node>();
    m_nodeId = m_node->GetId();
    m_loopback = m_ip->GetNetDevice(LOOPBACK);
    // Handlers run in the order of their registration, and IP's own come with its interfaces.
    for (const uint16_t protocol : {Ipv4L3Protocol::PROT_NUMBER, ArpL3Protocol::PROT_NUMBER})
    {
        m_node->RegisterProtocolHandler(MakeCallback(&Host::FrameReceived, this),
                                        protocol,
                                        nullptr);
    }
    AnnounceInterfaces();
    // DoInitialize would miss a router that is not aggregated, or is installed during the run.
    Simulator::ScheduleWithContext(m_nodeId, Time(), &StartRouter, Ptr<RoutingProtocol>(&m_owner));
}

// An event with a context cannot be cancelled, so it holds a reference to the router.
void
Host::StartRouter(Ptr<RoutingProtocol> router)
{
    router->m_host->Start();
}

void
Host::Start()
{
    if (m_started || !m_ip)
    {
        return;
    }
    const auto draw = [this] { return uint64_t{m_owner.m_random->GetInteger(0, UINT32_MAX - 1)}; };
    const uint64_t high = draw();
    const uint64_t seed = high << 32 | draw();
    StopIfRefused([this, seed] { m_engine->start(seed); });
    m_started = true;
    m_needs = m_engine->needs();
    m_labelProtocol = m_engine->label_protocol();
    m_engine->set_readings(m_sensors.Read(*m_node, m_links, {}));

    // An end point, unlike a socket, hands over the IP header and queues nothing.
    const auto udp = m_node->GetObject<UdpL4Protocol>();
    Ipv4EndPoint* endPoint = udp ? udp->Allocate(nullptr, m_port) : nullptr;
    NS_ABORT_MSG_IF(endPoint == nullptr,
                    "manet: UDP port " << m_port << " of node " << m_nodeId << " is taken");
    endPoint->SetRxCallback(MakeCallback(&Host::ControlReceived, this));
    WrapListRouting(*m_ip, m_owner, [this](Ipv4Address to) { return IsOutside(to); });
    WarnOfUnusedAodvDefaults();

    AnnounceInterfaces();
    if (m_rebootsAtStart)
    {
        Reboot();
    }
}

void
Host::InterfaceChanged(uint32_t interface)
{
    if (!m_ip || DynamicCast<LoopbackNetDevice>(m_ip->GetNetDevice(interface)))
    {
        return;
    }
    m_links.resize(std::max<size_t>(m_links.size(), interface + 1));
    if (!m_links[interface])
    {
        m_links[interface] =
            std::make_unique<Link>(interface, m_ip->GetInterface(interface), *this);
    }
    UpdateLogLevel();
    // Even before the start, since a socket may connect now and needs a source address.
    m_links[interface]->Announce(*m_engine, NowInNanoseconds(), m_gateway.Excludes(interface));
    m_links[interface]->Configure(*m_engine);
    m_engine->set_uplinks(m_gateway.Describe(*m_ip));
    // Ipv4AddressHelper installs the queue disc after it has brought the interface up.
    m_sensors.ForgetQueues();
    ScheduleSettingsCheck();
    ProcessOutputs();
}

void
Host::AnnounceInterfaces()
{
    for (uint32_t interface = 0; m_ip && interface < m_ip->GetNInterfaces(); ++interface)
    {
        InterfaceChanged(interface);
    }
}

const Gateway&
Host::GetGateway() const
{
    return m_gateway;
}

void
Host::SetGateway(Gateway gateway)
{
    m_gateway = std::move(gateway);
    AnnounceInterfaces();
}

void
Host::ScheduleSettingsCheck()
{
    if (m_started && m_ip && m_settingsCheck.IsExpired())
    {
        m_settingsCheck = Simulator::ScheduleNow(&Host::CheckSettings, this);
    }
}

void
Host::CheckSettings()
{
    std::vector<uint8_t> feedback;
    bool aggregates = false;
    for (const auto& link : m_links)
    {
        if (link && link->IsUp())
        {
            feedback.push_back(link->HasMacFeedback() ? 1 : 0);
            aggregates |= link->Aggregates();
        }
    }
    for (const rust::String& warning :
         m_engine->idle_settings({feedback.data(), feedback.size()}, aggregates))
    {
        WarnOnce(std::string(warning));
    }
    for (const rust::String& warning : m_gateway.Describe(*m_ip).mistakes())
    {
        WarnOnce(std::string(warning));
    }
    if (m_needs.locations && !m_node->GetObject<MobilityModel>())
    {
        WarnOnce(std::string(m_engine->protocol()) +
                 " routes by position, but a node has no mobility model: install one on each");
    }
    if (!m_engine->has_gateways() && !m_gateway.networks.empty())
    {
        WarnOnce("announcing a network has no effect under " + std::string(m_engine->protocol()) +
                 ", which finds only nodes of the ad hoc network");
    }
}

void
Host::Reboot()
{
    m_rebootsAtStart = !m_started;
    if (m_started && m_ip)
    {
        m_engine->reboot(BeginEvent(false));
        ProcessOutputs();
    }
}

void
Host::Dispose()
{
    m_timer.Cancel();
    m_settingsCheck.Cancel();
    m_returnEvent.Cancel();
    m_returned.clear();
    m_held.clear();
    m_lastControl = nullptr;
    m_gateway = {};
    m_sensors = {};
    m_links.clear();
    m_ipCallbacks = {};
    m_loopback = nullptr;
    m_ip = nullptr;
    m_node = nullptr;
}

Host::IpCallbacks&
Host::GetIpCallbacks()
{
    return m_ipCallbacks;
}

Ptr<Node>
Host::GetNode() const
{
    return m_node;
}

std::vector<Ptr<const Packet>>
Host::GetHeldPackets() const
{
    std::vector<Ptr<const Packet>> packets;
    packets.reserve(m_held.size());
    for (const auto& [id, held] : m_held)
    {
        packets.push_back(held.datagram.payload);
    }
    return packets;
}

uint64_t
Host::GetDroppedControlCount() const
{
    return m_droppedControl;
}

// Reading a battery can run a script's depletion handler, which may take interfaces down. So a
// caller must look its link up again afterwards.
uint64_t
Host::BeginEvent(bool withSlowReadings)
{
    UpdateLogLevel();
    ffi::Needs needs = m_needs;
    if (!withSlowReadings && !needs.locations)
    {
        needs.battery = needs.position = needs.velocity = false;
    }
    if (needs.queue || needs.battery || needs.position)
    {
        m_engine->set_readings(m_sensors.Read(*m_node, m_links, needs));
    }
    return NowInNanoseconds();
}

// An output may lead to another input, through a trace sink or an application. That input only
// adds to the core's outputs, and the outermost call carries them out in order.
void
Host::ProcessOutputs()
{
    if (!m_started || !m_ip)
    {
        return;
    }
    FlushLog(m_nodeId);
    if (std::exchange(m_isProcessing, true))
    {
        return;
    }
    for (auto output = m_engine->poll_output(); output.action != ffi::Action::Nothing;
         output = m_engine->poll_output())
    {
        Perform(output);
    }
    for (auto verdict = m_engine->take_verdict(); verdict.node != 0;
         verdict = m_engine->take_verdict())
    {
        m_owner.m_trust(Ipv4Address(verdict.node), verdict.is_trusted);
    }
    m_isProcessing = false;
    FlushLog(m_nodeId);
    Reschedule();
}

// If the deadline moves later, the timer is left as it is: an early timeout does no harm.
void
Host::Reschedule()
{
    const uint64_t deadline = m_engine->deadline();
    if (deadline >= m_due)
    {
        return;
    }
    m_due = deadline;
    Time due = NanoSeconds(deadline);
    if (static_cast<uint64_t>(due.GetNanoSeconds()) < deadline)
    {
        // The simulation's clock is coarser than the core's.
        due += TimeStep(1);
    }
    m_timer.Cancel();
    m_timer = Simulator::Schedule(Max(due - Simulator::Now(), Time()), &Host::Timeout, this);
}

void
Host::Timeout()
{
    m_due = NEVER;
    m_engine->handle_timeout(BeginEvent(true));
    ProcessOutputs();
}

Link*
Host::FindLink(uint32_t interface) const
{
    Link* link = interface < m_links.size() ? m_links[interface].get() : nullptr;
    return link != nullptr && link->IsUp() ? link : nullptr;
}

} // namespace ns3::manet
