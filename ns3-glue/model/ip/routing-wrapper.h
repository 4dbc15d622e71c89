// A routing protocol that wraps a node's own, to see its packets first.
#pragma once

#include "../releases/compat.h"

#include "ns3/ipv4-list-routing.h"
#include "ns3/ipv4-route.h"

namespace ns3::manet
{

/// It passes everything on. It is a list, so that helpers which search a node's list still find
/// the members, or the one protocol inside it.
class RoutingWrapper : public Ipv4ListRouting
{
  public:
    explicit RoutingWrapper(Ptr<Ipv4RoutingProtocol> inner)
        : m_inner(inner),
          m_list(DynamicCast<Ipv4ListRouting>(inner))
    {
    }

    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> device,
                    compat::Passed<UnicastForwardCallback> forward,
                    compat::Passed<MulticastForwardCallback> multicast,
                    compat::Passed<LocalDeliverCallback> deliver,
                    compat::Passed<ErrorCallback> fail) override
    {
        return m_inner->RouteInput(packet, header, device, forward, multicast, deliver, fail);
    }

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override
    {
        return m_inner->RouteOutput(packet, header, device, error);
    }

    void SetIpv4(Ptr<Ipv4> ip) override
    {
        m_ip = PeekPointer(ip);
    }

    void AddRoutingProtocol(Ptr<Ipv4RoutingProtocol> member, int16_t priority) override
    {
        NS_ABORT_MSG_IF(!m_list, "manet: this node's routing protocol is no list");
        m_list->AddRoutingProtocol(member, priority);
    }

    uint32_t GetNRoutingProtocols() const override
    {
        return m_list ? m_list->GetNRoutingProtocols() : 1;
    }

    Ptr<Ipv4RoutingProtocol> GetRoutingProtocol(uint32_t index, int16_t& priority) const override
    {
        priority = 0;
        return m_list ? m_list->GetRoutingProtocol(index, priority) : m_inner;
    }

    void NotifyInterfaceUp(uint32_t interface) override
    {
        m_inner->NotifyInterfaceUp(interface);
    }

    void NotifyInterfaceDown(uint32_t interface) override
    {
        m_inner->NotifyInterfaceDown(interface);
    }

    void NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address) override
    {
        m_inner->NotifyAddAddress(interface, address);
    }

    void NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress address) override
    {
        m_inner->NotifyRemoveAddress(interface, address);
    }

    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const override
    {
        m_inner->PrintRoutingTable(stream, unit);
    }

  protected:
    Ipv4& GetIp() const
    {
        return *m_ip;
    }

  private:
    Ipv4* m_ip = nullptr; // It owns this object.
    Ptr<Ipv4RoutingProtocol> m_inner;
    Ptr<Ipv4ListRouting> m_list;
};

} // namespace ns3::manet
