// A battery that routing protocols can read like any other energy source.
#pragma once

#include "reporter.h"

#include "ns3/energy-source-container.h"
#include "ns3/energy-source.h"

#include <functional>

// The energy classes moved into this namespace in ns-3.42.
namespace ns3::energy
{
}

namespace ns3::lab
{

using namespace ns3::energy;

// The Rust side integrates the radio's states; this class wakes up when the charge is gone.
class Battery : public EnergySource
{
  public:
    Battery(Reporter reporter, std::function<void()> onEmpty)
        : m_reporter(reporter),
          m_onEmpty(std::move(onEmpty)),
          m_initial(reporter.run->remaining_joules(reporter.node, 0))
    {
    }

    void InstallOn(Ptr<Node> node)
    {
        SetNode(node);
        const auto sources = CreateObject<EnergySourceContainer>();
        sources->Add(Ptr<EnergySource>(this));
        node->AggregateObject(sources);
        Simulator::ScheduleWithContext(node->GetId(), Time(), &Battery::Check, this);
    }

    // Nominal: the model works in watts.
    double GetSupplyVoltage() const override
    {
        return 1;
    }

    double GetInitialEnergy() const override
    {
        return m_initial;
    }

    double GetRemainingEnergy() override
    {
        return m_reporter.run->remaining_joules(m_reporter.node, NowNs());
    }

    double GetEnergyFraction() override
    {
        return m_initial > 0 ? GetRemainingEnergy() / m_initial : 0;
    }

    // Call when the drain has changed. The node stops in an event of its own, never in this call.
    void UpdateEnergySource() override
    {
        const Time left = TimeLeft();
        if (!m_empty && Simulator::Now() + left < m_due)
        {
            m_check.Cancel();
            CheckAfter(left);
        }
    }

  private:
    // Looking only a second ahead spares rescheduling the check at every frame.
    Time TimeLeft() const
    {
        const int64_t left = m_reporter.run->battery_life_ns(m_reporter.node, NowNs());
        return NanoSeconds(std::min<int64_t>(left, 1000000000));
    }

    void CheckAfter(const Time& delay)
    {
        m_due = Simulator::Now() + delay;
        m_check = Simulator::Schedule(delay, &Battery::Check, this);
    }

    void Check()
    {
        const Time left = TimeLeft();
        m_empty = left.IsZero();
        if (m_empty)
        {
            m_onEmpty();
        }
        else
        {
            CheckAfter(left);
        }
    }

    Reporter m_reporter;
    std::function<void()> m_onEmpty;
    double m_initial;
    EventId m_check;
    Time m_due;
    bool m_empty = false;
};

} // namespace ns3::lab
