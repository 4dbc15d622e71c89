#include "traffic.h"

#include "addresses.h"
#include "sink.h"

#include "ns3/icmpv4.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-raw-socket-factory.h"
#include "ns3/ipv4.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

#include <algorithm>

using namespace ns3;

namespace tests
{
namespace
{

constexpr uint16_t FIRST_PORT = 40000;
uint16_t g_nextPort = FIRST_PORT;

// A new record, which lasts until the simulation is destroyed.
template <typename Record>
Record&
NewRecord()
{
    auto* record = new Record;
    Simulator::ScheduleDestroy([record] {
        delete record;
        g_nextPort = FIRST_PORT;
    });
    return *record;
}

template <typename Factory>
Ptr<Socket>
OpenSocket(int node)
{
    return Socket::CreateSocket(NodeList::GetNode(node), Factory::GetTypeId());
}

void
Repeat(int node, int count, double interval, const std::function<void()>& action)
{
    for (int index = 0; index < count; ++index)
    {
        Simulator::ScheduleWithContext(node, Seconds(index * interval), [action] { action(); });
    }
}

// No shift by a fragment or a segment maps this pattern onto itself.
Bytes
Pattern(uint32_t start, uint32_t size)
{
    Bytes bytes(size);
    for (uint32_t index = 0; index < size; ++index)
    {
        bytes[index] = (start + index) % 251;
    }
    return bytes;
}

Bytes
NumberedPayload(int number, uint32_t size)
{
    Bytes bytes = Pattern(number, size);
    if (size >= 2)
    {
        bytes[0] = number >> 8;
        bytes[1] = number & 0xff;
    }
    return bytes;
}

Ptr<Packet>
PacketOf(const Bytes& bytes)
{
    return bytes.empty() ? Create<Packet>() : Create<Packet>(bytes.data(), bytes.size());
}

void
Listen(int node, uint16_t port, uint32_t size, Flow& flow)
{
    const auto socket = OpenSocket<UdpSocketFactory>(node);
    socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), port));
    socket->SetRecvCallback(Sink([node, size, &flow](Ptr<Socket> ready) {
        const Bytes bytes = BytesOf(*ready->Recv());
        const int number = bytes.size() >= 2 ? bytes[0] << 8 | bytes[1] : 0;
        flow.damaged += bytes == NumberedPayload(number, size) ? 0 : 1;
        flow.arrivals.push_back({Simulator::Now().GetSeconds(), node, number});
    }));
}

Ptr<Socket>
OpenSender(const Udp& udp, Flow& flow)
{
    const auto socket = OpenSocket<UdpSocketFactory>(udp.from);
    const bool isBound = !udp.sourceAddress.empty();
    socket->Bind(InetSocketAddress(isBound ? udp.sourceAddress.c_str() : "0.0.0.0", 0));
    socket->SetAllowBroadcast(true);
    if (udp.ttl)
    {
        socket->SetIpTtl(*udp.ttl);
    }
    if (udp.device)
    {
        socket->BindToNetDevice(IpOf(udp.from)->GetNetDevice(*udp.device));
    }
    const auto noteError = [&flow](Ipv4Address, uint8_t, uint8_t type, uint8_t code, uint32_t) {
        flow.icmpErrors.emplace_back(type, code);
        if (flow.onIcmpError)
        {
            flow.onIcmpError();
        }
    };
    socket->SetAttribute("IcmpCallback", CallbackValue(Sink(noteError)));
    return socket;
}

} // namespace

std::string
Flow::Faults(int node) const
{
    std::vector<int> times(sent);
    for (const Arrival& arrival : arrivals)
    {
        times.at(arrival.number) += node == ANY || arrival.node == node ? 1 : 0;
    }
    std::string faults = sent == 0 ? " nothing sent" : "";
    faults += refused > 0 ? " " + std::to_string(refused) + " refused" : "";
    faults += damaged > 0 ? " " + std::to_string(damaged) + " damaged" : "";
    for (int number = 0; number < sent; ++number)
    {
        if (times[number] != 1)
        {
            faults += (times[number] == 0 ? " lost:" : " repeated:") + std::to_string(number);
        }
    }
    return faults.empty() ? NONE : faults;
}

int
Flow::CountArrivals(int node) const
{
    const auto isThere = [node](const Arrival& it) { return node == ANY || it.node == node; };
    return static_cast<int>(std::count_if(arrivals.begin(), arrivals.end(), isThere));
}

bool
Flow::IsInOrder() const
{
    const auto precedes = [](const Arrival& a, const Arrival& b) { return a.number < b.number; };
    return std::is_sorted(arrivals.begin(), arrivals.end(), precedes);
}

Flow&
Start(const Udp& udp)
{
    auto& flow = NewRecord<Flow>();
    const uint16_t port = g_nextPort++;
    for (int node = 0; node < static_cast<int>(NodeList::GetNNodes()); ++node)
    {
        if (udp.hasListener && (udp.to == node || udp.to == EVERYONE))
        {
            Listen(node, port, udp.size, flow);
        }
    }
    const InetSocketAddress to(udp.address.empty() ? FirstAddressOf(udp.to)
                                                   : Ipv4Address(udp.address.c_str()),
                               port);
    flow.sendNow = [socket = OpenSender(udp, flow), to, size = udp.size, tos = udp.tos, &flow] {
        const auto packet = PacketOf(NumberedPayload(flow.sent++, size));
        // Before ns-3.42, SendTo ignores the socket's own type of service.
        SocketIpTosTag tag;
        tag.SetTos(tos);
        packet->AddPacketTag(tag);
        flow.refused += socket->SendTo(packet, 0, to) < 0 ? 1 : 0;
    };
    Repeat(udp.from, udp.count, udp.interval, [&flow] { flow.sendNow(); });
    return flow;
}

const Transfer&
StartTcp(int from, int to, uint32_t bytes)
{
    auto& transfer = NewRecord<Transfer>();
    const uint16_t port = g_nextPort++;
    const auto read = Sink([&transfer](Ptr<Socket> socket) {
        while (socket->GetRxAvailable() > 0)
        {
            const Bytes part = BytesOf(*socket->Recv());
            transfer.isIntact &= part == Pattern(transfer.received, part.size());
            transfer.received += part.size();
        }
    });
    const auto server = OpenSocket<TcpSocketFactory>(to);
    server->Bind(InetSocketAddress(Ipv4Address::GetAny(), port));
    server->Listen();
    server->SetAcceptCallback(
        MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
        Sink([read](Ptr<Socket> accepted, const Address&) { accepted->SetRecvCallback(read); }));

    const auto client = OpenSocket<TcpSocketFactory>(from);
    client->SetAttribute("SndBufSize", UintegerValue(bytes));
    Repeat(from, 1, 0, [=] {
        client->Bind();
        client->Connect(InetSocketAddress(FirstAddressOf(to), port));
        client->Send(PacketOf(Pattern(0, bytes)));
    });
    return transfer;
}

const Flow&
StartPing(int from, int to, int count)
{
    auto& flow = NewRecord<Flow>();
    const auto socket = OpenSocket<Ipv4RawSocketFactory>(from);
    socket->SetAttribute("Protocol", UintegerValue(1));
    socket->SetRecvCallback(Sink([from, &flow](Ptr<Socket> ready) {
        const Ptr<Packet> packet = ready->Recv();
        Ipv4Header ip;
        Icmpv4Header icmp;
        Icmpv4Echo echo;
        packet->RemoveHeader(ip);
        packet->RemoveHeader(icmp);
        if (icmp.GetType() == Icmpv4Header::ICMPV4_ECHO_REPLY)
        {
            packet->RemoveHeader(echo);
            flow.arrivals.push_back(
                {Simulator::Now().GetSeconds(), from, echo.GetSequenceNumber()});
        }
    }));
    Repeat(from, count, 0.25, [socket, to, &flow] {
        Icmpv4Echo echo;
        echo.SetSequenceNumber(flow.sent++);
        echo.SetData(PacketOf(Pattern(0, 56)));
        Icmpv4Header icmp;
        icmp.SetType(Icmpv4Header::ICMPV4_ECHO);
        icmp.SetCode(0);
        icmp.EnableChecksum();
        const auto packet = Create<Packet>();
        packet->AddHeader(echo);
        packet->AddHeader(icmp);
        flow.refused +=
            socket->SendTo(packet, 0, InetSocketAddress(FirstAddressOf(to))) < 0 ? 1 : 0;
    });
    return flow;
}

void
SendControl(int from, int to, const Bytes& message, uint8_t ttl)
{
    Repeat(from, 1, 0, [=] {
        const auto socket = OpenSocket<UdpSocketFactory>(from);
        socket->SetAllowBroadcast(true);
        socket->Bind(InetSocketAddress(FirstAddressOf(from), ROUTING_PORT));
        const auto packet = PacketOf(message);
        SocketIpTtlTag tag;
        tag.SetTtl(ttl);
        packet->AddPacketTag(tag);
        socket->SendTo(packet, 0, InetSocketAddress(FirstAddressOf(to), ROUTING_PORT));
        socket->Close();
    });
}

} // namespace tests
