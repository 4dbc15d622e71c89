#pragma once

#include "script.h"

#include "ns3/net-device-container.h"
#include "ns3/node-container.h"

#include <vector>

namespace tests
{

/// The devices of a script. Two nodes have a link while they are within 100 m.
class ScriptDevices
{
  public:
    /// The nodes must be in their places. The last is the spare, if a relay is replaced.
    ScriptDevices(const Script& script, const ns3::NodeContainer& nodes);

    const std::vector<ns3::NetDeviceContainer>& GetSubnets() const;

    /// Lets the devices that know no positions follow a move.
    void UpdateLinks() const;

  private:
    void InstallWires(const Script& script, const ns3::NodeContainer& nodes);

    Device m_device;
    std::vector<ns3::NetDeviceContainer> m_subnets;
};

} // namespace tests
