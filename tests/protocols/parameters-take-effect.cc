// Each attribute of ns-3's AODV, set to an unusual value, does what its name says.
#include "support/cases.h"

namespace tests
{

namespace
{

// The requests of a search for a node that nobody hears.
std::vector<Log::Transmission>
SearchInVain(const std::string& routing)
{
    Network net(Plan(routing + " MaxJitter=0", Chain(2)).AddLoner(2));
    net.Stream(0, 2, 1);
    net.Run(60);
    return net.log.Requests(0);
}

Nodes
RadiiOf(const std::string& routing)
{
    Nodes radii;
    for (const Log::Transmission& request : SearchInVain(routing))
    {
        radii.push_back(request.ttl);
    }
    return radii;
}

double
FirstTimeoutOf(const std::string& routing)
{
    const auto requests = SearchInVain(routing);
    return requests.at(1).time - requests.at(0).time;
}

// Node 1 between two puppets.
Plan
BetweenPuppets(const std::string& routing)
{
    return Plan(routing, Chain(3)).With(0, PUPPET).With(2, PUPPET);
}

/// Eager retries have a pace of their own.
std::string
AtTheRfcsPace(const std::string& protocol)
{
    return protocol == "lean-aodv" ? protocol + " EagerRetries=false" : protocol;
}

} // namespace

CASE_FOR_ALL("the ring parameters set the radius of each request")
{
    const std::string rings = " TtlStart=2 TtlIncrement=3 TtlThreshold=9 NetDiameter=12";
    const std::string routing = AtTheRfcsPace(protocol);
    CHECK(RadiiOf(routing + rings + " RreqRetries=1") == Nodes{2, 5, 8, 12, 12});
    CHECK(RadiiOf(routing + " TtlStart=255 NetDiameter=3 RreqRetries=0") == Nodes{3});
}

CASE_FOR_ALL("the traversal times set the wait for a reply")
{
    // Some protocols add an allowance of their own, so the differences are compared.
    const auto excess = [&](const std::string& common, const std::string& change) {
        const std::string routing = AtTheRfcsPace(protocol) + common;
        return FirstTimeoutOf(routing + change) - FirstTimeoutOf(routing);
    };
    CHECK(excess(" TtlStart=1", " NodeTraversalTime=140ms") == doctest::Approx(2 * 0.1 * (1 + 2)));
    CHECK(excess(" TtlStart=1", " TimeoutBuffer=12") == doctest::Approx(2 * 0.04 * 10));
    CHECK(excess(" TtlStart=35", " NetTraversalTime=3.8s") == doctest::Approx(1));
}

CASE_FOR_ALL("MaxQueueLen and MaxQueueTime bound the buffer")
{
    Network net(Plan(protocol + " MaxQueueLen=3 MaxQueueTime=700ms", Chain(2)).AddLoner(2));
    net.Stream({0, 2, 5, 0});
    CHECK(net.CountHeld(0) == 3);
    CHECK(net.log.Count(DropReason::BufferFull) == 2);
    net.Run(1);
    CHECK(net.log.Count(DropReason::BufferTimeout) == 3);
    CHECK(net.log.drops.back().time == doctest::Approx(0.7));
}

CASE_FOR_ALL("MyRouteTimeout and ActiveRouteTimeout set how long a route lasts")
{
    const auto lifetime = [&](const std::string& setting) {
        Network net(protocol + setting, Chain(3));
        const double lastUse = net.Deliver(0, 2, 1).arrivals.at(0).time;
        net.RunUntil([&] { return net.Paths(0, 2).empty(); }, 100);
        return net.Now() - lastUse;
    };
    CHECK(lifetime(" MyRouteTimeout=40s") == doctest::Approx(40).epsilon(0.01));
    CHECK(lifetime(" MyRouteTimeout=1s ActiveRouteTimeout=20s") ==
          doctest::Approx(20).epsilon(0.01));
}

CASE_FOR_ALL("HelloInterval and AllowedHelloLoss set how soon a break shows")
{
    Network net(protocol + " LinkFailure=hello HelloInterval=200ms AllowedHelloLoss=7", Chain(2));
    Start({0, 1, 24});
    net.Run(2);
    CHECK(net.log.Count(ControlKind::Hello, 1) == doctest::Approx(10.5).epsilon(0.15));
    net.Cut(0, 1);
    net.Run(1.1);
    CHECK(net.NextHops(0, 1) == Nodes{1});
    net.Run(0.4);
    CHECK(net.NextHops(0, 1) == Nodes{});
}

CASE_FOR_ALL("EnableHello turns HELLOs on for Wi-Fi and off for a wire")
{
    const auto sendsHellos = [&](const std::string& setting, Medium medium) {
        Network net(Plan(protocol + setting, Chain(2), medium));
        CHECK(net.Deliver(0, 1, 8).Faults() == NONE);
        return net.log.Count(ControlKind::Hello) > 0;
    };
    CHECK_FALSE(sendsHellos("", Medium::Wifi));
    CHECK(sendsHellos(" EnableHello=true", Medium::Wifi));
    CHECK(sendsHellos("", Medium::Csma));
    CHECK_FALSE(sendsHellos(" EnableHello=false", Medium::Csma));
}

CASE_FOR_ALL("RreqRateLimit and RerrRateLimit cap the messages of a second")
{
    Network net(BetweenPuppets(protocol + " RreqRateLimit=3 RerrRateLimit=2"));
    for (int unknown = 10; unknown < 16; ++unknown)
    {
        Udp udp(1, 0, 1);
        udp.address = "10.1.0." + std::to_string(unknown);
        Start(udp);
    }
    net.Run(0.9);
    CHECK(net.log.Count(ControlKind::Request) == 3);

    // 0 gets routes through 1 and 2, and then 2 reports them lost one by one.
    for (int far = 20; far < 25; ++far)
    {
        net.Inject(0, EVERYONE, Encode(RequestFrom(0, far, far)));
        net.Inject(2, 1, Encode(ReplyFor(far, 1, 1, 0)));
    }
    for (int far = 20; far < 25; ++far)
    {
        net.Inject(2, 1, Encode(ErrorFor(far, 2)));
    }
    CHECK(net.log.Count(ControlKind::Error) == 2);
}

CASE_FOR_ALL("PathDiscoveryTime sets how long a request is remembered")
{
    Network net(BetweenPuppets(protocol + " PathDiscoveryTime=20s"));
    Message request = RequestFrom(0, 1, 9);
    for (const auto& [wait, passedOn] : {std::pair{0, 1}, {19, 1}, {2, 2}})
    {
        net.Run(wait);
        ++request.originatorSequence;
        net.Inject(0, EVERYONE, Encode(request), 5);
        CHECK(net.log.Count(ControlKind::Request) == passedOn);
    }
}

CASE_FOR(OnOurBase(), "NextHopWait and BlackListTimeout set when a silent neighbour is ignored")
{
    // A puppet never acknowledges a reply.
    Network net(
        BetweenPuppets(protocol + " LinkFailure=hello NextHopWait=2s BlackListTimeout=20s"));
    uint32_t id = 0;
    for (const auto& [wait, replies] : {std::pair{0, 1}, {1, 2}, {2, 2}, {18, 2}, {1, 3}})
    {
        net.Run(wait);
        net.Inject(0, EVERYONE, Encode(RequestFrom(0, ++id, 1)));
        CHECK(net.log.Count(ControlKind::Reply) == replies);
    }
}

CASE_FOR_ALL("DeletePeriod sets the wait after a reboot")
{
    Network net(BetweenPuppets(protocol + " DeletePeriod=40s"));
    net.Reboot(1);
    uint32_t id = 0;
    for (const auto& [wait, passedOn] : {std::pair{39, 0}, {1, 1}})
    {
        net.Run(wait);
        net.Inject(0, EVERYONE, Encode(RequestFrom(0, ++id, 9)), 5);
        CHECK(net.log.Count(ControlKind::Request) == passedOn);
    }
}

CASE_FOR(OnOurBase(), "DestinationOnly and GratuitousReply decide who is sent a reply")
{
    // 1 already has a route to 3 when 0 asks.
    const auto repliesOfRelay = [&](const std::string& setting) {
        Network net(protocol + " TtlStart=5" + setting, Chain(4));
        net.Deliver(1, 3, 1);
        net.log = {};
        CHECK(net.Deliver(0, 3, 1).Faults() == NONE);
        Nodes receivers;
        for (const Log::Control& reply : net.log.Sent(ControlKind::Reply, 1))
        {
            receivers.push_back(reply.to);
        }
        return net.log.Count(ControlKind::Request, 1) == 0 ? Sorted(receivers) : Nodes{};
    };
    CHECK(repliesOfRelay(" DestinationOnly=true") == Nodes{});
    CHECK(repliesOfRelay(" DestinationOnly=false GratuitousReply=false") == Nodes{0});
    CHECK(repliesOfRelay(" DestinationOnly=false GratuitousReply=true") == Nodes{0, 2});
}

TEST_CASE("under 802.11n, AckSilenceTime and MaxSilenceTime set how soon a break is noticed")
{
    const auto timeToNotice = [](const std::string& name, const std::string& value) {
        Network net(Plan("aodv AckSilenceTime=300ms", Chain(2), Medium::WifiN));
        // A burst makes the MAC set up block acknowledgements.
        net.Deliver({0, 1, 10, 0});
        net.Set(0, name, value);
        net.Cut(0, 1);
        const double start = net.Now();
        net.Stream({0, 1, 400, 0.002});
        REQUIRE(net.log.routeChanges.back().paths == 0);
        return net.log.routeChanges.back().time - start;
    };
    // Two frames must fail. The MAC's own limit may end the first, if it is no aggregate.
    CHECK(timeToNotice("AckSilenceTime", "400ms") > 0.4);
    const double limited = timeToNotice("MaxSilenceTime", "100ms");
    CHECK(limited > 0.1);
    CHECK(limited < 0.25);
}

CASE_FOR_ALL("EnableBroadcast can be turned off during a run")
{
    Network net(protocol, Chain(3));
    Udp udp(0, EVERYONE, 1);
    udp.address = "10.1.255.255";
    udp.ttl = 8;
    CHECK(net.Stream(udp).CountArrivals(2) == 1);
    net.Set(1, "EnableBroadcast", "false");
    const Flow& flow = net.Stream(udp);
    CHECK(flow.CountArrivals(1) == 1);
    CHECK(flow.CountArrivals(2) == 0);
}

} // namespace tests
