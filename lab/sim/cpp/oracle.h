// The baseline that knows the true connectivity and sends no control traffic.
#pragma once

#include "reporter.h"

#include "ns3/ipv4-route.h"
#include "ns3/ipv4-routing-protocol.h"
#include "ns3/ipv4.h"
#include "ns3/output-stream-wrapper.h"

namespace ns3::lab
{

// How RouteInput takes its callbacks.
#if MANET_NS3_MINOR < 39
template <typename T>
using CallbackArgument = T;
#else
template <typename T>
using CallbackArgument = const T&;
#endif

// Loopback is interface 0.
constexpr uint32_t RADIO_INTERFACE = 1;

// Asks the Rust side for each next hop.
class Oracle : public Ipv4RoutingProtocol
{
  public:
    explicit Oracle(Reporter reporter)
        : m_reporter(reporter)
    {
    }

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> /*packet*/,
                               const Ipv4Header& header,
                               Ptr<NetDevice> /*device*/,
                               Socket::SocketErrno& error) override
    {
        Ptr<Ipv4Route> route = RouteTo(header.GetDestination());
        error = route ? Socket::ERROR_NOTERROR : Socket::ERROR_NOROUTETOHOST;
        return route;
    }

    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> /*device*/,
                    CallbackArgument<UnicastForwardCallback> forward,
                    CallbackArgument<MulticastForwardCallback> /*multicast*/,
                    CallbackArgument<LocalDeliverCallback> deliver,
                    CallbackArgument<ErrorCallback> /*fail*/) override
    {
        // Only attackers send broadcasts over IP.
        if (m_ipv4->IsDestinationAddress(header.GetDestination(), RADIO_INTERFACE))
        {
            deliver(packet, header, RADIO_INTERFACE);
            return true;
        }
        const Ptr<Ipv4Route> route = RouteTo(header.GetDestination());
        if (!route)
        {
            return false;
        }
        forward(route, packet, header);
        return true;
    }

    void SetIpv4(Ptr<Ipv4> ipv4) override
    {
        m_ipv4 = PeekPointer(ipv4);
    }

    void NotifyInterfaceUp(uint32_t /*interface*/) override
    {
    }

    void NotifyInterfaceDown(uint32_t /*interface*/) override
    {
    }

    void NotifyAddAddress(uint32_t /*interface*/, Ipv4InterfaceAddress /*address*/) override
    {
    }

    void NotifyRemoveAddress(uint32_t /*interface*/, Ipv4InterfaceAddress /*address*/) override
    {
    }

    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit /*unit*/) const override
    {
        *stream->GetStream() << "The oracle keeps no table.\n";
    }

  private:
    Ptr<Ipv4Route> RouteTo(Ipv4Address destination) const
    {
        const int64_t hop = m_reporter.run->next_hop(m_reporter.node, NodeAt(destination), NowNs());
        if (hop < 0)
        {
            return nullptr;
        }
        auto route = Create<Ipv4Route>();
        route->SetSource(AddressOf(m_reporter.node));
        route->SetDestination(destination);
        route->SetGateway(AddressOf(hop));
        route->SetOutputDevice(m_ipv4->GetNetDevice(RADIO_INTERFACE));
        return route;
    }

    Reporter m_reporter;
    Ipv4* m_ipv4 = nullptr; // It owns this object.
};

} // namespace ns3::lab
