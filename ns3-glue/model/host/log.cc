#include "log.h"

#include "manet-ns3/src/bridge.rs.h"

#include "ns3/fatal-error.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <iomanip>

namespace ns3::manet
{
namespace
{

NS_LOG_COMPONENT_DEFINE("ManetRoutingProtocol");

ffi::LogLevel g_coreLevel = ffi::LogLevel::Off;

} // namespace

void
UpdateLogLevel()
{
    auto level = ffi::LogLevel::Off;
    if (g_log.IsEnabled(static_cast<LogLevel>(LOG_DEBUG | LOG_LOGIC | LOG_INFO)))
    {
        level = g_log.IsEnabled(LOG_LOGIC) ? ffi::LogLevel::Trace : ffi::LogLevel::Debug;
    }
    if (level != g_coreLevel)
    {
        g_coreLevel = level;
        ffi::set_log_level(level);
    }
}

// The NS_LOG macros are empty unless a build defines NS3_LOG_ENABLE, so this does not use them.
void
FlushLog(uint32_t node)
{
    if (g_coreLevel == ffi::LogLevel::Off)
    {
        return;
    }
    for (const rust::String& event : ffi::take_log())
    {
        std::ostringstream line;
        line << '+' << std::fixed << std::setprecision(9) << Simulator::Now().GetSeconds()
             << "s [node " << node << "] " << std::string(event) << '\n';
        std::clog << line.str();
    }
}

bool
ReportIfRefused(const std::function<void()>& call)
{
    try
    {
        call();
        return true;
    }
    catch (const std::exception& refusal)
    {
        std::cerr << "manet: " << refusal.what() << '\n';
        return false;
    }
}

void
StopIfRefused(const std::function<void()>& call)
{
    if (!ReportIfRefused(call))
    {
        NS_FATAL_ERROR("the routing protocol cannot run as configured");
    }
}

} // namespace ns3::manet
