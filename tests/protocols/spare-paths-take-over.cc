// The search for several paths, and failover, in AOMDV and the protocols built on it.
#include "support/cases.h"

#include <set>

namespace tests
{

namespace
{

const Links DOUBLE_DIAMOND = Join(DIAMOND, {{3, 4}, {3, 5}, {4, 6}, {5, 6}});

// The links of the path that ends with `lastHop`, found in the tables hop by hop.
Links
Follow(const Network& net, int source, int destination, int lastHop)
{
    Links links;
    for (int node = source; node != destination && links.size() < 10; node = links.back().second)
    {
        const std::vector<Path> paths = net.Paths(node, destination);
        const auto path = std::find_if(paths.begin(), paths.end(), [=](const Path& it) {
            return it.lastHop == lastHop;
        });
        REQUIRE(path != paths.end());
        links.emplace_back(node, path->nextHop);
    }
    return links;
}

} // namespace

CASE_FOR(MULTIPATH, "one search finds every arm")
{
    const auto findsAll = [&](int trial) {
        Network net(Plan(protocol, THREE_ARMS).Trial(trial));
        net.Deliver(0, 4, 1);
        return Sorted(net.NextHops(0, 4)) == Nodes{1, 2, 3} && net.log.Requests(0).size() == 1;
    };
    CHECK(CountTrials(10, findsAll) >= 7);
}

CASE_FOR(MULTIPATH, "after 15 s a spare takes over with no request whichever arm breaks")
{
    for (const int relay : {1, 2})
    {
        for (const int end : {0, 3})
        {
            CAPTURE(relay);
            CAPTURE(end);
            const auto net = Prepared(
                Plan(protocol, DIAMOND),
                [=](Network& fresh) {
                    fresh.Deliver(0, 3, 1);
                    return fresh.NextHops(0, 3) == Nodes{relay, 3 - relay};
                },
                30);
            const Flow& flow = Start({0, 3, 72});
            net->Run(15.1);
            REQUIRE(net->NextHops(0, 3) == Nodes{relay, 3 - relay});
            net->Cut(relay, end);
            net->log = {};
            net->Run(3);
            CHECK(flow.Faults() == NONE);
            CHECK(net->log.Count(ControlKind::Request) == 0);
            CHECK(net->NextHops(0, 3) == Nodes{3 - relay});
        }
    }
}

TEST_CASE("with one path the same break needs a request")
{
    Network net("aomdv MaxPaths=1", DIAMOND);
    net.Deliver(0, 3, 60);
    net.Cut(net.NextHops(0, 3).at(0), 3);
    net.log = {};
    net.Deliver(0, 3, 4);
    CHECK(net.log.Count(ControlKind::Request) > 0);
}

CASE_FOR(MULTIPATH, "a break removes one path and keeps the others")
{
    const auto net = WithPaths(Plan(protocol, THREE_ARMS), 4, 3);
    const Nodes before = net->NextHops(0, 4);
    net->Isolate(before[0]);
    CHECK(net->Stream(0, 4, 4).Faults() == NONE);
    CHECK(net->NextHops(0, 4) == Nodes{before[1], before[2]});
}

CASE_FOR(MULTIPATH, "spares last as long as the traffic and then all paths expire")
{
    const auto net = WithPaths(Plan(protocol, THREE_ARMS), 4, 3);
    net->Stream({0, 4, 40, 2});
    CHECK(net->NextHops(0, 4).size() == 3);
    CHECK(net->log.CountSearches() == 1);
    net->Run(12);
    for (int node = 0; node <= 4; ++node)
    {
        CHECK(net->CountValidPaths(node) == 0);
    }
}

TEST_CASE("a double diamond gives two link-disjoint paths")
{
    const auto net = WithPaths(Plan("aomdv", DOUBLE_DIAMOND), 6, 2);
    std::set<std::pair<int, int>> links;
    for (const Path& path : net->Paths(0, 6))
    {
        const Links walk = Follow(*net, 0, 6, path.lastHop);
        CHECK(walk.size() == 4);
        links.insert(walk.begin(), walk.end());
    }
    CHECK(links.size() == DOUBLE_DIAMOND.size());
}

TEST_CASE("a double diamond gives one node-disjoint path")
{
    const auto findsOne = [](int trial) {
        Network net(Plan("aomdv Disjointness=node", DOUBLE_DIAMOND).Trial(trial));
        net.Deliver(0, 6, 1);
        return net.Paths(0, 6).size() == 1;
    };
    CHECK(CountTrials(5, findsOne) == 5);
}

} // namespace tests
