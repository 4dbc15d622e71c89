#ifndef MANET_ATTACKER_H
#define MANET_ATTACKER_H

#include "ns3/ipv4-header.h"
#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/packet.h"
#include "ns3/random-variable-stream.h"
#include "ns3/traced-callback.h"

#include <string>

namespace ns3::manet
{

class AttackWrapper;

/**
 * Makes a node misbehave, whichever routing protocol it runs. ManetAttackHelper installs it.
 *
 * Its attributes are "Kind", "Start", "Stop", "Increment", "DropShare" and "RequestsPerSecond".
 * They are read once, when the simulation starts or, if that is later, right after the
 * installation.
 */
class Attacker : public Object
{
  public:
    /// "Drop": the node has discarded a data packet that it should have relayed.
    using DropCallback = void (*)(const Ipv4Header& header, Ptr<const Packet> payload);

    static TypeId GetTypeId();

    /// Fixes the random stream, before the simulation starts. Returns 1, the number of streams.
    int64_t AssignStreams(int64_t stream);

  protected:
    void NotifyNewAggregate() override;

  private:
    friend class AttackWrapper;

    static void WrapRouting(Ptr<Attacker> attacker);

    std::string m_kind;
    Time m_start;
    Time m_stop;
    uint32_t m_increment = 0;
    double m_dropShare = 0;
    double m_requestsPerSecond = 0;
    bool m_isOnNode = false;
    Ptr<UniformRandomVariable> m_random = CreateObject<UniformRandomVariable>();
    TracedCallback<const Ipv4Header&, Ptr<const Packet>> m_drop;
};

} // namespace ns3::manet

#endif
