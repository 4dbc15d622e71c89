#pragma once

#include "ns3/simulator.h"

namespace ns3::manet
{

/// The simulation's time, as the core counts it.
inline uint64_t
NowInNanoseconds()
{
    return Simulator::Now().GetNanoSeconds();
}

} // namespace ns3::manet
