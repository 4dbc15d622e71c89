// OLSR in a script: beside ns-3's own, with gateways and several interfaces, and in tshark.
#include "support/addresses.h"
#include "support/capture.h"
#include "support/cases.h"
#include "support/router.h"

#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/olsr-routing-protocol.h"

using namespace ns3;

namespace tests
{
namespace
{

constexpr double CONVERGENCE = 20;

/// 0 ~ 1 ~ 2 = 3 - 4. Node 2 has two interfaces, and node 3 is the gateway to the host 4.
Plan
WithTwoInterfacesAndGateway(const std::string& routing)
{
    return Plan(routing, Chain(3))
        .Add({{2, 3}}, Medium::PointToPoint)
        .Add({{3, 4}}, Medium::Csma)
        .With(4, PUPPET);
}

void
AnnounceWiredHost()
{
    Ipv4StaticRoutingHelper().GetStaticRouting(IpOf(4))->SetDefaultRoute(AddressOn(2, 3), 1);
    if (const auto theirs = NodeList::GetNode(3)->GetObject<olsr::RoutingProtocol>())
    {
        theirs->SetInterfaceExclusions({2});
        theirs->AddHostNetworkAssociation("10.3.0.0", "255.255.0.0");
        return;
    }
    ManetHelper().ExcludeInterface(NodeList::GetNode(3), 2);
    RouterOf(3)->AddHostNetworkAssociation("10.3.0.0", "255.255.0.0");
}

/// The packets that arrive between two corners of a grid of 4 by 3: at rest, while a link on the
/// only shortest path is breaking, and afterwards. `ours` runs on the nodes for which `isOurs`
/// holds.
Nodes
CountArrivalsInGrid(const std::string& ours, bool (*isOurs)(int))
{
    Links grid;
    for (int node = 0; node < 12; ++node)
    {
        grid = Join(grid, node % 4 < 3 ? Links{{node, node + 1}} : Links{});
        grid = Join(grid, node < 8 ? Links{{node, node + 4}} : Links{});
    }
    Plan plan(ours, grid);
    for (int node = 0; node < 12; ++node)
    {
        plan.With(node, isOurs(node) ? ours : NS3_OLSR);
    }
    Network net(plan);
    const auto exchange = [&net](int count) {
        const Flow& there = Start({0, 3, count});
        net.Run(0.125);
        const int back = net.Stream(3, 0, count).CountArrivals();
        return there.CountArrivals() + back;
    };
    net.Run(CONVERGENCE);
    const int atRest = exchange(20);
    net.Cut(1, 2);
    const int whileMending = exchange(80);
    return {atRest, whileMending, exchange(20)};
}

} // namespace

CASE_FOR(LINK_STATE, "a network with ns-3's OLSR on every second node delivers like ns-3's alone")
{
    const Nodes alone = CountArrivalsInGrid(protocol, [](int) { return false; });
    REQUIRE(Nodes{alone[0], alone[2]} == Nodes{40, 40});
    for (const Nodes& mixed :
         {CountArrivalsInGrid(protocol, [](int node) { return (node + (node / 4)) % 2 == 0; }),
          CountArrivalsInGrid(protocol, [](int node) { return (node + (node / 4)) % 2 == 1; })})
    {
        CHECK(Nodes{mixed[0], mixed[2]} == Nodes{40, 40});
        // When the news of the break leaves depends on the timers' phases, by up to a TC interval.
        CHECK(mixed[1] >= alone[1] - 40);
    }
}

CASE_FOR(LINK_STATE, "OLSR reaches further interfaces and announced networks, also with ns-3's")
{
    for (const Nodes& ofNs3 : {Nodes{}, Nodes{0, 1}, Nodes{2, 3}})
    {
        CAPTURE(ofNs3);
        Plan plan = WithTwoInterfacesAndGateway(protocol);
        for (const int node : ofNs3)
        {
            plan.With(node, NS3_OLSR);
        }
        Network net(plan);
        AnnounceWiredHost();
        net.Run(CONVERGENCE);
        Udp toSecondInterface(0, 2, 4);
        toSecondInterface.address = "10.2.0.3";
        CHECK(net.Stream(toSecondInterface).Faults() == NONE);
        CHECK(net.Stream(0, 3, 4).Faults() == NONE);
        CHECK(net.Stream(0, 4, 4).Faults() == NONE);
        CHECK(net.Stream({4, 0, 2, 0.25, 4000}).Faults() == NONE);
    }
}

TEST_CASE("tshark decodes every message of OLSR without a complaint")
{
    Capture capture;
    for (const std::string& protocol : LINK_STATE)
    {
        Plan plan = WithTwoInterfacesAndGateway(protocol + " TcRedundancy=2");
        plan.capture = &capture;
        Network net(plan);
        AnnounceWiredHost();
        net.Run(CONVERGENCE);
        net.Cut(0, 1);
        net.Stream(4, 0, 60);
        CHECK(net.log.Count(ControlKind::Hello) > 0);
        CHECK(net.log.Count(ControlKind::Other) > 0);
    }
    const std::string remarked = "udp.port == 698 && (!olsr || _ws.expert || _ws.malformed)";
    for (const auto& row : capture.Decode(remarked, {"_ws.expert.message"}))
    {
        // It notes that of any broadcast to a subnet that is meant for one hop.
        REQUIRE(row.at(0) == "\"Time To Live\" only 1");
    }
    for (const std::string content :
         {"olsr.message_type == 1 && olsr.htime == 2 && olsr.vtime == 6 && olsr.willingness == 3",
          "olsr.link_type == 3 && olsr.neighbor_addr == 10.1.0.1",
          "olsr.message_type == 2 && olsr.vtime == 15 && olsr.neighbor_addr == 10.2.0.4",
          "olsr.message_type == 3 && olsr.interface_addr == 10.2.0.3",
          "olsr.network_addr == 10.3.0.0 && olsr.netmask == 255.255.0.0"})
    {
        CHECK_MESSAGE(!capture.Decode(content, {"frame.number"}).empty(), content);
    }
}

} // namespace tests
