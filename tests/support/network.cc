// Builds a network and changes it.
#include "network.h"

#include "addresses.h"
#include "channel.h"
#include "router.h"

#include "ns3/aodv-helper.h"
#include "ns3/basic-energy-source-helper.h"
#include "ns3/boolean.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/global-value.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/ipv4.h"
#include "ns3/olsr-helper.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simple-device-energy-model.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <sstream>

// The energy classes moved here in ns-3.42.
namespace ns3::energy
{
}

using namespace ns3;
using namespace ns3::energy;

namespace tests
{
namespace
{

constexpr int64_t STACK_STREAMS = 10'000;
constexpr int64_t CHANNEL_STREAMS = 20'000;

ManetHelper
MakeHelper(const std::string& routing)
{
    std::istringstream words(routing);
    std::string word;
    words >> word;
    ManetHelper helper(word);
    while (words >> word)
    {
        const size_t equals = word.find('=');
        helper.Set(word.substr(0, equals), StringValue(word.substr(equals + 1)));
    }
    return helper;
}

void
InstallStack(const Plan& plan, int number)
{
    const Ptr<Node> node = NodeList::GetNode(number);
    const auto exception = plan.exceptions.find(number);
    const std::string& routing =
        exception == plan.exceptions.end() ? plan.routing : exception->second;
    InternetStackHelper stack;
    if (routing == NS3_AODV)
    {
        AodvHelper aodv;
        stack.SetRoutingHelper(aodv);
        stack.Install(node);
        aodv.AssignStreams(node, plan.routingStream + number);
    }
    else if (routing == NS3_OLSR)
    {
        OlsrHelper olsr;
        // It has no route to a network that it announces itself.
        Ipv4ListRoutingHelper list;
        list.Add(Ipv4StaticRoutingHelper(), 0);
        list.Add(olsr, 1);
        stack.SetRoutingHelper(list);
        stack.Install(node);
        olsr.AssignStreams(node, plan.routingStream + number);
    }
    else if (routing == PUPPET)
    {
        stack.SetRoutingHelper(Ipv4StaticRoutingHelper());
        stack.Install(node);
    }
    else
    {
        ManetHelper manet = MakeHelper(routing);
        Ipv4ListRoutingHelper list;
        list.Add(manet, 0);
        list.Add(Ipv4StaticRoutingHelper(), plan.staticPriority);
        stack.SetRoutingHelper(plan.inList ? static_cast<Ipv4RoutingHelper&>(list) : manet);
        stack.Install(node);
    }
}

void
AssignAddress(Ptr<NetDevice> device, size_t segment, const std::string& mask)
{
    const Ptr<Node> node = device->GetNode();
    const Ipv4Address address = AddressOn(segment, static_cast<int>(node->GetId()));
    if (mask == "255.255.255.255")
    {
        // Ipv4AddressHelper has no room for a host in such a subnet.
        const auto ip = node->GetObject<Ipv4>();
        const uint32_t interface = ip->AddInterface(device);
        ip->AddAddress(interface, {address, mask.c_str()});
        ip->SetUp(interface);
        return;
    }
    Ipv4AddressHelper(address.CombineMask(mask.c_str()),
                      mask.c_str(),
                      Ipv4Address(node->GetId() + 1))
        .Assign(device);
}

} // namespace

const std::vector<std::string>&
Protocols()
{
    static const std::vector<std::string> names = [] {
        std::vector<std::string> all = ManetHelper::GetProtocols();
        for (const auto& family : {HOP_BY_HOP, LINK_STATE})
        {
            for (const std::string& name : family)
            {
                all.erase(std::remove(all.begin(), all.end(), name), all.end());
            }
        }
        return all;
    }();
    return names;
}

Network::Network(const Plan& plan)
{
    static const uint64_t chosenRun = RngSeedManager::GetRun();
    RngSeedManager::SetRun(chosenRun * 1000 + plan.trial);
    GlobalValue::Bind("ChecksumEnabled", BooleanValue(plan.capture != nullptr));

    NodeContainer nodes;
    nodes.Create(plan.CountNodes());
    for (int node = 0; node < plan.CountNodes(); ++node)
    {
        nodes.Get(node)->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
    }
    int64_t stream = CHANNEL_STREAMS;
    for (const Segment& segment : plan.segments)
    {
        m_channels.push_back(std::make_unique<Channel>(segment, stream, plan.capture));
        stream += Channel::STREAMS;
    }
    for (int node = 0; node < plan.CountNodes(); ++node)
    {
        InstallStack(plan, node);
        ObserveIp(node);
        ObserveRouter(node);
    }
    for (size_t segment = 0; segment < m_channels.size(); ++segment)
    {
        const NetDeviceContainer& devices = m_channels[segment]->GetDevices();
        for (uint32_t index = 0; index < devices.GetN(); ++index)
        {
            AssignAddress(devices.Get(index), segment, plan.mask);
        }
    }
    for (const int node : plan.late)
    {
        SetInterface(node, 1, false);
    }
    InternetStackHelper().AssignStreams(nodes, STACK_STREAMS);
    ManetHelper().AssignStreams(nodes, 1000 + plan.routingStream);
}

Network::Network(const std::string& routing, const Links& links)
    : Network(Plan(routing, links))
{
}

Network::~Network()
{
    m_channels.clear();
    Simulator::Destroy();
}

double
Network::Now() const
{
    return Simulator::Now().GetSeconds();
}

void
Network::Run(double seconds)
{
    Simulator::Stop(Seconds(seconds));
    Simulator::Run();
}

void
Network::RunUntil(const std::function<bool()>& isDone, double seconds)
{
    for (const double end = Now() + seconds; Now() < end && !isDone();)
    {
        Run(0.05);
    }
}

const Flow&
Network::Stream(const Udp& udp)
{
    const Flow& flow = Start(udp);
    Run((udp.count - 1) * udp.interval + 0.25);
    return flow;
}

const Flow&
Network::Stream(int from, int to, int count)
{
    return Stream({from, to, count});
}

const Flow&
Network::Deliver(const Udp& udp)
{
    const Flow& flow = Stream(udp);
    RunUntil([&] { return flow.CountArrivals() >= udp.count; }, 30);
    return flow;
}

const Flow&
Network::Deliver(int from, int to, int count)
{
    return Deliver({from, to, count});
}

void
Network::Inject(int from, int to, const Bytes& message, uint8_t ttl)
{
    SendControl(from, to, message, ttl);
    Run(0.1);
}

void
Network::SetHearing(int from, int to, bool hears)
{
    for (const auto& channel : m_channels)
    {
        channel->SetHearing(from, to, hears);
    }
}

void
Network::Connect(int a, int b)
{
    SetHearing(a, b, true);
    SetHearing(b, a, true);
}

void
Network::Cut(int a, int b)
{
    CutOneWay(a, b);
    CutOneWay(b, a);
}

void
Network::CutOneWay(int from, int to)
{
    SetHearing(from, to, false);
}

void
Network::Isolate(int node)
{
    for (int other = 0; other < static_cast<int>(NodeList::GetNNodes()); ++other)
    {
        if (other != node)
        {
            Cut(node, other);
        }
    }
}

void
Network::Lose(const std::function<bool(const Bytes&)>& isLost)
{
    for (const auto& channel : m_channels)
    {
        channel->Lose(isLost);
    }
}

void
Network::SetInterface(int node, int interface, bool up)
{
    const auto ip = IpOf(node);
    up ? ip->SetUp(interface) : ip->SetDown(interface);
}

void
Network::AddAddress(int node, const std::string& address)
{
    IpOf(node)->AddAddress(1, {address.c_str(), "255.255.0.0"});
}

void
Network::Place(int node, double x, double y)
{
    NodeList::GetNode(node)->GetObject<MobilityModel>()->SetPosition({x, y, 0});
}

void
Network::GiveBattery(int node, double share)
{
    constexpr double seconds = 0.01;
    const auto source = BasicEnergySourceHelper().Install(NodeList::GetNode(node)).Get(0);
    const auto load = CreateObject<SimpleDeviceEnergyModel>();
    load->SetEnergySource(source);
    load->SetNode(NodeList::GetNode(node));
    source->AppendDeviceEnergyModel(load);
    source->UpdateEnergySource();
    const double joules = (1 - share) * source->GetInitialEnergy();
    load->SetCurrentA(joules / source->GetSupplyVoltage() / seconds);
    Run(seconds);
    source->UpdateEnergySource();
    load->SetCurrentA(0);
}

void
Network::Reboot(int node)
{
    RouterOf(node)->Reboot();
}

void
Network::Set(int node, const std::string& attribute, const std::string& value)
{
    RouterOf(node)->SetAttribute(attribute, StringValue(value));
}

} // namespace tests
