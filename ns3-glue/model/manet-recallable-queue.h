#ifndef MANET_RECALLABLE_QUEUE_H
#define MANET_RECALLABLE_QUEUE_H

#include "ns3/address.h"
#include "ns3/queue-item.h"

#include <vector>

namespace ns3::manet
{

/// \internal For manet's own tool; any release may change it.
/// A queue disc that can give up the packets for one neighbour, as those of ns-3 cannot.
class RecallableQueue
{
  public:
    virtual ~RecallableQueue() = default;

    /// Removes them, and returns them in their order.
    virtual std::vector<Ptr<QueueDiscItem>> Recall(const Address& neighbour) = 0;
};

} // namespace ns3::manet

#endif
