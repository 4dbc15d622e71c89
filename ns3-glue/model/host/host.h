// Runs one router inside one ns-3 node.
#pragma once

#include "../clock.h"
#include "../ip/gateway.h"
#include "link.h"
#include "sensors.h"

#include "ns3/event-id.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/manet-routing-protocol.h"

#include <map>
#include <optional>

namespace ns3::manet
{

/**
 * Every event follows one pattern: BeginEvent(), one call into the core, ProcessOutputs().
 *
 * host.cc has the life cycle and the timer, host-input.cc what comes from ns-3, and host-output.cc
 * what the core asks for.
 */
class Host : public FrameObserver
{
  public:
    /// The callbacks that IP passes to RouteInput. They are the same in every call.
    struct IpCallbacks
    {
        Ipv4RoutingProtocol::UnicastForwardCallback forward;
        Ipv4RoutingProtocol::LocalDeliverCallback deliver;
        Ipv4RoutingProtocol::ErrorCallback fail;
    };

    explicit Host(RoutingProtocol& owner);
    Host(const Host&) = delete;
    Host& operator=(const Host&) = delete;
    ~Host() override;

    void SetEngine(rust::Box<ffi::Engine> engine);
    const ffi::Engine& GetEngine() const;
    /// Throws the core's refusal.
    void SetParameter(const std::string& name, const std::string& text);
    void MarkConstructed();
    bool IsConstructed() const;

    void Attach(Ptr<Ipv4> ipv4);
    void InterfaceChanged(uint32_t interface);
    const Gateway& GetGateway() const;
    void SetGateway(Gateway gateway);
    void Reboot();
    /// Releases the node. Its other objects may have been disposed of already.
    void Dispose();

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet, const Ipv4Header& header, Ptr<NetDevice> device);
    /// Returns whether it has dealt with the packet.
    bool RouteInput(Datagram datagram, Ptr<const NetDevice> device);

    IpCallbacks& GetIpCallbacks();
    Ptr<Node> GetNode() const;
    std::vector<Ptr<const Packet>> GetHeldPackets() const;
    uint64_t GetDroppedControlCount() const;

  private:
    /// ns-3's number for the loopback interface, and the bridge's for none.
    static constexpr uint32_t LOOPBACK = 0;
    static constexpr uint64_t NEVER = UINT64_MAX;

    /// A data packet that the core knows by its id. It is kept without its label.
    struct HeldPacket
    {
        Datagram datagram;
        /// Where it came in; LOOPBACK if it is our own, or back from the MAC with its TTL counted.
        uint32_t interface;
        bool hadLabel;
    };

    /// A frame that has come back from the MAC, until the MAC has finished its operation.
    struct ReturnedFrame
    {
        ffi::Neighbour to;
        /// The frame has used up its attempts, and was not merely recalled.
        bool hasFailed;
        std::optional<ffi::DataPacket> data;
        std::vector<uint8_t> control;
    };

    static void StartRouter(Ptr<RoutingProtocol> router);
    /// Draws the seed and starts the router, unless that has happened.
    void Start();
    void AnnounceInterfaces();
    /// Has the settings checked once the present event has made all its changes.
    void ScheduleSettingsCheck();
    void CheckSettings();
    /// Gives the core the readings that it needs, and returns the time.
    uint64_t BeginEvent(bool withSlowReadings);
    void ProcessOutputs();
    void Reschedule();
    void Timeout();
    Link* FindLink(uint32_t interface) const;

    void FrameReceived(Ptr<NetDevice> device,
                       Ptr<const Packet> packet,
                       uint16_t protocol,
                       const Address& from,
                       const Address& to,
                       NetDevice::PacketType type);
    void ControlReceived(Ptr<Packet> message,
                         Ipv4Header header,
                         uint16_t port,
                         Ptr<Ipv4Interface> interface);
    void FrameHeard(ffi::Neighbour from, double dbm, bool overheard) override;
    void PacketHeard(ffi::Neighbour from, rust::Slice<const uint8_t> start) override;
    void PacketAcknowledged(ffi::Neighbour by,
                            double dbm,
                            rust::Slice<const uint8_t> start) override;
    void FrameGarbled() override;
    void FrameAcknowledged(ffi::Neighbour to) override;
    void FrameFailed(ffi::Neighbour to, const std::optional<Datagram>& content) override;
    void PacketReturned(ffi::Neighbour to, const Datagram& content) override;
    bool HasLost(ffi::Neighbour neighbour) const override;
    void Report(ReturnedFrame frame);
    void ReportReturnedFrames();
    void HandleOwn(Datagram datagram);
    bool HandleFromOutside(const Datagram& datagram, uint32_t interface);
    bool HandleReceived(Datagram datagram, uint32_t interface);
    ffi::DataPacket Hold(const Datagram& datagram, const ffi::Label& label, uint32_t interface);
    ffi::DataPacket HoldAgain(Datagram datagram);
    uint32_t MarkOf(const Datagram& datagram, const ffi::Label& label);
    uint32_t NewMark();
    bool IsControlFor(const Datagram& datagram, ffi::Neighbour neighbour) const;
    bool IsOutside(Ipv4Address destination) const;
    Ptr<Ipv4Route> RouteOutside(const Ipv4Header& header) const;
    std::optional<uint32_t> FindOwner(Ipv4Address address) const;
    Ptr<Ipv4Route> RouteOnLink(Ipv4Address destination, Ptr<NetDevice> device) const;

    void Perform(const ffi::Output& output);
    void SendControl(const ffi::Output& output);
    void Forward(const HeldPacket& held, const ffi::Output& output);
    void Deliver(const HeldPacket& held);
    void SendOutside(const HeldPacket& held);
    void Drop(const HeldPacket& held, DropReason reason, bool hasTwin);
    uint32_t SmallestMtu() const;

    RoutingProtocol& m_owner;
    std::optional<rust::Box<ffi::Engine>> m_box;
    ffi::Engine* m_engine = nullptr;
    /// The UDP port of the protocol's routing messages.
    uint16_t m_port = 0;
    ffi::Needs m_needs{};
    uint8_t m_labelProtocol = 0;
    bool m_constructed = false;
    bool m_started = false;
    bool m_rebootsAtStart = false;
    bool m_isProcessing = false;
    /// The packet in RouteInput is one that Deliver has sent through IP again.
    bool m_redelivering = false;

    Ptr<Node> m_node;
    uint32_t m_nodeId = 0;
    Ptr<Ipv4L3Protocol> m_ip;
    Ptr<NetDevice> m_loopback;
    IpCallbacks m_ipCallbacks;
    Links m_links;
    Gateway m_gateway;
    Sensors m_sensors;
    EventId m_settingsCheck;

    EventId m_timer;
    uint64_t m_due = NEVER;

    std::map<uint64_t, HeldPacket> m_held;
    uint64_t m_nextId = 0;
    uint32_t m_marksMade = 0;
    std::vector<ReturnedFrame> m_returned;
    EventId m_returnEvent;

    /// The frame that is on its way up to RouteInput, which is not told the sender.
    uint64_t m_frameUid = 0;
    Address m_frameSender;

    /// The last routing message that arrived, for the trace of those that are dropped.
    Ptr<const Packet> m_lastControl;
    uint64_t m_droppedControl = 0;
    uint16_t m_controlIdentification = 0;
};

} // namespace ns3::manet
