// Measures the node's queues, battery and motion for the protocols that use them.
#pragma once

#include "link.h"

#include "ns3/node.h"
#include "ns3/queue-disc.h"

#include <map>

namespace ns3::manet
{

class Sensors
{
  public:
    /// Call it when the links have changed.
    void ForgetQueues();

    /// Takes the readings that are asked for. The others keep their last values.
    const ffi::Readings& Read(const Node& node, const Links& links, ffi::Needs needs);

    /// The ideal location service: where the node with that address is now.
    std::optional<std::array<double, 3>> Locate(Ipv4Address address);

  private:
    /// A device's queue and the queue disc that feeds it. Either may be null.
    struct OutputQueue
    {
        Ptr<QueueBase> queue;
        Ptr<QueueDisc> disc;
        uint32_t mtu;
    };

    void FindQueues(const Node& node, const Links& links);
    void ReadQueues();

    std::vector<OutputQueue> m_queues;
    ffi::Readings m_readings{0, 0, 1, {}, {}, 1};
    /// The node that had an address when it was last asked for.
    std::map<Ipv4Address, uint32_t> m_owners;
};

} // namespace ns3::manet
