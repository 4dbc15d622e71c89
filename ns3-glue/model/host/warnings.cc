#include "warnings.h"

#include "ns3/node-list.h"
#include "ns3/node.h"

#include <algorithm>
#include <iostream>
#include <set>

namespace ns3::manet
{

void
WarnOnce(const std::string& text)
{
    static std::set<std::string> written;
    if (written.insert(text).second)
    {
        std::cerr << "manet: " << text << '\n';
    }
}

void
WarnOfUnusedAodvDefaults()
{
    TypeId aodv;
    if (!TypeId::LookupByNameFailSafe("ns3::aodv::RoutingProtocol", &aodv))
    {
        return;
    }
    const auto runsIt = [aodv](Ptr<Node> node) { return node->GetObject<Object>(aodv); };
    for (size_t index = 0; index < aodv.GetAttributeN(); ++index)
    {
        const TypeId::AttributeInformation attribute = aodv.GetAttribute(index);
        if (attribute.initialValue != attribute.originalInitialValue &&
            std::none_of(NodeList::Begin(), NodeList::End(), runsIt))
        {
            WarnOnce("the default of " + aodv.GetName() + "::" + attribute.name +
                     " has no effect, because no node runs ns-3's AODV: set "
                     "ns3::manet::RoutingProtocol::" +
                     attribute.name);
        }
    }
}

} // namespace ns3::manet
