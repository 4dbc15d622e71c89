// Semi-TCP's congestion control between neighbours (Cai, Jiang, Guan and Yu, 2013).
#pragma once

#include "link-queue.h"

#include "ns3/channel-access-manager.h"
#include "ns3/frame-exchange-manager.h"
#include "ns3/txop.h"
#include "ns3/wifi-ack-manager.h"
#include "ns3/wifi-protection-manager.h"

#include <map>
#include <optional>
#include <utility>

namespace ns3::lab
{

// A congested relay answers an RTS with a CTS that says no. The sender's data then waits until it
// overhears the relay passing a frame on, so its own queue fills, and so on back to the source.
//
// Two bits that control frames do not use carry the signals: More Fragments in a CTS refuses, and
// Retry in an RTS says that the frame must be taken.
class BackPressureManager : public FrameExchangeManager, public manet::ReportingManager
{
  public:
    using NodesByAddress = std::map<Mac48Address, uint32_t>;

    BackPressureManager(const BackPressurePlan* plan,
                        Ptr<LinkQueue> queue,
                        const NodesByAddress* nodes)
        : m_plan(*plan),
          m_queue(queue),
          m_nodes(*nodes)
    {
        m_queue->AllowRefusals();
    }

    // Takes over all connections of the manager that ns-3 has installed, which every release makes
    // in a different way.
    void Succeed(FrameExchangeManager& stock)
    {
        using Self = BackPressureManager;
        SetWifiMac(stock.*&Self::m_mac);
        SetMacTxMiddle(stock.*&Self::m_txMiddle);
        SetMacRxMiddle(stock.*&Self::m_rxMiddle);
        SetAddress(stock.GetAddress());
        SetAckManager(stock.GetAckManager());
        SetProtectionManager(stock.GetProtectionManager());
        SetAckedMpduCallback(stock.*&Self::m_ackedMpduCallback);
        SetDroppedMpduCallback(stock.*&Self::m_droppedMpduCallback);
        m_txTimer = stock.GetWifiTxTimer();
        const Ptr<WifiPhy> phy = stock.*&Self::m_phy;
        const Ptr<ChannelAccessManager> access = stock.*&Self::m_channelAccessManager;
        stock.SetAckManager(nullptr);
        stock.SetProtectionManager(nullptr);
        stock.ResetPhy();
        stock.Dispose();
        SetWifiPhy(phy);
        access->SetupFrameExchangeManager(this);
    }

  private:
    // Three or more nodes can wait for each other in a ring. A frame this old breaks it.
    static constexpr int LONGEST_BLOCK_S = 1;

    void DoDispose() override
    {
        m_pause.Cancel();
        m_queue = nullptr;
        FrameExchangeManager::DoDispose();
    }

    void ForwardMpduDown(Ptr<WifiMpdu> frame, WifiTxVector& vector) override
    {
        WifiMacHeader& header = frame->GetHeader();
        if (header.IsRts() && !MayBeRefused(header.GetAddr1()))
        {
            header.SetRetry();
        }
        else if (header.IsCts() && m_isRefusing)
        {
            header.SetMoreFragments();
            header.SetDuration(Time());
        }
        else if (header.IsData() && m_queue->DestinationOfFrame())
        {
            m_blocker.reset();
        }
        FrameExchangeManager::ForwardMpduDown(frame, vector);
    }

    // Only application data is refused, and only by a node that would have to queue it.
    bool MayBeRefused(Mac48Address receiver) const
    {
        const std::optional<Ipv4Address> destination = m_queue->DestinationOfFrame();
        const bool isOverdue =
            m_blocker == receiver && Simulator::Now() - m_blockedSince > Seconds(LONGEST_BLOCK_S);
        return destination && NodeAt(*destination) != m_nodes.at(receiver) && !isOverdue &&
               !OwnFrame()->GetHeader().IsRetry();
    }

    void ReceiveMpdu(Ptr<const WifiMpdu> frame,
                     RxSignalInfo signal,
                     const WifiTxVector& vector,
                     bool inAggregate) override
    {
        const WifiMacHeader& header = frame->GetHeader();
        if (header.IsRts())
        {
            m_isRefusing = !header.IsRetry() && !Admits(header.GetAddr2());
        }
        else if (header.IsCts() && header.IsMoreFragments())
        {
            if (m_txTimer.IsRunning() && m_txTimer.GetReason() == WifiTxTimer::WAIT_CTS)
            {
                Yield();
            }
            return;
        }
        FrameExchangeManager::ReceiveMpdu(frame, signal, vector, inAggregate);
    }

    // Of two nodes that block each other, the one that is asked takes a packet more.
    bool Admits(Mac48Address sender)
    {
        return m_queue->Occupancy() < m_queue->Length() &&
               (m_queue->CountRelayed() < m_plan.relay_threshold ||
                (m_blocker == sender && std::exchange(m_mayTakeOneMore, false)));
    }

    // Ends the exchange without counting a failure, since the CTS shows that the link works.
    void Yield()
    {
        const Ptr<Txop> access = m_dcf;
        const Ptr<const WifiMpdu> frame = OwnFrame();
        m_channelAccessManager->NotifyCtsTimeoutResetNow();
        NotifySleepNow(); // The one public way to forget an exchange.
#if MANET_NS3_MINOR >= 39
        m_sentRtsTo.clear();
#endif
        DequeueMpdu(frame);
        m_queue->PutBack();
        m_ackedMpduCallback(frame);
        access->ResetCw(m_linkId);
        access->NotifyChannelReleased(m_linkId);

        if (m_blocker != frame->GetHeader().GetAddr1())
        {
            m_blocker = frame->GetHeader().GetAddr1();
            m_blockedSince = Simulator::Now();
        }
        m_mayTakeOneMore = true;
        ResumeIn(NanoSeconds(m_plan.pause_ns));
    }

    void PreProcessFrame(Ptr<const WifiPsdu> frames, const WifiTxVector& vector) override
    {
        const WifiMacHeader& header = frames->GetHeader(0);
        if (!m_pause.IsExpired() && header.IsData() && m_blocker == header.GetAddr2())
        {
            ResumeIn(Time());
        }
        FrameExchangeManager::PreProcessFrame(frames, vector);
    }

    void ResumeIn(const Time& delay)
    {
        m_pause.Cancel();
        m_pause = Simulator::Schedule(delay, &LinkQueue::Resume, m_queue);
    }

    Ptr<const WifiMpdu> OwnFrame() const
    {
        return m_dcf->GetWifiMacQueue()->Peek(m_linkId);
    }

    const BackPressurePlan& m_plan;
    Ptr<LinkQueue> m_queue;
    const NodesByAddress& m_nodes;
    bool m_isRefusing = false;
    // The neighbour that refused this node's data, until some has been sent.
    std::optional<Mac48Address> m_blocker;
    Time m_blockedSince;
    bool m_mayTakeOneMore = false;
    EventId m_pause;
};

} // namespace ns3::lab
