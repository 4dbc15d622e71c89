// Whatever IP would deliver arrives, once.
#include "support/cases.h"

namespace tests
{

namespace
{

const std::vector<Medium> DEVICES{Medium::Wifi,
                                  Medium::WifiQos,
                                  Medium::WifiN,
                                  Medium::WifiAx,
                                  Medium::Csma,
                                  Medium::PointToPoint};

// Two ways from 0 meet at 3, one hop before 4. With block acknowledgements there is only one way:
// a second relay's late request can collide with an ADDBA response, and after that ns-3.37's MAC
// acknowledges frames but passes none on.
Plan
FiveNodes(const std::string& protocol, Medium medium)
{
    const bool usesBlockAck = medium == Medium::WifiN || medium == Medium::WifiAx;
    return {protocol, usesBlockAck ? Chain(5) : Join(DIAMOND, {{3, 4}}), medium};
}

} // namespace

CASE_FOR_ALL("UDP arrives from the first datagram on and in fragments")
{
    for (const Medium medium : DEVICES)
    {
        INFO(NameOf(medium));
        Network net(FiveNodes(protocol, medium));
        CHECK(net.Deliver(0, 4, 3).Faults() == NONE);
        CHECK(net.Deliver({4, 0, 3, 0.25, 5000}).Faults() == NONE);
    }
}

CASE_FOR_ALL("datagrams of every size around the MTU arrive")
{
    for (const auto& [medium, mtu] : {std::pair{Medium::Wifi, 2296}, {Medium::Csma, 1500}})
    {
        Network net(Plan(protocol, Chain(3), medium));
        const uint32_t largestWhole = mtu - 28;
        for (uint32_t size = largestWhole - 8; size <= largestWhole + 1; ++size)
        {
            CAPTURE(size);
            CHECK(net.Deliver({0, 2, 1, 0, size}).Faults() == NONE);
        }
        CHECK(net.Deliver({0, 2, 1, 0, 0}).Faults() == NONE);
    }
}

CASE_FOR_ALL("TCP connects without a route and transfers every byte")
{
    for (const Medium medium : DEVICES)
    {
        INFO(NameOf(medium));
        Network net(FiveNodes(protocol, medium));
        const Transfer& transfer = StartTcp(0, 4, 10'000);
        // A first SYN that was lost would be repeated after 3 s.
        net.RunUntil([&] { return transfer.received == 10'000; }, 2.9);
        CHECK(transfer.received == 10'000);
        CHECK(transfer.isIntact);
        CHECK(net.log.repeatedTcpSegments == 0);
    }
}

CASE_FOR_ALL("ping gets one reply to each request")
{
    Network net(protocol, DIAMOND);
    const Flow& ping = StartPing(0, 3, 4);
    net.Run(3);
    CHECK(ping.Faults() == NONE);
}

CASE_FOR_ALL("ICMP errors reach the socket that caused them")
{
    using Errors = std::vector<std::pair<int, int>>;
    Network net(Plan(protocol, Chain(4)).AddLoner(4));
    Udp closedPort(0, 3, 1);
    closedPort.hasListener = false;
    Udp shortLived(0, 3, 1);
    shortLived.ttl = 2;
    const Flow& refused = Start(closedPort);
    const Flow& expired = Start(shortLived);
    const Flow& unreachable = Start({0, 4, 1});
    net.Run(40);
    CHECK(refused.icmpErrors == Errors{{3, 3}});
    CHECK(expired.icmpErrors == Errors{{11, 0}});
    CHECK(unreachable.icmpErrors == Errors{{3, 1}});
}

CASE_FOR_ALL("a TTL of the number of hops is just enough")
{
    for (const int hops : {1, 3})
    {
        CAPTURE(hops);
        Network net(protocol, Chain(5));
        Udp udp(0, hops, 2);
        udp.ttl = hops;
        CHECK(net.Deliver(udp).Faults() == NONE);
        udp.to = hops + 1;
        const Flow& tooFar = net.Stream(udp);
        net.Run(3);
        CHECK(tooFar.CountArrivals() == 0);
        CHECK(net.log.Count(DropReason::TtlExpired, hops) == 2);
    }
}

CASE_FOR_ALL("a broadcast reaches its subnet once, 255.255.255.255 the neighbours, with no search")
{
    for (const std::string address : {"255.255.255.255", "10.1.255.255"})
    {
        CAPTURE(address);
        // 1 and 2 both hear 0 and each other, so in a flood each gets a second copy.
        Network net(protocol, {{0, 1}, {0, 2}, {1, 2}, {2, 3}, {3, 4}});
        Udp udp(0, EVERYONE, 2);
        udp.address = address;
        udp.ttl = 8;
        const Flow& flow = net.Stream(udp);
        const Nodes reached = address == "10.1.255.255" ? Nodes{1, 2, 3, 4} : Nodes{1, 2};
        for (const int node : reached)
        {
            CHECK(flow.Faults(node) == NONE);
        }
        CHECK(flow.CountArrivals() == 2 * reached.size());
        CHECK(net.log.controls.empty());
    }
}

CASE_FOR_ALL("a broadcast in fragments is flooded whole")
{
    Network net(protocol, Chain(3));
    Udp udp(0, EVERYONE, 2, 0.25, 4000);
    udp.address = "10.1.255.255";
    udp.ttl = 8;
    CHECK(net.Stream(udp).Faults(2) == NONE);
}

CASE_FOR_ALL("a multicast reaches the neighbours")
{
    Network net(protocol, Chain(3));
    Udp udp(1, EVERYONE, 2);
    udp.address = "224.0.0.9";
    const Flow& flow = net.Stream(udp);
    CHECK(flow.Faults(0) == NONE);
    CHECK(flow.Faults(2) == NONE);
    CHECK(net.log.controls.empty());
}

CASE_FOR_ALL("a node reaches itself without touching the network")
{
    Network net(protocol, Chain(2));
    for (const std::string address : {"10.1.0.1", "127.0.0.1"})
    {
        CAPTURE(address);
        Udp udp(0, 0, 2);
        udp.address = address;
        CHECK(net.Stream(udp).Faults() == NONE);
    }
    const Transfer& transfer = StartTcp(0, 0, 5000);
    net.Run(1);
    CHECK(transfer.received == 5000);
    CHECK(net.log.transmissions.empty());
}

CASE_FOR_ALL("a second address on an interface sends and receives")
{
    Network net(protocol, Chain(3));
    net.AddAddress(2, "10.1.1.3");
    Udp there(0, 2, 2);
    there.address = "10.1.1.3";
    CHECK(net.Deliver(there).Faults() == NONE);
    Udp back(2, 0, 2);
    back.sourceAddress = "10.1.1.3";
    CHECK(net.Deliver(back).Faults() == NONE);
}

} // namespace tests
