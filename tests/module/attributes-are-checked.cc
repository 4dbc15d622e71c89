// Attributes, as a script sets and reads them.
#include "support/cases.h"
#include "support/child.h"
#include "support/router.h"

#include "ns3/aodv-routing-protocol.h"
#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <iostream>

using namespace ns3;

namespace tests
{

namespace
{

std::string
Read(const Object& object, const std::string& attribute)
{
    StringValue value;
    object.GetAttribute(attribute, value);
    return value.Get();
}

Ptr<Object>
MakeRouter(const ManetHelper& helper)
{
    const auto node = CreateObject<Node>();
    InternetStackHelper stack;
    stack.SetRoutingHelper(helper);
    stack.Install(node);
    return node->GetObject<manet::RoutingProtocol>();
}

// The message with which `script`, followed by a simulation, stops before any time has passed.
std::string
RefusalOf(const std::function<void()>& script)
{
    const Ending ending = RunInChild([&] {
        script();
        Simulator::Schedule(NanoSeconds(1), [] { std::cout << "time has passed" << std::flush; });
        Simulator::Stop(Seconds(1));
        Simulator::Run();
    });
    CHECK_FALSE(ending.succeeded);
    CHECK(ending.output.empty());
    return ending.errors;
}

} // namespace

CASE_FOR_ALL("every attribute of ns-3's AODV exists with its type")
{
    const TypeId theirs = aodv::RoutingProtocol::GetTypeId();
    REQUIRE(theirs.GetAttributeN() > 20);
    ManetHelper helper(protocol);
    for (size_t index = 0; index < theirs.GetAttributeN(); ++index)
    {
        const TypeId::AttributeInformation attribute = theirs.GetAttribute(index);
        CAPTURE(attribute.name);
        TypeId::AttributeInformation ours;
        REQUIRE(manet::RoutingProtocol::GetTypeId().LookupAttributeByName(attribute.name, &ours));
        CHECK(ours.checker->GetValueTypeName() == attribute.checker->GetValueTypeName());
        helper.Set(attribute.name, *attribute.initialValue);
    }
    const Ptr<Object> router = MakeRouter(helper);
    const auto reference = CreateObject<aodv::RoutingProtocol>();
    for (size_t index = 0; index < theirs.GetAttributeN(); ++index)
    {
        const std::string name = theirs.GetAttribute(index).name;
        CHECK_MESSAGE((name == "UniformRv" || Read(*router, name) == Read(*reference, name)), name);
    }
    Simulator::Destroy();
}

TEST_CASE("derived times follow their bases unless they are set")
{
    ManetHelper helper;
    helper.Set("NodeTraversalTime", TimeValue(MilliSeconds(100)));
    helper.Set("NetDiameter", UintegerValue(10));
    helper.Set("BlackListTimeout", TimeValue(Seconds(1)));
    const Ptr<Object> router = MakeRouter(helper);
    CHECK(Read(*router, "Protocol") == "aodv");
    CHECK(Time(Read(*router, "NetTraversalTime")) == Seconds(2));
    CHECK(Time(Read(*router, "PathDiscoveryTime")) == Seconds(4));
    CHECK(Time(Read(*router, "BlackListTimeout")) == Seconds(1));
    Simulator::Destroy();
}

TEST_CASE("Config sets the protocol and its parameters")
{
    const Ending ending = RunInChild([] {
        Config::SetDefault("ns3::manet::RoutingProtocol::Protocol", StringValue("aomdv"));
        Config::SetDefault("ns3::manet::RoutingProtocol::MaxPaths", UintegerValue(2));
        // The attribute's own default, which is not that of aomdv.
        Config::SetDefault("ns3::manet::RoutingProtocol::TtlStart", UintegerValue(1));
        const Ptr<Object> router = MakeRouter(ManetHelper());
        Config::Set("/NodeList/*/$ns3::manet::RoutingProtocol/MaxQueueLen", UintegerValue(7));
        for (const char* name : {"Protocol", "MaxPaths", "TtlStart", "MaxQueueLen"})
        {
            std::cout << Read(*router, name) << ' ';
        }
    });
    CHECK(ending.output == "aomdv 2 1 7 ");
}

TEST_CASE("an unknown protocol stops the run at its start and the message lists the known ones")
{
    const std::string byHelper = RefusalOf([] { MakeRouter(ManetHelper("babel")); });
    const std::string byDefault = RefusalOf([] {
        Config::SetDefault("ns3::manet::RoutingProtocol::Protocol", StringValue("babel"));
        MakeRouter(ManetHelper());
    });
    for (const std::string& refusal : {byHelper, byDefault})
    {
        CAPTURE(refusal);
        CHECK(Contains(refusal, "babel"));
        CHECK(Contains(refusal, "aodv, aomdv, md-aodv"));
    }
}

TEST_CASE("the module has the ten protocols, the example variant and the textbook baselines")
{
    for (const std::string name : {"aodv",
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
                                   "classic-aomdv"})
    {
        CHECK_MESSAGE(std::count(Protocols().begin(), Protocols().end(), name) == 1, name);
    }
}

TEST_CASE("an impossible value stops the run at its start and the message says what is allowed")
{
    struct Mistake
    {
        std::string protocol;
        std::string name;
        Ptr<AttributeValue> value;
        std::string allowed;
    };

    for (const Mistake& mistake :
         std::vector<Mistake>{{"aodv", "TtlStart", Create<UintegerValue>(0), "255"},
                              {"aodv", "NetDiameter", Create<UintegerValue>(256), "255"},
                              {"aodv", "HelloInterval", Create<TimeValue>(Seconds(0)), "1ms"},
                              {"aodv", "ActiveRouteTimeout", Create<TimeValue>(Seconds(-1)), "1ms"},
                              {"aodv", "LinkFailure", Create<StringValue>("radio"), "hello"},
                              {"aomdv", "MaxPaths", Create<StringValue>("many"), "64"},
                              {"am-aodv", "Rho", Create<DoubleValue>(1.5), "0 to 1"}})
    {
        const std::string byHelper = RefusalOf([&] {
            ManetHelper helper(mistake.protocol);
            helper.Set(mistake.name, *mistake.value);
            MakeRouter(helper);
        });
        const std::string byDefault = RefusalOf([&] {
            Config::SetDefault("ns3::manet::RoutingProtocol::" + mistake.name, *mistake.value);
            MakeRouter(ManetHelper(mistake.protocol));
        });
        for (const std::string& refusal : {byHelper, byDefault})
        {
            CAPTURE(refusal);
            CHECK(Contains(refusal, mistake.name));
            CHECK(Contains(refusal, mistake.allowed));
        }
    }
}

TEST_CASE("a parameter of another protocol or a contradiction stops the run at its start")
{
    const std::string foreign =
        RefusalOf([] { ManetHelper("aodv").Set("MaxPaths", UintegerValue(2)); });
    CHECK(Contains(foreign, "aodv has no parameter \"MaxPaths\""));

    const std::string contradiction = RefusalOf([] {
        ManetHelper helper;
        helper.Set("LinkFailure", StringValue("hello"));
        helper.Set("EnableHello", BooleanValue(false));
        MakeRouter(helper);
    });
    CHECK(Contains(contradiction, "EnableHello"));
    CHECK(Contains(contradiction, "LinkFailure"));
}

namespace
{

// Within their ranges, but at odds with another parameter's default. They stop the run at its
// start.
const std::string CONTRADICTIONS =
    " NeighbourHoldTime=1ms TopologyHoldTime=1ms HysteresisHigh=0 HysteresisLow=1 ";

std::vector<std::string>
ExtremesOf(const std::string& type)
{
    if (type == "ns3::TimeValue")
    {
        return {"0s", "1ms", "1000s", "1000000000s"};
    }
    if (type == "ns3::UintegerValue")
    {
        return {"0", "1", "255", "4294967295"};
    }
    return type == "ns3::DoubleValue" ? Names{"0", "1", "100"} : Names{};
}

// The first protocol that accepts the value, and what the others said of it.
std::pair<std::string, std::string>
FindTaker(const std::string& name, const std::string& value)
{
    std::ostringstream refusals;
    std::streambuf* console = std::cerr.rdbuf(refusals.rdbuf());
    const Names all = ManetHelper::GetProtocols();
    const auto taker = std::find_if(all.begin(), all.end(), [&](const auto& it) {
        return CreateObjectWithAttributes<manet::RoutingProtocol>("Protocol", StringValue(it))
            ->SetAttributeFailSafe(name, StringValue(value));
    });
    std::cerr.rdbuf(console);
    return {taker == all.end() ? "" : *taker, refusals.str()};
}

} // namespace

TEST_CASE("an extreme value of any parameter either runs or is refused by name")
{
    const TypeId type = manet::RoutingProtocol::GetTypeId();
    int runs = 0;
    for (size_t index = 0; index < type.GetAttributeN(); ++index)
    {
        const TypeId::AttributeInformation attribute = type.GetAttribute(index);
        for (const std::string& value : ExtremesOf(attribute.checker->GetValueTypeName()))
        {
            CAPTURE(attribute.name);
            CAPTURE(value);
            const auto [protocol, refusals] = FindTaker(attribute.name, value);
            if (protocol.empty())
            {
                CHECK(Contains(refusals, attribute.name + " cannot be"));
                continue;
            }
            // An abort or a hang in mid-run fails the case by itself.
            std::ostringstream routing;
            routing << protocol << ' ' << attribute.name << '=' << value;
            const Plan plan(routing.str(), Chain(3), Medium::Csma);
            if (Contains(CONTRADICTIONS, ' ' + attribute.name + '=' + value + ' '))
            {
                const std::string refusal = RefusalOf([&] { Network(plan).Run(0.1); });
                CHECK(Contains(refusal, attribute.name));
                CHECK(Contains(refusal, " cannot be "));
                continue;
            }
            Network net(plan);
            net.Stream({0, 2, 2, 0.01});
            net.Cut(1, 2);
            CHECK(net.Stream(0, 2, 1).CountArrivals() == 0);
            ++runs;
        }
    }
    CHECK(runs > 80);
}

} // namespace tests
