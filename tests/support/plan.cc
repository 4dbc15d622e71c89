#include "plan.h"

#include <algorithm>
#include <array>
#include <set>

namespace tests
{

Links
Chain(int nodes)
{
    Links links;
    for (int node = 1; node < nodes; ++node)
    {
        links.emplace_back(node - 1, node);
    }
    return links;
}

Links
Join(Links first, const Links& second)
{
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

std::string
NameOf(Medium medium)
{
    constexpr std::array names{"802.11b",
                               "802.11b with QoS",
                               "802.11n",
                               "802.11ax",
                               "802.11b with hidden terminals",
                               "802.11b with TwoRayGround",
                               "CSMA",
                               "point-to-point",
                               "slow point-to-point"};
    return names.at(static_cast<size_t>(medium));
}

Plan::Plan(std::string routing, const Links& links, Medium medium)
    : routing(std::move(routing))
{
    Add(links, medium);
}

Plan&
Plan::Add(const Links& links, Medium medium)
{
    const bool isWired = medium >= Medium::Csma;
    std::set<int> members;
    for (const auto& [a, b] : links)
    {
        members.insert({a, b});
        if (isWired)
        {
            segments.push_back({medium, {{a, b}}, {a, b}});
        }
    }
    if (!isWired)
    {
        segments.push_back({medium, links, {members.begin(), members.end()}});
    }
    return *this;
}

Plan&
Plan::AddLoner(int node)
{
    segments.front().members.push_back(node);
    return *this;
}

Plan&
Plan::With(int node, const std::string& otherRouting)
{
    exceptions[node] = otherRouting;
    return *this;
}

Plan&
Plan::Trial(int number)
{
    trial = number;
    return *this;
}

int
Plan::CountNodes() const
{
    int count = 0;
    for (const Segment& segment : segments)
    {
        for (const int member : segment.members)
        {
            count = std::max(count, member + 1);
        }
    }
    return count;
}

} // namespace tests
