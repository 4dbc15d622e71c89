// FTP over TCP and over Semi-TCP.
#pragma once

#include "link-queue.h"
#include "reporter.h"

#include "ns3/inet-socket-address.h"
#include "ns3/node.h"
#include "ns3/rtt-estimator.h"
#include "ns3/tcp-congestion-ops.h"
#include "ns3/tcp-header.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-recovery-ops.h"
#include "ns3/tcp-socket-base.h"
#include "ns3/uinteger.h"

#include <limits>
#include <vector>

namespace ns3::lab
{

// The sending end. It enters each segment in the ledger and falls silent when the flow stops.
//
// As Semi-TCP (Cai, Jiang, Guan and Yu, 2013) it ignores the congestion window and sends while
// its own node has room. With back-pressure below it, a loss says nothing of congestion, so it
// resends only after a timeout, and without backing off.
class TransferSocket : public TcpSocketBase
{
  public:
    TransferSocket(const TransferPlan* plan,
                   const BackPressurePlan* backPressure,
                   Run* run,
                   Ptr<const LinkQueue> queue)
        : m_plan(*plan),
          m_backPressure(*backPressure),
          m_run(*run),
          m_queue(queue)
    {
        m_txTrace.ConnectWithoutContext(MakeCallback(&TransferSocket::Sent, this));
    }

    // Construction sets the attributes, so this has to follow it.
    void SetUp()
    {
        constexpr uint32_t MORE_THAN_EVER_COME = 50'000;
        if (HasBackPressure())
        {
            SetRetxThresh(MORE_THAN_EVER_COME);
        }
    }

  private:
    // In older releases, Connect resets the type of service just before it sends the SYN.
    void SendEmptyPacket(uint8_t flags) override
    {
        SetIpTos(m_plan.type_of_service);
        TcpSocketBase::SendEmptyPacket(flags);
    }

    void Sent(Ptr<const Packet> segment, const TcpHeader& header, Ptr<const TcpSocketBase> /*self*/)
    {
        if (segment->GetSize() > 0)
        {
            const bool again = header.GetSequenceNumber() < m_tcb->m_highTxMark.Get();
            MarkPayload(*segment,
                        m_run.offer_segment(m_plan.flow, segment->GetSize(), again, NowNs()));
        }
    }

    bool HasBackPressure() const
    {
        return m_plan.semi_tcp && m_backPressure.is_on;
    }

    uint32_t Window() const override
    {
        return m_plan.semi_tcp ? m_rWnd.Get() : TcpSocketBase::Window();
    }

    uint32_t AvailableWindow() const override
    {
        if (NowNs() >= m_plan.stop_ns)
        {
            return 0;
        }
        // A timeout sends one segment whatever the queue holds, as TCP's does.
        const bool open = !m_plan.semi_tcp || (m_timingOut ? BytesInFlight() == 0 : HasRoom());
        return open ? TcpSocketBase::AvailableWindow() : 0;
    }

    void ReTxTimeout() override
    {
        if (HasBackPressure())
        {
            m_rto = m_rto.Get() / 2; // TCP is about to double it.
        }
        m_timingOut = true;
        TcpSocketBase::ReTxTimeout();
        m_timingOut = false;
    }

    // Without back-pressure the source fills a third of the queue. At a half it would by itself
    // keep congestion-aodv from ever seeing relief. What routing holds of this flow counts as
    // queued.
    bool HasRoom() const
    {
        const uint32_t held = m_run.held_at_source(m_plan.flow);
        const bool room = HasBackPressure()
                              ? m_queue->CountOwn() + held < m_backPressure.own_threshold
                              : 3 * (m_queue->Occupancy() + held) < m_queue->Length();
        if (!room && m_retry.IsExpired())
        {
            m_retry = Simulator::Schedule(NanoSeconds(m_plan.segment_airtime_ns), m_sendMore);
        }
        return room;
    }

    const TransferPlan& m_plan;
    const BackPressurePlan& m_backPressure;
    Run& m_run;
    Ptr<const LinkQueue> m_queue;
    std::function<void()> m_sendMore = [this] { SendPendingData(m_connected); };
    mutable EventId m_retry;
    bool m_timingOut = false;
};

// Both applications of one flow. A connection that fails is opened again.
class Transfer
{
  public:
    Transfer(const TransferPlan& plan,
             const BackPressurePlan& backPressure,
             Run& run,
             Ptr<Node> source,
             Ptr<const LinkQueue> queue,
             Ptr<Node> sink)
        : m_plan(plan),
          m_backPressure(backPressure),
          m_run(run),
          m_source(source),
          m_queue(queue),
          m_listener(sink->GetObject<TcpL4Protocol>()->CreateSocket()),
          m_segmentsLeft(plan.max_segments)
    {
        Configure(*m_listener);
        m_listener->Bind(InetSocketAddress(Ipv4Address::GetAny(), Port()));
        m_listener->SetIpTos(m_plan.type_of_service); // The sockets that it accepts inherit this.
        m_listener->Listen();
        m_listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                      MakeCallback(&Transfer::Accept, this));
        Simulator::ScheduleWithContext(plan.source,
                                       NanoSeconds(plan.start_ns),
                                       &Transfer::Connect,
                                       this);
    }

  private:
    uint16_t Port() const
    {
        constexpr uint16_t FIRST_PORT = 10000;
        return FIRST_PORT + m_plan.flow;
    }

    void Configure(Socket& socket) const
    {
        const uint64_t window = uint64_t{m_plan.window} * m_plan.segment_size;
        socket.SetAttribute("SegmentSize", UintegerValue(m_plan.segment_size));
        // The send buffer caps the window; ns-3's sender mishandles a full receive window.
        socket.SetAttribute("SndBufSize", UintegerValue(window));
        socket.SetAttribute("RcvBufSize", UintegerValue(2 * window + m_plan.segment_size));
        socket.SetAttribute("DataRetries", UintegerValue(std::numeric_limits<int32_t>::max()));
    }

    void Connect()
    {
        if (NowNs() >= m_plan.stop_ns)
        {
            return;
        }
        const auto socket = CreateObject<TransferSocket>(&m_plan, &m_backPressure, &m_run, m_queue);
        socket->SetUp();
        socket->SetNode(m_source);
        socket->SetTcp(m_source->GetObject<TcpL4Protocol>());
        socket->SetRtt(CreateObject<RttMeanDeviation>());
        socket->SetCongestionControlAlgorithm(CreateObject<TcpNewReno>());
        socket->SetRecoveryAlgorithm(CreateObject<TcpClassicRecovery>());
        Configure(*socket);
        socket->SetSendCallback(MakeCallback(&Transfer::Write, this));
        socket->SetConnectCallback(MakeNullCallback<void, Ptr<Socket>>(),
                                   MakeCallback(&Transfer::Reconnect, this));
        socket->SetCloseCallbacks(MakeNullCallback<void, Ptr<Socket>>(),
                                  MakeCallback(&Transfer::Reconnect, this));
        m_sockets.emplace_back(socket);
        // A proactive protocol refuses the call while it has no route.
        if (socket->Connect(InetSocketAddress(AddressOf(m_plan.destination), Port())) != 0)
        {
            Reconnect(socket);
        }
    }

    void Reconnect(Ptr<Socket> failed)
    {
        if (failed == m_sockets.back() && m_reconnect.IsExpired())
        {
            m_reconnect = Simulator::Schedule(Seconds(1), &Transfer::Connect, this);
        }
    }

    void Write(Ptr<Socket> socket, uint32_t /*free*/)
    {
        while (m_segmentsLeft > 0 && socket->GetTxAvailable() >= m_plan.segment_size &&
               socket->Send(Create<Packet>(m_plan.segment_size)) >= 0)
        {
            --m_segmentsLeft;
        }
    }

    void Accept(Ptr<Socket> socket, const Address& /*peer*/)
    {
        socket->SetRecvCallback(MakeCallback(&Transfer::Read, this));
    }

    void Read(Ptr<Socket> socket)
    {
        for (auto data = socket->Recv(); data && data->GetSize() > 0; data = socket->Recv())
        {
            m_run.stream_read(m_plan.flow, data->GetSize(), NowNs());
        }
    }

    const TransferPlan& m_plan;
    const BackPressurePlan& m_backPressure;
    Run& m_run;
    Ptr<Node> m_source;
    Ptr<const LinkQueue> m_queue;
    Ptr<Socket> m_listener;
    std::vector<Ptr<Socket>> m_sockets; // Failed ones may still have timers.
    uint64_t m_segmentsLeft;
    EventId m_reconnect;
};

} // namespace ns3::lab
