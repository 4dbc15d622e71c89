// Measures the node's queues, battery and position for the protocols that use them.
#pragma once

#include "link.h"

#include "ns3/node.h"
#include "ns3/queue-disc.h"

namespace ns3::manet
{

class Sensors
{
  public:
    /// Call it when the links have changed.
    void ForgetQueues();

    /// Takes the readings that are asked for. The others keep their last values.
    const ffi::Readings& Read(const Node& node, const Links& links, ffi::Needs needs);

  private:
    /// A device's queue and the queue disc that feeds it. Either may be null.
    struct Lane
    {
        Ptr<QueueBase> queue;
        Ptr<QueueDisc> disc;
        uint32_t mtu;
    };

    void FindQueues(const Node& node, const Links& links);
    void ReadQueues();

    std::vector<Lane> m_lanes;
    ffi::Readings m_readings{0, 0, 1, {}, 1};
};

} // namespace ns3::manet
