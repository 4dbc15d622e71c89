// The interface queue: one limit for all packets, routing packets first, then data with priority.
#pragma once

#include "broadcast-frame.h"
#include "dsr-fields.h"
#include "reporter.h"

#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/manet-link-parts.h"
#include "ns3/queue-disc.h"
#include "ns3/queue.h"
#include "ns3/udp-l4-protocol.h"
#include "ns3/wifi-mac-queue.h"

#include <algorithm>
#include <array>
#include <limits>
#include <optional>
#include <utility>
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

    bool EnqueueFirst(Ptr<QueueDiscItem> item)
    {
        return DoEnqueue(GetContainer().begin(), item);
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
        AddInternalQueue(m_priority);
        AddInternalQueue(m_ordinary);
    }

    uint32_t Length() const
    {
        return m_length;
    }

    uint32_t Occupancy() const
    {
        return GetNPackets() + m_macQueue->GetNPackets();
    }

    // The queued packets that this node has made, routing messages aside.
    uint32_t CountOwn() const
    {
        return Count(/*own=*/true);
    }

    // Those of other nodes, with the ones that routing holds.
    uint32_t CountRelayed() const
    {
        return Count(/*own=*/false) + m_reporter.run->held_for_others(m_reporter.node);
    }

    // From now on it keeps a copy of the MAC's packet, so that it can put it back.
    void AllowRefusals()
    {
        m_keepsCopy = true;
    }

    // Where the MAC's frame is bound, if it holds application data.
    std::optional<Ipv4Address> DestinationOfFrame() const
    {
        const bool hasData = m_inMac && FindPayload(*m_inMac->GetPacket());
        return hasData ? std::optional(HeaderOf(*m_inMac).GetDestination()) : std::nullopt;
    }

    // The MAC has let go of its frame. It heads the queue again, and blocks it until Resume.
    void PutBack()
    {
        m_reporter.run->frame_refused(m_reporter.node);
        m_refuser = m_inMac->GetAddress();
        Enqueue(m_inMac);
    }

    void Resume()
    {
        m_refuser = Address();
        Run();
    }

    // A closed queue loses what it holds and accepts nothing.
    void SetOpen(bool open)
    {
        m_open = open;
        while (!open && !m_routing->IsEmpty())
        {
            m_routing->Remove();
        }
        for (Band* band : DataBands())
        {
            while (!open && !band->IsEmpty())
            {
                ReportDrop(*band->Remove());
            }
        }
    }

    std::vector<Ptr<QueueDiscItem>> Recall(const Address& neighbour, bool withRouting) override
    {
        std::vector<Ptr<QueueDiscItem>> items;
        if (withRouting)
        {
            m_routing->RemoveAllFor(neighbour, items);
        }
        for (Band* band : DataBands())
        {
            band->RemoveAllFor(neighbour, items);
        }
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
        for (Band* band : DataBands())
        {
            for (const auto& item : band->GetContainer())
            {
                m_reporter.Remains(*item->GetPacket());
                if (const auto id = FindBroadcast(*item))
                {
                    m_reporter.run->broadcast_remains(*id);
                }
            }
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
        const Ptr<Band> band = BandOf(*item, payload.has_value());
        if (IsFull())
        {
            MakeRoomFor(band);
        }
        if (!m_open || IsFull())
        {
            ReportDrop(*item);
            DropBeforeEnqueue(item, "Queue full or closed");
            return false;
        }
        if (item == m_inMac)
        {
            return band->EnqueueFirst(std::exchange(m_inMac, nullptr));
        }
        return band->Enqueue(item);
    }

    Ptr<QueueDiscItem> DoDequeue() override
    {
        if (Ptr<QueueDiscItem> item = m_routing->Dequeue())
        {
            ReportControl(*item);
            m_inMac = nullptr;
            return item;
        }
        Ptr<QueueDiscItem> item = DequeueData();
        if (!item)
        {
            return nullptr;
        }
        if (m_keepsCopy)
        {
            // The item itself gains headers on its way down.
            m_inMac = Create<Ipv4QueueDiscItem>(item->GetPacket()->Copy(),
                                                item->GetAddress(),
                                                item->GetProtocol(),
                                                HeaderOf(*item));
        }
        if (const auto payload = FindPayload(*item->GetPacket()))
        {
            m_reporter.run->frame_started(payload->id, m_reporter.node, payload->bytes);
        }
        else if (const auto id = FindBroadcast(*item))
        {
            m_reporter.run->broadcast_started(*id, m_reporter.node);
        }
        else
        {
            m_reporter.run->bare_frame_started(m_reporter.node);
        }
        return item;
    }

    // In the order in which they are served.
    std::array<Band*, 2> DataBands() const
    {
        return {PeekPointer(m_priority), PeekPointer(m_ordinary)};
    }

    Ptr<Band> BandOf(const QueueDiscItem& item, bool hasPayload) const
    {
        constexpr uint8_t LOW_DELAY = 0x10; // RFC 1349
        if (!hasPayload && !FindBroadcast(item) && IsRouting(item))
        {
            return m_routing;
        }
        return (HeaderOf(item).GetTos() & LOW_DELAY) != 0 ? m_priority : m_ordinary;
    }

    // The newest packet of the last band gives way to one of an earlier band.
    void MakeRoomFor(const Ptr<Band>& band)
    {
        if (band != m_ordinary && !m_ordinary->IsEmpty())
        {
            ReportDrop(*m_ordinary->RemoveNewest());
        }
        else if (band == m_routing && !m_priority->IsEmpty())
        {
            ReportDrop(*m_priority->RemoveNewest());
        }
    }

    // A packet that the next hop has refused blocks those behind it in its band.
    Ptr<QueueDiscItem> DequeueData()
    {
        for (Band* band : DataBands())
        {
            if (!band->IsEmpty() && !(m_keepsCopy && band->Peek()->GetAddress() == m_refuser))
            {
                return band->Dequeue();
            }
        }
        return nullptr;
    }

    bool CheckConfig() override
    {
        return true;
    }

    void InitializeParams() override
    {
    }

    uint32_t Count(bool own) const
    {
        const Ipv4Address self = AddressOf(m_reporter.node);
        const auto counts = [own, self](const Ptr<QueueDiscItem>& item) {
            return (HeaderOf(*item).GetSource() == self) == own;
        };
        uint32_t count = m_inMac && !m_macQueue->IsEmpty() && counts(m_inMac) ? 1 : 0;
        for (Band* band : DataBands())
        {
            const auto& waiting = band->GetContainer();
            count += std::count_if(waiting.begin(), waiting.end(), counts);
        }
        return count;
    }

    bool IsFull() const
    {
        return Occupancy() >= m_length;
    }

    // The applications mark all their datagrams, so any other one is a routing protocol's.
    static bool IsRouting(const QueueDiscItem& unmarked)
    {
        const uint8_t protocol = HeaderOf(unmarked).GetProtocol();
        return protocol == UdpL4Protocol::PROT_NUMBER ||
               (protocol == DSR_PROTOCOL && DsrFields(*unmarked.GetPacket()).IsControl());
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
        else if (const auto id = FindBroadcast(item))
        {
            m_reporter.run->broadcast_dropped(*id, m_reporter.node, NowNs());
        }
    }

    void ReportControl(const QueueDiscItem& item) const
    {
        // Only a first fragment says what it is.
        std::vector<uint8_t> datagram(
            HeaderOf(item).GetFragmentOffset() == 0 ? item.GetPacket()->GetSize() : 0);
        item.GetPacket()->CopyData(datagram.data(), datagram.size());
        const bool isBroadcast = Mac48Address::ConvertFrom(item.GetAddress()).IsBroadcast();
        const rust::Slice<const uint8_t> bytes(datagram.data(), datagram.size());
        if (HeaderOf(item).GetProtocol() == DSR_PROTOCOL)
        {
            m_reporter.run->dsr_control_sent(m_reporter.node, item.GetSize(), isBroadcast, bytes);
            return;
        }
        m_reporter.run->control_sent(m_reporter.node, item.GetSize(), isBroadcast, bytes);
    }

    Reporter m_reporter;
    Ptr<WifiMacQueue> m_macQueue;
    uint32_t m_length;
    Ptr<Band> m_routing = CreateObject<Band>();
    Ptr<Band> m_priority = CreateObject<Band>();
    Ptr<Band> m_ordinary = CreateObject<Band>();
    bool m_open = true;
    bool m_keepsCopy = false;
    Ptr<QueueDiscItem> m_inMac;
    Address m_refuser;
};

} // namespace ns3::lab
