// A neighbour that has left is noticed, whatever the radio, and one that is busy is not given up.
#include "support/cases.h"
#include "support/script.h"

using namespace tests;

namespace
{

const Names AODV_AND_AOMDV{"aodv", "aomdv"};

/// With and without RTS/CTS and QoS, and with a queue that expires and one that does not.
std::vector<WifiSettings>
MacSettings(const std::string& standard, const std::string& manager = "ConstantRate")
{
    std::vector<WifiSettings> all;
    for (const bool qos : {true, false})
    {
        for (const bool rtsCts : {false, true})
        {
            for (const double maxDelay : {0.5, 1000.0})
            {
                if (qos || !IsHighThroughput(standard))
                {
                    all.push_back({standard, manager, rtsCts, qos, maxDelay});
                }
            }
        }
    }
    return all;
}

Script
WithReplacedRelay(const WifiSettings& wifi)
{
    Script script;
    script.wifi = wifi;
    script.replaced = 1;
    script.flows = {{0, 2}};
    return script;
}

/// Enough packets every 5 ms to overload three hops.
int
Burst(const std::string& standard)
{
    return standard == "ac" || standard == "ax" ? 20 : (IsHighThroughput(standard) ? 6 : 3);
}

ScriptResult
ResultOf(const Script& script, const std::string& routing)
{
    const auto result = RunScript(script, routing);
    REQUIRE_MESSAGE(result.has_value(), routing, " crashed");
    return result.value_or(ScriptResult());
}

double
PercentDelivered(const ScriptResult& result)
{
    return 100.0 * result.flows[0].delivered / result.flows[0].sent;
}

void
CheckReplacedRelay(const std::string& standard)
{
    constexpr double margin = 2;
    const Names managers = ManagersFor(standard);
    for (const std::string& manager : Names(managers.begin(), managers.begin() + 4))
    {
        for (const WifiSettings& wifi : MacSettings(standard, manager))
        {
            const Script script = WithReplacedRelay(wifi);
            INFO(script.Describe());
            for (const std::string& protocol : AODV_AND_AOMDV)
            {
                CAPTURE(protocol);
                const ScriptResult ours = ResultOf(script, protocol);
                CHECK(ours.flows[0].repeated == 0);
                if (PercentDelivered(ours) >= 100 - margin)
                {
                    // ns-3's AODV cannot beat that by more than the margin, and is slow to run.
                    continue;
                }
                const double stock = PercentDelivered(ResultOf(script, NS3_AODV));
                // Under OcbWifiMac, no RTS of this manager is answered, whatever the routing.
                if (stock > 0 || standard != "p" || manager != "Ideal" || !wifi.rtsCts)
                {
                    CHECK(PercentDelivered(ours) >= std::max(90.0, stock - margin));
                }
            }
        }
    }
}

} // namespace

TEST_CASE("a relay is replaced under 802.11a, b and g")
{
    ForEach({"a", "b", "g"}, CheckReplacedRelay);
}

TEST_CASE("a relay is replaced under 802.11n, ac, ax and p")
{
    ForEach({"n", "ac", "ax", "p"}, CheckReplacedRelay);
}

TEST_CASE("frames queued for a neighbour that has left come back without their retries")
{
    ForEach(STANDARDS, [](const std::string& standard) {
        for (const WifiSettings& wifi : MacSettings(standard))
        {
            Script script = WithReplacedRelay(wifi);
            script.duration = 8;
            script.flows[0].interval = 2;
            script.flows[0].burst = 30;
            INFO(script.Describe());
            const ScriptResult result = ResultOf(script, "aodv");
            // Two rounds of seven, or longer ones where the MAC can aggregate.
            CHECK(result.wastedAttempts >= 14);
            CHECK(result.wastedAttempts <= (IsHighThroughput(standard) ? 300 : 16));
            CHECK(PercentDelivered(result) >= 90);
        }
    });
}

TEST_CASE("a break is noticed when frames expire before they have had their retries")
{
    ForEach(STANDARDS, [](const std::string& standard) {
        for (WifiSettings wifi : MacSettings(standard))
        {
            wifi.maxDelay = standard == "b" ? 0.01 : 0.004;
            const Script script = WithReplacedRelay(wifi);
            INFO(script.Describe());
            CHECK(PercentDelivered(ResultOf(script, "aodv")) >= 90);
        }
    });
}

TEST_CASE("overload is no break under any MAC")
{
    ForEach(STANDARDS, [](const std::string& standard) {
        for (const WifiSettings& wifi : MacSettings(standard))
        {
            Script script;
            script.wifi = wifi;
            script.nodes = 4;
            script.duration = 3;
            script.flows = {{0, 3, Sender::Udp, 0.005, Burst(standard), 1400}};
            INFO(script.Describe());
            const ScriptResult result = ResultOf(script, "aodv");
            CHECK(PercentDelivered(result) < 80);
            CHECK(result.flows[0].delivered > 20);
            CHECK(result.searches == 1);
        }
    });
}

TEST_CASE("block acknowledgements neither stall a flow nor crash ns-3")
{
    ForEach({"n", "ac", "ax"}, [](const std::string& standard) {
        for (uint32_t run = 1; run <= 40; ++run)
        {
            Script script = WithReplacedRelay({standard, "ConstantRate", false, true});
            script.nodes = 4;
            script.flows = {{0, 3}, {3, 0}};
            script.flows[1].start += 0.029;
            script.duration = 6;
            script.run = run;
            INFO(script.Describe());
            for (const FlowResult& flow : ResultOf(script, "aodv").flows)
            {
                CHECK(flow.longestDelay < 1.5);
                CHECK(flow.delivered >= flow.sent - 3);
            }
        }
    });
}
