#include "list-wrapper.h"

#include "routing-wrapper.h"

namespace ns3::manet
{
namespace
{

class ListWrapper : public RoutingWrapper
{
  public:
    ListWrapper(Ptr<Ipv4ListRouting> list, RoutingProtocol& router, IsOutside isOutside)
        : RoutingWrapper(list),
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
        // Other members may forward multicasts. Packets on the loopback are the router's own.
        const Ipv4Address destination = header.GetDestination();
        const int32_t interface = GetIp().GetInterfaceForDevice(device);
        const bool isOurs =
            interface == 0 || m_isOutside(destination) ||
            (!destination.IsMulticast() && GetIp().IsDestinationAddress(destination, interface));
        return isOurs
                   ? m_router.RouteInput(packet, header, device, forward, multicast, deliver, fail)
                   : RoutingWrapper::RouteInput(packet,
                                                header,
                                                device,
                                                forward,
                                                multicast,
                                                deliver,
                                                fail);
    }

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override
    {
        // Another member could send a packet for this node, such as an ICMP error, to its gateway.
        const bool isForUs = GetIp().GetInterfaceForAddress(header.GetDestination()) >= 0;
        return isForUs ? m_router.RouteOutput(packet, header, device, error)
                       : RoutingWrapper::RouteOutput(packet, header, device, error);
    }

  private:
    RoutingProtocol& m_router; // The list owns it.
    IsOutside m_isOutside;
};

} // namespace

void
WrapListRouting(Ipv4& ip, RoutingProtocol& router, const IsOutside& isOutside)
{
    if (const auto list = DynamicCast<Ipv4ListRouting>(ip.GetRoutingProtocol()))
    {
        ip.SetRoutingProtocol(CreateObject<ListWrapper>(list, router, isOutside));
    }
}

} // namespace ns3::manet
