// The description of a test network. Nodes are numbers, from 0.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace tests
{

class Capture;

using Nodes = std::vector<int>;
using Links = std::vector<std::pair<int, int>>;

/// 0 reaches 3 through 1 or 2.
inline const Links DIAMOND{{0, 1}, {0, 2}, {1, 3}, {2, 3}};
/// 0 reaches 4 through 1, 2 or 3.
inline const Links THREE_ARMS{{0, 1}, {0, 2}, {0, 3}, {1, 4}, {2, 4}, {3, 4}};

Links Chain(int nodes);
Links Join(Links first, const Links& second);

/// In place of a protocol: ns-3's own AODV.
inline const std::string NS3_AODV = "ns3-aodv";
/// In place of a protocol: ns-3's own OLSR.
inline const std::string NS3_OLSR = "ns3-olsr";
/// In place of a protocol: static routes only, for a node that sends what a test dictates.
inline const std::string PUPPET = "puppet";

enum class Medium
{
    Wifi,         ///< 802.11b at 2 Mb/s. Every node senses every other, and decodes its links.
    WifiQos,      ///< The same with QoS
    WifiN,        ///< 802.11n, with aggregation and block acknowledgements
    WifiAx,       ///< 802.11ax, WifiHelper's default, which always uses block acknowledgements
    WifiHidden,   ///< 802.11b in which a node senses only its links
    TwoRayGround, ///< 802.11b on a line, 200 m apart, that reaches 250 m and senses 550 m
    Csma,         ///< 10 Mb/s, a subnet per link
    PointToPoint, ///< 10 Mb/s, a subnet per link
    SlowLine,     ///< Point-to-point at 100 kb/s, whose queue is easy to fill
};

std::string NameOf(Medium medium);

/// One channel and subnet. On the first, node n is 10.1.0.n+1; on the second, 10.2.0.n+1.
struct Segment
{
    Medium medium;
    Links links;
    Nodes members;
};

struct Plan
{
    /// `routing` is a protocol's name and then any attributes: "aomdv MaxPaths=2".
    Plan(std::string routing, const Links& links, Medium medium = Medium::Wifi);

    /// Gives the nodes of `links` a further interface.
    Plan& Add(const Links& links, Medium medium);
    /// Puts a node on the first channel, with no link yet.
    Plan& AddLoner(int node);
    /// Lets one node run something else.
    Plan& With(int node, const std::string& otherRouting);
    /// Each trial has random numbers of its own, which also depend on RngRun.
    Plan& Trial(int number);

    int CountNodes() const;

    std::string routing;
    std::map<int, std::string> exceptions;
    std::vector<Segment> segments;
    int trial = 0;
    int routingStream = 0;
    std::string mask = "255.255.0.0";
    /// Nodes whose interfaces are down at the start.
    Nodes late;
    /// Installs the protocol under Ipv4ListRouting, with priority 0, beside static routing.
    bool inList = false;
    int16_t staticPriority = 10;
    Capture* capture = nullptr;
};

} // namespace tests
