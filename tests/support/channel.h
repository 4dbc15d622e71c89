#pragma once

#include "log.h"

#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/propagation-loss-model.h"

#include <functional>

namespace tests
{

/// The devices of one segment, and who hears whom on it.
class Channel
{
  public:
    /// Uses up to STREAMS random streams, from `stream` on.
    Channel(Segment segment, int64_t stream, Capture* capture);

    static constexpr int64_t STREAMS = 1000;

    const ns3::NetDeviceContainer& GetDevices() const;
    /// Does nothing unless both nodes are on this channel.
    void SetHearing(int from, int to, bool hears);
    /// From now on, no radio receives the routing messages for which `isLost` holds.
    void Lose(const std::function<bool(const Bytes&)>& isLost);

  private:
    void InstallWifi(const ns3::NodeContainer& nodes, int64_t stream);
    void InstallWire(const ns3::NodeContainer& nodes, int64_t stream);

    Segment m_segment;
    ns3::NetDeviceContainer m_devices;
    ns3::Ptr<ns3::MatrixPropagationLossModel> m_matrix;
};

} // namespace tests
