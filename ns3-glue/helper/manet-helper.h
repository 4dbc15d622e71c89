#ifndef MANET_HELPER_H
#define MANET_HELPER_H

#include "ns3/ipv4-routing-helper.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

namespace ns3
{

/// Installs a manet::RoutingProtocol on each node, as AodvHelper does for ns-3's AODV.
class ManetHelper : public Ipv4RoutingHelper
{
  public:
    /// The protocol is the default of the attribute "Protocol": "aodv", unless a script changed it.
    ManetHelper();

    /// An unknown name stops the run with the list of protocols.
    explicit ManetHelper(const std::string& protocol);

    /// The names that the constructor takes.
    static std::vector<std::string> GetProtocols();

    /// Sets an attribute of the routers made from now on. An impossible value stops the run.
    void Set(const std::string& name, const AttributeValue& value);

    /// Keeps routing off an interface of a gateway, before or after the stack is installed.
    void ExcludeInterface(Ptr<Node> node, uint32_t interface);

    /// Gives each installed router a random stream, from `stream` on. Returns how many it used.
    int64_t AssignStreams(const NodeContainer& nodes, int64_t stream);

    ManetHelper* Copy() const override;

    /// Aggregates the router to the node: `node->GetObject<manet::RoutingProtocol>()` finds it.
    Ptr<Ipv4RoutingProtocol> Create(Ptr<Node> node) const override;

  private:
    std::string GetProtocol() const;

    /// Empty while the attribute's default applies.
    std::string m_protocol;
    ObjectFactory m_factory;
    using Exclusions = std::map<Ptr<Node>, std::set<uint32_t>>;
    /// Shared with the copies that lists and stack helpers take, so that the order of calls is
    /// free.
    std::shared_ptr<Exclusions> m_exclusions = std::make_shared<Exclusions>();
};

} // namespace ns3

#endif
