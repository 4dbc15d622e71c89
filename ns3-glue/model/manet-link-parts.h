// The parts below IP that the module and the tool share.
#ifndef MANET_LINK_PARTS_H
#define MANET_LINK_PARTS_H

#include "ns3/address.h"
#include "ns3/mac48-address.h"
#include "ns3/net-device.h"
#include "ns3/queue-item.h"

#include <functional>
#include <memory>
#include <vector>

namespace ns3::manet
{

/// \internal For manet's own tool; any release may change it.
/// A queue disc that can give up the packets for one neighbour, as those of ns-3 cannot.
class RecallableQueue
{
  public:
    virtual ~RecallableQueue() = default;

    /// Removes the data, and perhaps the routing messages, and returns them in their order.
    virtual std::vector<Ptr<QueueDiscItem>> Recall(const Address& neighbour, bool withRouting) = 0;
};

/// \internal For manet's own tool; any release may change it.
/// A frame exchange manager that fires the MAC's trace sources, as those of ns-3 do.
class ReportingManager
{
  public:
    virtual ~ReportingManager() = default;
};

/// \internal For manet's own tool; any release may change it.
/// A PHY whose driver reports signals less exactly than those of ns-3 do.
class SignalMeter
{
  public:
    virtual ~SignalMeter() = default;

    /// What it reports of the frame that has just arrived with that power.
    virtual double Read(double dbm) const = 0;
};

/// \internal For manet's own tool; any release may change it.
/// While it lives, it reports what a Wi-Fi device's radio receives. Other devices report nothing.
/// Only the first call of each method has an effect.
class RadioListener
{
  public:
    /// The first hundred bytes or more of an IP packet, which last for the call.
    struct PacketStart
    {
        const uint8_t* bytes;
        size_t length;
    };

    /// Takes the sender, the signal in dBm, and whether the frame was for another node alone.
    using FrameCallback = std::function<void(Mac48Address, double, bool)>;
    /// Takes the frame's sender and receiver.
    using PacketCallback = std::function<void(Mac48Address, Mac48Address, PacketStart)>;
    /// Takes the node that has acknowledged a frame that the device sent or heard, and its signal.
    using AckCallback = std::function<void(Mac48Address, double, PacketStart)>;

    explicit RadioListener(Ptr<NetDevice> device);
    ~RadioListener();

    /// Each decoded frame that names its sender.
    void OnFrame(FrameCallback callback);
    /// Each decoded IP packet, whoever it is for, after its frame has been reported.
    void OnPacket(PacketCallback heard, AckCallback acknowledged);
    /// Each frame that the radio began to receive and could not decode.
    void OnCollision(std::function<void()> callback);
    /// Each frame that the radio has received to its end, even with errors.
    void OnReceptionEnd(std::function<void(const Packet&)> callback);

  private:
    struct Sinks;

    std::unique_ptr<Sinks> m_sinks;
};

} // namespace ns3::manet

#endif
