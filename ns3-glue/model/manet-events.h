// What the trace sources report. The bridge checks these against their Rust counterparts.
#ifndef MANET_EVENTS_H
#define MANET_EVENTS_H

#include <cstdint>

namespace ns3::manet
{

/// What a control packet is.
enum class ControlKind : uint8_t
{
    Request,    ///< RREQ
    Reply,      ///< RREP
    Error,      ///< RERR
    Ack,        ///< RREP-ACK
    Hello,      ///< A RREP, or another family's message, that announces its sender
    KeepAlive,  ///< A RREP-ACK that keeps a spare path alive
    Congestion, ///< A RERR that is a congestion notice
    Other,      ///< A message of a kind that AODV lacks
};

/// A step in the search for a route.
enum class DiscoveryEvent : uint8_t
{
    Started,       ///< A source began to search; wider rings and retries are the same search
    RepairStarted, ///< A relay began a local repair
    Found,         ///< Either kind of search found a route
    Failed,        ///< Either kind of search gave up
};

/// Why a data packet went no further.
enum class DropReason : uint8_t
{
    NoRoute,       ///< The source's search failed, or a relay had no route
    BufferTimeout, ///< It waited longer than MaxQueueTime
    BufferFull,    ///< More than MaxQueueLen packets were waiting
    RetryLimit,    ///< The MAC gave up on it and there was no other way
    TtlExpired,    ///< Its time to live ran out
    InterfaceDown, ///< The node's interfaces went down, or it rebooted
    Duplicate,     ///< This node has seen it before, which is no loss
};

} // namespace ns3::manet

#endif
