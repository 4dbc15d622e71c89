// Carries out what the core asks for.
#include "host.h"

#include "warnings.h"

#include "ns3/icmpv4-l4-protocol.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/udp-l4-protocol.h"

namespace ns3::manet
{

void
Host::Perform(const ffi::Output& output)
{
    const Ipv4Address neighbour(output.neighbour.address);
    switch (output.action)
    {
    case ffi::Action::Control:
        SendControl(output);
        break;
    case ffi::Action::Forward:
    case ffi::Action::Rebroadcast:
        Forward(m_held.at(output.packet), output);
        break;
    case ffi::Action::Deliver: {
        const HeldPacket& held = m_held.at(output.packet);
        const Ipv4Address destination = held.datagram.header.GetDestination();
        FindOwner(destination) || !IsOutside(destination) ? Deliver(held) : SendOutside(held);
        break;
    }
    case ffi::Action::Release:
        m_held.erase(output.packet);
        break;
    case ffi::Action::Drop: {
        const HeldPacket held = m_held.at(output.packet);
        m_held.erase(output.packet);
        Drop(held, output.reason, output.has_twin);
        break;
    }
    case ffi::Action::ControlDropped: {
        ++m_droppedControl;
        const rust::Slice<const uint8_t> fault = m_engine->output_bytes();
        m_owner.m_controlDrop(m_lastControl,
                              neighbour,
                              std::string(fault.data(), fault.data() + fault.size()));
        break;
    }
    case ffi::Action::RouteChanged:
        m_owner.m_routeChange(Ipv4Address(output.destination),
                              neighbour,
                              output.hops,
                              output.paths);
        break;
    case ffi::Action::Discovery:
        m_owner.m_discovery(Ipv4Address(output.destination), output.event);
        break;
    case ffi::Action::Nothing:
        break;
    }
}

// It bypasses Ipv4::Send, so FlowMonitor does not take routing messages for flows.
void
Host::SendControl(const ffi::Output& output)
{
    const Link* link = FindLink(output.neighbour.interface);
    if (link == nullptr)
    {
        return;
    }
    const Ipv4Address neighbour(output.neighbour.address);
    const Ipv4Address to = neighbour.IsAny() ? link->GetBroadcast() : neighbour;
    const rust::Slice<const uint8_t> bytes = m_engine->output_bytes();
    const auto message = Create<Packet>(bytes.data(), bytes.size());
    m_owner.m_controlTx(message, output.kind, to);
    const auto [header, payload] = Datagram::ForControl(*message,
                                                        m_port,
                                                        link->GetAddress(),
                                                        to,
                                                        output.ttl,
                                                        m_controlIdentification++);
    m_ip->SendWithHeader(ConstCast<Packet>(payload), header, link->RouteVia(neighbour, header));
}

void
Host::Forward(const HeldPacket& held, const ffi::Output& output)
{
    const Link* link = FindLink(output.neighbour.interface);
    if (link == nullptr)
    {
        // It went down while this output was waiting.
        Drop(held, DropReason::InterfaceDown, output.has_twin);
        return;
    }
    const bool isRelayed = held.interface != LOOPBACK;
    const auto route = link->RouteVia(Ipv4Address(output.neighbour.address), held.datagram.header);
    const auto send = [&](const Datagram& datagram) {
        if (isRelayed)
        {
            m_ipCallbacks.forward(route, datagram.payload, datagram.header);
        }
        else
        {
            m_ip->SendWithHeader(datagram.payload->Copy(), datagram.header, route);
        }
    };
    if (!output.label.present)
    {
        send(held.datagram);
        return;
    }
    // The destination recognises a duplicate by its offset, so a source splits all copies alike.
    const uint32_t mtu = isRelayed && held.hadLabel ? link->GetDevice()->GetMtu() : SmallestMtu();
    for (const Datagram& piece : held.datagram.WithLabel(output.label, mtu))
    {
        send(piece);
    }
}

void
Host::Deliver(const HeldPacket& held)
{
    const auto& [header, payload] = held.datagram;
    const bool isTransport = header.GetProtocol() == UdpL4Protocol::PROT_NUMBER ||
                             header.GetProtocol() == TcpL4Protocol::PROT_NUMBER;
    if (!compat::RAW_SOCKETS_PRECEDE_ROUTING || !held.hadLabel || isTransport)
    {
        m_ipCallbacks.deliver(payload, header, held.interface);
        return;
    }
    // Raw sockets, such as ping's, have seen only the label, so the packet arrives once more.
    const Ptr<Packet> whole = payload->Copy();
    whole->AddHeader(header);
    const Ptr<NetDevice> device = m_ip->GetNetDevice(held.interface);
    const Address own = device->GetAddress();
    m_redelivering = true;
    m_ip->Receive(device, whole, Ipv4L3Protocol::PROT_NUMBER, own, own, NetDevice::PACKET_HOST);
    m_redelivering = false;
}

void
Host::SendOutside(const HeldPacket& held)
{
    const auto& [header, payload] = held.datagram;
    if (const auto route = RouteOutside(header))
    {
        m_ipCallbacks.forward(route, payload, header);
        return;
    }
    WarnOnce("node " + std::to_string(m_nodeId) +
             " drops packets for a network that it announces, because it has no route there: "
             "give it a static route");
    Drop(held, DropReason::NoRoute, false);
}

void
Host::Drop(const HeldPacket& held, DropReason reason, bool hasTwin)
{
    const auto& [header, payload] = held.datagram;
    m_owner.m_drop(header, payload, reason, hasTwin);

    // After IP's Drop trace, FlowMonitor would not count another copy that arrives.
    const bool isLoss = !hasTwin && reason != DropReason::Duplicate;
    if (reason == DropReason::TtlExpired && m_ip->IsUnicast(header.GetDestination()))
    {
        Ipv4Header expired = header;
        expired.SetTtl(1);
        if (isLoss)
        {
            // IP sends the ICMP message and fires its trace with the right reason.
            const auto any = Ipv4Address::GetAny();
            const auto route = MakeRoute(any, any, any, m_ip->GetNetDevice(held.interface));
            m_ipCallbacks.forward(route, payload, expired);
        }
        else if (const auto icmp = m_node->GetObject<Icmpv4L4Protocol>())
        {
            icmp->SendTimeExceededTtl(expired, payload, false);
        }
        return;
    }
    if (!isLoss)
    {
        return;
    }
    // In a list, the MAC can hand back another member's packet before RouteInput was ever called.
    if (!m_ipCallbacks.fail.IsNull())
    {
        m_ipCallbacks.fail(payload, header, Socket::ERROR_NOROUTETOHOST);
    }
    // RFC 3561 section 6.3. It goes round the loopback, so the application hears of it later.
    const Ipv4Address source = header.GetSource();
    if (reason == DropReason::NoRoute && FindOwner(source))
    {
        if (const auto message = held.datagram.MakeHostUnreachable())
        {
            // Without this route, static routing in a list would send it over the air.
            const auto route = MakeRoute(source, source, Ipv4Address::GetLoopback(), m_loopback);
            m_ip->Send(message, source, source, Icmpv4L4Protocol::PROT_NUMBER, route);
        }
    }
}

uint32_t
Host::SmallestMtu() const
{
    uint32_t smallest = UINT16_MAX;
    for (const auto& link : m_links)
    {
        if (link && link->IsUp())
        {
            smallest = std::min<uint32_t>(smallest, link->GetDevice()->GetMtu());
        }
    }
    return smallest;
}

} // namespace ns3::manet
