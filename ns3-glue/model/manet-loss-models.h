#ifndef MANET_LOSS_MODELS_H
#define MANET_LOSS_MODELS_H

#include "ns3/propagation-loss-model.h"
#include "ns3/random-variable-stream.h"
#include "ns3/vector.h"

#include <memory>
#include <string>
#include <vector>

namespace ns3::manet
{

/**
 * A loss for each wall or roof that the straight line cuts, and for each metre inside a building
 * (Sommer, Eckhoff, German and Dressler, 2011). Chain it after a model of the path loss.
 *
 * Its attributes are "File", "Height", "WallLoss" and "LossPerMetre".
 */
class BuildingLossModel : public PropagationLossModel
{
  public:
    static TypeId GetTypeId();

    BuildingLossModel();
    ~BuildingLossModel() override;

    /// Adds one with three corners or more. With a height of 0 it has that of "Height".
    void AddBuilding(const std::vector<Vector2D>& outline, double height = 0);

  private:
    struct Buildings;

    void ReadFile(std::string path);
    double DoCalcRxPower(double dbm, Ptr<MobilityModel> from, Ptr<MobilityModel> to) const override;
    int64_t DoAssignStreams(int64_t stream) override;

    std::unique_ptr<Buildings> m_buildings;
    double m_height = 0;
    double m_wallLoss = 0;
    double m_lossPerMetre = 0;
};

/**
 * A loss that is normal in dB, depends on the places of a link's ends, and is the same in both
 * directions (Gudmundson, 1991). Chain it after a model of the path loss.
 *
 * Its attributes are "Deviation" and "Distance". It takes one random stream.
 */
class ShadowingLossModel : public PropagationLossModel
{
  public:
    static TypeId GetTypeId();

    ShadowingLossModel();
    ~ShadowingLossModel() override;

  private:
    struct Field;

    double DoCalcRxPower(double dbm, Ptr<MobilityModel> from, Ptr<MobilityModel> to) const override;
    int64_t DoAssignStreams(int64_t stream) override;

    Ptr<UniformRandomVariable> m_random = CreateObject<UniformRandomVariable>();
    /// Drawn for the first frame, when the stream is known.
    mutable std::unique_ptr<Field> m_field;
    double m_deviation = 0;
    double m_distance = 0;
};

} // namespace ns3::manet

#endif
