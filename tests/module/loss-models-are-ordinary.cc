// Buildings and shadowing, as a script chains them after ns-3's path loss.
#include "support/cases.h"
#include "support/child.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/manet-module.h"
#include "ns3/object-factory.h"
#include "ns3/string.h"

#include <cmath>
#include <filesystem>
#include <fstream>
#include <unistd.h>

using namespace ns3;

namespace tests
{

namespace
{

double
LossBetween(const PropagationLossModel& model, Vector a, Vector b)
{
    const auto from = CreateObject<ConstantPositionMobilityModel>();
    const auto to = CreateObject<ConstantPositionMobilityModel>();
    from->SetPosition(a);
    to->SetPosition(b);
    return -model.CalcRxPower(0, from, to);
}

// As YansWifiChannelHelper does it. `polygon` is the second line of the file.
Ptr<manet::BuildingLossModel>
BuildingsFrom(const std::string& polygon)
{
    const auto path = std::filesystem::temp_directory_path() /
                      ("manet-" + std::to_string(getpid()) + ".poly.xml");
    std::ofstream(path) << "<additional>\n" << polygon << "\n</additional>\n";
    ObjectFactory factory("ns3::manet::BuildingLossModel");
    factory.Set("File", StringValue(path.string()));
    auto model = factory.Create<manet::BuildingLossModel>();
    std::filesystem::remove(path);
    return model;
}

} // namespace

TEST_CASE("buildings add their loss to that of the path")
{
    const auto buildings =
        BuildingsFrom(R"(<poly type="building" shape="40,-9 60,-9 60,9 40,9"/>)");
    buildings->AddBuilding({{70, -9}, {80, -9}, {80, 9}, {70, 9}}, 50);
    const auto path = CreateObject<FixedRssLossModel>();
    path->SetRss(-60);
    path->SetNext(buildings);
    CHECK(LossBetween(*path, {0, 0, 0}, {100, 0, 0}) == doctest::Approx(60 + 36 + 12));
    CHECK(LossBetween(*path, {0, 0, 30}, {100, 0, 30}) == doctest::Approx(60 + 18 + 4));
    CHECK(LossBetween(*path, {0, 20, 0}, {100, 20, 0}) == 60);
    buildings->SetAttribute("Height", DoubleValue(40));
    buildings->SetAttribute("WallLoss", DoubleValue(1));
    buildings->SetAttribute("LossPerMetre", DoubleValue(0.1));
    CHECK(LossBetween(*path, {0, 0, 30}, {100, 0, 30}) == doctest::Approx(60 + 4 + 3));
}

TEST_CASE("a bad file of polygons stops a script with its line and cause")
{
    const Ending ending = RunInChild([] { BuildingsFrom(R"(<poly type="building"/>)"); });
    CHECK(ending.errors.find(".poly.xml:2: this building has no shape") != std::string::npos);
}

TEST_CASE("shadowing follows from its stream, and has the deviation that was asked")
{
    const auto onStream = [](int64_t stream) {
        auto model =
            CreateObjectWithAttributes<manet::ShadowingLossModel>("Deviation", DoubleValue(6));
        CHECK(model->AssignStreams(stream) == 1);
        return model;
    };
    const auto model = onStream(1);
    const double loss = LossBetween(*model, {0, 0, 0}, {200, 0, 0});
    CHECK(loss == LossBetween(*onStream(1), {200, 0, 0}, {0, 0, 0}));
    CHECK(loss != LossBetween(*onStream(2), {0, 0, 0}, {200, 0, 0}));
    constexpr int links = 2000;
    double squares = 0;
    for (int link = 0; link < links; ++link)
    {
        squares += std::pow(LossBetween(*model, {170.0 * link, 0, 0}, {170.0 * link, 200, 0}), 2);
    }
    CHECK(std::abs(std::sqrt(squares / links) - 6) < 0.4);
}

} // namespace tests
