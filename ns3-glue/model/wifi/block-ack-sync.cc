#include "block-ack-sync.h"

namespace ns3::manet
{

BlockAckSync::BlockAckSync(Ptr<compat::Mac> mac)
    : m_mac(mac)
{
    for (const AcIndex category : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        if (mac->GetQosSupported())
        {
            m_connections.Add(mac->GetQosTxop(category)->GetBaManager(),
                              "AgreementState",
                              MakeCallback(&BlockAckSync::AgreementChanged, this));
        }
    }
}

void
BlockAckSync::AgreementChanged(Time /*now*/, // NOLINT(performance-unnecessary-value-param)
                               Mac48Address receiver,
                               uint8_t tid,
                               OriginatorBlockAckAgreement::State state)
{
    if (state == OriginatorBlockAckAgreement::NO_REPLY)
    {
        m_late.emplace(receiver, tid);
    }
    else if (state == OriginatorBlockAckAgreement::ESTABLISHED &&
             (m_late.erase({receiver, tid}) != 0 || compat::RECEIVER_AGREES_LAST))
    {
        compat::SendBlockAckRequestBeforeData(*m_mac->GetQosTxop(tid), receiver, tid);
    }
}

} // namespace ns3::manet
