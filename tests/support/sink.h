#pragma once

#include "ns3/callback.h"

#include <functional>

namespace tests
{

template <typename... Arguments>
ns3::Callback<void, Arguments...>
ToCallback(const std::function<void(Arguments...)>& function)
{
    return ns3::Callback<void, Arguments...>(function);
}

/// A lambda as an ns-3 callback with the same arguments.
template <typename Lambda>
auto
Sink(const Lambda& lambda)
{
    return ToCallback(std::function(lambda));
}

} // namespace tests
