// Routing messages, written and read by the header classes of ns-3's own AODV.
#pragma once

#include "log.h"

namespace tests
{

/// Nodes stand for their addresses on the first subnet.
struct Message
{
    enum Type
    {
        Invalid,
        Request,
        Reply,
        Error,
        Ack,
    };

    Type type = Invalid;
    int hops = 0;
    uint32_t id = 0;
    /// Of an error, the lowest that it lists.
    int destination = 0;
    uint32_t destinationSequence = 0;
    int originator = 0;
    uint32_t originatorSequence = 0;
    int64_t lifetimeMs = 0;
    bool gratuitous = false;
    bool destinationOnly = false;
    bool unknownSequence = false;
    bool ackRequired = false;
};

/// Its id is `sequence` too.
Message RequestFrom(int originator, uint32_t sequence, int destination);
Message ReplyFor(int destination, uint32_t sequence, int hops, int originator);
Message ErrorFor(int destination, uint32_t sequence);

Bytes Encode(const Message& message);
/// Extensions are left unread.
Message Decode(const Bytes& bytes);

} // namespace tests
