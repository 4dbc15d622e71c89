// Runs with breaks, gateways and attackers, compared with their records in tests/fingerprints.
#include "support/addresses.h"
#include "support/cases.h"
#include "support/router.h"

#include "ns3/ipv4-static-routing-helper.h"

#include <cstdlib>
#include <fstream>
#include <sstream>

using namespace ns3;

namespace tests
{
namespace
{

/// A list of its own, so that a new protocol needs no record for each release of ns-3.
const Names RECORDED{"aodv",
                     "aomdv",
                     "md-aodv",
                     "dispersity-aomdv",
                     "am-aodv",
                     "aca",
                     "congestion-aodv",
                     "fr-aodv",
                     "isk",
                     "isk-modified",
                     "energy-aodv",
                     "rfc-aodv",
                     "classic-aomdv",
                     "lean-aodv",
                     "trust-aodv"};

/// Two rows of four nodes, 0 to 3 and 4 to 7, in which each node also hears the one opposite.
const Links LADDER = Join(Chain(4), {{4, 5}, {5, 6}, {6, 7}, {0, 4}, {1, 5}, {2, 6}, {3, 7}});

// Cuts one link after another, each for two steps.
void
RunWithBreaks(Network& net, int steps)
{
    const Links breaks{{1, 2}, {0, 4}, {5, 6}, {2, 3}, {0, 1}, {6, 7}};
    for (int step = 0; step < steps; ++step)
    {
        net.Run(1);
        const auto [a, b] = breaks[step % breaks.size()];
        const auto [c, d] = breaks[(step + breaks.size() - 2) % breaks.size()];
        net.Cut(a, b);
        net.Connect(c, d);
    }
}

std::string
Summarise(const Network& net, const Flow& there, const Flow& back)
{
    CHECK(there.CountArrivals() + back.CountArrivals() > 0);
    std::ostringstream text;
    text << "arrived " << there.CountArrivals() << " and " << back.CountArrivals() << ", messages "
         << net.log.controls.size() << ", route changes " << net.log.routeChanges.size()
         << ", drops " << net.log.drops.size() << ", transmissions " << std::hex
         << net.log.Fingerprint();
    return text.str();
}

std::string
RunBreaks(const std::string& protocol, Medium medium)
{
    Network net(Plan(protocol, LADDER, medium));
    const Flow& there = Start({0, 3, 100, 0.05, 400});
    const Flow& back = Start({7, 4, 20});
    RunWithBreaks(net, 6);
    return Summarise(net, there, back);
}

// Nodes 3 and 7 are gateways to host 8. One announces a default route and the other a subnet.
std::string
RunGateways(const std::string& protocol)
{
    constexpr int host = 8;
    constexpr uint32_t wire = 2;
    Network net(Plan(protocol, LADDER)
                    .Add({{3, host}}, Medium::PointToPoint)
                    .Add({{7, host}}, Medium::Csma)
                    .With(host, PUPPET));
    Ipv4StaticRoutingHelper().GetStaticRouting(IpOf(host))->SetDefaultRoute(AddressOn(2, 7), 2);
    const auto table = CreateObject<Ipv4StaticRouting>();
    table->AddNetworkRouteTo("10.2.0.0", "255.255.0.0", AddressOn(2, host), wire);
    RouterOf(3)->SetInterfaceExclusions({wire});
    RouterOf(3)->AddHostNetworkAssociation("0.0.0.0", "0.0.0.0");
    RouterOf(7)->SetInterfaceExclusions({wire});
    RouterOf(7)->SetRoutingTableAssociation(table);
    const Flow& there = Start({0, host, 40});
    const Flow& back = Start({host, 4, 40});
    RunWithBreaks(net, 4);
    net.SetInterface(3, wire, false);
    RunWithBreaks(net, 8);
    return Summarise(net, there, back);
}

std::string
RunAttack(const std::string& protocol, const std::string& kind)
{
    Network net(protocol, LADDER);
    ManetAttackHelper attack(kind);
    attack.Set("Start", TimeValue(Seconds(1)));
    attack.Set("Stop", TimeValue(Seconds(kind == "flooding" ? 2.5 : 6)));
    attack.Install(NodeList::GetNode(1));
    attack.AssignStreams(NodeList::GetNode(1), 5000);
    const Flow& there = Start({0, 3, 60, 0.1});
    const Flow& back = Start({7, 4, 20});
    RunWithBreaks(net, 6);
    return Summarise(net, there, back);
}

// Results differ between releases of ns-3, so each has its own files.
void
CompareWithRecord(const std::string& name, const std::string& found)
{
    const std::string path = std::string(FINGERPRINTS) + "-" + name + ".txt";
    if (std::getenv("MANET_ACCEPT_FINGERPRINTS") != nullptr)
    {
        std::ofstream(path) << found;
    }
    std::ifstream recorded(path);
    std::istringstream lines(found);
    if (!recorded.is_open())
    {
        FAIL("Nothing is broken, but your release of ns-3 has no record to compare with: ",
             path,
             "\nMake it once, from unchanged sources (git stash sets your changes aside):\n"
             "    MANET_ACCEPT_FINGERPRINTS=1 tests/run module");
    }
    INFO("If you meant to change the behaviour, run this test with MANET_ACCEPT_FINGERPRINTS=1, "
         "and commit ",
         path);
    std::string expected;
    for (std::string line; std::getline(lines, line); expected.clear())
    {
        std::getline(recorded, expected);
        CHECK(line == expected);
    }
    CHECK_FALSE(std::getline(recorded, expected).good());
}

} // namespace

TEST_CASE("fingerprint of link breaks")
{
    std::ostringstream found;
    for (const std::string& protocol : RECORDED)
    {
        found << protocol << ": " << RunBreaks(protocol, Medium::WifiHidden) << '\n';
    }
    for (const Medium medium : {Medium::WifiQos, Medium::WifiN, Medium::WifiAx})
    {
        for (const std::string protocol : {"aodv", "lean-aodv", "q-routing"})
        {
            found << protocol << ", " << NameOf(medium) << ": " << RunBreaks(protocol, medium)
                  << '\n';
        }
    }
    CompareWithRecord("breaks", found.str());
}

TEST_CASE("fingerprint of gateways")
{
    std::ostringstream found;
    for (const std::string& protocol : RECORDED)
    {
        found << protocol << ": " << RunGateways(protocol) << '\n';
    }
    CompareWithRecord("gateways", found.str());
}

TEST_CASE("fingerprint of attacks")
{
    std::ostringstream found;
    for (const std::string kind : {"blackhole", "grayhole", "flooding"})
    {
        for (const std::string protocol : {"aodv", "trust-aodv"})
        {
            found << protocol << ", " << kind << ": " << RunAttack(protocol, kind) << '\n';
        }
    }
    CompareWithRecord("attacks", found.str());
}

} // namespace tests
