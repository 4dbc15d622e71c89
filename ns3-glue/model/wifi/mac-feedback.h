// What a Wi-Fi MAC tells of its neighbours, made the same for every standard and release.
#pragma once

#include "../ip/datagram.h"
#include "block-ack-sync.h"
#include "mac-queues.h"
#include "trace-connections.h"

#include "ns3/event-id.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-tx-vector.h"

#include <optional>

namespace ns3::manet
{

/**
 * Passes the MAC's reports to the core's mac::Feedback, and withdraws the frames that it names.
 *
 * The MAC's own retry limit is not enough. Up to ns-3.43 it never applies to an RTS. It applies to
 * no BlockAckReq, and from 3.44 on to no frame under a block-ack agreement.
 */
class MacFeedback
{
  public:
    /// It is called from inside the MAC, so it must not send.
    class Listener
    {
      public:
        virtual ~Listener() = default;

        virtual void Acknowledged(Mac48Address by) = 0;
        /// A frame has used up its attempts. `content` is its first IP packet, if it had one.
        virtual void Failed(Mac48Address to, const std::optional<Datagram>& content) = 0;
        /// A packet is back from the MAC, which says nothing new about the link.
        virtual void Returned(Mac48Address to, const Datagram& content) = 0;
        virtual bool IsLost(Mac48Address neighbour) const = 0;
    };

    /// Whether the MAC sends each frame straight to its next hop. One in a cell or a mesh does not.
    static bool IsGivenBy(Ptr<compat::Mac> mac);

    MacFeedback(Ptr<compat::Mac> mac, const ffi::Engine& engine, Listener& listener);
    MacFeedback(const MacFeedback&) = delete;
    MacFeedback& operator=(const MacFeedback&) = delete;
    ~MacFeedback();

    /// Whether the MAC can aggregate frames, as from 802.11n on.
    bool Aggregates() const;
    /// Takes the engine's present parameters.
    void Configure(const ffi::Engine& engine);
    /// The radio has received a frame, for whichever node.
    void Overheard(const Packet& frame);
    /// Returns the frames that wait for a neighbour, and those to come for as long as it is lost.
    void Recall(Mac48Address neighbour);
    /// Returns the data that waits for a neighbour now, up to the first frame of another kind.
    void RecallData(Mac48Address neighbour);

  private:
    void Acknowledged(Ptr<const compat::Mpdu> frame);
    void Dropped(WifiMacDropReason reason, Ptr<const compat::Mpdu> frame);
    void Enqueued(Ptr<const compat::Mpdu> frame);
    void FrameUnanswered(uint8_t reason, Ptr<const compat::Mpdu> frame, const WifiTxVector& vector);
    void AggregateUnanswered(uint8_t reason,
                             Ptr<const WifiPsdu> frames,
                             const WifiTxVector& vector);
    void Unanswered(Mac48Address to, uint8_t reason, bool isCountedByMac);
    void ScheduleSweepIf(bool isWanted);
    void Sweep();
    void Withdraw(const ffi::Withdrawal& withdrawal);
    /// `hasFailed` is false for a frame that did not itself use up its attempts.
    void HandBack(const compat::Mpdu& frame, bool hasFailed);

    Ptr<compat::Mac> m_mac;
    Ptr<FrameExchangeManager> m_exchanges;
    Listener& m_listener;
    MacQueues m_queues;
    BlockAckSync m_blockAckSync;
    /// The MAC has not connected its trace sources to the manager, as 802.11p's has not.
    bool m_lacksTraces;
    uint16_t m_controlPort;
    rust::Box<ffi::FeedbackHandle> m_core;
    EventId m_sweep;
    TraceConnections m_connections;
};

} // namespace ns3::manet
