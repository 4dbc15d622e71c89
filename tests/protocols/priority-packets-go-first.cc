// Packets with the low-delay bit in their type of service pass the others that a router holds.
#include "support/cases.h"

namespace tests
{

CASE_FOR(Names({"aodv", "md-aodv", "gpsr"}), "held packets leave by priority, and keep their ToS")
{
    constexpr int lowDelay = 0x10;
    Network net(protocol, Chain(3));
    for (const int node : {0, 1, 2})
    {
        net.Place(node, 100 * node, 0);
    }
    Udp urgent(0, 2, 2, 0);
    urgent.tos = lowDelay;
    const Flow& ordinary = Start({0, 2, 3, 0});
    const Flow& priority = Start(urgent);
    net.Run(5);
    CHECK(ordinary.Faults() == NONE);
    CHECK(priority.Faults() == NONE);
    for (const int node : {0, 1})
    {
        Nodes sent;
        for (const Log::Transmission& packet : net.log.transmissions)
        {
            if (packet.node == node && packet.message.empty())
            {
                sent.push_back(packet.tos);
            }
        }
        CHECK(sent == Nodes{lowDelay, lowDelay, 0, 0, 0});
    }
}

} // namespace tests
