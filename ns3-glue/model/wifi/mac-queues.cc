#include "mac-queues.h"

#include "ns3/ctrl-headers.h"
#include "ns3/qos-utils.h"

#include <algorithm>

namespace ns3::manet
{

MacQueues::MacQueues(Ptr<compat::Mac> mac)
    : m_exchanges(mac->GetFrameExchangeManager())
{
    if (!mac->GetQosSupported())
    {
        m_categories.push_back({mac->GetTxop(), mac->GetTxopQueue(AC_BE_NQOS), {}});
        return;
    }
    for (const AcIndex index : {AC_VO, AC_VI, AC_BE, AC_BK})
    {
        const WifiAc& tids = wifiAcList.at(index);
        m_categories.push_back({mac->GetQosTxop(index),
                                mac->GetTxopQueue(index),
                                {tids.GetHighTid(), tids.GetLowTid()}});
    }
}

std::vector<Ptr<WifiMacQueue>>
MacQueues::GetAll() const
{
    std::vector<Ptr<WifiMacQueue>> queues;
    queues.reserve(m_categories.size());
    for (const AccessCategory& category : m_categories)
    {
        queues.push_back(category.queue);
    }
    return queues;
}

bool
MacQueues::IsSending() const
{
    return std::any_of(
        m_categories.begin(),
        m_categories.end(),
        [](const AccessCategory& category) { return compat::HoldsChannel(*category.txop); });
}

Ptr<const compat::Mpdu>
MacQueues::Withdraw(Mac48Address neighbour, const Filter& wanted)
{
    for (const AccessCategory& category : m_categories)
    {
        if (const auto frame = FindFirst(category, neighbour); frame && (!wanted || wanted(*frame)))
        {
            compat::Exchanges::GiveUp(*m_exchanges, frame);
            compat::ResetContentionWindow(*category.txop);
            if (frame->GetHeader().IsBlockAckReq())
            {
                // Should the neighbour return, it must still learn that the window has moved.
                CtrlBAckRequestHeader request;
                frame->GetPacket()->PeekHeader(request);
                compat::SendBlockAckRequestBeforeData(*DynamicCast<QosTxop>(category.txop),
                                                      neighbour,
                                                      request.GetTidInfo());
            }
            return frame;
        }
    }
    return nullptr;
}

Ptr<const compat::Mpdu>
MacQueues::FindFirst(const AccessCategory& category, Mac48Address neighbour)
{
    for (const uint8_t tid : category.tids)
    {
        if (const auto frame = compat::FirstQosFrame(*category.queue, neighbour, tid))
        {
            return frame;
        }
    }
    return compat::FirstFrame(*category.queue, neighbour);
}

} // namespace ns3::manet
