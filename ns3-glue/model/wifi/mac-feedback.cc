#include "mac-feedback.h"

#include "../clock.h"
#include "mac-address.h"

#include "ns3/adhoc-wifi-mac.h"
#include "ns3/he-frame-exchange-manager.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/llc-snap-header.h"
#include "ns3/manet-link-parts.h"

namespace ns3::manet
{
namespace
{

std::optional<Datagram>
ReadMsdu(const Packet& msdu)
{
    LlcSnapHeader llc;
    Ipv4Header header;
    if (msdu.GetSize() < llc.GetSerializedSize() + header.GetSerializedSize())
    {
        return std::nullopt;
    }
    const Ptr<Packet> rest = msdu.Copy();
    rest->RemoveHeader(llc);
    if (llc.GetType() != Ipv4L3Protocol::PROT_NUMBER)
    {
        return std::nullopt;
    }
    rest->RemoveHeader(header);
    if (rest->GetSize() != header.GetPayloadSize())
    {
        return std::nullopt;
    }
    return Datagram{header, rest};
}

std::vector<Datagram>
PacketsIn(const compat::Mpdu& frame)
{
    std::vector<Datagram> packets;
    const auto add = [&packets](const Packet& msdu) {
        if (const auto packet = ReadMsdu(msdu))
        {
            packets.push_back(*packet);
        }
    };
    const WifiMacHeader& header = frame.GetHeader();
    if (header.IsQosData() && header.IsQosAmsdu())
    {
        for (const auto& msdu : compat::MsdusOf(frame))
        {
            add(*msdu.first);
        }
    }
    // A piece of a frame that the MAC has split cannot be sent again.
    else if (header.HasData() && !header.IsMoreFragments() && header.GetFragmentNumber() == 0)
    {
        add(*frame.GetPacket());
    }
    return packets;
}

bool
HoldsData(const compat::Mpdu& frame, uint16_t controlPort)
{
    const std::vector<Datagram> packets = PacketsIn(frame);
    return !packets.empty() && packets.front().GetUdpPort() != controlPort;
}

// A script's own kind of manager may bypass the MAC's trace sources.
bool
HasKnownTraces(const FrameExchangeManager& manager)
{
    const std::type_info& kind = typeid(manager);
    return kind == typeid(FrameExchangeManager) || kind == typeid(QosFrameExchangeManager) ||
           kind == typeid(HtFrameExchangeManager) || kind == typeid(VhtFrameExchangeManager) ||
           kind == typeid(HeFrameExchangeManager) ||
           dynamic_cast<const ReportingManager*>(&manager) != nullptr ||
           !compat::Exchanges::ReportsToMac(manager);
}

} // namespace

bool
MacFeedback::IsGivenBy(Ptr<compat::Mac> mac)
{
    if (!mac || !mac->GetFrameExchangeManager() || !HasKnownTraces(*mac->GetFrameExchangeManager()))
    {
        return false;
    }
    // The module that has 802.11p's MAC need not be linked.
    TypeId outsideBss;
    const TypeId type = mac->GetInstanceTypeId();
    return DynamicCast<AdhocWifiMac>(mac) ||
           (TypeId::LookupByNameFailSafe("ns3::OcbWifiMac", &outsideBss) &&
            (type == outsideBss || type.IsChildOf(outsideBss)));
}

MacFeedback::MacFeedback(Ptr<compat::Mac> mac, const ffi::Engine& engine, Listener& listener)
    : m_mac(mac),
      m_exchanges(mac->GetFrameExchangeManager()),
      m_listener(listener),
      m_queues(mac),
      m_blockAckSync(mac),
      m_lacksTraces(!compat::Exchanges::ReportsToMac(*m_exchanges)),
      m_controlPort(engine.port()),
      m_core(ffi::new_feedback(engine, Aggregates()))
{
    const auto acknowledged = MakeCallback(&MacFeedback::Acknowledged, this);
    const auto dropped = MakeCallback(&MacFeedback::Dropped, this);
    const auto unanswered = MakeCallback(&MacFeedback::FrameUnanswered, this);
    m_connections.Add(mac, "AckedMpdu", acknowledged);
    m_connections.Add(mac, "DroppedMpdu", dropped);
    m_connections.Add(mac, "MpduResponseTimeout", unanswered);
    m_connections.Add(mac,
                      "PsduResponseTimeout",
                      MakeCallback(&MacFeedback::AggregateUnanswered, this));
    for (const Ptr<WifiMacQueue>& queue : m_queues.GetAll())
    {
        m_connections.Add(queue, "Enqueue", MakeCallback(&MacFeedback::Enqueued, this));
    }
    if (m_lacksTraces)
    {
        m_exchanges->SetAckedMpduCallback(acknowledged);
        m_exchanges->SetDroppedMpduCallback(dropped);
        m_exchanges->GetWifiTxTimer().SetMpduResponseTimeoutCallback(unanswered);
    }
}

MacFeedback::~MacFeedback()
{
    m_sweep.Cancel();
    if (m_lacksTraces)
    {
        m_exchanges->SetAckedMpduCallback({});
        m_exchanges->SetDroppedMpduCallback({});
        m_exchanges->GetWifiTxTimer().SetMpduResponseTimeoutCallback({});
    }
}

bool
MacFeedback::Aggregates() const
{
    return static_cast<bool>(DynamicCast<HtFrameExchangeManager>(m_exchanges));
}

void
MacFeedback::Configure(const ffi::Engine& engine)
{
    m_core->configure(engine);
}

void
MacFeedback::Acknowledged(Ptr<const compat::Mpdu> frame)
{
    const Mac48Address by = frame->GetHeader().GetAddr1();
    m_listener.Acknowledged(by);
    ScheduleSweepIf(m_core->acknowledged(ToNumber(by)));
}

void
MacFeedback::Dropped(WifiMacDropReason reason, Ptr<const compat::Mpdu> frame)
{
    const Mac48Address to = frame->GetHeader().GetAddr1();
    auto why = ffi::Discard::Other;
    if (reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT)
    {
        why = ffi::Discard::RetryLimit;
    }
    else if (reason == WIFI_MAC_DROP_EXPIRED_LIFETIME)
    {
        why = m_listener.IsLost(to) ? ffi::Discard::ExpiredForLost : ffi::Discard::Expired;
    }
    const ffi::Fate fate = m_core->discarded(NowInNanoseconds(), ToNumber(to), why);
    if (fate != ffi::Fate::Dropped)
    {
        HandBack(*frame, fate == ffi::Fate::Failed);
    }
}

void
MacFeedback::Enqueued(Ptr<const compat::Mpdu> frame)
{
    ScheduleSweepIf(m_core->enqueued(ToNumber(frame->GetHeader().GetAddr1())));
}

void
MacFeedback::FrameUnanswered(uint8_t reason,
                             Ptr<const compat::Mpdu> frame,
                             const WifiTxVector& /*vector*/)
{
    const WifiMacHeader& header = frame->GetHeader();
    Unanswered(header.GetAddr1(),
               reason,
               reason == WifiTxTimer::WAIT_NORMAL_ACK && compat::CountsRetries(*m_mac, header));
}

void
MacFeedback::AggregateUnanswered(uint8_t reason,
                                 Ptr<const WifiPsdu> frames,
                                 const WifiTxVector& /*vector*/)
{
    Unanswered(frames->GetAddr1(), reason, false);
}

void
MacFeedback::Unanswered(Mac48Address to, uint8_t reason, bool isCountedByMac)
{
    const ffi::Attempt attempt{reason == WifiTxTimer::WAIT_CTS,
                               isCountedByMac,
                               compat::RetryLimit(*m_mac)};
    ScheduleSweepIf(m_core->unanswered(NowInNanoseconds(), ToNumber(to), attempt));
}

void
MacFeedback::Overheard(const Packet& frame)
{
    if (WifiMacHeader header; m_core->awaits_answer() && frame.PeekHeader(header) != 0)
    {
        m_core->overheard(NowInNanoseconds(), ToNumber(header.GetAddr2()));
    }
}

void
MacFeedback::Recall(Mac48Address neighbour)
{
    m_core->recall(ToNumber(neighbour));
    Sweep();
}

void
MacFeedback::RecallData(Mac48Address neighbour)
{
    m_core->recall_data(ToNumber(neighbour));
    Sweep();
}

// The MAC is in the middle of an operation whenever it calls, and may yet give the frame up itself.
void
MacFeedback::ScheduleSweepIf(bool isWanted)
{
    if (isWanted && m_sweep.IsExpired())
    {
        m_sweep = Simulator::ScheduleNow(&MacFeedback::Sweep, this);
    }
}

// If the MAC is sending, the frames stay until that attempt has ended.
void
MacFeedback::Sweep()
{
    if (m_queues.IsSending())
    {
        return;
    }
    for (const uint64_t neighbour : m_core->recalled())
    {
        if (!m_listener.IsLost(ToMacAddress(neighbour)))
        {
            m_core->end_recall(neighbour);
        }
    }
    m_core->begin_sweep();
    for (ffi::Withdrawal next{}; m_core->next_withdrawal(NowInNanoseconds(), next);)
    {
        Withdraw(next);
    }
}

void
MacFeedback::Withdraw(const ffi::Withdrawal& withdrawal)
{
    const Mac48Address neighbour = ToMacAddress(withdrawal.neighbour);
    if (withdrawal.frames == ffi::Frames::Failed)
    {
        const auto frame = m_queues.Withdraw(neighbour);
        frame ? HandBack(*frame, true) : m_listener.Failed(neighbour, std::nullopt);
        return;
    }
    const auto wanted = [&](const compat::Mpdu& frame) {
        return withdrawal.frames == ffi::Frames::All || HoldsData(frame, m_controlPort);
    };
    while (const auto frame = m_queues.Withdraw(neighbour, wanted))
    {
        HandBack(*frame, false);
    }
}

void
MacFeedback::HandBack(const compat::Mpdu& frame, bool hasFailed)
{
    const Mac48Address to = frame.GetHeader().GetAddr1();
    const std::vector<Datagram> packets = PacketsIn(frame);
    if (hasFailed)
    {
        m_listener.Failed(to, packets.empty() ? std::nullopt : std::optional(packets.front()));
    }
    for (size_t index = hasFailed ? 1 : 0; index < packets.size(); ++index)
    {
        m_listener.Returned(to, packets[index]);
    }
}

} // namespace ns3::manet
