// Reports what one node's radio measures, for the tables of links and of observations.
#pragma once

#include "reporter.h"

#include "ns3/manet-link-parts.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

#include <map>

namespace ns3::lab
{

class LinkWatch
{
  public:
    LinkWatch(Reporter reporter,
              Ptr<WifiNetDevice> device,
              const std::map<Mac48Address, uint32_t>* nodes,
              bool withPackets)
        : m_reporter(reporter),
          m_nodes(nodes),
          m_radio(device)
    {
        m_radio.OnFrame([this](Mac48Address from, double dbm, bool overheard) {
            m_reporter.run->link_heard(m_reporter.node, m_nodes->at(from), dbm, overheard, NowNs());
        });
        const Ptr<WifiMac> mac = device->GetMac();
        mac->TraceConnectWithoutContext("AckedMpdu", MakeCallback(&LinkWatch::Acked, this));
        mac->TraceConnectWithoutContext("DroppedMpdu", MakeCallback(&LinkWatch::Dropped, this));
        if (withPackets)
        {
            m_radio.OnPacket(
                [this](Mac48Address from,
                       Mac48Address /*to*/,
                       manet::RadioListener::PacketStart start) {
                    m_reporter.run->packet_heard(m_reporter.node,
                                                 m_nodes->at(from),
                                                 {start.bytes, start.length},
                                                 NowNs());
                },
                [this](Mac48Address by, double dbm, manet::RadioListener::PacketStart start) {
                    if (const auto node = m_nodes->find(by); node != m_nodes->end())
                    {
                        m_reporter.run->packet_taken(m_reporter.node,
                                                     node->second,
                                                     dbm,
                                                     {start.bytes, start.length},
                                                     NowNs());
                    }
                });
        }
    }

  private:
    void Acked(Ptr<const WifiMpdu> frame)
    {
        Report(*frame, /*acknowledged=*/true);
    }

    void Dropped(WifiMacDropReason reason, Ptr<const WifiMpdu> frame)
    {
        if (reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT)
        {
            Report(*frame, /*acknowledged=*/false);
        }
    }

    void Report(const WifiMpdu& frame, bool acknowledged) const
    {
        if (const auto to = m_nodes->find(frame.GetHeader().GetAddr1()); to != m_nodes->end())
        {
            m_reporter.run->link_used(m_reporter.node, to->second, acknowledged, NowNs());
        }
    }

    Reporter m_reporter;
    const std::map<Mac48Address, uint32_t>* m_nodes;
    manet::RadioListener m_radio;
};

} // namespace ns3::lab
