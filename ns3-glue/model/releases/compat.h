// Every difference between ns-3.35 and 3.48 that the module meets. The build defines
// MANET_NS3_MINOR, since no version macro of ns-3's own exists in every installation.
// The public headers do without it, so that scripts need no macro.
#pragma once

#if !defined(MANET_NS3_MINOR) || MANET_NS3_MINOR < 35
#error "MANET_NS3_MINOR must name a release from ns-3.35 on"
#endif

#include "ns3/arp-cache.h"
#include "ns3/energy-source-container.h"
#include "ns3/frame-exchange-manager.h"
#include "ns3/qos-txop.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-remote-station-manager.h"

#if MANET_NS3_MINOR >= 36
#include "ns3/wifi-mac.h"
#else
#include "ns3/regular-wifi-mac.h"
#endif

#if MANET_NS3_MINOR < 39
#include "ns3/qos-blocked-destinations.h"
#endif

namespace ns3::manet::compat
{

#if MANET_NS3_MINOR >= 36
using Mac = WifiMac;
#else
using Mac = RegularWifiMac;
#endif

#if MANET_NS3_MINOR >= 37
using Mpdu = WifiMpdu;
#else
using Mpdu = WifiMacQueueItem;
#endif

#if MANET_NS3_MINOR >= 42
using EnergySources = energy::EnergySourceContainer;
#else
using EnergySources = EnergySourceContainer;
#endif

/// How RouteInput takes a callback.
template <typename T>
using Passed = std::conditional_t<MANET_NS3_MINOR >= 39, const T&, T>;

/// Whether raw sockets get a packet as it arrives, and not when routing delivers it.
constexpr bool RAW_SOCKETS_PRECEDE_ROUTING = MANET_NS3_MINOR < 46;

/// Whether a receiver has a block-ack agreement only once its ADDBA response has been acknowledged.
constexpr bool RECEIVER_AGREES_LAST = MANET_NS3_MINOR < 38;

/// The MAC of a Wi-Fi device; null for any other device.
inline Ptr<Mac>
MacOf(Ptr<NetDevice> device)
{
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    return wifi ? DynamicCast<Mac>(wifi->GetMac()) : Ptr<Mac>();
}

/// The MSDUs of an A-MSDU. Older releases iterate only over a frame that is not const.
inline Mpdu&
MsdusOf(const Mpdu& frame)
{
    return const_cast<Mpdu&>(frame);
}

/// Gives access to the protected members of a frame exchange manager.
struct Exchanges : FrameExchangeManager
{
    static bool ReportsToMac(const FrameExchangeManager& manager)
    {
        return !(manager.*&Exchanges::m_ackedMpduCallback).IsNull();
    }

    /// Also moves a block-ack window on, and fires the MAC's DroppedMpdu.
    static void GiveUp(FrameExchangeManager& manager, Ptr<const Mpdu> frame)
    {
        (manager.*&Exchanges::NotifyPacketDiscarded)(frame);
        (manager.*&Exchanges::DequeueMpdu)(frame);
    }
};

/// The attempts that the MAC gives a frame.
inline uint32_t
RetryLimit([[maybe_unused]] const Mac& mac)
{
#if MANET_NS3_MINOR >= 44
    return mac.GetFrameRetryLimit();
#else
    // The station manager has no getter for it, so this takes the attribute's default.
    TypeId::AttributeInformation limit;
    WifiRemoteStationManager::GetTypeId().LookupAttributeByName("MaxSsrc", &limit);
    return dynamic_cast<const UintegerValue&>(*limit.initialValue).Get();
#endif
}

/// Whether a missing ACK brings this frame nearer to the MAC's retry limit.
inline bool
CountsRetries([[maybe_unused]] const Mac& mac, [[maybe_unused]] const WifiMacHeader& header)
{
#if MANET_NS3_MINOR >= 44
    return !header.IsQosData() ||
           !mac.GetBaAgreementEstablishedAsOriginator(header.GetAddr1(), header.GetQosTid());
#else
    return true;
#endif
}

inline bool
HoldsChannel(const Txop& txop)
{
#if MANET_NS3_MINOR >= 37
    return txop.GetAccessStatus(0) == Txop::GRANTED;
#else
    return txop.GetAccessStatus() == Txop::GRANTED;
#endif
}

inline void
ResetContentionWindow(Txop& txop)
{
#if MANET_NS3_MINOR >= 37
    txop.ResetCw(0);
#else
    txop.ResetCw();
#endif
}

inline void
SendBlockAckRequestBeforeData(QosTxop& txop, Mac48Address to, uint8_t tid)
{
#if MANET_NS3_MINOR >= 38
    txop.GetBaManager()->AddToSendBarIfDataQueuedList(to, tid);
#else
    txop.ScheduleBar(txop.PrepareBlockAckRequest(to, tid), true);
#endif
}

/// The first QoS data frame for a receiver, or null.
inline Ptr<const Mpdu>
FirstQosFrame(const WifiMacQueue& queue, Mac48Address to, uint8_t tid)
{
#if MANET_NS3_MINOR >= 36
    return queue.PeekByTidAndAddress(tid, to);
#else
    const auto found = queue.PeekByTidAndAddress(tid, to);
    return found == queue.end() ? nullptr : *found;
#endif
}

/// The first frame of any kind for a receiver, or null.
inline Ptr<const Mpdu>
FirstFrame(const WifiMacQueue& queue, Mac48Address to)
{
#if MANET_NS3_MINOR >= 37
    Ptr<const Mpdu> frame;
    do
    {
#if MANET_NS3_MINOR >= 39
        frame = queue.PeekFirstAvailable(0, frame);
#else
        frame = queue.PeekFirstAvailable(0, nullptr, frame);
#endif
    } while (frame && frame->GetHeader().GetAddr1() != to);
    return frame;
#elif MANET_NS3_MINOR == 36
    return queue.PeekByAddress(to);
#else
    const auto found = queue.PeekByAddress(to);
    return found == queue.end() ? nullptr : *found;
#endif
}

/// Whether an ARP entry was put there to stay.
inline bool
IsStatic(ArpCache::Entry& entry)
{
#if MANET_NS3_MINOR >= 37
    return entry.IsPermanent() || entry.IsAutoGenerated();
#else
    return entry.IsPermanent();
#endif
}

} // namespace ns3::manet::compat
