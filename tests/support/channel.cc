#include "channel.h"

#include "addresses.h"
#include "capture.h"
#include "sink.h"

// In ns-3.37 this must precede the headers of CSMA, which also declare an IDLE.
#include "ns3/yans-wifi-helper.h"

#include "ns3/boolean.h"
#include "ns3/csma-helper.h"
#include "ns3/double.h"
#include "ns3/error-model.h"
#include "ns3/mobility-model.h"
#include "ns3/node-list.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/pointer.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/string.h"
#include "ns3/wifi-net-device.h"

#include <algorithm>

using namespace ns3;

namespace tests
{
namespace
{

// With these, TwoRayGround at a height of 1.5 m decodes up to 250 m and senses up to 550 m.
constexpr double SENT_DBM = 24.5;
constexpr double DECODED_DBM = -64.37;
constexpr double SENSED_DBM = -78.07;

constexpr double LINK_LOSS_DB = SENT_DBM + 45;

double
LossWithoutLink(Medium medium)
{
    return medium == Medium::WifiHidden ? 1000 : SENT_DBM + 75;
}

Ptr<MobilityModel>
MobilityOf(int node)
{
    return NodeList::GetNode(node)->GetObject<MobilityModel>();
}

class MessageEraser : public ErrorModel
{
  public:
    explicit MessageEraser(std::function<bool(const Bytes&)> isLost)
        : m_isLost(std::move(isLost))
    {
    }

  private:
    bool DoCorrupt(Ptr<Packet> frame) override
    {
        // Releases differ in whether the frame still has its MAC header.
        const Bytes bytes = BytesOf(*frame);
        const Bytes llcOfIp{0xaa, 0xaa, 3, 0, 0, 0, 8, 0};
        const auto llc = std::search(bytes.begin(), bytes.end(), llcOfIp.begin(), llcOfIp.end());
        if (llc == bytes.end())
        {
            return false;
        }
        frame->RemoveAtStart(llc - bytes.begin() + llcOfIp.size());
        const Bytes message = RoutingMessageIn(*frame);
        return !message.empty() && m_isLost(message);
    }

    void DoReset() override
    {
    }

    std::function<bool(const Bytes&)> m_isLost;
};

} // namespace

Channel::Channel(Segment segment, int64_t stream, Capture* capture)
    : m_segment(std::move(segment))
{
    NodeContainer nodes;
    for (const int member : m_segment.members)
    {
        nodes.Add(NodeList::GetNode(member));
    }
    if (m_segment.medium >= Medium::Csma)
    {
        InstallWire(nodes, stream);
        return;
    }
    InstallWifi(nodes, stream);
    for (const auto& [a, b] : m_segment.links)
    {
        SetHearing(a, b, true);
        SetHearing(b, a, true);
    }
    for (uint32_t index = 0; capture != nullptr && index < m_devices.GetN(); ++index)
    {
        DynamicCast<WifiNetDevice>(m_devices.Get(index))
            ->GetPhy()
            ->TraceConnectWithoutContext("PhyTxBegin",
                                         Sink([capture](Ptr<const Packet> frame, double) {
                                             capture->Write(BytesOf(*frame));
                                         }));
    }
}

void
Channel::InstallWifi(const NodeContainer& nodes, int64_t stream)
{
    const Medium medium = m_segment.medium;
    const auto air = CreateObject<YansWifiChannel>();
    air->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    m_matrix = CreateObject<MatrixPropagationLossModel>();
    m_matrix->SetDefaultLoss(LossWithoutLink(medium));
    air->SetPropagationLossModel(m_matrix);
    if (medium == Medium::TwoRayGround)
    {
        const auto twoRay = CreateObject<TwoRayGroundPropagationLossModel>();
        twoRay->SetFrequency(914e6);
        air->SetPropagationLossModel(twoRay);
        for (const int member : m_segment.members)
        {
            MobilityOf(member)->SetPosition({200.0 * member, 0, 1.5});
        }
    }

    YansWifiPhyHelper phy;
    phy.SetChannel(air);
    phy.Set("TxPowerStart", DoubleValue(SENT_DBM));
    phy.Set("TxPowerEnd", DoubleValue(SENT_DBM));
    phy.Set("CcaSensitivity", DoubleValue(SENSED_DBM));
    phy.Set("CcaEdThreshold", DoubleValue(SENSED_DBM));
    phy.SetPreambleDetectionModel("ns3::ThresholdPreambleDetectionModel",
                                  "MinimumRssi",
                                  DoubleValue(DECODED_DBM));
    const bool is11b = medium != Medium::WifiN && medium != Medium::WifiAx;
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac",
                "QosSupported",
                BooleanValue(!is11b || medium == Medium::WifiQos));
    WifiHelper wifi;
    const auto use = [&wifi](WifiStandard standard, const char* data, const char* control) {
        wifi.SetStandard(standard);
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                     "DataMode",
                                     StringValue(data),
                                     "ControlMode",
                                     StringValue(control));
    };
    if (is11b)
    {
        use(WIFI_STANDARD_80211b, "DsssRate2Mbps", "DsssRate1Mbps");
    }
    else if (medium == Medium::WifiN)
    {
        use(WIFI_STANDARD_80211n, "HtMcs3", "HtMcs0");
    }
    else
    {
        use(WIFI_STANDARD_80211ax, "HeMcs3", "OfdmRate6Mbps");
    }
    m_devices = wifi.Install(phy, mac, nodes);
    wifi.AssignStreams(m_devices, stream);
}

void
Channel::InstallWire(const NodeContainer& nodes, int64_t stream)
{
    if (m_segment.medium == Medium::Csma)
    {
        CsmaHelper csma;
        csma.SetChannelAttribute("DataRate", StringValue("10Mbps"));
        m_devices = csma.Install(nodes);
        csma.AssignStreams(m_devices, stream);
        return;
    }
    PointToPointHelper line;
    const bool isSlow = m_segment.medium == Medium::SlowLine;
    line.SetDeviceAttribute("DataRate", StringValue(isSlow ? "100kbps" : "10Mbps"));
    line.SetChannelAttribute("Delay", StringValue("1ms"));
    m_devices = line.Install(nodes);
}

const NetDeviceContainer&
Channel::GetDevices() const
{
    return m_devices;
}

void
Channel::SetHearing(int from, int to, bool hears)
{
    const Nodes& members = m_segment.members;
    const auto receiver = std::find(members.begin(), members.end(), to);
    if (receiver == members.end() || std::count(members.begin(), members.end(), from) == 0)
    {
        return;
    }
    if (m_matrix)
    {
        const double loss = hears ? LINK_LOSS_DB : LossWithoutLink(m_segment.medium);
        m_matrix->SetLoss(MobilityOf(from), MobilityOf(to), loss, false);
        return;
    }
    const auto errors = CreateObject<RateErrorModel>();
    errors->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
    errors->SetRate(hears ? 0 : 1);
    m_devices.Get(receiver - members.begin())
        ->SetAttribute("ReceiveErrorModel", PointerValue(errors));
}

void
Channel::Lose(const std::function<bool(const Bytes&)>& isLost)
{
    for (uint32_t index = 0; m_matrix && index < m_devices.GetN(); ++index)
    {
        DynamicCast<WifiNetDevice>(m_devices.Get(index))
            ->GetPhy()
            ->SetPostReceptionErrorModel(CreateObject<MessageEraser>(isLost));
    }
}

} // namespace tests
