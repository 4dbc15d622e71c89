// Keeps a neighbour's reordering buffer from holding back a flow for seconds.
#pragma once

#include "../releases/compat.h"
#include "trace-connections.h"

#include "ns3/originator-block-ack-agreement.h"

#include <set>

namespace ns3::manet
{

/**
 * If the answer to an ADDBA request is late, ns-3's MAC goes on without the agreement, and starts
 * its window where it then stands. The receiver's starts where the request said. It acknowledges
 * the next 64 frames, but holds them back for frames that will never come, and has no timer to end
 * that. A BlockAckReq tells it where the window is.
 *
 * Up to ns-3.37, an aggregate also crashes a receiver that still waits for the ACK of its answer.
 * There a BlockAckReq follows every agreement, since no data goes out until it is answered.
 */
class BlockAckSync
{
  public:
    explicit BlockAckSync(Ptr<compat::Mac> mac);

  private:
    void AgreementChanged(Time now,
                          Mac48Address receiver,
                          uint8_t tid,
                          OriginatorBlockAckAgreement::State state);

    Ptr<compat::Mac> m_mac;
    /// The agreements whose request went unanswered for too long, by receiver and TID.
    std::set<std::pair<Mac48Address, uint8_t>> m_late;
    TraceConnections m_connections;
};

} // namespace ns3::manet
