// Connections to trace sources that end with their owner.
#pragma once

#include "ns3/object.h"

#include <vector>

namespace ns3::manet
{

/// A source may outlive its listener: a MAC that is disposed of later still reports its queue.
class TraceConnections
{
  public:
    TraceConnections() = default;
    TraceConnections(const TraceConnections&) = delete;
    TraceConnections& operator=(const TraceConnections&) = delete;

    ~TraceConnections()
    {
        for (const auto& [source, name, sink] : m_connections)
        {
            source->TraceDisconnectWithoutContext(name, sink);
        }
    }

    void Add(Ptr<Object> source, const char* name, const CallbackBase& sink)
    {
        source->TraceConnectWithoutContext(name, sink);
        m_connections.push_back({source, name, sink});
    }

  private:
    struct Connection
    {
        Ptr<Object> source;
        const char* name;
        CallbackBase sink;
    };

    std::vector<Connection> m_connections;
};

} // namespace ns3::manet
