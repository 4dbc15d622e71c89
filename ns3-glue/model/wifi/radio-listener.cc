#include "../clock.h"
#include "mac-address.h"
#include "manet-ns3/src/bridge.rs.h"
#include "trace-connections.h"

#include "ns3/ampdu-subframe-header.h"
#include "ns3/manet-link-parts.h"
#include "ns3/wifi-mac-header.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"

#include <array>

namespace ns3::manet
{

struct RadioListener::Sinks
{
    void Decoded(
        Ptr<const Packet> frame,
        uint16_t /*megahertz*/,
        WifiTxVector /*rate*/, // NOLINT(performance-unnecessary-value-param): ns-3's signature
        MpduInfo aggregate,
        SignalNoiseDbm levels,
        uint16_t /*station*/)
    {
        const WifiMacHeader header = ReadHeader(frame, aggregate);
        const Mac48Address to = header.GetAddr1();
        const double dbm = meter != nullptr ? meter->Read(levels.signal) : levels.signal;
        if (onFrame && !header.IsAck() && !header.IsCts())
        {
            onFrame(header.GetAddr2(), dbm, !to.IsGroup() && to != own);
        }
        if (!onPacket)
        {
            return;
        }
        if (header.IsAck())
        {
            if (uint64_t by = 0; acks->ack(NowInNanoseconds(), ToNumber(to), by))
            {
                onAck(ToMacAddress(by), dbm, lastPacket);
            }
        }
        else if (CopyPacketStart(*frame, header))
        {
            acks->data_frame(ToNumber(header.GetAddr2()), ToNumber(to), NowInNanoseconds());
            onPacket(header.GetAddr2(), to, lastPacket);
        }
        else
        {
            acks->other_frame();
        }
    }

    void Sent(Ptr<const Packet> frame,
              uint16_t /*megahertz*/,
              WifiTxVector rate, // NOLINT(performance-unnecessary-value-param): ns-3's signature
              MpduInfo aggregate,
              uint16_t /*station*/)
    {
        const WifiMacHeader header = ReadHeader(frame, aggregate);
        if (!CopyPacketStart(*frame, header))
        {
            acks->other_frame();
            return;
        }
        const Time end = Simulator::Now() +
                         WifiPhy::CalculateTxDuration(frame->GetSize(), rate, phy->GetPhyBand());
        acks->data_frame(ToNumber(header.GetAddr2()),
                         ToNumber(header.GetAddr1()),
                         end.GetNanoSeconds());
    }

    // The other reasons are frames that were too weak, or of which a real radio would know nothing.
    void Dropped(Ptr<const Packet> /*frame*/, WifiPhyRxfailureReason why)
    {
        if (why == BUSY_DECODING_PREAMBLE || why == PREAMBLE_DETECTION_PACKET_SWITCH)
        {
            onCollision();
        }
    }

    void Damaged(Ptr<const Packet> /*frame*/, double /*snr*/)
    {
        onCollision();
    }

    void Ended(Ptr<const Packet> frame)
    {
        onReceptionEnd(*frame);
    }

    // If `frame` is a part of an A-MPDU, this also replaces it by the frame without its delimiter.
    static WifiMacHeader ReadHeader(Ptr<const Packet>& frame, MpduInfo aggregate)
    {
        if (aggregate.type != NORMAL_MPDU)
        {
            const Ptr<Packet> inner = frame->Copy();
            AmpduSubframeHeader delimiter;
            inner->RemoveHeader(delimiter);
            frame = inner;
        }
        WifiMacHeader header;
        frame->PeekHeader(header);
        return header;
    }

    // Says whether the frame begins an IP packet. Of an A-MSDU, only the first is seen.
    bool CopyPacketStart(const Packet& frame, const WifiMacHeader& header)
    {
        constexpr uint32_t subframeHeaderBytes = 14;
        constexpr uint32_t llcBytes = 8;
        if (!header.HasData() || header.GetFragmentNumber() != 0)
        {
            return false;
        }
        const bool isAggregate = header.IsQosData() && header.IsQosAmsdu();
        const uint32_t offset =
            header.GetSerializedSize() + (isAggregate ? subframeHeaderBytes : 0) + llcBytes;
        const uint32_t copied = frame.CopyData(bytes.data(), bytes.size());
        if (copied <= offset || (bytes[offset - 2] << 8 | bytes[offset - 1]) != IPV4_ETHER_TYPE)
        {
            return false;
        }
        lastPacket = {bytes.data() + offset, copied - offset};
        return true;
    }

    // Frames and packets share one connection, so that each header is read once.
    void ConnectDecoded()
    {
        if (!onFrame && !onPacket)
        {
            connections.Add(phy, "MonitorSnifferRx", MakeCallback(&Sinks::Decoded, this));
        }
    }

    static constexpr int IPV4_ETHER_TYPE = 0x0800;

    Ptr<WifiPhy> phy;
    const SignalMeter* meter = nullptr;
    Mac48Address own;
    FrameCallback onFrame;
    PacketCallback onPacket;
    AckCallback onAck;
    std::function<void()> onCollision;
    std::function<void(const Packet&)> onReceptionEnd;
    rust::Box<ffi::AckMatcherHandle> acks = ffi::new_ack_matcher();
    /// The start of the last data frame, and the IP packet in it.
    std::array<uint8_t, 160> bytes{};
    PacketStart lastPacket{};
    TraceConnections connections;
};

RadioListener::RadioListener(Ptr<NetDevice> device)
{
    if (const auto wifi = DynamicCast<WifiNetDevice>(device))
    {
        m_sinks = std::make_unique<Sinks>();
        m_sinks->phy = wifi->GetPhy();
        m_sinks->meter = dynamic_cast<const SignalMeter*>(PeekPointer(m_sinks->phy));
        m_sinks->own = Mac48Address::ConvertFrom(device->GetAddress());
    }
}

RadioListener::~RadioListener() = default;

void
RadioListener::OnFrame(FrameCallback callback)
{
    if (m_sinks && !m_sinks->onFrame)
    {
        m_sinks->ConnectDecoded();
        m_sinks->onFrame = std::move(callback);
    }
}

void
RadioListener::OnPacket(PacketCallback heard, AckCallback acknowledged)
{
    if (Sinks* sinks = m_sinks.get(); sinks != nullptr && !sinks->onPacket)
    {
        sinks->ConnectDecoded();
        sinks->connections.Add(sinks->phy, "MonitorSnifferTx", MakeCallback(&Sinks::Sent, sinks));
        sinks->onPacket = std::move(heard);
        sinks->onAck = std::move(acknowledged);
    }
}

void
RadioListener::OnCollision(std::function<void()> callback)
{
    if (Sinks* sinks = m_sinks.get(); sinks != nullptr && !sinks->onCollision)
    {
        const Ptr<WifiPhy> phy = sinks->phy;
        sinks->connections.Add(phy, "PhyRxDrop", MakeCallback(&Sinks::Dropped, sinks));
        sinks->connections.Add(phy->GetState(), "RxError", MakeCallback(&Sinks::Damaged, sinks));
        sinks->onCollision = std::move(callback);
    }
}

void
RadioListener::OnReceptionEnd(std::function<void(const Packet&)> callback)
{
    if (Sinks* sinks = m_sinks.get(); sinks != nullptr && !sinks->onReceptionEnd)
    {
        sinks->connections.Add(sinks->phy, "PhyRxEnd", MakeCallback(&Sinks::Ended, sinks));
        sinks->onReceptionEnd = std::move(callback);
    }
}

} // namespace ns3::manet
