// A network inside ns-3, built as a user's script would build it and driven step by step.
// This header needs none of ns-3's own, so that cases compile quickly.
#pragma once

#include "log.h"
#include "plan.h"
#include "traffic.h"

#include <functional>
#include <memory>

namespace tests
{

class Channel;

/// A valid path, as PrintRoutingTable shows it.
struct Path
{
    int nextHop;
    int lastHop;
    int hops;
    std::optional<uint32_t> sequence;
};

/// The protocols that choose a neighbour for each packet, and keep no routes.
inline const std::vector<std::string> HOP_BY_HOP{"gpsr", "q-routing"};

/// The protocols that keep a route to every node.
inline const std::vector<std::string> LINK_STATE{"olsr", "rfc-olsr"};

/// The other protocols that the installed module has.
const std::vector<std::string>& Protocols();

/// Only one can exist at a time, as ns-3 has one simulator.
class Network
{
  public:
    explicit Network(const Plan& plan);
    Network(const std::string& routing, const Links& links);
    Network(const Network&) = delete;
    Network& operator=(const Network&) = delete;
    ~Network();

    double Now() const;
    void Run(double seconds);
    /// Runs until `isDone` holds, but no longer than `seconds`.
    void RunUntil(const std::function<bool()>& isDone, double seconds);
    /// Sends the datagrams, and runs until a quarter of a second after the last.
    const Flow& Stream(const Udp& udp);
    const Flow& Stream(int from, int to, int count);
    /// Sends the datagrams, and runs until all have arrived or for 30 s after the last.
    const Flow& Deliver(const Udp& udp);
    const Flow& Deliver(int from, int to, int count);
    /// Has a puppet send a routing message, and runs until it has had its effect.
    void Inject(int from, int to, const Bytes& message, uint8_t ttl = 1);

    void Connect(int a, int b);
    void Cut(int a, int b);
    void CutOneWay(int from, int to);
    void Isolate(int node);
    /// From now on, no radio receives the routing messages for which `isLost` holds.
    void Lose(const std::function<bool(const Bytes&)>& isLost);
    void SetInterface(int node, int interface, bool up);
    void AddAddress(int node, const std::string& address);
    void Place(int node, double x, double y);
    /// Installs ns-3's BasicEnergySource and draws from it until `share` is left.
    void GiveBattery(int node, double share);
    void Reboot(int node);
    void Set(int node, const std::string& attribute, const std::string& value);

    std::string Table(int node) const;
    /// Best first.
    std::vector<Path> Paths(int node, int destination) const;
    Nodes NextHops(int node, int destination) const;
    int CountValidPaths(int node) const;
    int CountHeld(int node) const;
    int CountDroppedControl(int node) const;

    Log log;
    /// Called from within the module's Drop trace.
    std::function<void()> onDrop;

  private:
    void SetHearing(int from, int to, bool hears);
    void ObserveIp(int node);
    void ObserveRouter(int node);

    std::vector<std::unique_ptr<Channel>> m_channels;
};

} // namespace tests
