#include "manet-ns3/src/bridge.rs.h"

#include "ns3/double.h"
#include "ns3/fatal-error.h"
#include "ns3/manet-loss-models.h"
#include "ns3/mobility-model.h"
#include "ns3/string.h"

#include <array>

namespace ns3::manet
{

NS_OBJECT_ENSURE_REGISTERED(BuildingLossModel);
NS_OBJECT_ENSURE_REGISTERED(ShadowingLossModel);

namespace
{

std::array<double, 3>
PlaceOf(const Ptr<MobilityModel>& node)
{
    const Vector place = node->GetPosition();
    return {place.x, place.y, place.z};
}

} // namespace

struct BuildingLossModel::Buildings
{
    rust::Box<ffi::BuildingsHandle> handle = ffi::new_buildings();
};

TypeId
BuildingLossModel::GetTypeId()
{
    static const ffi::Walls usual = ffi::usual_walls();
    static const TypeId type =
        TypeId("ns3::manet::BuildingLossModel")
            .SetParent<PropagationLossModel>()
            .SetGroupName("Manet")
            .AddConstructor<BuildingLossModel>()
            .AddAttribute("File",
                          "SUMO's polygons in metres. Those of the type building are added.",
                          StringValue(""),
                          MakeStringAccessor(&BuildingLossModel::ReadFile),
                          MakeStringChecker())
            .AddAttribute("Height",
                          "The height in metres of each building that has none of its own.",
                          DoubleValue(usual.height),
                          MakeDoubleAccessor(&BuildingLossModel::m_height),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("WallLoss",
                          "The dB that a signal loses at each wall or roof.",
                          DoubleValue(usual.db_per_wall),
                          MakeDoubleAccessor(&BuildingLossModel::m_wallLoss),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("LossPerMetre",
                          "The dB that it loses in each metre inside.",
                          DoubleValue(usual.db_per_metre),
                          MakeDoubleAccessor(&BuildingLossModel::m_lossPerMetre),
                          MakeDoubleChecker<double>(0));
    return type;
}

BuildingLossModel::BuildingLossModel()
    : m_buildings(std::make_unique<Buildings>())
{
}

BuildingLossModel::~BuildingLossModel() = default;

void
BuildingLossModel::AddBuilding(const std::vector<Vector2D>& outline, double height)
{
    std::vector<double> coordinates;
    for (const Vector2D& corner : outline)
    {
        coordinates.insert(coordinates.end(), {corner.x, corner.y});
    }
    try
    {
        m_buildings->handle->add({coordinates.data(), coordinates.size()}, height);
    }
    catch (const std::exception& error)
    {
        NS_FATAL_ERROR("manet: " << error.what());
    }
}

void
BuildingLossModel::ReadFile(std::string path) // NOLINT(performance-unnecessary-value-param): ns-3's
{
    try
    {
        m_buildings->handle->add_file(path);
    }
    catch (const std::exception& error)
    {
        NS_FATAL_ERROR("manet: " << error.what());
    }
}

double
BuildingLossModel::DoCalcRxPower(double dbm, Ptr<MobilityModel> from, Ptr<MobilityModel> to) const
{
    const ffi::Walls walls{m_height, m_wallLoss, m_lossPerMetre};
    return dbm - m_buildings->handle->loss(PlaceOf(from), PlaceOf(to), walls);
}

int64_t
BuildingLossModel::DoAssignStreams(int64_t /*stream*/)
{
    return 0;
}

struct ShadowingLossModel::Field
{
    rust::Box<ffi::ShadowingHandle> handle;
};

TypeId
ShadowingLossModel::GetTypeId()
{
    static const TypeId type =
        TypeId("ns3::manet::ShadowingLossModel")
            .SetParent<PropagationLossModel>()
            .SetGroupName("Manet")
            .AddConstructor<ShadowingLossModel>()
            .AddAttribute("Deviation",
                          "The standard deviation of the loss, in dB.",
                          DoubleValue(4),
                          MakeDoubleAccessor(&ShadowingLossModel::m_deviation),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("Distance",
                          "The metres that an end moves until the correlation has fallen to 1/e.",
                          DoubleValue(ffi::usual_shadowing_distance()),
                          MakeDoubleAccessor(&ShadowingLossModel::m_distance),
                          MakeDoubleChecker<double>(0.1));
    return type;
}

ShadowingLossModel::ShadowingLossModel() = default;
ShadowingLossModel::~ShadowingLossModel() = default;

double
ShadowingLossModel::DoCalcRxPower(double dbm, Ptr<MobilityModel> from, Ptr<MobilityModel> to) const
{
    if (!m_field)
    {
        const uint32_t seed = m_random->GetInteger(0, UINT32_MAX - 1);
        m_field = std::make_unique<Field>(Field{ffi::new_shadowing(seed)});
    }
    return dbm - m_field->handle->loss(PlaceOf(from), PlaceOf(to), m_deviation, m_distance);
}

int64_t
ShadowingLossModel::DoAssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    m_field.reset();
    return 1;
}

} // namespace ns3::manet
