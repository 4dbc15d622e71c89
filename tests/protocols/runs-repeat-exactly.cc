// The same seed gives the same run, also as one of several simulations in a process.
#include "support/cases.h"

namespace tests
{

namespace
{

// Two radios on each node, crossing flows, and a break.
uint64_t
FingerprintOf(Plan plan)
{
    Network net(plan.Add(DIAMOND, Medium::Wifi));
    Start({0, 3, 8});
    Start({3, 0, 8});
    net.Run(0.9);
    net.Isolate(1);
    net.Run(2);
    REQUIRE(net.log.CountData(2) > 0);
    return net.log.Fingerprint();
}

// Frees blocks of many sizes, so that the allocator next hands them out in another order.
std::vector<Bytes>
ScrambleHeap(size_t stride)
{
    constexpr size_t count = 4001;
    std::vector<Bytes> blocks;
    for (size_t index = 0; index < count; ++index)
    {
        blocks.emplace_back(1 + index * 37 % 1024);
    }
    for (size_t step = 0; step < count / 2; ++step)
    {
        blocks[step * stride % count] = Bytes();
    }
    return blocks;
}

} // namespace

CASE_FOR_ALL("with two interfaces the result does not depend on the heap's layout")
{
    const Plan plan(protocol + " EnableHello=true", DIAMOND);
    const uint64_t expected = FingerprintOf(plan);
    for (const size_t stride : {1237, 3999})
    {
        const std::vector<Bytes> ballast = ScrambleHeap(stride);
        CHECK(FingerprintOf(plan) == expected);
    }
}

CASE_FOR_ALL("AssignStreams alone decides the routers' random numbers")
{
    // Each simulation gets new automatic streams, so a draw before AssignStreams would show.
    Plan plan(protocol, DIAMOND);
    const uint64_t expected = FingerprintOf(plan);
    CHECK(FingerprintOf(plan) == expected);
    plan.routingStream = 100;
    CHECK(FingerprintOf(plan) != expected);
}

CASE_FOR_ALL("a simulation that ends in mid-search leaves nothing to the next")
{
    const uint64_t expected = FingerprintOf(Plan(protocol, DIAMOND));
    {
        Network net(Plan("md-aodv", DIAMOND).AddLoner(4));
        Start({0, 4, 10, 0});
        net.Stream({0, 3, 200, 0, 1000});
        REQUIRE(net.CountHeld(0) > 0);
    }
    CHECK(FingerprintOf(Plan(protocol, DIAMOND)) == expected);
}

} // namespace tests
