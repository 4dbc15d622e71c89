// The time that a signal takes to reach a receiver.
#pragma once

#include "ns3/constant-position-mobility-model.h"
#include "ns3/propagation-delay-model.h"

#include <cmath>

namespace ns3::lab
{

// Gives what ns-3's model gives. That converts seconds in 128-bit arithmetic, which is slow, and
// which matters only where the rounding is close.
class FlightTime
{
  public:
    FlightTime()
    {
        const auto here = CreateObject<ConstantPositionMobilityModel>();
        const auto there = CreateObject<ConstantPositionMobilityModel>();
        there->SetPosition({0.75 / m_nanosecondsPerMetre, 0, 0});
        m_rounding = m_model->GetDelay(here, there).IsZero() ? 0 : 0.5;
    }

    Ptr<PropagationDelayModel> GetModel() const
    {
        return m_model;
    }

    Time Between(const Ptr<MobilityModel>& here, const Ptr<MobilityModel>& there) const
    {
        constexpr double CLOSE_NS = 1e-3;
        const double metres = CalculateDistance(here->GetPosition(), there->GetPosition());
        const double shifted = (metres * m_nanosecondsPerMetre) + m_rounding;
        const auto whole = static_cast<int64_t>(shifted);
        const bool isClear = std::abs(shifted - static_cast<double>(whole) - 0.5) < 0.5 - CLOSE_NS;
        // The tool leaves ns-3's time step at a nanosecond.
        return isClear ? TimeStep(whole) : m_model->GetDelay(here, there);
    }

  private:
    Ptr<ConstantSpeedPropagationDelayModel> m_model =
        CreateObject<ConstantSpeedPropagationDelayModel>();
    double m_nanosecondsPerMetre = 1e9 / m_model->GetSpeed();
    // Releases differ in whether they round or cut off.
    double m_rounding = 0;
};

} // namespace ns3::lab
