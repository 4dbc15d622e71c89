// An ad hoc MAC that acknowledges at the lowest rate.
#pragma once

#include "ns3/adhoc-wifi-mac.h"
#include "ns3/frame-exchange-manager.h"
#include "ns3/ht-configuration.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-remote-station-manager.h"

namespace ns3::lab
{

// ns-3's ad hoc MAC makes every rate a basic rate when it meets a new station, and from then on
// acknowledges at the data rate. Here no station is ever new to it, provided that Introduce
// is called before each unicast.
class SingleBasicRateMac : public AdhocWifiMac
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId type = TypeId("ns3::lab::SingleBasicRateMac")
                                       .SetParent<AdhocWifiMac>()
                                       .AddConstructor<SingleBasicRateMac>();
        return type;
    }

    void Introduce(Mac48Address station)
    {
        if (GetWifiRemoteStationManager()->IsBrandNew(station))
        {
            ShareRatesWith(station);
            GetWifiRemoteStationManager()->RecordDisassociated(station);
        }
    }

    void SetManager(Ptr<FrameExchangeManager> manager)
    {
        GetLink(0).feManager = manager;
    }

  private:
    // All nodes have the same rates.
    void ShareRatesWith(Mac48Address station)
    {
        const Ptr<WifiRemoteStationManager> manager = GetWifiRemoteStationManager();
        for (const WifiMode& mode : GetWifiPhy()->GetModeList())
        {
            manager->AddSupportedMode(station, mode);
        }
        if (GetHtConfiguration())
        {
            manager->AddAllSupportedMcs(station);
            manager->AddStationHtCapabilities(station, GetHtCapabilities(0));
        }
    }

    // Without aggregation and management, only plain data frames get here.
    void Receive(Ptr<const WifiMpdu> frame, uint8_t /*link*/) override
    {
        const WifiMacHeader& header = frame->GetHeader();
        ForwardUp(frame->GetPacket(), header.GetAddr2(), header.GetAddr1());
    }
};

} // namespace ns3::lab
