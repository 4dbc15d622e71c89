// Draws small scripts, and runs each under AodvHelper and under ManetHelper. For more of them:
//   MANET_SCRIPTS=0..500 manet-tests --test-case='random scripts*'
#include "support/cases.h"
#include "support/script.h"

#include <cstdlib>
#include <random>

using namespace tests;

namespace
{

// The standard fixes the generator's numbers, but not those of its distributions.
class Dice
{
  public:
    explicit Dice(uint32_t seed)
        : m_generator(seed)
    {
    }

    int Below(int limit)
    {
        return static_cast<int>(m_generator() % limit);
    }

    template <typename T>
    T OneOf(const std::vector<T>& choices)
    {
        return choices[m_generator() % choices.size()];
    }

  private:
    std::mt19937 m_generator;
};

WifiSettings
DrawWifi(Dice& dice)
{
    WifiSettings wifi;
    wifi.standard = dice.OneOf(STANDARDS);
    wifi.manager = dice.OneOf(ManagersFor(wifi.standard));
    wifi.rtsCts = dice.Below(2) == 0;
    wifi.qos = dice.Below(2) == 0 || IsHighThroughput(wifi.standard);
    wifi.maxDelay = dice.OneOf<double>({0.1, 0.5, 0.5, 1000});
    wifi.aggregatesMsdus = dice.Below(3) == 0 && IsHighThroughput(wifi.standard);
    return wifi;
}

ScriptFlow
DrawFlow(Dice& dice, const Script& script)
{
    ScriptFlow flow;
    do
    {
        flow.from = dice.Below(script.nodes);
        flow.to = dice.Below(script.nodes);
    } while (flow.from == flow.to || flow.from == script.replaced || flow.to == script.replaced);
    flow.sender = static_cast<Sender>(dice.Below(static_cast<int>(Sender::SubnetBroadcast) + 1));
    if (script.device == Device::Acoustic)
    {
        flow.interval = dice.OneOf<double>({2, 5, 10});
        return flow;
    }
    flow.interval = dice.OneOf<double>({0.1, 0.1, 0.25, 1});
    flow.burst = flow.interval < 0.25 ? 1 : dice.OneOf<int>({1, 3});
    flow.size = dice.OneOf<uint32_t>({64, 512, 1400});
    flow.tos = dice.OneOf<uint8_t>({0, 0, 0x20, 0xa0, 0xc0});
    return flow;
}

Script
DrawScript(Dice& dice)
{
    Script script;
    script.device = dice.Below(3) == 0 ? static_cast<Device>(1 + dice.Below(4)) : Device::Wifi;
    script.wifi = DrawWifi(dice);
    script.nodes = 2 + dice.Below(4);
    if (script.nodes > 2 && dice.Below(3) != 0)
    {
        script.replaced = 1 + dice.Below(script.nodes - 2);
    }
    script.inList = dice.Below(3) == 0;
    script.duration = script.device == Device::Acoustic ? 300 : 20;
    for (int flows = 1 + dice.Below(3); flows > 0; --flows)
    {
        script.flows.push_back(DrawFlow(dice, script));
    }
    return script;
}

struct Totals
{
    int sent = 0;
    int ours = 0;
    int stock = 0;
};

/// Sums each flow over some runs, and checks what must hold in every one of them.
std::vector<Totals>
Compare(Dice& dice, Script script, const std::string& protocol, uint32_t runs)
{
    // Under Aloha, flows that tick together starve one another, so only their sum says anything.
    const bool isAloha = script.device == Device::Acoustic;
    std::vector<Totals> totals(isAloha ? 1 : script.flows.size());
    for (script.run = 1; script.run <= runs; ++script.run)
    {
        // A flow that ticks with another, or with the HELLOs of either side, collides every time.
        for (ScriptFlow& flow : script.flows)
        {
            flow.start = 1 + dice.Below(2000) / 1000.0;
        }
        INFO(script.Describe());
        const auto stock = RunScript(script, NS3_AODV);
        const auto ours = RunScript(script, protocol);
        // Some radios make ns-3 abort under any routing.
        CHECK_MESSAGE((ours || !stock), "it crashes under ManetHelper only");
        for (size_t index = 0; ours && stock && index < script.flows.size(); ++index)
        {
            const ScriptFlow& flow = script.flows[index];
            const FlowResult& result = ours->flows[index];
            CHECK(result.repeated == 0);
            if (flow.sender == Sender::LimitedBroadcast)
            {
                CHECK((result.delivered == 0 || std::abs(flow.from - flow.to) == 1));
            }
            Totals& total = totals[isAloha ? 0 : index];
            total.sent += result.sent;
            total.ours += result.delivered;
            total.stock += stock->flows[index].delivered;
        }
    }
    return totals;
}

bool
IsClearlyLess(const Totals& flow)
{
    return flow.stock - flow.ours > std::max(2.0, 0.05 * flow.sent);
}

std::pair<uint32_t, uint32_t>
ChosenSeeds()
{
    const char* chosen = std::getenv("MANET_SCRIPTS");
    const std::string range = chosen != nullptr ? chosen : "0..40";
    return {std::stoul(range), std::stoul(range.substr(range.find("..") + 2))};
}

} // namespace

TEST_CASE("random scripts deliver as much as under AodvHelper, and nothing twice")
{
    const auto [first, end] = ChosenSeeds();
    for (uint32_t seed = first; seed < end; ++seed)
    {
        Dice dice(seed);
        const Script script = DrawScript(dice);
        const std::string protocol = dice.Below(4) == 0 ? "aomdv" : "aodv";
        INFO("seed ", seed, ", ", protocol);
        std::vector<Totals> totals = Compare(dice, script, protocol, 1);
        if (std::any_of(totals.begin(), totals.end(), IsClearlyLess))
        {
            // One lost request can cost either side seconds, so one run proves nothing.
            totals = Compare(dice, script, protocol, 20);
        }
        for (const Totals& flow : totals)
        {
            INFO(script.Describe());
            CHECK_MESSAGE(!IsClearlyLess(flow),
                          flow.ours,
                          " against ",
                          flow.stock,
                          " of ",
                          flow.sent);
        }
    }
}
