// What a signal loses on its way.
#pragma once

#include "track-mobility.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/propagation-loss-model.h"

namespace ns3::lab
{

// Applies a model to the distance alone. Two-ray ground would add the nodes' heights to those of
// the antennas, and the range would then differ from pair to pair.
class LossByDistance : public PropagationLossModel
{
  public:
    explicit LossByDistance(Ptr<PropagationLossModel> model)
        : m_model(model)
    {
    }

  private:
    double DoCalcRxPower(double sentDbm,
                         Ptr<MobilityModel> from,
                         Ptr<MobilityModel> to) const override
    {
        m_there->SetPosition({from->GetDistanceFrom(to), 0, 0});
        return m_model->CalcRxPower(sentDbm, m_here, m_there);
    }

    int64_t DoAssignStreams(int64_t /*stream*/) override
    {
        return 0;
    }

    Ptr<PropagationLossModel> m_model;
    Ptr<MobilityModel> m_here = CreateObject<ConstantPositionMobilityModel>();
    Ptr<MobilityModel> m_there = CreateObject<ConstantPositionMobilityModel>();
};

// By how many dB a signal at that place is above the weakest that the node there senses.
inline double
AboveSensingDb(const RadioPlan& plan, const MobilityModel& receiver, double dbm)
{
    const TransceiverPlan& radio = plan.transceivers[TrackMobility::NodeOf(receiver)];
    return dbm + radio.gain_db - radio.sense_dbm;
}

// The buildings and the shadowing of the link model.
class SiteLoss : public PropagationLossModel
{
  public:
    SiteLoss(const RadioPlan* plan, const Run* run)
        : m_plan(plan),
          m_run(run)
    {
    }

  private:
    double DoCalcRxPower(double dbm, Ptr<MobilityModel> from, Ptr<MobilityModel> to) const override
    {
        // Fading comes after this, and never gives back so much.
        const double fadingDb = m_plan->nakagami_m > 0 ? 30 : 0;
        const double enoughDb = AboveSensingDb(*m_plan, *to, dbm) + fadingDb;
        const Vector a = from->GetPosition();
        const Vector b = to->GetPosition();
        return dbm - m_run->site_loss({a.x, a.y, a.z}, {b.x, b.y, b.z}, enoughDb);
    }

    int64_t DoAssignStreams(int64_t /*stream*/) override
    {
        return 0;
    }

    const RadioPlan* m_plan;
    const Run* m_run;
};

// Ends every signal at one power for each receiver. ns-3's channel would cut off by each frame's
// width.
class SenseLimit : public PropagationLossModel
{
  public:
    static constexpr double OUT_OF_REACH_DB = 1000;

    explicit SenseLimit(const RadioPlan* plan)
        : m_plan(plan)
    {
    }

  private:
    double DoCalcRxPower(double dbm,
                         Ptr<MobilityModel> /*from*/,
                         Ptr<MobilityModel> to) const override
    {
        return AboveSensingDb(*m_plan, *to, dbm) >= 0 ? dbm : -OUT_OF_REACH_DB;
    }

    int64_t DoAssignStreams(int64_t /*stream*/) override
    {
        return 0;
    }

    const RadioPlan* m_plan;
};

// The loss in the open.
inline Ptr<PropagationLossModel>
CreatePathLoss(const PathLoss& model)
{
    const DoubleValue carrier(model.carrier_hz);
    if (model.law == Law::Friis)
    {
        return CreateObjectWithAttributes<FriisPropagationLossModel>("Frequency", carrier);
    }
    if (model.law == Law::LogDistance)
    {
        return CreateObjectWithAttributes<LogDistancePropagationLossModel>(
            "Exponent",
            DoubleValue(model.exponent),
            "ReferenceLoss",
            DoubleValue(model.loss_at_1_m_db));
    }
    Ptr<PropagationLossModel> twoRay = CreateObjectWithAttributes<TwoRayGroundPropagationLossModel>(
        "Frequency",
        carrier,
        "HeightAboveZ",
        DoubleValue(model.antenna_height_m));
    if (model.has_heights)
    {
        return CreateObject<LossByDistance>(twoRay);
    }
    return twoRay;
}

// All that a signal loses, in the order in which it applies.
inline Ptr<PropagationLossModel>
CreateLossChain(const RadioPlan& plan, const Run& run, int64_t fadingStream)
{
    Ptr<PropagationLossModel> first = CreatePathLoss(plan.path_loss);
    Ptr<PropagationLossModel> last = first;
    const auto append = [&last](const Ptr<PropagationLossModel>& next) {
        last->SetNext(next);
        last = next;
    };
    if (plan.has_site)
    {
        append(CreateObject<SiteLoss>(&plan, &run));
    }
    if (plan.nakagami_m > 0)
    {
        const auto fading = CreateObject<NakagamiPropagationLossModel>();
        for (const char* shape : {"m0", "m1", "m2"})
        {
            fading->SetAttribute(shape, DoubleValue(plan.nakagami_m));
        }
        fading->AssignStreams(fadingStream);
        append(fading);
    }
    if (plan.stock_channel)
    {
        append(CreateObject<SenseLimit>(&plan));
    }
    return first;
}

} // namespace ns3::lab
