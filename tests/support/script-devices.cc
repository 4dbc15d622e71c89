#include "script-devices.h"

// In ns-3.37 this must precede the headers of CSMA, which also declare an IDLE.
#include "ns3/yans-wifi-helper.h"

#include "ns3/boolean.h"
#include "ns3/csma-helper.h"
#include "ns3/double.h"
#include "ns3/error-model.h"
#include "ns3/mobility-model.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/pointer.h"
#include "ns3/simple-channel.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/simple-net-device.h"
#include "ns3/string.h"
#include "ns3/uan-channel.h"
#include "ns3/uan-helper.h"
#include "ns3/uan-prop-model-ideal.h"
#include "ns3/uan-tx-mode.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

#ifdef HAS_OCB_MAC
#include "ns3/wave-mac-helper.h"
#include "ns3/wifi-80211p-helper.h"
#endif

#include <map>

using namespace ns3;

namespace tests
{
namespace
{

constexpr double RANGE_M = 100;

struct Standard
{
    WifiStandard standard;
    const char* dataMode;
    const char* controlMode;
};

const std::map<std::string, Standard> STANDARD_NAMED{
    {"a", {WIFI_STANDARD_80211a, "OfdmRate12Mbps", "OfdmRate6Mbps"}},
    {"b", {WIFI_STANDARD_80211b, "DsssRate2Mbps", "DsssRate1Mbps"}},
    {"g", {WIFI_STANDARD_80211g, "ErpOfdmRate12Mbps", "ErpOfdmRate6Mbps"}},
    {"n", {WIFI_STANDARD_80211n, "HtMcs3", "HtMcs0"}},
    {"ac", {WIFI_STANDARD_80211ac, "VhtMcs3", "VhtMcs0"}},
    {"ax", {WIFI_STANDARD_80211ax, "HeMcs3", "OfdmRate6Mbps"}},
    {"p", {WIFI_STANDARD_80211p, "OfdmRate6MbpsBW10MHz", "OfdmRate6MbpsBW10MHz"}},
};

NetDeviceContainer
InstallRadios(const WifiSettings& settings,
              WifiHelper&& wifi,
              const WifiMacHelper& mac,
              const NodeContainer& nodes)
{
    YansWifiChannelHelper channel;
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    channel.AddPropagationLoss("ns3::RangePropagationLossModel", "MaxRange", DoubleValue(RANGE_M));
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());
    const Standard& standard = STANDARD_NAMED.at(settings.standard);
    wifi.SetStandard(standard.standard);
    const std::string manager = "ns3::" + settings.manager + "WifiManager";
    const UintegerValue threshold(settings.rtsCts ? 0 : 65535);
    if (settings.manager == "ConstantRate")
    {
        wifi.SetRemoteStationManager(manager,
                                     "RtsCtsThreshold",
                                     threshold,
                                     "DataMode",
                                     StringValue(standard.dataMode),
                                     "ControlMode",
                                     StringValue(standard.controlMode));
    }
    else
    {
        wifi.SetRemoteStationManager(manager, "RtsCtsThreshold", threshold);
    }
    return wifi.Install(phy, mac, nodes);
}

NetDeviceContainer
InstallMacs(const WifiSettings& settings, const NodeContainer& nodes)
{
#ifdef HAS_OCB_MAC
    if (settings.standard == "p" && settings.qos)
    {
        return InstallRadios(settings, Wifi80211pHelper(), QosWaveMacHelper::Default(), nodes);
    }
    if (settings.standard == "p")
    {
        return InstallRadios(settings, Wifi80211pHelper(), NqosWaveMacHelper::Default(), nodes);
    }
#endif
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac",
                "QosSupported",
                BooleanValue(settings.qos),
                "BE_MaxAmsduSize",
                UintegerValue(settings.aggregatesMsdus ? 3839 : 0));
    return InstallRadios(settings, WifiHelper(), mac, nodes);
}

NetDeviceContainer
InstallWifi(const WifiSettings& settings, const NodeContainer& nodes)
{
    NetDeviceContainer devices = InstallMacs(settings, nodes);
    for (uint32_t index = 0; index < devices.GetN(); ++index)
    {
        const auto mac = DynamicCast<WifiNetDevice>(devices.Get(index))->GetMac();
        for (const AcIndex category : {AC_BE, AC_BK, AC_VI, AC_VO})
        {
            mac->GetTxopQueue(settings.qos ? category : AC_BE_NQOS)
                ->SetMaxDelay(Seconds(settings.maxDelay));
        }
    }
    return devices;
}

class WaterWithRange : public UanPropModelIdeal
{
    double GetPathLossDb(Ptr<MobilityModel> a, Ptr<MobilityModel> b, UanTxMode /*mode*/) override
    {
        return a->GetDistanceFrom(b) <= RANGE_M ? 0 : 1000;
    }
};

NetDeviceContainer
InstallAcoustic(const NodeContainer& nodes)
{
    UanModesList modes;
    modes.AppendMode(
        UanTxModeFactory::CreateMode(UanTxMode::FSK, 10000, 10000, 24000, 6000, 2, "m"));
    UanHelper uan;
    uan.SetMac("ns3::UanMacAloha");
    uan.SetPhy("ns3::UanPhyGen", "SupportedModes", UanModesListValue(modes));
    const auto water = CreateObject<UanChannel>();
    water->SetPropagationModel(CreateObject<WaterWithRange>());
    return uan.Install(nodes, water);
}

bool
AreInRange(const NetDevice& a, const NetDevice& b)
{
    const auto here = a.GetNode()->GetObject<MobilityModel>();
    return here->GetDistanceFrom(b.GetNode()->GetObject<MobilityModel>()) <= RANGE_M;
}

void
SetHearing(Device kind, Ptr<NetDevice> from, Ptr<NetDevice> to, bool hears)
{
    if (kind == Device::Simple)
    {
        const auto channel = DynamicCast<SimpleChannel>(from->GetChannel());
        const auto sender = DynamicCast<SimpleNetDevice>(from);
        const auto receiver = DynamicCast<SimpleNetDevice>(to);
        hears ? channel->UnBlackList(sender, receiver) : channel->BlackList(sender, receiver);
    }
    else if (kind == Device::Csma || kind == Device::PointToPoint)
    {
        const auto errors = CreateObject<RateErrorModel>();
        errors->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
        errors->SetRate(hears ? 0 : 1);
        to->SetAttribute("ReceiveErrorModel", PointerValue(errors));
    }
}

} // namespace

ScriptDevices::ScriptDevices(const Script& script, const NodeContainer& nodes)
    : m_device(script.device)
{
    switch (script.device)
    {
    case Device::Wifi:
        m_subnets.push_back(InstallWifi(script.wifi, nodes));
        break;
    case Device::Simple:
        m_subnets.push_back(SimpleNetDeviceHelper().Install(nodes));
        break;
    case Device::Acoustic:
        m_subnets.push_back(InstallAcoustic(nodes));
        break;
    case Device::Csma:
    case Device::PointToPoint:
        InstallWires(script, nodes);
        break;
    }
    UpdateLinks();
}

void
ScriptDevices::InstallWires(const Script& script, const NodeContainer& nodes)
{
    CsmaHelper csma;
    csma.SetChannelAttribute("DataRate", StringValue("10Mbps"));
    PointToPointHelper line;
    line.SetDeviceAttribute("DataRate", StringValue("10Mbps"));
    const auto connect = [&](int a, int b) {
        const NodeContainer ends(nodes.Get(a), nodes.Get(b));
        m_subnets.push_back(m_device == Device::Csma ? csma.Install(ends) : line.Install(ends));
    };
    for (int node = 1; node < script.nodes; ++node)
    {
        connect(node - 1, node);
    }
    if (script.replaced)
    {
        connect(*script.replaced - 1, script.nodes);
        connect(*script.replaced + 1, script.nodes);
    }
}

const std::vector<NetDeviceContainer>&
ScriptDevices::GetSubnets() const
{
    return m_subnets;
}

void
ScriptDevices::UpdateLinks() const
{
    for (const NetDeviceContainer& subnet : m_subnets)
    {
        for (auto from = subnet.Begin(); from != subnet.End(); ++from)
        {
            for (auto to = subnet.Begin(); to != subnet.End(); ++to)
            {
                if (from != to)
                {
                    SetHearing(m_device, *from, *to, AreInRange(**from, **to));
                }
            }
        }
    }
}

} // namespace tests
