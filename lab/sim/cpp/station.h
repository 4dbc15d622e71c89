// One node: its stack, its datagram application and the traces that feed the ledger.
#pragma once

#include "attack.h"
#include "back-pressure.h"
#include "battery.h"
#include "broadcaster.h"
#include "dsr-fields.h"
#include "link-queue.h"
#include "link-watch.h"
#include "radio.h"
#include "routing.h"
#include "track-mobility.h"

#include "ns3/arp-cache.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-phy-state-helper.h"

#include <map>
#include <memory>

namespace ns3::lab
{

// Each consumer of random numbers has a block of streams that depends on nothing else.
enum class Streams : int64_t
{
    Fading,
    Radio,
    Stack,
    Routing,
    Attack,
};

inline int64_t
FirstStream(Streams block, uint32_t node = 0)
{
    constexpr int64_t PER_NODE = 64;
    return (static_cast<int64_t>(block) << 32) + (PER_NODE * node);
}

// Every node's addresses, known to all from the start so that ARP favours no protocol.
struct Directory
{
    // One cache for all nodes: one each would take memory in the square of their number.
    Ptr<ArpCache> arp = CreateObject<ArpCache>();
    std::map<Mac48Address, uint32_t> nodes;

    void Add(uint32_t node, const Address& mac)
    {
        ArpCache::Entry* entry = arp->Add(AddressOf(node));
        entry->SetMacAddress(mac);
        // ns-3's AODV ignores MAC feedback about neighbours whose entries are merely generated.
        entry->MarkPermanent();
        nodes.emplace(Mac48Address::ConvertFrom(mac), node);
    }

    // -1 for a broadcast.
    int64_t NodeWith(Mac48Address mac) const
    {
        const auto found = nodes.find(mac);
        return found == nodes.end() ? -1 : int64_t{found->second};
    }
};

class Station
{
  public:
    Station(const Plan& plan, Reporter reporter, Radios& radios, Directory& directory)
        : m_reporter(reporter),
          m_radios(radios),
          m_directory(directory),
          m_routing(plan.routing, reporter, m_node, FirstStream(Streams::Routing, reporter.node))
    {
        m_node->AggregateObject(CreateObject<TrackMobility>(reporter));
        m_device = radios.InstallOn(m_node, FirstStream(Streams::Radio, reporter.node));
        directory.Add(reporter.node, m_device->GetAddress());
        // Before the stack's own handlers, so that the ledger hears of a frame first.
        WatchLink();
        WatchRadio(plan);
        if (plan.links || plan.observations)
        {
            m_linkWatch.emplace(reporter, m_device, &directory.nodes, plan.observations);
        }
        if (plan.batteries[reporter.node])
        {
            m_battery = CreateObject<Battery>(reporter, [this] { RunEmpty(); });
            m_battery->InstallOn(m_node);
        }
        CreateQueue(plan);
        if (plan.back_pressure.is_on)
        {
            InstallBackPressure(plan.back_pressure); // Before routing looks at the MAC.
        }
        InstallStack(plan);
        InstallAttacker(plan.attack, reporter, m_node, FirstStream(Streams::Attack, reporter.node));
        m_socket = Socket::CreateSocket(m_node, UdpSocketFactory::GetTypeId());
        m_socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), DATA_PORT));
        m_socket->SetRecvCallback(MakeCallback(&Station::Read, this));
        const auto relaysFrom = [this](Mac48Address sender) {
            return m_routing.RelaysBroadcastFrom(m_directory.nodes.at(sender));
        };
        m_broadcaster = std::make_unique<Broadcaster>(reporter, m_device, relaysFrom);
    }

    Ptr<Node> GetNode() const
    {
        return m_node;
    }

    Ptr<WifiNetDevice> GetDevice() const
    {
        return m_device;
    }

    Ptr<const LinkQueue> GetQueue() const
    {
        return m_queue;
    }

    Broadcaster& GetBroadcaster()
    {
        return *m_broadcaster;
    }

    const Routing& GetRouting() const
    {
        return m_routing;
    }

    void ScheduleSend(const Due& due)
    {
        if (due.at_ns >= 0)
        {
            Simulator::ScheduleWithContext(m_reporter.node,
                                           NanoSeconds(due.at_ns - NowNs()),
                                           &Station::Send,
                                           this,
                                           due.flow);
        }
    }

    // IP is not told, so that every protocol meets the same failure: ns-3's own do not recover
    // from an interface that goes down and up.
    void Switch(bool on)
    {
        const bool alive = m_reporter.run->switch_node(m_reporter.node, on, NowNs());
        m_radios.Switch(*m_device->GetPhy(), m_reporter.node, alive);
        m_queue->SetOpen(alive);
        UpdateBattery();
    }

    void ReportRemains()
    {
        m_queue->ReportRemains();
        m_routing.ReportRemains();
        if (m_summingPhy)
        {
            const Airtime& airtime = m_summingPhy->GetAirtime();
            m_reporter.run->radio_worked(m_reporter.node, /*sending=*/true, airtime.SendingNs());
            m_reporter.run->radio_worked(m_reporter.node, /*sending=*/false, airtime.ReceivingNs());
        }
    }

  private:
    // The discard service, which packet analysers leave alone.
    static constexpr uint16_t DATA_PORT = 9;

    void CreateQueue(const Plan& plan)
    {
        const Ptr<WifiMacQueue> macQueue = DataQueueOf(*m_device);
        macQueue->SetMaxDelay(NanoSeconds(plan.duration_ns) + Seconds(1));
        m_queue = CreateObject<LinkQueue>(m_reporter,
                                          macQueue,
                                          plan.radio.transceivers[m_reporter.node].queue_length);
        m_queue->TraceConnectWithoutContext("Dequeue", MakeCallback(&Station::Dequeued, this));
    }

    void InstallStack(const Plan& plan)
    {
        InternetStackHelper stack;
        stack.SetIpv6StackInstall(false);
        stack.SetRoutingHelper(m_routing.GetHelper());
        stack.Install(m_node);
        stack.AssignStreams(NodeContainer(m_node), FirstStream(Streams::Stack, m_reporter.node));

        m_node->GetObject<TrafficControlLayer>()->SetRootQueueDiscOnDevice(m_device, m_queue);

        const auto ip = m_node->GetObject<Ipv4L3Protocol>();
        ip->TraceConnectWithoutContext("Drop", MakeCallback(&Station::IpDropped, this));
        if (!plan.transfers.empty())
        {
            ip->TraceConnectWithoutContext("LocalDeliver",
                                           MakeCallback(&Station::IpDelivered, this));
        }
        const uint32_t interface = ip->AddInterface(m_device);
        ip->GetInterface(interface)->SetArpCache(m_directory.arp);
        ip->AddAddress(interface, {AddressOf(m_reporter.node), Ipv4Mask(SUBNET_MASK)});
        ip->SetUp(interface);
        m_routing.Complete(m_node);
    }

    void InstallBackPressure(const BackPressurePlan& plan)
    {
        const auto mac = DynamicCast<SingleBasicRateMac>(m_device->GetMac());
        const auto manager = CreateObject<BackPressureManager>(&plan, m_queue, &m_directory.nodes);
        manager->Succeed(*mac->GetFrameExchangeManager());
        mac->SetManager(manager);
    }

    void WatchLink()
    {
        m_node->RegisterProtocolHandler(MakeCallback(&Station::FrameReceived, this),
                                        Ipv4L3Protocol::PROT_NUMBER,
                                        m_device);
        const Ptr<WifiMac> mac = m_device->GetMac();
        mac->TraceConnectWithoutContext("AckedMpdu", MakeCallback(&Station::FrameAcked, this));
        mac->TraceConnectWithoutContext("DroppedMpdu", MakeCallback(&Station::FrameDropped, this));
        m_device->GetPhy()->TraceConnectWithoutContext("PhyTxPsduBegin",
                                                       MakeCallback(&Station::Transmitted, this));
    }

    // A battery must know of each frame at once, and a node that is off draws nothing.
    void WatchRadio(const Plan& plan)
    {
        if (!plan.batteries[m_reporter.node] && plan.switches.empty() && !plan.radio.stock_channel)
        {
            m_summingPhy = StaticCast<CullingPhy>(m_device->GetPhy());
            return;
        }
        m_device->GetPhy()->GetState()->TraceConnectWithoutContext(
            "State",
            MakeCallback(&Station::RadioWorked, this));
    }

    void Send(uint32_t flow)
    {
        const Datagram datagram = m_reporter.run->offer_datagram(flow, NowNs());
        const auto packet = Create<Packet>(datagram.bytes);
        MarkPayload(*packet, datagram.id);
        SetTypeOfService(*packet, datagram.type_of_service);
        const InetSocketAddress to(AddressOf(datagram.destination), DATA_PORT);
        if (!datagram.source_alive)
        {
            m_reporter.Dropped(*packet, Cause::DeadNode);
        }
        else if (m_socket->SendTo(packet, 0, to) < 0 &&
                 m_socket->GetErrno() == Socket::ERROR_NOROUTETOHOST)
        {
            m_reporter.Dropped(*packet, Cause::NoRoute);
        }
        ScheduleSend(datagram.next);
    }

    void Read(Ptr<Socket> socket)
    {
        while (const Ptr<Packet> packet = socket->Recv())
        {
            Deliver(*packet);
        }
    }

    void Deliver(const Packet& packet)
    {
        if (const auto payload = FindPayload(packet))
        {
            ScheduleSend(m_reporter.run->delivered(payload->id, NowNs()));
        }
    }

    void IpDelivered(const Ipv4Header& header, Ptr<const Packet> packet, uint32_t /*interface*/)
    {
        if (header.GetProtocol() == TcpL4Protocol::PROT_NUMBER ||
            (header.GetProtocol() == DSR_PROTOCOL &&
             DsrFields(*packet).Delivers(TcpL4Protocol::PROT_NUMBER, m_reporter.node)))
        {
            Deliver(*packet);
        }
    }

    void IpDropped(const Ipv4Header& /*header*/,
                   Ptr<const Packet> packet,
                   Ipv4L3Protocol::DropReason reason,
                   Ptr<Ipv4> /*ip*/,
                   uint32_t /*interface*/)
    {
        switch (reason)
        {
        case Ipv4L3Protocol::DROP_TTL_EXPIRED:
            m_reporter.Dropped(*packet, Cause::Ttl);
            break;
        case Ipv4L3Protocol::DROP_NO_ROUTE:
            m_reporter.Dropped(*packet, Cause::NoRoute);
            break;
        case Ipv4L3Protocol::DROP_FRAGMENT_TIMEOUT:
            m_reporter.Dropped(*packet, Cause::BufferTimeout);
            break;
        case Ipv4L3Protocol::DROP_ROUTE_ERROR:  // Routing reports it, with a better reason.
        case Ipv4L3Protocol::DROP_BAD_CHECKSUM: // These three cannot happen here.
        case Ipv4L3Protocol::DROP_INTERFACE_DOWN:
        case Ipv4L3Protocol::DROP_DUPLICATE:
            break;
        }
    }

    void FrameReceived(Ptr<NetDevice> /*device*/,
                       Ptr<const Packet> packet,
                       uint16_t /*protocol*/,
                       const Address& from,
                       const Address& /*to*/,
                       NetDevice::PacketType /*type*/)
    {
        if (const auto payload = FindPayload(*packet))
        {
            const uint32_t sender = m_directory.nodes.at(Mac48Address::ConvertFrom(from));
            m_reporter.run->received(payload->id, sender, m_reporter.node, payload->bytes, NowNs());
        }
    }

    void Dequeued(Ptr<const QueueDiscItem> item)
    {
        DynamicCast<SingleBasicRateMac>(m_device->GetMac())
            ->Introduce(Mac48Address::ConvertFrom(item->GetAddress()));
    }

    // NOLINTNEXTLINE(performance-unnecessary-value-param): ns-3's signature
    void Transmitted(WifiConstPsduMap frames, WifiTxVector rate, double /*watts*/)
    {
        const WifiMacHeader& header = frames.begin()->second->GetHeader(0);
        const Time duration =
            WifiPhy::CalculateTxDuration(frames, rate, m_device->GetPhy()->GetPhyBand());
        const Transmission frame{m_directory.NodeWith(header.GetAddr1()),
                                 duration.GetNanoSeconds(),
                                 header.HasData(),
                                 header.IsRetry(),
                                 header.IsRts()};
        m_reporter.run->transmitted(m_reporter.node, frame, NowNs());
    }

    void FrameAcked(Ptr<const WifiMpdu> /*frame*/)
    {
        m_reporter.run->frame_acknowledged(m_reporter.node);
    }

    void FrameDropped(WifiMacDropReason reason, Ptr<const WifiMpdu> frame)
    {
        switch (reason)
        {
        case WIFI_MAC_DROP_REACHED_RETRY_LIMIT:
            m_reporter.run->frame_abandoned(m_reporter.node,
                                            m_directory.NodeWith(frame->GetHeader().GetAddr1()));
            break;
        case WIFI_MAC_DROP_FAILED_ENQUEUE: // The MAC's queue neither overflows nor expires.
        case WIFI_MAC_DROP_EXPIRED_LIFETIME:
        case WIFI_MAC_DROP_QOS_OLD_PACKET:
            break;
        }
    }

    // ns-3 reports a transmission when it starts and a reception when it has ended.
    void RadioWorked(Time /*start*/, Time duration, WifiPhyState state)
    {
        if (state == WifiPhyState::TX || state == WifiPhyState::RX)
        {
            m_reporter.run->radio_worked(m_reporter.node,
                                         state == WifiPhyState::TX,
                                         duration.GetNanoSeconds());
            UpdateBattery();
        }
    }

    void UpdateBattery()
    {
        if (m_battery)
        {
            m_battery->UpdateEnergySource();
        }
    }

    void RunEmpty()
    {
        m_reporter.run->battery_emptied(m_reporter.node, NowNs());
        Switch(false);
    }

    Reporter m_reporter;
    const Radios& m_radios;
    const Directory& m_directory;
    Ptr<Node> m_node = CreateObject<Node>();
    Ptr<WifiNetDevice> m_device;
    Ptr<CullingPhy> m_summingPhy;
    Ptr<LinkQueue> m_queue;
    Ptr<Battery> m_battery;
    std::optional<LinkWatch> m_linkWatch;
    Routing m_routing;
    Ptr<Socket> m_socket;
    std::unique_ptr<Broadcaster> m_broadcaster;
};

} // namespace ns3::lab
