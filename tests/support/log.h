// What a test network has been seen to do. Times are in seconds.
#pragma once

#include "plan.h"

#include "ns3/manet-events.h"

#include <cstdint>
#include <string>
#include <vector>

namespace tests
{

using ns3::manet::ControlKind;
using ns3::manet::DiscoveryEvent;
using ns3::manet::DropReason;
using Bytes = std::vector<uint8_t>;

/// In place of a node.
constexpr int ANY = -1;
constexpr int EVERYONE = 254;

struct Log
{
    /// A packet that IP gave to a real device.
    struct Transmission
    {
        double time;
        int node;
        int interface;
        int source;
        int destination;
        int ttl;
        int tos;
        uint32_t size;
        /// The routing message in it; empty for data.
        Bytes message;
    };

    struct Control
    {
        double time;
        int node;
        ControlKind kind;
        int to;
        Bytes message;
    };

    struct Reception
    {
        int node;
        int from;
        Bytes message;
        /// Why it was thrown away, if it was.
        std::string fault;
    };

    struct RouteChange
    {
        double time;
        int node;
        int destination;
        int nextHop;
        int hops;
        int paths;
    };

    struct Discovery
    {
        double time;
        int node;
        int destination;
        DiscoveryEvent event;
    };

    struct Drop
    {
        double time;
        int node;
        DropReason reason;
        bool hasTwin;
    };

    int Count(ControlKind kind, int node = ANY) const;
    int Count(DiscoveryEvent event, int node = ANY) const;
    int Count(DropReason reason, int node = ANY) const;
    /// Searches and local repairs that were begun.
    int CountSearches() const;
    /// The data packets that `node` sent or passed on.
    int CountData(int node, int destination = ANY) const;
    /// Those of `candidates` that sent or passed on data.
    Nodes Carriers(const Nodes& candidates, int destination = ANY) const;
    std::vector<Control> Sent(ControlKind kind, int node = ANY) const;
    /// The requests that `node` sent or passed on, as IP saw them.
    std::vector<Transmission> Requests(int node) const;
    /// Equal for two runs only if they sent the same at the same times.
    uint64_t Fingerprint() const;

    // From IP's trace sources.
    std::vector<Transmission> transmissions;
    /// IP packets that were handed to TCP for a second time, which TCP itself would hide.
    int repeatedTcpSegments = 0;
    int ipDrops = 0;

    // From the module's trace sources.
    std::vector<Control> controls;
    std::vector<Reception> receptions;
    std::vector<Reception> rejections;
    std::vector<RouteChange> routeChanges;
    std::vector<Discovery> discoveries;
    std::vector<Drop> drops;
};

} // namespace tests
