#include "ns3/manet-helper.h"

#include "../model/host/attributes.h"

#include "ns3/manet-routing-protocol.h"
#include "ns3/node.h"
#include "ns3/string.h"

namespace ns3
{

ManetHelper::ManetHelper()
{
    m_factory.SetTypeId(manet::RoutingProtocol::GetTypeId());
}

ManetHelper::ManetHelper(const std::string& protocol)
    : ManetHelper()
{
    Set("Protocol", StringValue(protocol));
}

std::vector<std::string>
ManetHelper::GetProtocols()
{
    return manet::ListProtocols();
}

void
ManetHelper::Set(const std::string& name, const AttributeValue& value)
{
    const auto* text = dynamic_cast<const StringValue*>(&value);
    if (name == "Protocol" && text != nullptr)
    {
        m_protocol = text->Get();
        manet::CheckProtocol(m_protocol);
    }
    manet::CheckParameter(GetProtocol(), name, value);
    m_factory.Set(name, value);
}

void
ManetHelper::ExcludeInterface(Ptr<Node> node, uint32_t interface)
{
    (*m_exclusions)[node].insert(interface);
    if (const auto router = node->GetObject<manet::RoutingProtocol>())
    {
        std::set<uint32_t> excluded = router->GetInterfaceExclusions();
        excluded.insert(interface);
        router->SetInterfaceExclusions(excluded);
    }
}

int64_t
ManetHelper::AssignStreams(const NodeContainer& nodes, int64_t stream)
{
    int64_t used = 0;
    for (uint32_t index = 0; index < nodes.GetN(); ++index)
    {
        if (const auto router = nodes.Get(index)->GetObject<manet::RoutingProtocol>())
        {
            used += router->AssignStreams(stream + used);
        }
    }
    return used;
}

ManetHelper*
ManetHelper::Copy() const
{
    return new ManetHelper(*this);
}

Ptr<Ipv4RoutingProtocol>
ManetHelper::Create(Ptr<Node> node) const
{
    const auto router = m_factory.Create<manet::RoutingProtocol>();
    if (const auto excluded = m_exclusions->find(node); excluded != m_exclusions->end())
    {
        router->SetInterfaceExclusions(excluded->second);
    }
    node->AggregateObject(router);
    return router;
}

std::string
ManetHelper::GetProtocol() const
{
    TypeId::AttributeInformation attribute;
    m_factory.GetTypeId().LookupAttributeByName("Protocol", &attribute);
    return m_protocol.empty() ? attribute.initialValue->SerializeToString(attribute.checker)
                              : m_protocol;
}

} // namespace ns3
