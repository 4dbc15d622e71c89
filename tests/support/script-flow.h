#pragma once

#include "script.h"

#include "ns3/socket.h"

#include <set>
#include <utility>
#include <vector>

namespace tests
{

/// Sends one flow of a script, as numbered messages, and counts what arrives.
class RunningFlow
{
  public:
    RunningFlow(const ScriptFlow& flow, uint16_t port, double stop);
    RunningFlow(const RunningFlow&) = delete;
    RunningFlow& operator=(const RunningFlow&) = delete;

    FlowResult GetResult() const;

  private:
    void Listen(ns3::Ptr<ns3::Node> node);
    void Read(ns3::Ptr<ns3::Socket> socket);
    void Open();
    void Send();
    ns3::Ipv4Address GetDestination() const;

    ScriptFlow m_flow;
    uint16_t m_port;
    ns3::Ptr<ns3::Socket> m_socket;
    std::vector<double> m_sentAt;
    /// By node and number.
    std::set<std::pair<uint32_t, uint32_t>> m_arrived;
    FlowResult m_result;
};

} // namespace tests
