// Reads a network, through trace sources and the routers' public functions.
#include "addresses.h"
#include "network.h"
#include "router.h"
#include "sink.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/output-stream-wrapper.h"

#include <iterator>
#include <set>
#include <sstream>
#include <stdexcept>
#include <tuple>

using namespace ns3;

namespace tests
{
namespace
{

template <typename Lambda>
void
Trace(Ptr<Object> object, const std::string& source, const Lambda& lambda)
{
    if (!object->TraceConnectWithoutContext(source, Sink(lambda)))
    {
        throw std::runtime_error("no trace source " + source);
    }
}

int
NodeIn(const std::string& cell)
{
    return cell == "-" ? ANY : NodeOf(cell.c_str());
}

} // namespace

void
Network::ObserveIp(int node)
{
    const auto ip = NodeList::GetNode(node)->GetObject<Ipv4L3Protocol>();
    Trace(ip, "Tx", [this, node](Ptr<const Packet> packet, Ptr<Ipv4>, uint32_t interface) {
        Ipv4Header header;
        packet->PeekHeader(header);
        if (interface != 0)
        {
            log.transmissions.push_back({Now(),
                                         node,
                                         static_cast<int>(interface),
                                         NodeOf(header.GetSource()),
                                         NodeOf(header.GetDestination()),
                                         header.GetTtl(),
                                         header.GetTos(),
                                         packet->GetSize(),
                                         RoutingMessageIn(*packet)});
        }
    });
    const auto delivered = std::make_shared<std::set<std::tuple<uint32_t, uint32_t, int, int>>>();
    Trace(ip, "LocalDeliver", [this, delivered](const Ipv4Header& it, Ptr<const Packet>, uint32_t) {
        constexpr uint8_t tcp = 6;
        const bool isNew = delivered
                               ->emplace(it.GetSource().Get(),
                                         it.GetDestination().Get(),
                                         it.GetProtocol(),
                                         it.GetIdentification())
                               .second;
        log.repeatedTcpSegments += !isNew && it.GetProtocol() == tcp ? 1 : 0;
    });
    Trace(ip,
          "Drop",
          [this](const Ipv4Header&,
                 Ptr<const Packet>,
                 Ipv4L3Protocol::DropReason,
                 Ptr<Ipv4>,
                 uint32_t) { ++log.ipDrops; });
}

void
Network::ObserveRouter(int node)
{
    const auto router = RouterOf(node);
    if (!router)
    {
        return;
    }
    using Message = Ptr<const Packet>;
    Trace(router, "ControlTx", [this, node](Message message, ControlKind kind, Ipv4Address to) {
        log.controls.push_back({Now(), node, kind, NodeOf(to), BytesOf(*message)});
    });
    Trace(router, "ControlRx", [this, node](Message message, Ipv4Address from) {
        log.receptions.push_back({node, NodeOf(from), BytesOf(*message), ""});
    });
    Trace(router,
          "ControlDrop",
          [this, node](Message message, Ipv4Address from, const std::string& fault) {
              log.rejections.push_back({node, NodeOf(from), BytesOf(*message), fault});
          });
    Trace(router,
          "RouteChange",
          [this, node](Ipv4Address to, Ipv4Address nextHop, uint32_t hops, uint32_t paths) {
              log.routeChanges.push_back({Now(),
                                          node,
                                          NodeOf(to),
                                          NodeOf(nextHop),
                                          static_cast<int>(hops),
                                          static_cast<int>(paths)});
          });
    Trace(router, "Discovery", [this, node](Ipv4Address to, DiscoveryEvent event) {
        log.discoveries.push_back({Now(), node, NodeOf(to), event});
    });
    Trace(router, "Drop", [this, node](const Ipv4Header&, Message, DropReason reason, bool twin) {
        log.drops.push_back({Now(), node, reason, twin});
        if (onDrop)
        {
            onDrop();
        }
    });
}

std::string
Network::Table(int node) const
{
    std::ostringstream text;
    RouterOf(node)->PrintRoutingTable(Create<OutputStreamWrapper>(&text));
    return text.str();
}

std::vector<Path>
Network::Paths(int node, int destination) const
{
    const Ipv4Address wanted = destination < static_cast<int>(NodeList::GetNNodes())
                                   ? FirstAddressOf(destination)
                                   : AddressOn(0, destination);
    std::vector<Path> paths;
    std::istringstream table(Table(node));
    for (std::string line; std::getline(table, line);)
    {
        std::istringstream words(line);
        const std::vector<std::string> cells{std::istream_iterator<std::string>(words), {}};
        // Destination, Gateway, Interface, LastHop, Hops, Sequence, Expires, State
        if (cells.size() == 8 && cells[7] == "UP" && Ipv4Address(cells[0].c_str()) == wanted)
        {
            paths.push_back({NodeIn(cells[1]), NodeIn(cells[3]), std::stoi(cells[4]), {}});
            if (cells[5] != "-")
            {
                paths.back().sequence = std::stoul(cells[5]);
            }
        }
    }
    return paths;
}

Nodes
Network::NextHops(int node, int destination) const
{
    Nodes hops;
    for (const Path& path : Paths(node, destination))
    {
        hops.push_back(path.nextHop);
    }
    return hops;
}

int
Network::CountValidPaths(int node) const
{
    return static_cast<int>(RouterOf(node)->GetValidPathCount());
}

int
Network::CountHeld(int node) const
{
    return static_cast<int>(RouterOf(node)->GetHeldPackets().size());
}

int
Network::CountDroppedControl(int node) const
{
    return static_cast<int>(RouterOf(node)->GetDroppedControlCount());
}

} // namespace tests
