// A search sends no more than it must, and loses none of the packets that wait for it.
#include "support/cases.h"

namespace tests
{

CASE_FOR_ALL("an overloaded static chain needs one search")
{
    for (const Medium medium : {Medium::Wifi, Medium::TwoRayGround, Medium::WifiHidden})
    {
        INFO(NameOf(medium));
        Network net(Plan(protocol, Chain(6), medium));
        net.Deliver(0, 5, 1);
        const Flow& flood = net.Stream({0, 5, 600, 1 / 150.0, 1400});
        CHECK(flood.CountArrivals() > 30);
        CHECK(flood.CountArrivals() < 300);
        CHECK(net.log.CountSearches() == 1);
    }
}

CASE_FOR_ALL("a burst of 20 on a cold route arrives whole and in order")
{
    for (const Medium medium : {Medium::Wifi, Medium::WifiQos, Medium::Csma})
    {
        INFO(NameOf(medium));
        Network net(Plan(protocol, Chain(4), medium));
        const Flow& burst = net.Deliver({0, 3, 20, 0, 512});
        CHECK(burst.Faults() == NONE);
        CHECK(burst.IsInOrder());
    }
}

CASE_FOR_ALL("waiting packets share one request")
{
    Network net(protocol + " TtlStart=5", Chain(4));
    CHECK(net.Deliver({0, 3, 20, 0.0001}).Faults() == NONE);
    CHECK(net.log.Requests(0).size() == 1);
}

CASE_FOR_ALL("a neighbour that was out of reach at the first unicast is used once it is back")
{
    // 0 knows 1 from a broadcast alone. ARP would give up on it after 4 s, for 100 s.
    Network net(Plan(protocol + " RreqRetries=0", Chain(2)).AddLoner(2));
    net.Stream(1, 2, 1);
    REQUIRE(net.NextHops(0, 1) == Nodes{1});
    net.Cut(0, 1);
    net.Stream(0, 1, 1);
    net.Run(12);
    net.Connect(0, 1);
    CHECK(net.Stream(0, 1, 4).Faults() == NONE);
}

CASE_FOR_ALL("an idle network is silent")
{
    for (const Medium medium : {Medium::Wifi, Medium::Csma})
    {
        INFO(NameOf(medium));
        Network net(Plan(protocol, DIAMOND, medium));
        net.Run(30);
        CHECK(net.log.transmissions.empty());
        CHECK(net.Deliver(0, 3, 4).Faults() == NONE);
        net.Run(15);
        net.log = {};
        net.Run(30);
        CHECK(net.log.transmissions.empty());
    }
}

CASE_FOR_ALL("a relay that is itself searching serves both searches")
{
    Network net(protocol, Chain(4));
    net.Cut(2, 3);
    const Flow& own = net.Stream(1, 3, 1);
    net.Run(2.4);
    REQUIRE(net.CountHeld(1) == 1);
    net.Connect(2, 3);
    CHECK(net.Stream(0, 3, 4).Faults() == NONE);
    CHECK(own.Faults() == NONE);
}

CASE_FOR_ALL("the back-off between requests is bounded")
{
    Network net(protocol + " RreqRetries=1000", Chain(2));
    net.Cut(0, 1);
    net.Stream({0, 1, 100, 10});
    net.Connect(0, 1);
    CHECK(net.Stream({0, 1, 7, 10}).CountArrivals() > 0);
}

CASE_FOR_ALL("a route with an unknown sequence number answers no request")
{
    // 0 knows 1 only as a node that passed a request on.
    Network net(Plan(protocol, {{0, 1}, {0, 2}}).With(1, PUPPET).With(2, PUPPET));
    Message passedOn = RequestFrom(8, 1, 9);
    passedOn.hops = 1;
    net.Inject(1, EVERYONE, Encode(passedOn));
    REQUIRE_FALSE(net.Paths(0, 1).at(0).sequence.has_value());
    net.Inject(2, EVERYONE, Encode(RequestFrom(2, 1, 1)), 5);
    CHECK(net.log.Count(ControlKind::Reply) == 0);
    CHECK(net.log.Count(ControlKind::Request) == 1);
}

CASE_FOR_ALL("requests with one id from two nodes are two requests")
{
    Network net(Plan(protocol, {{0, 1}, {0, 2}}).With(1, PUPPET).With(2, PUPPET));
    for (const int originator : {1, 2, 1, 2})
    {
        net.Inject(originator, EVERYONE, Encode(RequestFrom(originator, 1, 9)), 5);
    }
    CHECK(net.log.receptions.size() == 4);
    CHECK(net.log.Count(ControlKind::Request) == 2);
}

CASE_FOR_ALL("the buffer survives being entered again while it drops packets")
{
    Network net(Plan(protocol + " MaxQueueLen=8", Chain(2)).AddLoner(2));
    Flow& flow = Start({0, 2, 12, 0});
    const auto sendAgain = [&flow] {
        if (flow.sent < 200)
        {
            flow.sendNow();
        }
    };
    SUBCASE("from the application's ICMP callback")
    {
        flow.onIcmpError = sendAgain;
    }
    SUBCASE("from the Drop trace")
    {
        net.onDrop = sendAgain;
    }
    net.Run(100);
    CHECK(flow.sent > 12);
    CHECK_FALSE(flow.icmpErrors.empty());
    CHECK(static_cast<int>(net.log.drops.size()) + net.CountHeld(0) == flow.sent);
    CHECK(net.Deliver(0, 1, 2).Faults() == NONE);
}

} // namespace tests
