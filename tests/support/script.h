// Small scripts of the kind that users write, which run under either helper.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace tests
{

enum class Device
{
    Wifi,
    Simple,       ///< SimpleNetDevice, on one channel
    Csma,         ///< A subnet per link
    PointToPoint, ///< A subnet per link
    Acoustic,     ///< UAN at 10 kb/s under Aloha, which has no queue
};

struct WifiSettings
{
    /// The letters after "802.11".
    std::string standard = "b";
    /// The name of a rate manager, without "ns3::" and "WifiManager".
    std::string manager = "ConstantRate";
    bool rtsCts = false;
    bool qos = false;
    /// How long a frame may wait in the MAC's queue, in seconds.
    double maxDelay = 0.5;
    bool aggregatesMsdus = false;
};

inline const std::vector<std::string> STANDARDS{"a", "b", "g", "n", "ac", "ax", "p"};

/// Whether the standard has block acknowledgements, and with them QoS.
bool IsHighThroughput(const std::string& standard);

/// The rate managers of ns-3's that can run a standard. The first four are the usual ones.
std::vector<std::string> ManagersFor(const std::string& standard);

enum class Sender
{
    Udp,
    UdpConnected,
    UdpBoundToAddress,
    UdpBoundToDevice,
    /// A raw socket that writes its own IP header, with the identification left at zero.
    Raw,
    Tcp,
    LimitedBroadcast,
    SubnetBroadcast,
};

struct ScriptFlow
{
    int from = 0;
    int to = 0;
    Sender sender = Sender::Udp;
    double interval = 0.1;
    int burst = 1;
    uint32_t size = 64;
    uint8_t tos = 0;
    double start = 1.37;
};

/// A line of nodes that each reach only the next.
struct Script
{
    std::string Describe() const;

    Device device = Device::Wifi;
    WifiSettings wifi;
    int nodes = 3;
    /// This relay leaves at a quarter of the run, and a further node takes its place.
    std::optional<int> replaced;
    std::vector<ScriptFlow> flows;
    bool inList = false;
    double duration = 20;
    uint32_t run = 1;
};

struct FlowResult
{
    int sent = 0;
    /// Distinct packets, at the flow's destination.
    int delivered = 0;
    /// Packets that a node received for a second time.
    int repeated = 0;
    /// Distinct packets at the other nodes, which only broadcasts reach.
    int elsewhere = 0;
    /// The greatest delay of a packet, in seconds.
    double longestDelay = 0;
};

struct ScriptResult
{
    std::vector<FlowResult> flows;
    /// Searches and local repairs that our routers began.
    int searches = 0;
    /// Unicast frames that the replaced relay was sent after it had left, RTS frames included.
    int wastedAttempts = 0;
};

/// `routing` is a protocol or NS3_AODV. Nothing if the script's process crashed.
std::optional<ScriptResult> RunScript(const Script& script, const std::string& routing);

} // namespace tests
