// Builds a scenario in ns-3 and runs it. The parts are headers, so that ns-3's are parsed once.
#include "scenario.h"

#include "near-scheduler.h"
#include "station.h"
#include "transfer.h"

#include "ns3/animation-interface.h"
#include "ns3/rng-seed-manager.h"

#include <deque>

namespace ns3::lab
{
namespace
{

class Scenario
{
  public:
    Scenario(const Plan& plan, Run& run)
        : m_plan(plan),
          m_run(run),
          m_radios(plan.radio, run, FirstStream(Streams::Fading))
    {
        Simulator::Stop(NanoSeconds(plan.duration_ns));
        for (uint32_t node = 0; node < plan.nodes; ++node)
        {
            m_stations.emplace_back(plan, Reporter{&run, node}, m_radios, m_directory);
        }
        // Switches come first, so that a node that is off from some instant sends nothing at it.
        for (const SwitchPlan& change : plan.switches)
        {
            Simulator::ScheduleWithContext(change.node,
                                           NanoSeconds(change.at_ns),
                                           &Station::Switch,
                                           &m_stations[change.node],
                                           change.on);
        }
        StartTraffic();
        ScheduleSample();
        StartTraces();
    }

    Scenario(const Scenario&) = delete;
    Scenario& operator=(const Scenario&) = delete;

    // The nodes call back into the members until ns-3 has disposed of them.
    ~Scenario()
    {
        Simulator::Destroy();
        m_directory.arp->Dispose();
    }

    void Finish()
    {
        Simulator::Run();
        for (Station& station : m_stations)
        {
            station.ReportRemains();
        }
    }

  private:
    void StartTraffic()
    {
        for (const Due& due : m_run.first_datagrams())
        {
            m_stations[due.node].ScheduleSend(due);
        }
        for (const Due& due : m_run.first_broadcasts())
        {
            m_stations[due.node].GetBroadcaster().ScheduleSend(due);
        }
        for (const TransferPlan& transfer : m_plan.transfers)
        {
            const Station& source = m_stations[transfer.source];
            m_transfers.emplace_back(transfer,
                                     m_plan.back_pressure,
                                     m_run,
                                     source.GetNode(),
                                     source.GetQueue(),
                                     m_stations[transfer.destination].GetNode());
        }
    }

    void ScheduleSample()
    {
        const int64_t next = m_run.next_sample_ns();
        if (next >= 0)
        {
            Simulator::Schedule(NanoSeconds(next - NowNs()), &Scenario::Sample, this);
        }
    }

    void Sample()
    {
        std::vector<uint32_t> paths;
        std::vector<uint32_t> entries;
        for (const Station& station : m_stations)
        {
            if (const auto count = station.GetRouting().CountValidPaths())
            {
                paths.push_back(*count);
            }
            if (const auto count = station.GetRouting().CountEntries())
            {
                entries.push_back(*count);
            }
        }
        m_run.sample({paths.data(), paths.size()}, {entries.data(), entries.size()});
        if (m_run.should_abort())
        {
            Simulator::Stop();
        }
        ScheduleSample();
    }

    void StartTraces()
    {
        for (size_t node = 0; node < m_plan.pcap_files.size(); ++node)
        {
            m_radios.EnablePcap(std::string(m_plan.pcap_files[node]),
                                m_stations[node].GetDevice(),
                                /*promiscuous=*/true,
                                /*explicitFilename=*/true);
        }
        if (!m_plan.netanim_file.empty())
        {
            m_animation = std::make_unique<AnimationInterface>(std::string(m_plan.netanim_file));
            m_animation->SetMaxPktsPerTraceFile(std::numeric_limits<uint64_t>::max());
            m_animation->SetStopTime(NanoSeconds(m_plan.duration_ns));
            Simulator::ScheduleNow(&Scenario::Animate, this);
        }
    }

    // NetAnim's own polling leaves out nodes that have just sent or heard a frame.
    void Animate()
    {
        for (const Station& station : m_stations)
        {
            station.GetNode()->GetObject<TrackMobility>()->Announce();
        }
        Simulator::Schedule(MilliSeconds(250), &Scenario::Animate, this);
    }

    const Plan& m_plan;
    Run& m_run;
    Radios m_radios;
    Directory m_directory;
    std::deque<Station> m_stations;
    std::deque<Transfer> m_transfers;
    std::unique_ptr<AnimationInterface> m_animation;
};

} // namespace

void
Simulate(const Plan& plan, Run& run)
{
    RngSeedManager::SetSeed(plan.seed);
    RngSeedManager::SetRun(plan.run);
    if (!plan.stock_scheduler)
    {
        Simulator::SetScheduler(ObjectFactory(NearScheduler::GetTypeId().GetName()));
    }
    Scenario(plan, run).Finish();
}

int64_t
SimulatedNs()
{
    return NowNs();
}

rust::Vec<AttributeFacts>
ListAttributes(rust::Str type)
{
    const TypeId id = TypeId::LookupByName(std::string(type));
    rust::Vec<AttributeFacts> attributes;
    for (size_t index = 0; index < id.GetAttributeN(); ++index)
    {
        const TypeId::AttributeInformation attribute = id.GetAttribute(index);
        const AttributeChecker& checker = *attribute.checker;
        attributes.push_back(
            {attribute.name,
             attribute.help,
             attribute.initialValue->SerializeToString(attribute.checker),
             checker.GetValueTypeName(),
             checker.HasUnderlyingTypeInformation() ? checker.GetUnderlyingTypeInformation() : ""});
    }
    return attributes;
}

bool
AcceptsValue(rust::Str type, rust::Str attribute, rust::Str value)
{
    TypeId::AttributeInformation found;
    return TypeId::LookupByName(std::string(type))
               .LookupAttributeByName(std::string(attribute), &found) &&
           found.checker->CreateValidValue(StringValue(std::string(value)));
}

} // namespace ns3::lab
