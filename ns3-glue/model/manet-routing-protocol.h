#ifndef MANET_ROUTING_PROTOCOL_H
#define MANET_ROUTING_PROTOCOL_H

#include "ns3/ipv4-routing-protocol.h"
#include "ns3/ipv4-static-routing.h"
#include "ns3/manet-events.h"
#include "ns3/random-variable-stream.h"
#include "ns3/traced-callback.h"

#include <map>
#include <memory>
#include <set>
#include <string>
#include <type_traits>
#include <vector>

namespace ns3::manet
{

class Host;
class ParameterAccessor;

/**
 * One node's router, for any of the protocols. ManetHelper installs it.
 *
 * Its attributes are "Protocol", "UniformRv" and the parameters of all protocols, which include
 * every attribute of ns3::aodv::RoutingProtocol. Reading one gives the value in force.
 */
class RoutingProtocol : public Ipv4RoutingProtocol
{
    // RouteInput takes its callbacks in whichever way this release's base class does.
    template <typename P, typename H, typename D, typename U, typename... Others>
    static std::is_reference<U> ByReference(bool (Ipv4RoutingProtocol::*)(P, H, D, U, Others...));

    template <typename T>
    using Passed = std::
        conditional_t<decltype(ByReference(&Ipv4RoutingProtocol::RouteInput))::value, const T&, T>;

  public:
    /// "ControlTx": a message, without UDP header, goes to a neighbour or a broadcast address.
    using ControlTxCallback = void (*)(Ptr<const Packet> message, ControlKind kind, Ipv4Address to);
    /// "ControlRx": a message has arrived and is about to be read.
    using ControlRxCallback = void (*)(Ptr<const Packet> message, Ipv4Address from);
    /// "ControlDrop": a message was truncated or senseless.
    using ControlDropCallback = void (*)(Ptr<const Packet> message,
                                         Ipv4Address from,
                                         const std::string& fault);
    /// "RouteChange": the best path and the number of paths; all zero once the route is invalid.
    using RouteChangeCallback = void (*)(Ipv4Address destination,
                                         Ipv4Address nextHop,
                                         uint32_t hops,
                                         uint32_t paths);
    /// "Discovery": a search for a route began or ended.
    using DiscoveryCallback = void (*)(Ipv4Address destination, DiscoveryEvent event);
    /// "Drop": a data packet ends here. With `hasTwin`, another copy of it may still arrive or has.
    using DropCallback = void (*)(const Ipv4Header& header,
                                  Ptr<const Packet> payload,
                                  DropReason reason,
                                  bool hasTwin);

    /// "Trust": the node has begun to avoid another, or trusts it again.
    using TrustCallback = void (*)(Ipv4Address node, bool isTrusted);

    static TypeId GetTypeId();

    RoutingProtocol();
    ~RoutingProtocol() override;

    /// Fixes the random stream, before the simulation starts. Returns 1, the number of streams.
    int64_t AssignStreams(int64_t stream);

    /// Forgets all routes and held packets, and waits as RFC 3561 section 6.13 demands.
    void Reboot();

    /// Keeps routing off these interfaces, which lead to other networks. The node is then a
    /// gateway: it carries the packets that come in there to any node of the ad hoc network.
    void SetInterfaceExclusions(std::set<uint32_t> interfaces);
    std::set<uint32_t> GetInterfaceExclusions() const;

    /// Answers the searches for all addresses of a network beyond this node. 0.0.0.0 with a mask
    /// of 0.0.0.0 stands for every address outside the subnets of its other interfaces.
    void AddHostNetworkAssociation(Ipv4Address network, Ipv4Mask mask);
    void RemoveHostNetworkAssociation(Ipv4Address network, Ipv4Mask mask);

    /// The same for each route of `table` through an excluded interface. Call it again after you
    /// have changed the table during a run.
    void SetRoutingTableAssociation(Ptr<Ipv4StaticRouting> table);
    Ptr<const Ipv4StaticRouting> GetRoutingTableAssociation() const;

    /// The number of valid paths, over all destinations.
    uint32_t GetValidPathCount() const;

    /// The number of control packets thrown away as truncated or senseless.
    uint64_t GetDroppedControlCount() const;

    /// \internal For manet's own tool; any release may change it.
    /// The number of entries in all tables, caches and buffers.
    uint32_t GetEntryCount() const;

    /// \internal For manet's own tool; any release may change it.
    /// How often each mechanism has acted, by the name of its metric.
    std::map<std::string, uint64_t> GetCounters() const;

    /// \internal For manet's own tool; any release may change it.
    /// Whether the node should pass on a flooded packet whose first copy came from `sender`.
    bool RelaysBroadcastFrom(Ipv4Address sender, uint32_t interface) const;

    /// \internal For manet's own tool and tests; any release may change it.
    /// The IP payloads of the data packets that wait in this router, oldest first.
    std::vector<Ptr<const Packet>> GetHeldPackets() const;

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override;
    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> device,
                    Passed<UnicastForwardCallback> forward,
                    Passed<MulticastForwardCallback> multicast,
                    Passed<LocalDeliverCallback> deliver,
                    Passed<ErrorCallback> fail) override;
    void NotifyInterfaceUp(uint32_t interface) override;
    void NotifyInterfaceDown(uint32_t interface) override;
    void NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address) override;
    void NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress address) override;
    void SetIpv4(Ptr<Ipv4> ipv4) override;
    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream,
                           Time::Unit unit = Time::S) const override;

  protected:
    void NotifyConstructionCompleted() override;
    void DoDispose() override;

  private:
    friend class Host;
    friend class ParameterAccessor;

    Ptr<UniformRandomVariable> m_random;
    TracedCallback<Ptr<const Packet>, ControlKind, Ipv4Address> m_controlTx;
    TracedCallback<Ptr<const Packet>, Ipv4Address> m_controlRx;
    TracedCallback<Ptr<const Packet>, Ipv4Address, const std::string&> m_controlDrop;
    TracedCallback<Ipv4Address, Ipv4Address, uint32_t, uint32_t> m_routeChange;
    TracedCallback<Ipv4Address, DiscoveryEvent> m_discovery;
    TracedCallback<const Ipv4Header&, Ptr<const Packet>, DropReason, bool> m_drop;
    TracedCallback<Ipv4Address, bool> m_trust;
    std::unique_ptr<Host> m_host;
};

} // namespace ns3::manet

#endif
