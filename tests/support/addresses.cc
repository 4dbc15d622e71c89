#include "addresses.h"

#include "ns3/ipv4-header.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/udp-header.h"
#include "ns3/udp-l4-protocol.h"

using namespace ns3;

namespace tests
{

Ptr<Ipv4>
IpOf(int node)
{
    return NodeList::GetNode(node)->GetObject<Ipv4>();
}

Ipv4Address
FirstAddressOf(int node)
{
    return node == EVERYONE ? Ipv4Address::GetBroadcast() : IpOf(node)->GetAddress(1, 0).GetLocal();
}

Bytes
RoutingMessageIn(const Packet& packet)
{
    const auto rest = packet.Copy();
    Ipv4Header ip;
    UdpHeader udp;
    rest->RemoveHeader(ip);
    if (ip.GetProtocol() != UdpL4Protocol::PROT_NUMBER || ip.GetFragmentOffset() != 0)
    {
        return {};
    }
    rest->RemoveAtEnd(rest->GetSize() - ip.GetPayloadSize());
    rest->RemoveHeader(udp);
    return udp.GetDestinationPort() == ROUTING_PORT ? BytesOf(*rest) : Bytes();
}

} // namespace tests
