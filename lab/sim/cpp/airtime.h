// Adds up how long a radio sends and receives, without listening to each change of its state.
#pragma once

#include "ns3/simulator.h"
#include "ns3/wifi-phy-state-helper.h"

namespace ns3::lab
{

// The PHY's State trace fires several times for every frame that a node senses. Where only the
// totals matter, it is enough to look at the last reception whenever a signal arrives: no reception
// begins without one.
class Airtime
{
  public:
    void AddSending(const Time& duration)
    {
        m_sendingNs += duration.GetTimeStep();
    }

    void LookAt(const WifiPhyStateHelper& state)
    {
        const int64_t start = state.GetLastRxStartTime().GetTimeStep();
        if (start != m_start)
        {
            m_earlierNs += m_end - m_start;
            m_start = start;
        }
        // A reception may be cut short.
        m_end = state.GetLastRxEndTime().GetTimeStep();
    }

    int64_t SendingNs() const
    {
        return m_sendingNs;
    }

    // As under the trace, a reception counts once it has ended.
    int64_t ReceivingNs() const
    {
        return m_earlierNs + (m_end < Simulator::Now().GetTimeStep() ? m_end - m_start : 0);
    }

  private:
    int64_t m_sendingNs = 0;
    int64_t m_earlierNs = 0;
    int64_t m_start = 0;
    int64_t m_end = 0;
};

} // namespace ns3::lab
