#pragma once

#include <functional>
#include <string>

namespace tests
{

struct Ending
{
    bool succeeded;
    std::string output;
    std::string errors;
};

/// Runs `body` in a process of its own, so that it may stop the run or change ns-3's defaults.
Ending RunInChild(const std::function<void()>& body);

} // namespace tests
