// Applications for a test network, on ns-3's own sockets. They live as long as the network.
#pragma once

#include "log.h"

#include <functional>
#include <optional>

namespace tests
{

/// What Faults gives when everything arrived once, unchanged.
inline const std::string NONE = "none";

/// Numbered UDP datagrams.
struct Udp
{
    Udp(int from, int to, int count, double interval = 0.25, uint32_t size = 64)
        : from(from),
          to(to),
          count(count),
          interval(interval),
          size(size)
    {
    }

    int from;
    /// With EVERYONE, all nodes listen.
    int to;
    int count;
    double interval;
    uint32_t size;
    /// In place of the first address of `to`.
    std::string address;
    std::optional<uint8_t> ttl;
    uint8_t tos = 0;
    /// The interface whose device the socket is bound to.
    std::optional<int> device;
    /// The address that the socket is bound to.
    std::string sourceAddress;
    bool hasListener = true;
};

struct Flow
{
    struct Arrival
    {
        double time;
        int node;
        int number;
    };

    /// The datagrams that were refused, lost, repeated or damaged on their way to `node`.
    std::string Faults(int node = ANY) const;
    int CountArrivals(int node = ANY) const;
    bool IsInOrder() const;

    int sent = 0;
    int refused = 0;
    int damaged = 0;
    std::vector<Arrival> arrivals;
    /// The type and code of each ICMP error that the sending socket was told of.
    std::vector<std::pair<int, int>> icmpErrors;
    /// Sends one more datagram, from within the caller's event.
    std::function<void()> sendNow;
    std::function<void()> onIcmpError;
};

struct Transfer
{
    uint32_t received = 0;
    bool isIntact = true;
};

Flow& Start(const Udp& udp);
const Transfer& StartTcp(int from, int to, uint32_t bytes);
/// Sends ICMP echo requests from a raw socket, as ns-3's ping does; replies are the arrivals.
const Flow& StartPing(int from, int to, int count);
/// Sends `message` from and to the routing port, in one hop. `to` may be EVERYONE.
void SendControl(int from, int to, const Bytes& message, uint8_t ttl = 1);

} // namespace tests
