#pragma once

#include "ns3/manet-module.h"
#include "ns3/node-list.h"

namespace tests
{

/// Null if the node runs something else.
inline ns3::Ptr<ns3::manet::RoutingProtocol>
RouterOf(int node)
{
    return ns3::NodeList::GetNode(node)->GetObject<ns3::manet::RoutingProtocol>();
}

} // namespace tests
