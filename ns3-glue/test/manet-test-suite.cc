// The suite for test.py. It shows that the module works in this ns-3; the project's tests/run
// checks the protocols themselves.
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/manet-helper.h"
#include "ns3/manet-routing-protocol.h"
#include "ns3/mobility-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/string.h"
#include "ns3/test.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"
#include "ns3/yans-wifi-helper.h"

namespace ns3::manet
{
namespace
{

constexpr uint32_t BURST = 20;
constexpr uint16_t PORT = 9;

enum class Fate
{
    Leaves,
    Dies,
};

// 0 reaches 3 through 1 or 2. A burst crosses on a cold route, and another after the relay in use
// is gone, which only the MAC notices.
class DiamondTest : public TestCase
{
  public:
    DiamondTest(const std::string& protocol, Fate fate, bool inList, uint32_t packetBytes)
        : TestCase(protocol + " delivers bursts before and after a break" +
                   (inList ? ", in a list" : "")),
          m_protocol(protocol),
          m_fate(fate),
          m_inList(inList),
          m_packetBytes(packetBytes)
    {
    }

  private:
    void DoRun() override
    {
        // The MAC spends its retries on each frame queued for the lost relay. For a burst of
        // fragments that takes longer than the 500 ms for which it keeps the frames behind them.
        Config::SetDefault("ns3::WifiMacQueue::MaxDelay", TimeValue(Seconds(2)));
        NodeContainer nodes;
        nodes.Create(4);
        const NetDeviceContainer devices = InstallRadios(nodes);
        ManetHelper routing(m_protocol);
        Ipv4ListRoutingHelper list;
        list.Add(routing, 10);
        InternetStackHelper stack;
        stack.SetRoutingHelper(m_inList ? static_cast<Ipv4RoutingHelper&>(list) : routing);
        stack.Install(nodes);
        NS_TEST_EXPECT_MSG_EQ(routing.AssignStreams(nodes, 0), 4, "one stream for each router");
        const auto interfaces = Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices);
        m_destination = interfaces.GetAddress(3);
        nodes.Get(0)->GetObject<RoutingProtocol>()->TraceConnectWithoutContext(
            "RouteChange",
            MakeCallback(&DiamondTest::RouteChanged, this));

        const auto sink = Socket::CreateSocket(nodes.Get(3), UdpSocketFactory::GetTypeId());
        sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
        const auto source = Socket::CreateSocket(nodes.Get(0), UdpSocketFactory::GetTypeId());
        source->Connect(InetSocketAddress(m_destination, PORT));

        const uint32_t onColdRoute = SendBurst(source, sink);
        NS_TEST_EXPECT_MSG_EQ(onColdRoute, BURST, "packets were lost");
        const uint32_t relay = m_nextHop == interfaces.GetAddress(1) ? 1 : 2;
        if (m_fate == Fate::Leaves)
        {
            nodes.Get(relay)->GetObject<MobilityModel>()->SetPosition({0, 1000, 0});
        }
        else
        {
            nodes.Get(relay)->GetObject<Ipv4>()->SetDown(1);
            DynamicCast<WifiNetDevice>(devices.Get(relay))->GetPhy()->SetOffMode();
        }
        const uint32_t afterBreak = SendBurst(source, sink);
        NS_TEST_EXPECT_MSG_EQ(afterBreak, BURST, "packets were lost");
        NS_TEST_EXPECT_MSG_EQ(m_nextHop, interfaces.GetAddress(3 - relay), "the other relay");
        Simulator::Destroy();
    }

    void DoTeardown() override
    {
        Config::Reset();
    }

    static NetDeviceContainer InstallRadios(const NodeContainer& nodes)
    {
        const auto places = CreateObject<ListPositionAllocator>();
        for (const Vector& place : {Vector(0, 0, 0), {80, 40, 0}, {80, -40, 0}, {160, 0, 0}})
        {
            places->Add(place);
        }
        MobilityHelper mobility;
        mobility.SetPositionAllocator(places);
        mobility.Install(nodes);
        YansWifiChannelHelper channel;
        channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
        channel.AddPropagationLoss("ns3::RangePropagationLossModel", "MaxRange", DoubleValue(100));
        YansWifiPhyHelper phy;
        phy.SetChannel(channel.Create());
        WifiHelper wifi;
        wifi.SetStandard(WIFI_STANDARD_80211a);
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                     "DataMode",
                                     StringValue("OfdmRate54Mbps"));
        WifiMacHelper mac;
        mac.SetType("ns3::AdhocWifiMac");
        NetDeviceContainer devices = wifi.Install(phy, mac, nodes);
        wifi.AssignStreams(devices, 100);
        return devices;
    }

    // Returns how many packets arrived within two seconds.
    uint32_t SendBurst(Ptr<Socket> source, Ptr<Socket> sink) const
    {
        for (uint32_t sent = 0; sent < BURST; ++sent)
        {
            source->Send(Create<Packet>(m_packetBytes));
        }
        Simulator::Stop(Seconds(2));
        Simulator::Run();
        uint32_t arrived = 0;
        while (const Ptr<Packet> packet = sink->Recv())
        {
            arrived += packet->GetSize() == m_packetBytes ? 1 : 0;
        }
        return arrived;
    }

    void RouteChanged(Ipv4Address to, Ipv4Address nextHop, uint32_t /*hops*/, uint32_t /*paths*/)
    {
        m_nextHop = to == m_destination ? nextHop : m_nextHop;
    }

    std::string m_protocol;
    Fate m_fate;
    bool m_inList;
    uint32_t m_packetBytes;
    Ipv4Address m_destination;
    Ipv4Address m_nextHop;
};

class AttributeTest : public TestCase
{
  public:
    AttributeTest()
        : TestCase("a derived attribute follows its base until it is set")
    {
    }

  private:
    void DoRun() override
    {
        const auto router = CreateObject<RoutingProtocol>();
        TimeValue traversal;
        router->GetAttribute("NetTraversalTime", traversal);
        const TimeValue usual = traversal;
        UintegerValue diameter;
        router->GetAttribute("NetDiameter", diameter);

        router->SetAttribute("NetDiameter", UintegerValue(2 * diameter.Get()));
        router->GetAttribute("NetTraversalTime", traversal);
        NS_TEST_EXPECT_MSG_EQ(traversal.Get(), usual.Get() + usual.Get(), "it follows");
        router->SetAttribute("NetTraversalTime", usual);
        router->GetAttribute("NetTraversalTime", traversal);
        NS_TEST_EXPECT_MSG_EQ(traversal.Get(), usual.Get(), "it is set, though to its default");
    }
};

class Suite : public TestSuite
{
  public:
    Suite()
        : TestSuite("routing-manet", Type::UNIT)
    {
        AddTestCase(new AttributeTest);
        AddTestCase(new DiamondTest("aodv", Fate::Leaves, false, 100));
        AddTestCase(new DiamondTest("aomdv", Fate::Dies, true, 100));
        AddTestCase(new DiamondTest("am-aodv", Fate::Dies, false, 100));
        // Too long for one frame, so that every fragment needs a label.
        AddTestCase(new DiamondTest("md-aodv", Fate::Leaves, true, 2400));
    }
} g_suite;

} // namespace
} // namespace ns3::manet
