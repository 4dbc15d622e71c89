// A line of ad hoc nodes whose last one is a gateway to a wired network. The first node and a wired
// host send each other packets.
//
//   node 0  ~  node 1  ~  ...  ~  gateway ---- router ---- host
//          10.1.1.0/24              172.16.1.0/24  172.16.2.0/24
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/manet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/point-to-point-module.h"
#include "ns3/wifi-module.h"

#include <iostream>

using namespace ns3;

namespace
{

constexpr uint16_t PORT = 9;
constexpr uint32_t COUNT = 20;

NetDeviceContainer
InstallRadios(const NodeContainer& nodes)
{
    MobilityHelper line;
    line.SetPositionAllocator("ns3::GridPositionAllocator",
                              "DeltaX",
                              DoubleValue(80),
                              "GridWidth",
                              UintegerValue(nodes.GetN()));
    line.Install(nodes);

    YansWifiChannelHelper channel;
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    channel.AddPropagationLoss("ns3::RangePropagationLossModel", "MaxRange", DoubleValue(100));
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211g);
    return wifi.Install(phy, mac, nodes);
}

void
SetDefaultRoute(Ptr<Node> node, Ipv4Address nextHop, uint32_t interface)
{
    const auto routing = Ipv4StaticRoutingHelper().GetStaticRouting(node->GetObject<Ipv4>());
    routing->SetDefaultRoute(nextHop, interface);
}

void
Count(uint32_t* received, Ptr<Socket> socket)
{
    while (socket->Recv())
    {
        ++*received;
    }
}

void
Send(Ptr<Socket> socket, Ipv4Address to)
{
    socket->SendTo(Create<Packet>(512), 0, InetSocketAddress(to, PORT));
}

// Sends packets to the other end from `start` on, and counts those that come from there.
void
Talk(Ptr<Node> node, Ipv4Address otherEnd, const Time& start, uint32_t& received)
{
    const auto socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
    socket->SetRecvCallback(MakeBoundCallback(&Count, &received));
    for (uint32_t packet = 0; packet < COUNT; ++packet)
    {
        const Time when = start + MilliSeconds(250) * packet;
        Simulator::ScheduleWithContext(node->GetId(), when, &Send, socket, otherEnd);
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    std::string protocol = "aodv";
    uint32_t hops = 4;
    CommandLine flags(__FILE__);
    flags.AddValue("protocol", "One of manet's protocols", protocol);
    flags.AddValue("hops", "Hops from the first node to the gateway", hops);
    flags.Parse(argc, argv);

    NodeContainer adHoc;
    adHoc.Create(hops + 1);
    const Ptr<Node> gateway = adHoc.Get(hops);
    const Ptr<Node> router = CreateObject<Node>();
    const Ptr<Node> host = CreateObject<Node>();

    // The gateway's interfaces are the loopback (0), the radio (1) and the wire (2).
    ManetHelper routing(protocol);
    routing.ExcludeInterface(gateway, 2);
    Ipv4ListRoutingHelper list;
    list.Add(routing, 10);
    list.Add(Ipv4StaticRoutingHelper(), 0);
    InternetStackHelper stack;
    stack.SetRoutingHelper(list);
    stack.Install(adHoc);
    InternetStackHelper().Install(NodeContainer(router, host));

    const auto inside = Ipv4AddressHelper("10.1.1.0", "/24").Assign(InstallRadios(adHoc));
    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue("100Mbps"));
    const auto near = Ipv4AddressHelper("172.16.1.0", "/24").Assign(wire.Install(gateway, router));
    const auto far = Ipv4AddressHelper("172.16.2.0", "/24").Assign(wire.Install(router, host));

    // The wired side has ordinary routes, and the gateway offers its own to the ad hoc nodes.
    SetDefaultRoute(host, far.GetAddress(0), 1);
    SetDefaultRoute(router, near.GetAddress(0), 1);
    SetDefaultRoute(gateway, near.GetAddress(1), 2);
    gateway->GetObject<manet::RoutingProtocol>()->AddHostNetworkAssociation("0.0.0.0", "0.0.0.0");

    uint32_t atHost = 0;
    uint32_t atNode = 0;
    Talk(adHoc.Get(0), far.GetAddress(1), Seconds(1), atNode);
    Talk(host, inside.GetAddress(0), Seconds(1.1), atHost);
    Simulator::Stop(Seconds(15));
    Simulator::Run();
    Simulator::Destroy();
    std::cout << protocol << ": the host received " << atHost << " of " << COUNT
              << ", node 0 received " << atNode << " of " << COUNT << '\n';
    return 0;
}
