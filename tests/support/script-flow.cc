#include "script-flow.h"

#include "addresses.h"
#include "sink.h"

#include "ns3/boolean.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-header.h"
#include "ns3/ipv4-raw-socket-factory.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/udp-header.h"
#include "ns3/udp-l4-protocol.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

#include <cstring>

using namespace ns3;

namespace tests
{

RunningFlow::RunningFlow(const ScriptFlow& flow, uint16_t port, double stop)
    : m_flow(flow),
      m_port(port)
{
    for (uint32_t node = 0; node < NodeList::GetNNodes(); ++node)
    {
        Listen(NodeList::GetNode(node));
    }
    const double start = flow.start;
    Simulator::ScheduleWithContext(flow.from, Seconds(start), &RunningFlow::Open, this);
    for (int tick = 0; start + tick * flow.interval < stop; ++tick)
    {
        for (int packet = 0; packet < flow.burst; ++packet)
        {
            const Time when = Seconds(start + tick * flow.interval);
            Simulator::ScheduleWithContext(flow.from, when, &RunningFlow::Send, this);
        }
    }
}

FlowResult
RunningFlow::GetResult() const
{
    return m_result;
}

void
RunningFlow::Listen(Ptr<Node> node)
{
    const bool isTcp = m_flow.sender == Sender::Tcp;
    const auto socket =
        Socket::CreateSocket(node,
                             isTcp ? TcpSocketFactory::GetTypeId() : UdpSocketFactory::GetTypeId());
    socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), m_port));
    const auto read = MakeCallback(&RunningFlow::Read, this);
    socket->SetRecvCallback(read);
    if (isTcp)
    {
        socket->Listen();
        socket->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                  Sink([read](Ptr<Socket> accepted, const Address&) {
                                      accepted->SetRecvCallback(read);
                                  }));
    }
}

void
RunningFlow::Read(Ptr<Socket> socket)
{
    const uint32_t node = socket->GetNode()->GetId();
    while (socket->GetRxAvailable() >= m_flow.size)
    {
        uint32_t number = 0;
        std::memcpy(&number, BytesOf(*socket->Recv(m_flow.size, 0)).data(), sizeof(number));
        if (!m_arrived.emplace(node, number).second)
        {
            ++m_result.repeated;
            continue;
        }
        ++(static_cast<int>(node) == m_flow.to ? m_result.delivered : m_result.elsewhere);
        const double delay = Simulator::Now().GetSeconds() - m_sentAt.at(number);
        m_result.longestDelay = std::max(m_result.longestDelay, delay);
    }
}

Ipv4Address
RunningFlow::GetDestination() const
{
    if (m_flow.sender == Sender::LimitedBroadcast)
    {
        return Ipv4Address::GetBroadcast();
    }
    return m_flow.sender == Sender::SubnetBroadcast
               ? IpOf(m_flow.from)->GetAddress(1, 0).GetBroadcast()
               : IpOf(m_flow.to)->GetAddress(1, 0).GetLocal();
}

void
RunningFlow::Open()
{
    const Ptr<Node> node = NodeList::GetNode(m_flow.from);
    if (m_flow.sender == Sender::Raw)
    {
        m_socket = Socket::CreateSocket(node, Ipv4RawSocketFactory::GetTypeId());
        m_socket->SetAttribute("IpHeaderInclude", BooleanValue(true));
        return;
    }
    const bool isTcp = m_flow.sender == Sender::Tcp;
    m_socket =
        Socket::CreateSocket(node,
                             isTcp ? TcpSocketFactory::GetTypeId() : UdpSocketFactory::GetTypeId());
    m_socket->SetAllowBroadcast(!isTcp);
    m_socket->SetAttributeFailSafe("SndBufSize", UintegerValue(1U << 24));
    const Ipv4Address own = IpOf(m_flow.from)->GetAddress(1, 0).GetLocal();
    const bool isBound = m_flow.sender == Sender::UdpBoundToAddress;
    m_socket->Bind(InetSocketAddress(isBound ? own : Ipv4Address::GetAny(), 0));
    if (m_flow.sender == Sender::UdpBoundToDevice)
    {
        m_socket->BindToNetDevice(IpOf(m_flow.from)->GetNetDevice(1));
    }
    if (isTcp || m_flow.sender == Sender::UdpConnected)
    {
        m_socket->Connect(InetSocketAddress(GetDestination(), m_port));
    }
}

void
RunningFlow::Send()
{
    const uint32_t number = m_result.sent++;
    m_sentAt.push_back(Simulator::Now().GetSeconds());
    Bytes bytes(m_flow.size);
    std::memcpy(bytes.data(), &number, sizeof(number));
    const auto packet = Create<Packet>(bytes.data(), bytes.size());
    if (m_flow.sender == Sender::Raw)
    {
        UdpHeader udp;
        udp.SetDestinationPort(m_port);
        packet->AddHeader(udp);
        Ipv4Header ip;
        ip.SetSource(IpOf(m_flow.from)->GetAddress(1, 0).GetLocal());
        ip.SetDestination(GetDestination());
        ip.SetProtocol(UdpL4Protocol::PROT_NUMBER);
        ip.SetTtl(64);
        ip.SetPayloadSize(packet->GetSize());
        packet->AddHeader(ip);
    }
    else if (m_flow.sender != Sender::Tcp && m_flow.tos != 0)
    {
        // Before ns-3.42, SendTo ignores the socket's own type of service.
        SocketIpTosTag tag;
        tag.SetTos(m_flow.tos);
        packet->AddPacketTag(tag);
    }
    if (m_flow.sender == Sender::Tcp || m_flow.sender == Sender::UdpConnected)
    {
        m_socket->Send(packet);
        return;
    }
    m_socket->SendTo(packet, 0, InetSocketAddress(GetDestination(), m_port));
}

} // namespace tests
