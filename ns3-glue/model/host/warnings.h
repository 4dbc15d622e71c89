// Tells the user of settings that have no effect.
#pragma once

#include <string>

namespace ns3::manet
{

/// Writes a line to standard error, unless this process has written the same before.
void WarnOnce(const std::string& text);

/// Names the defaults that were set for ns-3's AODV, if no node runs it.
void WarnOfUnusedAodvDefaults();

} // namespace ns3::manet
