// The 802.11 radios and the medium between them.
#pragma once

#include "culling-phy.h"
#include "path-loss.h"
#include "retry-limit.h"
#include "single-basic-rate-mac.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/interference-helper.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/string.h"
#include "ns3/table-based-error-rate-model.h"
#include "ns3/threshold-preamble-detection-model.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-helper.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-remote-station-manager.h"
#include "ns3/yans-wifi-channel.h"

#include <deque>

namespace ns3::lab
{

// Builds the devices. It must outlive the simulation.
class Radios : public WifiPhyHelper
{
  public:
    Radios(const RadioPlan& plan, Run& run, int64_t fadingStream)
        : m_plan(plan),
          m_run(run)
    {
        m_medium.plan = &plan;
        m_medium.loss = CreateLossChain(plan, run, fadingStream);
        m_channel->SetPropagationLossModel(m_medium.loss);
        m_channel->SetPropagationDelayModel(m_medium.flight.GetModel());
        m_wifi.SetStandard(StandardOf(plan.standard));
        ChooseRates();
        ChooseMac();
        SetPcapDataLinkType(DLT_IEEE802_11_RADIO);
    }

    // The node must have its mobility model.
    Ptr<WifiNetDevice> InstallOn(Ptr<Node> node, int64_t stream)
    {
        const NetDeviceContainer installed = m_wifi.Install(*this, m_mac, node);
        m_wifi.AssignStreams(installed, stream); // NOLINT(*-static-accessed-through-instance)
        const auto device = DynamicCast<WifiNetDevice>(installed.Get(0));
        device->GetRemoteStationManager()->AddBasicMode(WifiMode(std::string(m_plan.basic_mode)));
        // Installing the standard resets the slot, so this comes after it.
        const Ptr<WifiPhy> phy = device->GetPhy();
        phy->SetSlot(Max(phy->GetSlot(), MicroSeconds(m_plan.least_slot_us)));
        if (HasQos())
        {
            const auto flowControl = CreateObject<NetDeviceQueueInterface>();
            flowControl->GetTxQueue(0)->ConnectQueueTraces(DataQueueOf(*device));
            device->AggregateObject(flowControl);
        }
        if (m_plan.rts_cts && RetryLimit::IS_NEEDED)
        {
            m_retryLimits.emplace_back(*device);
        }
        return device;
    }

    // A radio that is off neither hears nor is heard. WifiPhy::SetOffMode is of no use here: it
    // leaves exchanges half done, and differently so in each release.
    void Switch(WifiPhy& phy, uint32_t node, bool on) const
    {
        constexpr double OUT_OF_REACH_DB = SenseLimit::OUT_OF_REACH_DB;
        const TransceiverPlan& own = m_plan.transceivers[node];
        phy.SetRxSensitivity(on ? own.sense_dbm - WidthCorrectionDb() : OUT_OF_REACH_DB);
        phy.SetTxGain(on ? own.gain_db : -OUT_OF_REACH_DB);
    }

    std::vector<Ptr<WifiPhy>> Create(Ptr<Node> node, Ptr<WifiNetDevice> device) const override
    {
        const auto place = node->GetObject<MobilityModel>();
        const Reporter reporter{&m_run, TrackMobility::NodeOf(*place)};
        const TransceiverPlan& own = m_plan.transceivers[reporter.node];
        Ptr<Phy> phy;
        if (m_plan.stock_channel)
        {
            phy = CreateObject<Phy>(reporter, m_plan.is_ofdm_only);
        }
        else
        {
            phy = CreateObject<CullingPhy>(reporter, &m_medium, place);
        }
        phy->SetInterferenceHelper(CreateObject<InterferenceHelper>());
        phy->SetErrorRateModel(CreateObject<TableBasedErrorRateModel>());
        phy->SetPreambleDetectionModel(CreateObjectWithAttributes<ThresholdPreambleDetectionModel>(
            "MinimumRssi",
            DoubleValue(own.receive_dbm),
            "Threshold",
            DoubleValue(m_plan.preamble_snr_db)));
        phy->SetAttribute("ChannelSettings", StringValue(std::string(m_plan.channel)));
        phy->SetTxPowerStart(own.send_dbm);
        phy->SetTxPowerEnd(own.send_dbm);
        phy->SetRxGain(own.gain_db);
        phy->SetRxNoiseFigure(own.noise_figure_db);
        phy->SetCcaSensitivityThreshold(own.sense_dbm);
        phy->SetCcaEdThreshold(own.sense_dbm);
        Switch(*phy, reporter.node, true);
        phy->SetChannel(m_channel);
        phy->SetDevice(device);
        return {phy};
    }

  private:
    static WifiStandard StandardOf(Standard standard)
    {
        switch (standard)
        {
        case Standard::A:
            return WIFI_STANDARD_80211a;
        case Standard::G:
            return WIFI_STANDARD_80211g;
        case Standard::N:
            return WIFI_STANDARD_80211n;
        case Standard::P:
            return WIFI_STANDARD_80211p;
        default:
            return WIFI_STANDARD_80211b;
        }
    }

    bool HasQos() const
    {
        return m_plan.standard == Standard::N;
    }

    void ChooseRates()
    {
        const StringValue mode(std::string(m_plan.mode));
        const UintegerValue threshold(m_plan.rts_cts ? 0 : 65535);
        if (!m_plan.manager.empty())
        {
            m_wifi.SetRemoteStationManager(std::string(m_plan.manager),
                                           "NonUnicastMode",
                                           mode,
                                           "RtsCtsThreshold",
                                           threshold);
            return;
        }
        m_wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                       "DataMode",
                                       mode,
                                       "NonUnicastMode",
                                       mode,
                                       "ControlMode",
                                       StringValue(std::string(m_plan.basic_mode)),
                                       "RtsCtsThreshold",
                                       threshold);
    }

    void ChooseMac()
    {
        m_mac.SetType(SingleBasicRateMac::GetTypeId().GetName(),
                      "QosSupported",
                      BooleanValue(HasQos()),
                      "BE_MaxAmpduSize",
                      UintegerValue(0));
        if (HasQos())
        {
            // With ns-3's four queues, a packet would leave the LinkQueue before the MAC has room.
            m_wifi.DisableFlowControl();
        }
    }

    const RadioPlan& m_plan;
    Run& m_run;
    mutable Medium m_medium;
    Ptr<YansWifiChannel> m_channel = CreateObject<YansWifiChannel>();
    WifiHelper m_wifi;
    WifiMacHelper m_mac;
    std::deque<RetryLimit> m_retryLimits;
};

} // namespace ns3::lab
