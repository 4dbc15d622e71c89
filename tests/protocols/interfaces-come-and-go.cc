// Several interfaces, unusual addresses, and interfaces that change.
#include "support/cases.h"

namespace tests
{

CASE_FOR_ALL("an interface works after going down and up")
{
    for (const int node : {0, 1, 2})
    {
        CAPTURE(node);
        Network net(protocol + " EnableHello=true", Chain(3));
        net.Deliver(0, 2, 4);
        net.SetInterface(node, 1, false);
        CHECK(net.CountValidPaths(node) == 0);
        CHECK(net.Stream(0, 2, 1).CountArrivals() == 0);
        net.Run(100);
        net.SetInterface(node, 1, true);
        net.log = {};
        CHECK(net.Deliver(0, 2, 16).Faults() == NONE);
        CHECK(net.log.Count(ControlKind::Hello, node) >= 2);
    }
}

CASE_FOR_ALL("an interface that comes up late works")
{
    Plan plan(protocol + " EnableHello=true", Chain(3));
    plan.late = {1};
    Network net(plan);
    net.Run(100);
    net.SetInterface(1, 1, true);
    CHECK(net.Deliver(0, 2, 16).Faults() == NONE);
    CHECK(net.log.Count(ControlKind::Hello, 1) >= 2);
    net.Run(15);
    CHECK(net.CountValidPaths(1) == 0);
}

CASE_FOR_ALL("a route crosses from one kind of device to another")
{
    Network net(Plan(protocol, Chain(3))
                    .Add({{2, 3}}, Medium::Csma)
                    .Add({{3, 4}}, Medium::PointToPoint)
                    .Add({{4, 5}}, Medium::WifiQos));
    // The first fits Wi-Fi's MTU and not the wires'.
    CHECK(net.Deliver({0, 5, 4, 0.25, 2000}).Faults() == NONE);
    CHECK(net.Deliver({5, 0, 4, 0.25, 5000}).Faults() == NONE);
}

CASE_FOR_ALL("a node is reached at the address of its other interface")
{
    Network net(Plan(protocol, Chain(3)).Add({{2, 3}}, Medium::Wifi));
    Udp udp(0, 2, 4);
    udp.address = "10.2.0.3";
    CHECK(net.Deliver(udp).Faults() == NONE);
}

CASE_FOR_ALL("the second radio takes over when the first goes down")
{
    Network net(Plan(protocol, {{0, 1}}).Add({{1, 2}}, Medium::Wifi).Add({{0, 1}}, Medium::Wifi));
    net.Deliver(0, 2, 2);
    const int inUse = net.log.transmissions.front().interface;
    net.SetInterface(0, inUse, false);
    CHECK(net.Deliver(0, 2, 4).Faults() == NONE);
}

CASE_FOR_ALL("a socket bound to one of two devices sends through it")
{
    for (const int device : {1, 2})
    {
        CAPTURE(device);
        Network net(Plan(protocol, {{0, 1}})
                        .Add({{0, 2}}, Medium::Wifi)
                        .Add({{1, 3}, {2, 3}}, Medium::Wifi));
        Udp udp(0, 3, 4);
        udp.device = device;
        CHECK(net.Deliver(udp).Faults() == NONE);
        CHECK(net.log.Carriers({1, 2}) == Nodes{device});

        // Now a route through the other device is at hand.
        net.log = {};
        udp.device = 3 - device;
        CHECK(net.Deliver(udp).Faults() == NONE);
        CHECK(net.log.Carriers({1, 2}) == Nodes{3 - device});
    }
}

CASE_FOR_ALL("addresses with a mask of 32 bits work")
{
    Plan plan(protocol, Chain(4));
    plan.mask = "255.255.255.255";
    Network net(plan);
    CHECK(net.Deliver(0, 3, 4).Faults() == NONE);
    CHECK(net.Deliver(3, 0, 4).Faults() == NONE);
}

CASE_FOR_ALL("under Ipv4ListRouting each packet still arrives once")
{
    // With any shorter mask, static routing would claim the whole subnet.
    Plan plan(protocol, DIAMOND);
    plan.mask = "255.255.255.255";
    plan.inList = true;
    Network net(plan);
    CHECK(net.Deliver(0, 3, 8).Faults() == NONE);
}

TEST_CASE("under Ipv4ListRouting a lost packet that static routing sent is reported")
{
    // Static routing sends everything here, so IP never gives the router of 0 a packet.
    Plan plan("aodv", Chain(2));
    plan.inList = true;
    Network net(plan);
    REQUIRE(net.Deliver(0, 1, 1).Faults() == NONE);
    net.Cut(0, 1);
    net.Stream(0, 1, 1);
    net.Run(60);
    CHECK(net.log.drops.size() == 1);
}

} // namespace tests
