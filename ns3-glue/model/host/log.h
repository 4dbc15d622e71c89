// Prints the core's log and its errors.
#pragma once

#include <cstdint>
#include <functional>

namespace ns3::manet
{

/// Tells the core how much NS_LOG asks for. Call it before the core.
void UpdateLogLevel();

/// Prints what the core has logged since, with the time and the node.
void FlushLog(uint32_t node);

/// Runs a call into the core. If that refuses, prints why and returns false.
bool ReportIfRefused(const std::function<void()>& call);

/// Runs a call into the core. If that refuses, stops the run with the reason.
void StopIfRefused(const std::function<void()>& call);

} // namespace ns3::manet
