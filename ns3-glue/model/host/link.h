// One IP interface: its addresses, its neighbours, and what its MAC says about them.
#pragma once

#include "../ip/datagram.h"
#include "../ip/neighbours.h"
#include "../ip/routes.h"
#include "../wifi/mac-feedback.h"

#include "ns3/manet-link-parts.h"

#include <memory>
#include <optional>
#include <vector>

namespace ns3::manet
{

/// Takes the reports of RadioListener and MacFeedback, with IP addresses in place of MAC addresses.
class FrameObserver
{
  public:
    virtual ~FrameObserver() = default;

    virtual void FrameHeard(ffi::Neighbour from, double dbm, bool overheard) = 0;
    virtual void PacketHeard(ffi::Neighbour from, rust::Slice<const uint8_t> start) = 0;
    virtual void PacketAcknowledged(ffi::Neighbour by,
                                    double dbm,
                                    rust::Slice<const uint8_t> start) = 0;
    virtual void FrameGarbled() = 0;
    virtual void FrameAcknowledged(ffi::Neighbour to) = 0;
    virtual void FrameFailed(ffi::Neighbour to, const std::optional<Datagram>& content) = 0;
    virtual void PacketReturned(ffi::Neighbour to, const Datagram& content) = 0;
    virtual bool HasLost(ffi::Neighbour neighbour) const = 0;
};

class Link : private MacFeedback::Listener
{
  public:
    Link(uint32_t index, Ptr<Ipv4Interface> interface, FrameObserver& observer);
    Link(const Link&) = delete;
    Link& operator=(const Link&) = delete;
    ~Link() override = default;

    /// Reads the interface's state again, and passes it on to the core.
    void Announce(ffi::Engine& engine, uint64_t now, bool isExcluded);

    /// Whether it takes part in routing: it is up, has an address and is not excluded.
    bool IsUp() const
    {
        return m_up;
    }

    bool HasMacFeedback() const
    {
        return m_feedback.has_value();
    }

    bool Aggregates() const
    {
        return m_feedback && m_feedback->Aggregates();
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

    /// Has the packets that wait for a lost neighbour returned to the observer.
    void Recall(Ipv4Address neighbour);
    /// The same for the data that waits now for a neighbour whose link works.
    void RecallData(Ipv4Address neighbour);

    /// Takes the engine's parameters, and begins to report what its protocol needs of the radio.
    void Configure(const ffi::Engine& engine);
    /// Reports the last frame, if its sender was unknown and has been learnt from it.
    void ReportPendingFrame();

  private:
    struct DecodedFrame
    {
        Mac48Address sender;
        double dbm;
        bool overheard;
    };

    void Report(const DecodedFrame& frame);
    void Overhear(Mac48Address from, Mac48Address to, RadioListener::PacketStart start);
    void OverhearAck(Mac48Address by, double dbm, RadioListener::PacketStart start);
    void RecallFromQueueDisc(Ipv4Address neighbour, const Address& hardware);
    void Acknowledged(Mac48Address by) override;
    void Failed(Mac48Address to, const std::optional<Datagram>& content) override;
    void Returned(Mac48Address to, const Datagram& content) override;
    bool IsLost(Mac48Address neighbour) const override;

    uint32_t m_index;
    Ptr<Ipv4Interface> m_interface;
    Ptr<NetDevice> m_device;
    FrameObserver& m_observer;
    Neighbours m_neighbours;
    std::optional<MacFeedback> m_feedback;
    RadioListener m_radio;
    std::optional<DecodedFrame> m_fromUnknownSender;
    Ipv4InterfaceAddress m_address;
    uint16_t m_controlPort = 0;
    bool m_up = false;
};

/// A node's links, by interface number. Those without one, such as the loopback, are null.
using Links = std::vector<std::unique_ptr<Link>>;

} // namespace ns3::manet
