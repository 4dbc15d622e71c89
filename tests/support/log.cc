#include "log.h"

#include <algorithm>
#include <sstream>

namespace tests
{
namespace
{

bool
Matches(int node, int wanted)
{
    return wanted == ANY || node == wanted;
}

template <typename Entry, typename Predicate>
std::vector<Entry>
Select(const std::vector<Entry>& entries, Predicate isWanted)
{
    std::vector<Entry> chosen;
    std::copy_if(entries.begin(), entries.end(), std::back_inserter(chosen), isWanted);
    return chosen;
}

template <typename Entry, typename Predicate>
int
CountIf(const std::vector<Entry>& entries, Predicate isWanted)
{
    return static_cast<int>(std::count_if(entries.begin(), entries.end(), isWanted));
}

} // namespace

int
Log::Count(ControlKind kind, int node) const
{
    return static_cast<int>(Sent(kind, node).size());
}

int
Log::Count(DiscoveryEvent event, int node) const
{
    return CountIf(discoveries, [&](const Discovery& it) {
        return it.event == event && Matches(it.node, node);
    });
}

int
Log::Count(DropReason reason, int node) const
{
    return CountIf(drops,
                   [&](const Drop& it) { return it.reason == reason && Matches(it.node, node); });
}

int
Log::CountSearches() const
{
    return Count(DiscoveryEvent::Started) + Count(DiscoveryEvent::RepairStarted);
}

int
Log::CountData(int node, int destination) const
{
    return CountIf(transmissions, [&](const Transmission& it) {
        return it.message.empty() && it.node == node && Matches(it.destination, destination);
    });
}

Nodes
Log::Carriers(const Nodes& candidates, int destination) const
{
    return Select(candidates, [&](int node) { return CountData(node, destination) > 0; });
}

std::vector<Log::Control>
Log::Sent(ControlKind kind, int node) const
{
    return Select(controls,
                  [&](const Control& it) { return it.kind == kind && Matches(it.node, node); });
}

std::vector<Log::Transmission>
Log::Requests(int node) const
{
    return Select(transmissions, [&](const Transmission& it) {
        return it.node == node && !it.message.empty() && it.message.front() == 1;
    });
}

uint64_t
Log::Fingerprint() const
{
    std::ostringstream text;
    for (const Transmission& it : transmissions)
    {
        text << std::hexfloat << it.time << ' ' << it.node << ' ' << it.interface << ' '
             << it.destination << ' ' << it.ttl << ' ' << it.size << ' '
             << std::string(it.message.begin(), it.message.end());
    }
    // FNV-1a, because std::hash may change with the compiler.
    uint64_t hash = 0xcbf29ce484222325;
    for (const unsigned char byte : text.str())
    {
        hash = (hash ^ byte) * 0x100000001b3;
    }
    return hash;
}

} // namespace tests
