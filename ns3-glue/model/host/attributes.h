// Makes ns-3 attributes of the core's parameters.
#pragma once

#include "ns3/type-id.h"

#include <string>
#include <vector>

namespace ns3::manet
{

/// Adds "Protocol" and then every parameter of every protocol.
TypeId AddParameters(TypeId type);

std::vector<std::string> ListProtocols();

/// Stops the run unless there is such a protocol.
void CheckProtocol(const std::string& protocol);

/// Stops the run unless the protocol has that parameter and it can take that value.
void CheckParameter(const std::string& protocol,
                    const std::string& name,
                    const AttributeValue& value);

} // namespace ns3::manet
