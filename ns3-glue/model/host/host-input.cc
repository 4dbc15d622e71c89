// What ns-3 tells the host: packets from above and below, and the fate of frames.
#include "host.h"

#include "../ip/tags.h"

#include "ns3/arp-header.h"
#include "ns3/arp-l3-protocol.h"
#include "ns3/simulator.h"

namespace ns3::manet
{
namespace
{

bool
IsInLoopbackNet(Ipv4Address address)
{
    return address.Get() >> 24 == 127;
}

} // namespace

// The transport layer asks for a route before the packet is complete, and cannot wait for a search.
// So every unicast packet is sent through the loopback, and RouteInput gives it to the core.
Ptr<Ipv4Route>
Host::RouteOutput(Ptr<Packet> packet, const Ipv4Header& header, Ptr<NetDevice> device)
{
    if (!m_ip)
    {
        return nullptr;
    }
    const Ipv4Address destination = header.GetDestination();
    const Ipv4Address gateway = Ipv4Address::GetLoopback();
    if (FindOwner(destination))
    {
        const Ipv4Address source = IsInLoopbackNet(destination) ? gateway : destination;
        return MakeRoute(source, destination, gateway, m_loopback);
    }
    if (const auto route = RouteOnLink(destination, device))
    {
        return route;
    }
    if (const auto route = RouteOutside(header))
    {
        return !device || device == route->GetOutputDevice() ? route : nullptr;
    }
    const int32_t boundTo = device ? m_ip->GetInterfaceForDevice(device) : 0;
    const uint32_t source = m_engine->source_address(destination.Get(), boundTo);
    if (source == 0 || (device && boundTo <= 0))
    {
        return nullptr;
    }
    if (packet)
    {
        // An application may send the same packet again, through another socket.
        BoundInterfaceTag tag;
        packet->RemovePacketTag(tag);
        if (device)
        {
            tag.number = boundTo;
            packet->AddPacketTag(tag);
        }
    }
    // The loopback ignores the gateway, so it can show the next hop to whoever asks, as NetAnim
    // does.
    const Ipv4Address nextHop(m_engine->next_hop(NowInNanoseconds(), destination.Get(), boundTo));
    return MakeRoute(Ipv4Address(source),
                     destination,
                     nextHop.IsAny() ? gateway : nextHop,
                     m_loopback);
}

bool
Host::IsOutside(Ipv4Address destination) const
{
    return m_engine->side_of(NowInNanoseconds(), destination.Get()) == ffi::Side::Outside;
}

// Null for a destination in the ad hoc network.
Ptr<Ipv4Route>
Host::RouteOutside(const Ipv4Header& header) const
{
    const ffi::Side side = m_engine->side_of(NowInNanoseconds(), header.GetDestination().Get());
    if (side == ffi::Side::Inside || (side == ffi::Side::Unknown && m_gateway.exclusions.empty()))
    {
        return nullptr;
    }
    return m_gateway.FindRoute(*m_ip, m_owner, header, side == ffi::Side::Outside);
}

// The interface that has this address.
std::optional<uint32_t>
Host::FindOwner(Ipv4Address address) const
{
    const int32_t interface = IsInLoopbackNet(address) ? 0 : m_ip->GetInterfaceForAddress(address);
    return interface < 0 ? std::nullopt : std::optional<uint32_t>(interface);
}

// Broadcasts and multicasts need no search. Null for any other destination.
Ptr<Ipv4Route>
Host::RouteOnLink(Ipv4Address destination, Ptr<NetDevice> device) const
{
    const bool anyLinkWillDo = destination.IsBroadcast() || destination.IsMulticast();
    for (uint32_t interface = LOOPBACK + 1; interface < m_ip->GetNInterfaces(); ++interface)
    {
        for (uint32_t index = 0; index < m_ip->GetNAddresses(interface); ++index)
        {
            const Ipv4InterfaceAddress own = m_ip->GetAddress(interface, index);
            if ((anyLinkWillDo || destination == BroadcastOf(own)) && m_ip->IsUp(interface) &&
                (!device || device == m_ip->GetNetDevice(interface)))
            {
                return MakeRoute(own.GetLocal(),
                                 destination,
                                 Ipv4Address::GetAny(),
                                 m_ip->GetNetDevice(interface));
            }
        }
    }
    return nullptr;
}

bool
Host::RouteInput(Datagram datagram, Ptr<const NetDevice> device)
{
    if (!m_ip)
    {
        return false;
    }
    Start();
    if (std::exchange(m_redelivering, false))
    {
        m_ipCallbacks.deliver(datagram.payload,
                              datagram.header,
                              m_ip->GetInterfaceForDevice(device));
        return true;
    }
    if (device != m_loopback)
    {
        return HandleReceived(datagram, m_ip->GetInterfaceForDevice(device));
    }
    const Ipv4Address destination = datagram.header.GetDestination();
    const auto owner = FindOwner(destination);
    if (owner || destination.IsBroadcast() || destination.IsMulticast())
    {
        m_ipCallbacks.deliver(datagram.payload, datagram.header, owner.value_or(LOOPBACK));
    }
    else
    {
        HandleOwn(datagram);
    }
    return true;
}

void
Host::HandleOwn(Datagram datagram)
{
    BoundInterfaceTag bound;
    if (datagram.payload->PeekPacketTag(bound))
    {
        const Ptr<Packet> untagged = datagram.payload->Copy();
        untagged->RemovePacketTag(bound);
        datagram.payload = untagged;
    }
    // An application may send on bytes that it has received, which still have their old mark.
    datagram.Mark(NewMark());
    const uint64_t now = BeginEvent(true);
    m_engine->handle_own(now, Hold(datagram, {}, LOOPBACK), bound.number);
    ProcessOutputs();
}

bool
Host::HandleFromOutside(const Datagram& datagram, uint32_t interface)
{
    if (!m_ip->IsUnicast(datagram.header.GetDestination()))
    {
        return false;
    }
    if (const auto route = RouteOutside(datagram.header))
    {
        m_ipCallbacks.forward(route, datagram.payload, datagram.header);
        return true;
    }
    const uint64_t now = BeginEvent(true);
    m_engine->handle_outside(now, Hold(datagram, {}, interface));
    ProcessOutputs();
    return true;
}

bool
Host::HandleReceived(Datagram datagram, uint32_t interface)
{
    const Ipv4Header& header = datagram.header;
    const Ipv4Address destination = header.GetDestination();
    Link* link = FindLink(interface);
    const bool senderKnown = link != nullptr && datagram.payload->GetUid() == m_frameUid;
    const bool isControl = datagram.GetUdpPort() == m_port;
    const auto isForUs = [&] { return m_ip->IsDestinationAddress(destination, interface); };

    if ((isControl || destination.IsMulticast() || link == nullptr) && isForUs())
    {
        if (isControl && senderKnown)
        {
            link->GetNeighbours().Learn(header.GetSource(), m_frameSender, !FindOwner(destination));
            link->ReportPendingFrame();
        }
        m_ipCallbacks.deliver(datagram.payload, header, interface);
        return true;
    }
    if (!m_ip->IsForwarding(interface) && !isForUs())
    {
        return false;
    }
    if (link == nullptr)
    {
        return m_gateway.Excludes(interface) && HandleFromOutside(datagram, interface);
    }

    const Ipv4Address previousHop =
        senderKnown ? link->GetNeighbours().Find(m_frameSender) : Ipv4Address::GetAny();
    const ffi::Label label = datagram.RemoveLabel(m_labelProtocol);
    const uint64_t now = BeginEvent(false);
    m_engine->handle_received(now,
                              Hold(datagram, label, interface),
                              {previousHop.Get(), interface});
    ProcessOutputs();
    return true;
}

ffi::DataPacket
Host::Hold(const Datagram& datagram, const ffi::Label& label, uint32_t interface)
{
    const uint64_t id = m_nextId++;
    m_held.emplace_hint(m_held.end(), id, HeldPacket{datagram, interface, label.present});
    ffi::DataPacket packet = datagram.Describe(id, MarkOf(datagram, label), label);
    if (m_needs.locations && !label.present)
    {
        const auto location = m_sensors.Locate(datagram.header.GetDestination());
        packet.has_location = location.has_value();
        packet.location = location.value_or(packet.location);
    }
    return packet;
}

// Only routers make copies, so the first router that a packet meets can mark it.
uint32_t
Host::MarkOf(const Datagram& datagram, const ffi::Label& label)
{
    if (const auto mark = datagram.FindMark())
    {
        return *mark;
    }
    if (!m_ip->IsUnicast(datagram.header.GetDestination()))
    {
        // Several routers receive a broadcast first, but they all see the same uid.
        return static_cast<uint32_t>(datagram.payload->GetUid());
    }
    // A copy without a mark has crossed a device that keeps no tags, such as a real one.
    const uint32_t mark = label.present ? 0 : NewMark();
    datagram.Mark(mark);
    return mark;
}

// Two gateways may mark packets of one source, so each node counts from a different number.
uint32_t
Host::NewMark()
{
    return (m_nodeId << 20) + ++m_marksMade;
}

void
Host::FrameReceived(Ptr<NetDevice> device,
                    Ptr<const Packet> packet,
                    uint16_t protocol,
                    const Address& from,
                    const Address& /*to*/,
                    NetDevice::PacketType /*type*/)
{
    if (protocol != ArpL3Protocol::PROT_NUMBER)
    {
        m_frameUid = packet->GetUid();
        m_frameSender = from;
        return;
    }
    // A neighbour that runs other routing asks for our address before it sends us anything.
    Link* link = m_ip ? FindLink(m_ip->GetInterfaceForDevice(device)) : nullptr;
    ArpHeader arp;
    if (link != nullptr && packet->PeekHeader(arp) != 0 && !arp.GetSourceIpv4Address().IsAny())
    {
        link->GetNeighbours().Learn(arp.GetSourceIpv4Address(), from, false);
    }
}

void
Host::ControlReceived(Ptr<Packet> message,
                      Ipv4Header header,
                      uint16_t /*port*/,
                      Ptr<Ipv4Interface> interface)
{
    if (!m_ip)
    {
        return;
    }
    const uint32_t index = m_ip->GetInterfaceForDevice(interface->GetDevice());
    m_owner.m_controlRx(message, header.GetSource());
    const uint64_t now = BeginEvent(true);
    if (FindLink(index) == nullptr)
    {
        return;
    }
    const std::vector<uint8_t> bytes = BytesOf(*message);
    m_lastControl = message;
    m_engine->handle_control(now,
                             {header.GetSource().Get(), index},
                             header.GetTtl(),
                             {bytes.data(), bytes.size()});
    const ffi::Neighbour congested = m_needs.queue ? m_engine->take_recall() : ffi::Neighbour{};
    if (Link* link = FindLink(congested.interface))
    {
        link->RecallData(Ipv4Address(congested.address));
    }
    ProcessOutputs();
}

void
Host::FrameHeard(ffi::Neighbour from, double dbm, bool overheard)
{
    m_engine->handle_frame(NowInNanoseconds(), from, dbm, overheard);
}

void
Host::PacketHeard(ffi::Neighbour from, rust::Slice<const uint8_t> start)
{
    m_engine->handle_overheard(NowInNanoseconds(), from, start);
    Reschedule();
}

void
Host::PacketAcknowledged(ffi::Neighbour by, double dbm, rust::Slice<const uint8_t> start)
{
    m_engine->handle_acknowledgement(NowInNanoseconds(), by, dbm, start);
    Reschedule();
}

void
Host::FrameGarbled()
{
    m_engine->handle_garbled_frame(NowInNanoseconds());
}

void
Host::FrameAcknowledged(ffi::Neighbour to)
{
    if (m_needs.locations && m_needs.frames)
    {
        // An idea is told of the hop. Reading the battery could switch off the MAC that is calling.
        ffi::Needs needs = m_needs;
        needs.battery = false;
        m_engine->set_readings(m_sensors.Read(*m_node, m_links, needs));
    }
    m_engine->handle_link_success(NowInNanoseconds(), to);
}

bool
Host::IsControlFor(const Datagram& datagram, ffi::Neighbour neighbour) const
{
    return datagram.GetUdpPort() == m_port &&
           datagram.header.GetDestination().Get() == neighbour.address;
}

void
Host::FrameFailed(ffi::Neighbour to, const std::optional<Datagram>& content)
{
    ReturnedFrame frame{to, true, std::nullopt, {}};
    if (content && IsControlFor(*content, to))
    {
        frame.control = content->GetControlBytes();
    }
    else if (content)
    {
        frame.data = HoldAgain(*content);
    }
    Report(std::move(frame));
}

// A routing message that comes back is out of date, and is discarded.
void
Host::PacketReturned(ffi::Neighbour to, const Datagram& content)
{
    if (!IsControlFor(content, to))
    {
        Report({to, false, HoldAgain(content), {}});
    }
}

bool
Host::HasLost(ffi::Neighbour neighbour) const
{
    return m_engine->has_lost(neighbour);
}

ffi::DataPacket
Host::HoldAgain(Datagram datagram)
{
    const ffi::Label label = datagram.RemoveLabel(m_labelProtocol);
    return Hold(datagram, label, LOOPBACK);
}

void
Host::Report(ReturnedFrame frame)
{
    if (m_returned.empty())
    {
        m_returnEvent = Simulator::ScheduleNow(&Host::ReportReturnedFrames, this);
    }
    m_returned.push_back(std::move(frame));
}

void
Host::ReportReturnedFrames()
{
    for (const ReturnedFrame& frame : std::exchange(m_returned, {}))
    {
        const uint64_t now = BeginEvent(true);
        if (!frame.data)
        {
            const std::vector<uint8_t>& bytes = frame.control;
            m_engine->handle_failed_frame(now, frame.to, {bytes.data(), bytes.size()});
        }
        else if (frame.hasFailed)
        {
            m_engine->handle_failed_data(now, frame.to, *frame.data);
        }
        else
        {
            m_engine->handle_returned_data(now, frame.to, *frame.data);
        }
        // Recall first: the outputs need room in the queue, and a MAC that is sending blocks it.
        Link* link = frame.hasFailed ? FindLink(frame.to.interface) : nullptr;
        if (link != nullptr && HasLost(frame.to))
        {
            link->Recall(Ipv4Address(frame.to.address));
        }
        ProcessOutputs();
    }
}

} // namespace ns3::manet
