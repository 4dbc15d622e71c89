// Everything that a script needs. In an ns-3 source tree, ns-3 generates this header instead.
#ifndef NS3_MODULE_MANET
#define NS3_MODULE_MANET

#include "ns3/manet-attack-helper.h"
#include "ns3/manet-attacker.h"
#include "ns3/manet-events.h"
#include "ns3/manet-helper.h"
#include "ns3/manet-loss-models.h"
#include "ns3/manet-routing-protocol.h"

#endif
