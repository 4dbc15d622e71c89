// FRAODV, its baselines, and energy-aodv, the example of a new variant that shares its search.
#include "support/cases.h"

namespace tests
{

namespace
{

// 0 reaches 4 through 1, or the long way through 2 and 3.
const Links SHORT_AND_LONG{{0, 1}, {1, 4}, {0, 2}, {2, 3}, {3, 4}};

constexpr int COST_TRIALS = 8;
// A collision may hide a path from one search.
constexpr int MOSTLY = 6;

// How often traffic from 0 to `destination` settles on the way that starts with 2.
int
CountDetours(Plan plan, int destination, const std::function<void(Network&)>& history)
{
    return CountTrials(COST_TRIALS, [&](int trial) {
        Network net(plan.Trial(trial));
        history(net);
        net.Run(15);
        CHECK(net.Deliver(0, destination, 1).Faults() == NONE);
        net.log = {};
        CHECK(net.Deliver(0, destination, 1).Faults() == NONE);
        return net.log.Carriers({1, 2}) == Nodes{2};
    });
}

} // namespace

TEST_CASE("only fr-aodv takes a longer path around a node that has given more than it received")
{
    const auto countDetours = [](const std::string& protocol, int from, int to) {
        const Plan plan(protocol, Join(SHORT_AND_LONG, {{1, 5}}));
        return CountDetours(plan, 4, [=](Network& net) { net.Deliver({from, to, 10, 0.01}); });
    };
    CHECK(countDetours("fr-aodv", 1, 5) >= MOSTLY);
    CHECK(countDetours("fr-aodv", 5, 1) <= COST_TRIALS - MOSTLY);
    CHECK(countDetours("isk-modified", 1, 5) <= COST_TRIALS - MOSTLY);
    CHECK(countDetours("isk", 1, 5) <= COST_TRIALS - MOSTLY);
}

TEST_CASE("isk takes a longer path around a node that has relayed much")
{
    const Plan plan("isk", Join(SHORT_AND_LONG, {{5, 1}, {1, 6}}));
    CHECK(CountDetours(plan, 4, [](Network& net) { net.Deliver({5, 6, 10, 0.01}); }) >= MOSTLY);
}

TEST_CASE("fr-aodv finds the path that isk misses where two paths join")
{
    // Figure 1 of Yoshimachi and Manabe: the fair way 0-2-3-4-5 joins at 6, which has already
    // passed on the request that came through 1, a node that has relayed much for 8 and 9.
    const Links
        links{{0, 1}, {1, 6}, {0, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 6}, {6, 7}, {8, 1}, {1, 9}};
    const auto countDetours = [&](const std::string& routing) {
        return CountDetours(Plan(routing, links), 7, [](Network& net) {
            net.Deliver({8, 9, 10, 0.01});
        });
    };
    CHECK(countDetours("fr-aodv") >= MOSTLY);
    // These two differ in nothing but the search.
    CHECK(countDetours("isk-modified") >= MOSTLY);
    CHECK(countDetours("isk") <= COST_TRIALS - MOSTLY);
}

TEST_CASE("energy-aodv takes a longer path around a drained relay")
{
    const auto countDetours = [](double battery) {
        return CountDetours(Plan("energy-aodv", SHORT_AND_LONG), 4, [=](Network& net) {
            net.GiveBattery(1, battery);
        });
    };
    CHECK(countDetours(0.4) >= MOSTLY);
    CHECK(countDetours(0.6) <= COST_TRIALS - MOSTLY);
}

TEST_CASE("energy-aodv spares a relay that is down to its reserve")
{
    for (const auto& [routing, arrivals] :
         {std::pair{"energy-aodv", 0}, {"energy-aodv BatteryReserve=0", 4}})
    {
        Network net(routing, Chain(3));
        net.GiveBattery(1, 0.04);
        CHECK(net.Stream(0, 2, 4).CountArrivals() == arrivals);
    }
}

} // namespace tests
