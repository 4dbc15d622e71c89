// What a script written for AodvHelper relies on.
#include "support/addresses.h"
#include "support/cases.h"
#include "support/child.h"
#include "support/router.h"
#include "support/script.h"
#include "support/sink.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-raw-socket-factory.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/string.h"
#include "ns3/udp-header.h"
#include "ns3/udp-socket-factory.h"

using namespace ns3;

namespace tests
{
namespace
{

Ipv4Address
GatewayShown(int node, int destination)
{
    Ipv4Header header;
    header.SetDestination(FirstAddressOf(destination));
    Socket::SocketErrno error = Socket::ERROR_NOTERROR;
    const auto routing = IpOf(node)->GetRoutingProtocol();
    return routing->RouteOutput(Create<Packet>(), header, nullptr, error)->GetGateway();
}

/// Sends one packet, header and all, ten times from node 0. Returns how many reach node 2.
int
CountTwinsDelivered(Network& net)
{
    int received = 0;
    const auto listener = Socket::CreateSocket(NodeList::GetNode(2), UdpSocketFactory::GetTypeId());
    listener->Bind(InetSocketAddress(Ipv4Address::GetAny(), 9));
    listener->SetRecvCallback(
        Sink([&](Ptr<Socket> socket) { received += socket->Recv() ? 1 : 0; }));
    const auto packet = Create<Packet>(64);
    UdpHeader udp;
    udp.SetDestinationPort(9);
    packet->AddHeader(udp);
    Ipv4Header ip;
    ip.SetSource(FirstAddressOf(0));
    ip.SetDestination(FirstAddressOf(2));
    ip.SetProtocol(17);
    ip.SetTtl(64);
    ip.SetPayloadSize(packet->GetSize());
    packet->AddHeader(ip);
    const auto raw = Socket::CreateSocket(NodeList::GetNode(0), Ipv4RawSocketFactory::GetTypeId());
    raw->SetAttribute("IpHeaderInclude", BooleanValue(true));
    for (int sent = 0; sent < 10; ++sent)
    {
        Simulator::ScheduleWithContext(0, Time(), [=] {
            raw->SendTo(packet->Copy(), 0, InetSocketAddress(FirstAddressOf(2)));
        });
        net.Run(1);
    }
    return received;
}

/// What a short simulation writes to standard error, after `prepare`.
std::string
NoticesOf(
    const Plan& plan,
    const std::function<void()>& prepare = [] {})
{
    const Ending ending = RunInChild([&] {
        prepare();
        Network(plan).Stream(0, 1, 2);
    });
    CHECK(ending.succeeded);
    return ending.errors;
}

bool
IsOneLineWith(const std::string& text, const std::string& part)
{
    return Contains(text, part) && std::count(text.begin(), text.end(), '\n') == 1;
}

} // namespace

CASE_FOR_ALL("RouteOutput shows the next hop while there is a route")
{
    Network net(protocol, Chain(3));
    CHECK(GatewayShown(0, 2) == Ipv4Address::GetLoopback());
    net.Run(1);
    CHECK(net.log.controls.empty());
    net.Deliver(0, 2, 1);
    CHECK(GatewayShown(0, 2) == FirstAddressOf(1));
    CHECK(GatewayShown(1, 2) == FirstAddressOf(2));
    net.Run(60);
    CHECK(GatewayShown(0, 2) == Ipv4Address::GetLoopback());
}

CASE_FOR_ALL("packets that are alike in every byte are not taken for copies")
{
    Network net(protocol, {{0, 1}, {0, 3}, {1, 2}, {3, 2}});
    CHECK(CountTwinsDelivered(net) == 10);
}

TEST_CASE("nor are those of a source that runs ns-3's AODV")
{
    Network net(Plan("aodv", Chain(3)).With(0, NS3_AODV));
    CHECK(CountTwinsDelivered(net) == 10);
}

TEST_CASE("defaults left on ns-3's AODV are pointed out once, unless a node runs it")
{
    const auto setDefault = [] {
        Config::SetDefault("ns3::aodv::RoutingProtocol::EnableHello", BooleanValue(true));
    };
    Plan plan("aodv", Chain(3));
    CHECK(NoticesOf(plan).empty());
    CHECK(
        IsOneLineWith(NoticesOf(plan, setDefault), "set ns3::manet::RoutingProtocol::EnableHello"));
    CHECK(NoticesOf(plan.With(2, NS3_AODV), setDefault).empty());
}

TEST_CASE("a parameter that has no effect is pointed out once")
{
    const auto notices = [](const std::string& routing, Medium medium = Medium::Wifi) {
        return NoticesOf(Plan(routing, Chain(3), medium));
    };
    CHECK(IsOneLineWith(notices("aodv HelloInterval=0.1s"), "HelloInterval has no effect"));
    CHECK(notices("aodv HelloInterval=0.1s EnableHello=true").empty());
    CHECK(notices("aodv HelloInterval=0.1s", Medium::Csma).empty());
    CHECK(IsOneLineWith(notices("aodv MaxResends=1", Medium::Csma), "MaxResends has no effect"));
    CHECK(IsOneLineWith(notices("aodv EnableHello=false", Medium::Csma), "breaks go unnoticed"));
    CHECK(IsOneLineWith(notices("gpsr CtsSilenceTime=1s"), "CtsSilenceTime has no effect"));
    CHECK(notices("aodv CtsSilenceTime=1s", Medium::WifiN).empty());
    CHECK(IsOneLineWith(notices("aomdv GratuitousReply=true"), "GratuitousReply has no effect"));
    for (const std::string& protocol : Protocols())
    {
        CHECK(notices(protocol).empty());
    }
}

TEST_CASE("under Ipv4ListRouting a node's own time-exceeded message stays off the air")
{
    Plan plan("aodv", Chain(3));
    plan.mask = "255.255.255.255";
    plan.inList = true;
    Network net(plan);
    net.Deliver(0, 2, 1);
    // Static routing, which comes first, would send whatever is for 0's own address to 1.
    Ipv4StaticRoutingHelper().GetStaticRouting(IpOf(0))->AddHostRouteTo(FirstAddressOf(0),
                                                                        FirstAddressOf(1),
                                                                        1);
    // 1 hands the packet back, and it returns with its last hop used up.
    net.Cut(1, 2);
    Udp udp(0, 2, 1);
    udp.ttl = 2;
    const Flow& flow = net.Stream(udp);
    net.Run(1);
    REQUIRE(net.log.Count(DropReason::TtlExpired, 0) == 1);
    CHECK(net.log.CountData(0, 0) == 0);
    CHECK(flow.icmpErrors == std::vector<std::pair<int, int>>{{11, 0}});
}

TEST_CASE("a slow acoustic link delivers as much as under ns-3's AODV")
{
    for (const int nodes : {2, 3})
    {
        for (const double interval : {2.0, 5.0, 10.0, 30.0})
        {
            Script script;
            script.device = Device::Acoustic;
            script.nodes = nodes;
            script.flows = {{0, nodes - 1, Sender::Udp, interval}};
            script.duration = 30 * interval;
            INFO(script.Describe());
            const auto total = [&script](const std::string& routing) {
                int delivered = 0;
                // Under ns-3's AODV, a run delivers nearly all or nothing, as its HELLOs fall.
                for (script.run = 1; script.run <= 12; ++script.run)
                {
                    const auto result = RunScript(script, routing);
                    delivered += result ? result->flows[0].delivered : 0;
                }
                return delivered;
            };
            // With asserts on, ns-3's AODV aborts on these addresses and so delivers nothing.
            const int stock = total(NS3_AODV);
            const int least = std::max(stock - 2, 12 * (nodes == 2 ? 27 : 10));
            CHECK(total("aodv") >= least);
            CHECK(total("aomdv") >= least);
        }
    }
}

} // namespace tests
