#include "list-front.h"

#include "compat.h"

#include "ns3/ipv4-list-routing.h"
#include "ns3/ipv4-route.h"

namespace ns3::manet
{
namespace
{

// It is a list itself, so that helpers which search a node's list still find the members.
class ListFront : public Ipv4ListRouting
{
  public:
    ListFront(Ptr<Ipv4ListRouting> list, RoutingProtocol& router, IsOutside isOutside)
        : m_list(list),
          m_router(router),
          m_isOutside(std::move(isOutside))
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
        // Other members may forward multicasts. What comes round the loopback, the router sent.
        const Ipv4Address destination = header.GetDestination();
        const int32_t interface = m_ip->GetInterfaceForDevice(device);
        const bool isOurs =
            interface == 0 || m_isOutside(destination) ||
            (!destination.IsMulticast() && m_ip->IsDestinationAddress(destination, interface));
        Ipv4RoutingProtocol& next = isOurs ? static_cast<Ipv4RoutingProtocol&>(m_router) : *m_list;
        return next.RouteInput(packet, header, device, forward, multicast, deliver, fail);
    }

    void SetIpv4(Ptr<Ipv4> ip) override
    {
        m_ip = PeekPointer(ip);
    }

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override
    {
        // Another member could send a packet for this node, such as an ICMP error, to its gateway.
        const bool isForUs = m_ip->GetInterfaceForAddress(header.GetDestination()) >= 0;
        Ipv4RoutingProtocol& next = isForUs ? static_cast<Ipv4RoutingProtocol&>(m_router) : *m_list;
        return next.RouteOutput(packet, header, device, error);
    }

    void AddRoutingProtocol(Ptr<Ipv4RoutingProtocol> member, int16_t priority) override
    {
        m_list->AddRoutingProtocol(member, priority);
    }

    uint32_t GetNRoutingProtocols() const override
    {
        return m_list->GetNRoutingProtocols();
    }

    Ptr<Ipv4RoutingProtocol> GetRoutingProtocol(uint32_t index, int16_t& priority) const override
    {
        return m_list->GetRoutingProtocol(index, priority);
    }

    void NotifyInterfaceUp(uint32_t interface) override
    {
        m_list->NotifyInterfaceUp(interface);
    }

    void NotifyInterfaceDown(uint32_t interface) override
    {
        m_list->NotifyInterfaceDown(interface);
    }

    void NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address) override
    {
        m_list->NotifyAddAddress(interface, address);
    }

    void NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress address) override
    {
        m_list->NotifyRemoveAddress(interface, address);
    }

    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const override
    {
        m_list->PrintRoutingTable(stream, unit);
    }

  private:
    // IP owns this object, and the list owns the router.
    Ipv4* m_ip = nullptr;
    Ptr<Ipv4ListRouting> m_list;
    RoutingProtocol& m_router;
    IsOutside m_isOutside;
};

} // namespace

void
PutInFrontOfList(Ipv4& ip, RoutingProtocol& router, const IsOutside& isOutside)
{
    if (const auto list = DynamicCast<Ipv4ListRouting>(ip.GetRoutingProtocol()))
    {
        ip.SetRoutingProtocol(CreateObject<ListFront>(list, router, isOutside));
    }
}

} // namespace ns3::manet
