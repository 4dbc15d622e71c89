// Installs the protocol under test and listens to it.
#pragma once

#include "oracle.h"
#include "reporter.h"
#include "watched-baseline.h"
#include "watched-dsr.h"

#include "ns3/aodv-routing-protocol.h"
#include "ns3/dsdv-routing-protocol.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/ipv4-static-routing.h"
#include "ns3/manet-module.h"
#include "ns3/olsr-routing-protocol.h"
#include "ns3/string.h"

#include <optional>
#include <sstream>

namespace ns3::lab
{

// Hands InternetStackHelper a protocol that exists already.
class GivenRouting : public Ipv4RoutingHelper
{
  public:
    explicit GivenRouting(Ptr<Ipv4RoutingProtocol> protocol)
        : m_protocol(protocol)
    {
    }

    GivenRouting* Copy() const override
    {
        return new GivenRouting(*this);
    }

    Ptr<Ipv4RoutingProtocol> Create(Ptr<Node> /*node*/) const override
    {
        return m_protocol;
    }

  private:
    Ptr<Ipv4RoutingProtocol> m_protocol;
};

// One node's routing protocol.
class Routing
{
  public:
    Routing(const RoutingPlan& plan, Reporter reporter, Ptr<Node> node, int64_t stream)
        : m_reporter(reporter),
          m_family(plan.family)
    {
        switch (plan.family)
        {
        case Family::Manet:
            CreateManet(plan, node, stream);
            break;
        case Family::Aodv:
            CreateBaseline<aodv::RoutingProtocol>(plan, node, stream);
            break;
        case Family::Olsr:
            CreateBaseline<olsr::RoutingProtocol>(plan, node, stream);
            break;
        case Family::Dsdv:
            CreateBaseline<dsdv::RoutingProtocol>(plan, node, stream);
            break;
        case Family::Dsr:
            CreateDsr(plan, stream);
            break;
        case Family::Oracle:
            m_protocol = CreateObject<Oracle>(reporter);
            break;
        }
    }

    GivenRouting GetHelper() const
    {
        return GivenRouting(m_protocol);
    }

    // Once the node has its stack and its address.
    void Complete(Ptr<Node> node) const
    {
        if (m_dsr)
        {
            m_dsr->InstallOn(node);
        }
    }

    // Only protocols that search on demand have paths that are valid or not.
    std::optional<uint32_t> CountValidPaths() const
    {
        if (m_manet)
        {
            return m_manet->GetValidPathCount();
        }
        return m_family == Family::Aodv ? std::optional(CountPrintedRoutes()) : std::nullopt;
    }

    // The baselines do not report the size of their tables.
    std::optional<uint32_t> CountEntries() const
    {
        return m_manet ? std::optional(m_manet->GetEntryCount()) : std::nullopt;
    }

    // Whether the node passes on a flooded packet whose first copy is from that node.
    bool RelaysBroadcastFrom(uint32_t sender) const
    {
        // The node's one radio comes after the loopback.
        return !m_manet || m_manet->RelaysBroadcastFrom(AddressOf(sender), 1);
    }

    void ReportRemains() const
    {
        if (m_baseline)
        {
            m_baseline->ReportRemains();
        }
        if (m_dsr)
        {
            m_dsr->ReportRemains();
        }
        if (m_manet)
        {
            for (const Ptr<const Packet>& packet : m_manet->GetHeldPackets())
            {
                m_reporter.Remains(*packet);
            }
            for (const auto& [mechanism, times] : m_manet->GetCounters())
            {
                m_reporter.run->add_counter(mechanism, times);
            }
        }
    }

  private:
    // ns-3's AODV shows its table only as text.
    uint32_t CountPrintedRoutes() const
    {
        std::stringstream table;
        m_protocol->PrintRoutingTable(Create<OutputStreamWrapper>(&table), Time::S);
        uint32_t count = 0;
        for (std::string line; std::getline(table, line);)
        {
            count += line.find(" UP ") == std::string::npos ? 0 : 1;
        }
        // The entries for the loopback and the broadcast address lead to no node.
        return count - 2;
    }

    void CreateManet(const RoutingPlan& plan, Ptr<Node> node, int64_t stream)
    {
        ManetHelper helper{std::string(plan.name)};
        for (const Setting& setting : plan.settings)
        {
            helper.Set(std::string(setting.name), StringValue(std::string(setting.value)));
        }
        m_protocol = helper.Create(node);
        m_manet = DynamicCast<manet::RoutingProtocol>(m_protocol);
        m_manet->AssignStreams(stream);
        m_manet->TraceConnectWithoutContext("Drop", MakeCallback(&Routing::Dropped, this));
        m_manet->TraceConnectWithoutContext("Discovery", MakeCallback(&Routing::Searched, this));
        m_manet->TraceConnectWithoutContext("RouteChange",
                                            MakeCallback(&Routing::RouteChanged, this));
        m_manet->TraceConnectWithoutContext("Trust", MakeCallback(&Routing::TrustChanged, this));
    }

    void RouteChanged(Ipv4Address to, Ipv4Address nextHop, uint32_t hops, uint32_t paths)
    {
        m_reporter.run->route_changed(m_reporter.node, NodeAt(to), NodeAt(nextHop), hops, paths);
    }

    void TrustChanged(Ipv4Address suspect, bool isTrusted)
    {
        m_reporter.run->judged(m_reporter.node, NodeAt(suspect), isTrusted);
    }

    void Dropped(const Ipv4Header& /*header*/,
                 Ptr<const Packet> packet,
                 manet::DropReason reason,
                 bool hasTwin)
    {
        // IP reports this one as well.
        if (reason != manet::DropReason::TtlExpired || hasTwin)
        {
            m_reporter.Dropped(*packet, CauseOf(reason));
        }
    }

    static Cause CauseOf(manet::DropReason reason)
    {
        switch (reason)
        {
        case manet::DropReason::NoRoute:
            return Cause::NoRoute;
        case manet::DropReason::BufferTimeout:
            return Cause::BufferTimeout;
        case manet::DropReason::BufferFull:
            return Cause::BufferOverflow;
        case manet::DropReason::RetryLimit:
            return Cause::RetryLimit;
        case manet::DropReason::TtlExpired:
            return Cause::Ttl;
        case manet::DropReason::InterfaceDown:
            return Cause::DeadNode;
        case manet::DropReason::Duplicate:
            return Cause::FalseDuplicate;
        }
        return Cause::Unexplained;
    }

    void Searched(Ipv4Address /*destination*/, manet::DiscoveryEvent event)
    {
        const bool repair = event == manet::DiscoveryEvent::RepairStarted;
        if (repair || event == manet::DiscoveryEvent::Started)
        {
            m_reporter.run->discovery_started(m_reporter.node, repair);
        }
    }

    template <typename Protocol>
    void CreateBaseline(const RoutingPlan& plan, Ptr<Node> node, int64_t stream)
    {
        ObjectFactory factory(std::string(plan.name));
        for (const Setting& setting : plan.settings)
        {
            factory.Set(std::string(setting.name), StringValue(std::string(setting.value)));
        }
        const Ptr<Protocol> protocol = factory.Create<Protocol>();
        protocol->AssignStreams(stream);
        node->AggregateObject(protocol);
        m_baseline =
            CreateObject<WatchedBaseline>(m_reporter, protocol, plan.family == Family::Aodv);
        m_protocol = m_baseline;
    }

    // To IP, every packet of DSR is for a neighbour.
    void CreateDsr(const RoutingPlan& plan, int64_t stream)
    {
        m_protocol = CreateObject<Ipv4StaticRouting>();
        m_dsr = CreateObject<WatchedDsr>(m_reporter);
        for (const Setting& setting : plan.settings)
        {
            m_dsr->SetAttribute(std::string(setting.name), StringValue(std::string(setting.value)));
        }
        m_dsr->AssignStreams(stream);
    }

    Reporter m_reporter;
    Family m_family;
    Ptr<Ipv4RoutingProtocol> m_protocol;
    Ptr<manet::RoutingProtocol> m_manet;
    Ptr<WatchedBaseline> m_baseline;
    Ptr<WatchedDsr> m_dsr;
};

} // namespace ns3::lab
