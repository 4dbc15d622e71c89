// The interface queue: one limit for all packets, routing packets first.
#pragma once

#include "reporter.h"

#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/manet-recallable-queue.h"
#include "ns3/queue-disc.h"
#include "ns3/queue.h"
#include "ns3/udp-l4-protocol.h"
#include "ns3/wifi-mac-queue.h"

#include <limits>
#include <vector>

namespace ns3::lab
{

// A FIFO that can also give up packets from elsewhere than its head. LinkQueue enforces the limit.
class Band : public Queue<QueueDiscItem>
{
  public:
    Band()
    {
        SetMaxSize(QueueSize(PACKETS, std::numeric_limits<int32_t>::max()));
    }

    bool Enqueue(Ptr<QueueDiscItem> item) override
    {
        return DoEnqueue(GetContainer().end(), item);
    }

    Ptr<QueueDiscItem> Dequeue() override
    {
        return DoDequeue(GetContainer().begin());
    }

    Ptr<QueueDiscItem> Remove() override
    {
        return DoRemove(GetContainer().begin());
    }

    Ptr<const QueueDiscItem> Peek() const override
    {
        return DoPeek(GetContainer().begin());
    }

    Ptr<QueueDiscItem> RemoveNewest()
    {
        return DoRemove(std::prev(GetContainer().end()));
    }

    void RemoveAllFor(const Address& neighbour, std::vector<Ptr<QueueDiscItem>>& removed)
    {
        for (auto next = GetContainer().begin(); next != GetContainer().end();)
        {
            if (const auto item = next++; (*item)->GetAddress() == neighbour)
            {
                removed.push_back(DoRemove(item));
            }
        }
    }

    using Queue<QueueDiscItem>::GetContainer;
};

// The MAC's own queue holds just the frame being sent, so that a routing packet waits for one
// frame at most. The rest of the queue length is here.
class LinkQueue : public QueueDisc, public manet::RecallableQueue
{
  public:
    LinkQueue(Reporter reporter, Ptr<WifiMacQueue> macQueue, uint32_t length)
        : QueueDisc(QueueDiscSizePolicy::MULTIPLE_QUEUES, PACKETS),
          m_reporter(reporter),
          m_macQueue(macQueue),
          m_length(length)
    {
        m_macQueue->SetMaxSize(QueueSize(PACKETS, 1));
        SetMaxSize(QueueSize(PACKETS, length - 1));
        AddInternalQueue(m_routing);
        AddInternalQueue(m_data);
    }

    uint32_t Length() const
    {
        return m_length;
    }

    uint32_t Occupancy() const
    {
        return GetNPackets() + m_macQueue->GetNPackets();
    }

    // A closed queue loses what it holds and accepts nothing.
    void SetOpen(bool open)
    {
        m_open = open;
        while (!open && !m_routing->IsEmpty())
        {
            m_routing->Remove();
        }
        while (!open && !m_data->IsEmpty())
        {
            ReportDrop(*m_data->Remove());
        }
    }

    std::vector<Ptr<QueueDiscItem>> Recall(const Address& neighbour) override
    {
        std::vector<Ptr<QueueDiscItem>> items;
        m_routing->RemoveAllFor(neighbour, items);
        m_data->RemoveAllFor(neighbour, items);
        for (const Ptr<QueueDiscItem>& item : items)
        {
            if (const auto payload = FindPayload(*item->GetPacket()))
            {
                m_reporter.run->queue_recalled(payload->id, m_reporter.node);
            }
        }
        return items;
    }

    void ReportRemains() const
    {
        for (const auto& item : m_data->GetContainer())
        {
            m_reporter.Remains(*item->GetPacket());
        }
        if (!m_macQueue->IsEmpty())
        {
            m_reporter.run->frame_remains(m_reporter.node);
        }
    }

  private:
    bool DoEnqueue(Ptr<QueueDiscItem> item) override
    {
        const auto payload = FindPayload(*item->GetPacket());
        if (payload)
        {
            m_reporter.run->queued(payload->id, m_reporter.node);
        }
        // The applications mark all their datagrams, so any other one is a routing protocol's.
        const bool routing =
            !payload && HeaderOf(*item).GetProtocol() == UdpL4Protocol::PROT_NUMBER;
        if (routing && IsFull() && !m_data->IsEmpty())
        {
            ReportDrop(*m_data->RemoveNewest());
        }
        if (!m_open || IsFull())
        {
            ReportDrop(*item);
            DropBeforeEnqueue(item, "Queue full or closed");
            return false;
        }
        return (routing ? m_routing : m_data)->Enqueue(item);
    }

    Ptr<QueueDiscItem> DoDequeue() override
    {
        if (Ptr<QueueDiscItem> item = m_routing->Dequeue())
        {
            ReportControl(*item);
            return item;
        }
        Ptr<QueueDiscItem> item = m_data->Dequeue();
        if (const auto payload = item ? FindPayload(*item->GetPacket()) : std::nullopt)
        {
            m_reporter.run->frame_started(payload->id, m_reporter.node);
        }
        return item;
    }

    bool CheckConfig() override
    {
        return true;
    }

    void InitializeParams() override
    {
    }

    bool IsFull() const
    {
        return Occupancy() >= m_length;
    }

    static const Ipv4Header& HeaderOf(const QueueDiscItem& item)
    {
        return dynamic_cast<const Ipv4QueueDiscItem&>(item).GetHeader();
    }

    void ReportDrop(const QueueDiscItem& item) const
    {
        if (const auto payload = FindPayload(*item.GetPacket()))
        {
            m_reporter.run->queue_dropped(payload->id, m_reporter.node);
        }
    }

    void ReportControl(const QueueDiscItem& item) const
    {
        // Only a first fragment says what it is.
        std::vector<uint8_t> datagram(
            HeaderOf(item).GetFragmentOffset() == 0 ? item.GetPacket()->GetSize() : 0);
        item.GetPacket()->CopyData(datagram.data(), datagram.size());
        m_reporter.run->control_sent(NowNs(),
                                     item.GetSize(),
                                     Mac48Address::ConvertFrom(item.GetAddress()).IsBroadcast(),
                                     {datagram.data(), datagram.size()});
    }

    Reporter m_reporter;
    Ptr<WifiMacQueue> m_macQueue;
    uint32_t m_length;
    Ptr<Band> m_routing = CreateObject<Band>();
    Ptr<Band> m_data = CreateObject<Band>();
    bool m_open = true;
};

} // namespace ns3::lab
