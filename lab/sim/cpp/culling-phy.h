// A PHY that schedules nothing for receivers that cannot hear its frame.
#pragma once

#include "airtime.h"
#include "flight-time.h"
#include "phy.h"

#include "ns3/mobility-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/wifi-ppdu.h"
#include "ns3/wifi-utils.h"

#include <vector>

namespace ns3::lab
{

// YansWifiChannel raises a receiver's sensitivity by the width of a signal over 20 MHz. This is
// the most, that of 802.11b.
inline double
WidthCorrectionDb()
{
    static const double correction = RatioToDb(22 / 20.0);
    return correction;
}

class CullingPhy;

// What all CullingPhys share. If its loss is random, every node must count as within earshot, so
// that the model draws what it would under the stock channel.
struct Medium
{
    const RadioPlan* plan = nullptr;
    Ptr<PropagationLossModel> loss;
    FlightTime flight;
    std::vector<CullingPhy*> phys;
    std::vector<Ptr<MobilityModel>> places;
};

// YansWifiChannel::Send is not virtual, so the sender takes over its work. Each receiver that can
// hear gets the same signal at the same time and in the same order as from the stock channel.
class CullingPhy : public Phy
{
  public:
    // Create them in the order of the nodes.
    CullingPhy(Reporter reporter, Medium* medium, Ptr<MobilityModel> place)
        : Phy(reporter, medium->plan->is_ofdm_only),
          m_medium(medium)
    {
        medium->phys.push_back(this);
        medium->places.push_back(place);
    }

    // A release of ns-3 declares one of these two, so neither can say `override`.
    // NOLINTBEGIN(modernize-use-override)
    void StartTx(Ptr<const WifiPpdu> ppdu, const WifiTxVector& /*txVector*/)
    {
        StartTx(ppdu);
    }

    void StartTx(Ptr<const WifiPpdu> ppdu)
    {
        const double sentDbm = GetTxPowerForTransmission(ppdu) + GetTxGain();
        const Time duration = ppdu->GetTxDuration();
        m_airtime.AddSending(duration);
        const Ptr<MobilityModel>& here = m_medium->places[m_reporter.node];
        const TransceiverPlan* const radios = m_medium->plan->transceivers.data();
        for (const uint32_t node : m_reporter.run->within_earshot(m_reporter.node, NowNs()))
        {
            const Ptr<MobilityModel>& there = m_medium->places[node];
            const double dbm =
                m_medium->loss->CalcRxPower(sentDbm, here, there) + radios[node].gain_db;
            if (dbm >= radios[node].sense_dbm)
            {
                Simulator::ScheduleWithContext(node,
                                               m_medium->flight.Between(here, there),
                                               &CullingPhy::Hear,
                                               m_medium->phys[node],
                                               ppdu,
                                               dbm,
                                               duration);
            }
        }
    }

    // NOLINTEND(modernize-use-override)

    const Airtime& GetAirtime()
    {
        m_airtime.LookAt(*m_state);
        return m_airtime;
    }

  private:
    void Hear(const Ptr<const WifiPpdu>& ppdu, double dbm, const Time& duration)
    {
        // A node that is off has an unreachable sensitivity.
        if (dbm < GetRxSensitivity() + WidthCorrectionDb())
        {
            return;
        }
        m_airtime.LookAt(*m_state);
        RxPowerWattPerChannelBand power{{GetBand(GetChannelWidth()), DbmToW(dbm)}};
        StartReceivePreamble(ppdu, power, duration);
    }

    Medium* m_medium;
    Airtime m_airtime;
};

} // namespace ns3::lab
