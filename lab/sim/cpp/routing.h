// Installs the protocol under test and listens to it.
#pragma once

#include "oracle.h"
#include "reporter.h"
#include "watched-baseline.h"

#include "ns3/aodv-routing-protocol.h"
#include "ns3/dsdv-routing-protocol.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/olsr-routing-protocol.h"
#include "ns3/string.h"

#include <optional>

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
        : m_reporter(reporter)
    {
        switch (plan.family)
        {
        case Family::Aodv:
            CreateBaseline<aodv::RoutingProtocol>(plan, node, stream);
            break;
        case Family::Olsr:
            CreateBaseline<olsr::RoutingProtocol>(plan, node, stream);
            break;
        case Family::Dsdv:
            CreateBaseline<dsdv::RoutingProtocol>(plan, node, stream);
            break;
        default:
            m_protocol = CreateObject<Oracle>(reporter);
            break;
        }
    }

    GivenRouting GetHelper() const
    {
        return GivenRouting(m_protocol);
    }

    // ns-3's protocols do not tell.
    std::optional<uint32_t> CountValidPaths() const
    {
        return std::nullopt;
    }

    void ReportRemains() const
    {
        if (m_baseline)
        {
            m_baseline->ReportRemains();
        }
    }

  private:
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
        m_baseline = CreateObject<WatchedBaseline>(m_reporter, protocol, plan.family == Family::Aodv);
        m_protocol = m_baseline;
    }

    Reporter m_reporter;
    Ptr<Ipv4RoutingProtocol> m_protocol;
    Ptr<WatchedBaseline> m_baseline;
};

} // namespace ns3::lab
