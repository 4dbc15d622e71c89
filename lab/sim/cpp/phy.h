// What the tool's PHY adds to that of ns-3, on either channel.
#pragma once

#include "reporter.h"

#include "ns3/manet-link-parts.h"
#include "ns3/yans-wifi-phy.h"

namespace ns3::lab
{

class Phy : public YansWifiPhy, public manet::SignalMeter
{
  public:
    Phy(Reporter reporter, bool isOfdmOnly)
        : m_reporter(reporter),
          m_isOfdmOnly(isOfdmOnly)
    {
    }

    void ConfigureStandard(WifiStandard standard) override
    {
        YansWifiPhy::ConfigureStandard(standard);
        if (m_isOfdmOnly)
        {
            m_phyEntities.erase(WIFI_MOD_CLASS_DSSS);
            m_phyEntities.erase(WIFI_MOD_CLASS_HR_DSSS);
        }
    }

    double Read(double dbm) const override
    {
        return m_reporter.run->reading(m_reporter.node, dbm, NowNs());
    }

  protected:
    Reporter m_reporter;

  private:
    bool m_isOfdmOnly;
};

} // namespace ns3::lab
