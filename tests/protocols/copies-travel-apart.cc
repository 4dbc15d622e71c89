// MD-AODV and dispersity AOMDV.
#include "support/capture.h"
#include "support/cases.h"

#include <set>

namespace tests
{

namespace
{

// For each data packet in the capture, the number of radios but its source's that sent it.
std::vector<size_t>
CountRelaysOfEachPacket(Capture& capture, const std::string& filter)
{
    std::map<std::string, std::set<std::string>> relays;
    const std::string relayed = "ip.proto == 253 && ip.ttl < 64 && " + filter;
    for (const auto& row : capture.Decode(relayed, {"ip.src", "ip.id", "wlan.ta"}))
    {
        relays[row[0] + row[1]].insert(row[2]);
    }
    std::vector<size_t> counts;
    counts.reserve(relays.size());
    for (const auto& [packet, senders] : relays)
    {
        counts.push_back(senders.size());
    }
    return counts;
}

} // namespace

CASE_FOR(WITH_COPIES, "a capture shows the copies of two sources on different relays")
{
    // 0 and 1 each reach 6 by 2-4 and by 3-5.
    Capture capture;
    Plan plan(protocol, {{0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 4}, {3, 5}, {4, 6}, {5, 6}});
    plan.capture = &capture;
    const auto net = Prepared(plan, [](Network& fresh) {
        fresh.Deliver(0, 6, 1);
        fresh.Deliver(1, 6, 1);
        return fresh.Paths(0, 6).size() == 2 && fresh.Paths(1, 6).size() == 2;
    });
    const int earlier = capture.CountFrames();
    const Flow& first = Start({0, 6, 20});
    CHECK(net->Stream(1, 6, 20).Faults() == NONE);
    CHECK(first.Faults() == NONE);
    CHECK(CountRelaysOfEachPacket(capture, "frame.number > " + std::to_string(earlier)) ==
          std::vector<size_t>(40, 4));
}

CASE_FOR(WITH_COPIES, "copies stay apart when a second source gives a shared relay another way")
{
    // 0 reaches 6 by 1-4 and 2-5. Then 3 searches through 1, and finds only 1-5.
    const Links links{{0, 1}, {0, 2}, {1, 4}, {2, 5}, {4, 6}, {5, 6}, {3, 1}};
    const auto net = WithPaths(Plan(protocol, links), 6, 2);
    net->Cut(0, 1);
    net->Cut(1, 4);
    net->Connect(1, 5);
    net->Deliver(3, 6, 1);
    REQUIRE(net->NextHops(1, 6) == Nodes{5});
    net->Connect(0, 1);
    net->Connect(1, 4);
    net->log = {};
    CHECK(net->Stream(0, 6, 4).Faults() == NONE);
    CHECK(net->log.CountData(4) == 4);
    CHECK(net->log.CountData(5) == 4);
}

CASE_FOR(WITH_COPIES, "of two copies the application gets one under UDP and TCP and in fragments")
{
    const auto net = WithPaths(Plan(protocol, DIAMOND), 3, 2);
    net->log = {};
    CHECK(net->Stream(0, 3, 10).Faults() == NONE);
    CHECK(net->log.Count(DropReason::Duplicate, 3) == 10);

    net->log = {};
    CHECK(net->Stream({0, 3, 4, 0.25, 5000}).Faults() == NONE);
    CHECK(net->log.Count(DropReason::Duplicate, 3) == 4 * 3);

    net->log = {};
    const Transfer& transfer = StartTcp(0, 3, 30'000);
    // Long enough for IP to give up on any stray fragment.
    net->Run(40);
    CHECK(transfer.received == 30'000);
    CHECK(transfer.isIntact);
    CHECK(net->log.Count(DropReason::Duplicate, 3) > 30'000 / 536);
    CHECK(net->log.repeatedTcpSegments == 0);
    CHECK(net->log.ipDrops == 0);
}

TEST_CASE("with HELLOs alone killing a relay loses packets only without copies")
{
    // Without resending, it is the copy that saves dispersity AOMDV's packets.
    for (const std::string routing :
         {"md-aodv", "dispersity-aomdv", "dispersity-aomdv ResendWindow=0", "aomdv"})
    {
        for (const int rank : {0, 1})
        {
            CAPTURE(routing);
            CAPTURE(rank);
            const auto net = WithPaths(Plan(routing + " LinkFailure=hello", DIAMOND), 3, 2);
            const Flow& flow = Start({0, 3, 40});
            net->Run(5.1);
            const Nodes relays = net->NextHops(0, 3);
            net->Isolate(relays.at(rank));
            net->Run(5);
            CHECK((flow.Faults() == NONE) == (routing != "aomdv" || rank == 1));
            CHECK(net->NextHops(0, 3) == Nodes{relays.at(1 - rank)});
        }
    }
}

TEST_CASE("md-aodv routes around a relay at its load limit")
{
    const auto countUses = [](const std::string& routing) {
        return CountTrials(6, [&](int trial) {
            const int loaded = 1 + trial % 2;
            Links links = DIAMOND;
            for (int leaf = 4; leaf < 10; ++leaf)
            {
                links.emplace_back(loaded, leaf);
            }
            Network net(Plan(routing, links).Trial(trial));
            for (int leaf = 4; leaf < 10; ++leaf)
            {
                net.Deliver(loaded, leaf, 1);
            }
            REQUIRE(net.CountValidPaths(loaded) >= 6);
            CHECK(net.Deliver(0, 3, 2).Faults() == NONE);
            return net.log.CountData(loaded, 3) > 0;
        });
    };
    CHECK(countUses("md-aodv MaxLoad=6") == 0);
    CHECK(countUses("md-aodv") >= 4);
}

TEST_CASE("md-aodv leaves a repair to the source")
{
    Network net(Plan("md-aodv", Chain(4)).AddLoner(4));
    net.Deliver(0, 3, 2);
    net.Cut(2, 3);
    net.Connect(2, 4);
    net.Connect(4, 3);
    net.log = {};
    CHECK(net.Deliver(0, 3, 4).Faults() == NONE);
    CHECK(net.log.Count(DiscoveryEvent::Started, 0) == 1);
    CHECK(net.log.CountSearches() == 1);
}

TEST_CASE("dispersity-aomdv leaves a relay with a full queue for the backup")
{
    // The full queue is on a second interface, so that no request has to wait in it.
    const auto countSpared = [](const std::string& routing) {
        return CountTrials(15, [&](int trial) {
            const int busy = 1 + trial % 3;
            const Links lines{{1, 5}, {2, 6}, {3, 7}};
            Network net(Plan(routing, THREE_ARMS).Add(lines, Medium::SlowLine).Trial(trial));
            FillSlowLine(net, busy, busy + 4);
            net.Deliver(0, 4, 3);
            const Nodes relays = net.NextHops(0, 4);
            return relays.size() == 3 && relays[2] == busy && net.log.CountData(busy, 4) == 0;
        });
    };
    CHECK(countSpared("dispersity-aomdv") >= 12);
    CHECK(countSpared("dispersity-aomdv RequestDelay=0") < 12);
}

TEST_CASE("dispersity-aomdv uses the backup only when both main paths are gone")
{
    const auto net = WithPaths(Plan("dispersity-aomdv", THREE_ARMS), 4, 3);
    const Nodes relays = net->NextHops(0, 4);
    const auto carriers = [&] {
        net->log = {};
        CHECK(net->Stream(0, 4, 20).Faults() == NONE);
        CHECK(net->log.CountSearches() == 0);
        return net->log.Carriers(relays);
    };
    CHECK(carriers() == Nodes{relays[0], relays[1]});
    net->Isolate(relays[0]);
    CHECK(carriers() == Nodes{relays[1]});
    net->Isolate(relays[1]);
    CHECK(carriers() == Nodes{relays[2]});
}

TEST_CASE("with three main paths dispersity-aomdv keeps no backup")
{
    const auto net = WithPaths(Plan("dispersity-aomdv MainPaths=3", THREE_ARMS), 4, 3);
    net->Stream(0, 4, 2);
    CHECK(net->log.Carriers({1, 2, 3}) == Nodes{1, 2, 3});
}

TEST_CASE("dispersity-aomdv repeats on the backup what both main paths lost")
{
    for (const bool repeats : {true, false})
    {
        CAPTURE(repeats);
        const std::string routing = "dispersity-aomdv LinkFailure=hello";
        const auto net =
            WithPaths(Plan(repeats ? routing : routing + " ResendWindow=0", THREE_ARMS), 4, 3);
        const Flow& flow = Start({0, 4, 32});
        net->Run(3.1);
        const Nodes relays = net->NextHops(0, 4);
        net->Cut(relays.at(0), 4);
        net->Cut(relays.at(1), 4);
        net->Run(6);
        CHECK((flow.Faults() == NONE) == repeats);
    }
}

} // namespace tests
