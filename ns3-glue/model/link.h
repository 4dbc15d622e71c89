// One IP interface: its addresses, its neighbours, and what its MAC says about them.
#pragma once

#include "compat.h"
#include "datagram.h"
#include "neighbours.h"

#include "ns3/ipv4-interface-address.h"
#include "ns3/ipv4-route.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-tx-vector.h"

#include <map>
#include <memory>
#include <optional>
#include <vector>

namespace ns3::manet
{

/// Hears what became of unicast frames. It is called from inside the MAC, so it must not send.
class FrameObserver
{
  public:
    virtual ~FrameObserver() = default;

    virtual void FrameAcknowledged(ffi::Neighbour to) = 0;

    /// The MAC has tried in vain. Comes once for each IP packet in the frame, or without one.
    virtual void FrameAbandoned(ffi::Neighbour to, const std::optional<Datagram>& content) = 0;
};

class Link
{
  public:
    Link(uint32_t index, Ptr<Ipv4Interface> interface, FrameObserver& observer);
    Link(const Link&) = delete;
    Link& operator=(const Link&) = delete;
    ~Link();

    /// Reads the interface's state again, and passes it on to the core.
    void Announce(ffi::Engine& engine, uint64_t now);

    /// Whether it takes part in routing: it is up and has an address.
    bool IsUp() const
    {
        return m_up;
    }

    Ptr<NetDevice> GetDevice() const
    {
        return m_device;
    }

    /// The address from which it sends control packets.
    Ipv4Address GetAddress() const
    {
        return m_address.GetLocal();
    }

    /// Where it sends control broadcasts: the address at which ns-3's AODV listens.
    Ipv4Address GetBroadcast() const;

    Neighbours& GetNeighbours()
    {
        return m_neighbours;
    }

    /// A route of one hop, with ARP ready for it. A next hop of 0.0.0.0 means all neighbours.
    Ptr<Ipv4Route> RouteVia(Ipv4Address nextHop, const Ipv4Header& header) const;

  private:
    void Acknowledged(Ptr<const compat::Mpdu> frame);
    void Dropped(WifiMacDropReason reason, Ptr<const compat::Mpdu> frame);
    void BlockAckMissed(uint8_t reason, Ptr<const WifiPsdu> frames, const WifiTxVector& vector);
    bool IsSilent(Mac48Address neighbour) const;

    uint32_t m_index;
    Ptr<Ipv4Interface> m_interface;
    Ptr<NetDevice> m_device;
    Ptr<compat::Mac> m_mac;
    FrameObserver& m_observer;
    Neighbours m_neighbours;
    /// For each neighbour, the block acknowledgements missed since its last acknowledgement.
    std::map<Mac48Address, uint64_t> m_missedBlockAcks;
    Ipv4InterfaceAddress m_address;
    bool m_up = false;
};

/// A node's links, by interface number. Those without one, such as the loopback, are null.
using Links = std::vector<std::unique_ptr<Link>>;

/// A route out of a device. A gateway of 0.0.0.0 means that the destination is on the link.
Ptr<Ipv4Route> MakeRoute(Ipv4Address source,
                         Ipv4Address destination,
                         Ipv4Address gateway,
                         Ptr<NetDevice> device);

} // namespace ns3::manet
