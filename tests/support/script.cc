#include "script.h"

#include "addresses.h"
#include "child.h"
#include "plan.h"
#include "router.h"
#include "script-devices.h"
#include "script-flow.h"
#include "sink.h"

#include "ns3/aodv-helper.h"
#include "ns3/config.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"

#include <array>
#include <deque>
#include <iostream>
#include <iterator>
#include <sstream>

using namespace ns3;

namespace tests
{
namespace
{

constexpr double SPACING_M = 80;
constexpr double AWAY_M = 900;

void
Move(const NodeContainer& nodes, int node, int place, double aside)
{
    nodes.Get(node)->GetObject<MobilityModel>()->SetPosition({place * SPACING_M, aside, 0});
}

NodeContainer
LineUp(const Script& script)
{
    NodeContainer nodes;
    nodes.Create(script.nodes + (script.replaced ? 1 : 0));
    for (int node = 0; node < static_cast<int>(nodes.GetN()); ++node)
    {
        nodes.Get(node)->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
        Move(nodes, node, node, node < script.nodes ? 0 : AWAY_M);
    }
    return nodes;
}

void
InstallRouting(const Script& script, const Ipv4RoutingHelper& routing, const NodeContainer& nodes)
{
    Ipv4ListRoutingHelper list;
    list.Add(routing, 100);
    list.Add(Ipv4StaticRoutingHelper(), 0);
    InternetStackHelper stack;
    stack.SetRoutingHelper(script.inList ? list : routing);
    stack.SetIpv6StackInstall(false);
    stack.Install(nodes);
}

void
CountAttemptsTo(const Address& gone, int& attempts)
{
    Config::ConnectWithoutContextFailSafe(
        "/NodeList/*/DeviceList/*/$ns3::WifiNetDevice/Phy/PhyTxBegin",
        Sink([gone, &attempts](Ptr<const Packet> frame, double) {
            // The receiver's address follows four bytes, and four more in an aggregate.
            const Bytes bytes = BytesOf(*frame);
            std::array<uint8_t, Address::MAX_SIZE> address{};
            const uint32_t length = gone.CopyTo(address.data());
            const auto isAt = [&](size_t offset) {
                return bytes.size() >= offset + length &&
                       std::equal(address.begin(), address.begin() + length, &bytes[offset]);
            };
            attempts += isAt(4) || isAt(8) ? 1 : 0;
        }));
}

void
RunAndPrint(const Script& script, const std::string& routing)
{
    RngSeedManager::SetRun(script.run);
    const NodeContainer nodes = LineUp(script);
    const ScriptDevices devices(script, nodes);
    routing == NS3_AODV ? InstallRouting(script, AodvHelper(), nodes)
                        : InstallRouting(script, ManetHelper(routing), nodes);
    Ipv4AddressHelper addresses("10.1.1.0", "255.255.255.0");
    for (const NetDeviceContainer& subnet : devices.GetSubnets())
    {
        addresses.Assign(subnet);
        addresses.NewNetwork();
    }
    ScriptResult result;
    Config::ConnectWithoutContextFailSafe(
        "/NodeList/*/$ns3::manet::RoutingProtocol/Discovery",
        Sink([&result](Ipv4Address, DiscoveryEvent event) {
            result.searches +=
                event == DiscoveryEvent::Started || event == DiscoveryEvent::RepairStarted ? 1 : 0;
        }));
    if (script.replaced)
    {
        Simulator::Schedule(Seconds(script.duration / 4), [&, relay = *script.replaced] {
            Move(nodes, relay, relay, -AWAY_M);
            Move(nodes, script.nodes, relay, 0);
            devices.UpdateLinks();
            CountAttemptsTo(nodes.Get(relay)->GetDevice(0)->GetAddress(), result.wastedAttempts);
        });
    }
    std::deque<RunningFlow> flows;
    for (const ScriptFlow& flow : script.flows)
    {
        flows.emplace_back(flow, 9000 + flows.size(), 0.95 * script.duration);
    }
    Simulator::Stop(Seconds(script.duration));
    Simulator::Run();
    std::cout << result.searches << ' ' << result.wastedAttempts;
    for (const RunningFlow& flow : flows)
    {
        const auto [sent, delivered, repeated, elsewhere, longestDelay] = flow.GetResult();
        std::cout << ' ' << sent << ' ' << delivered << ' ' << repeated << ' ' << elsewhere << ' '
                  << longestDelay;
    }
    Simulator::Destroy();
}

} // namespace

bool
IsHighThroughput(const std::string& standard)
{
    return standard == "n" || standard == "ac" || standard == "ax";
}

std::vector<std::string>
ManagersFor(const std::string& standard)
{
    if (IsHighThroughput(standard))
    {
        return {"ConstantRate", "Ideal", "MinstrelHt", "ThompsonSampling"};
    }
    std::istringstream names("ConstantRate Ideal Minstrel Aarf Aarfcd Amrr Aparf Arf Cara Onoe "
                             "Parf Rraa Rrpaa ThompsonSampling");
    return {std::istream_iterator<std::string>(names), {}};
}

std::string
Script::Describe() const
{
    constexpr std::array devices{"802.11", "simple", "CSMA", "point-to-point", "acoustic"};
    constexpr std::array senders{"UDP",
                                 "connected UDP",
                                 "UDP bound to an address",
                                 "UDP bound to a device",
                                 "raw IP",
                                 "TCP",
                                 "limited broadcast",
                                 "subnet broadcast"};
    std::ostringstream text;
    text << devices.at(static_cast<size_t>(device));
    if (device == Device::Wifi)
    {
        text << wifi.standard << ", " << wifi.manager << (wifi.rtsCts ? ", RTS/CTS" : "")
             << (wifi.qos ? ", QoS" : "") << (wifi.aggregatesMsdus ? ", A-MSDU" : "")
             << ", MaxDelay " << wifi.maxDelay << " s";
    }
    text << ", " << nodes << " nodes" << (inList ? ", in a list" : "");
    if (replaced)
    {
        text << ", " << *replaced << " is replaced";
    }
    for (const ScriptFlow& flow : flows)
    {
        text << "; " << senders.at(static_cast<size_t>(flow.sender)) << ' ' << flow.from << " to "
             << flow.to << ", " << flow.burst << " x " << flow.size << " B every " << flow.interval
             << " s from " << flow.start << " s, TOS " << +flow.tos;
    }
    text << "; run " << run;
    return text.str();
}

// In a process of its own, every run draws the same streams, and ns-3 may abort.
std::optional<ScriptResult>
RunScript(const Script& script, const std::string& routing)
{
    const Ending ending = RunInChild([&] { RunAndPrint(script, routing); });
    std::cerr << ending.errors;
    if (!ending.succeeded)
    {
        return std::nullopt;
    }
    std::istringstream numbers(ending.output);
    ScriptResult result;
    numbers >> result.searches >> result.wastedAttempts;
    result.flows.resize(script.flows.size());
    for (FlowResult& flow : result.flows)
    {
        numbers >> flow.sent >> flow.delivered >> flow.repeated >> flow.elsewhere >>
            flow.longestDelay;
    }
    return result;
}

} // namespace tests
