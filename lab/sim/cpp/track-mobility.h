// Shows ns-3 the movement that was fixed before the run.
#pragma once

#include "reporter.h"

#include "ns3/mobility-model.h"

namespace ns3::lab
{

// A pure function of time: it schedules nothing, and asking changes no later answer.
class TrackMobility : public MobilityModel
{
  public:
    explicit TrackMobility(Reporter reporter)
        : m_reporter(reporter)
    {
    }

    // Every mobility model of the tool is one of these.
    static uint32_t NodeOf(const MobilityModel& place)
    {
        return static_cast<const TrackMobility&>(place).m_reporter.node;
    }

    // Tells those who trace course changes where the node is, if it has moved.
    void Announce()
    {
        if (CalculateDistance(DoGetPosition(), m_announced) > 0)
        {
            m_announced = DoGetPosition();
            NotifyCourseChange();
        }
    }

    // Pure virtual in the newest releases of ns-3, absent from the others.
    Ptr<MobilityModel> Copy() const // NOLINT(modernize-use-override)
    {
        return CreateObject<TrackMobility>(m_reporter);
    }

  private:
    Vector DoGetPosition() const override
    {
        // One frame asks for each position several times.
        const int64_t now = NowNs();
        if (now != m_time)
        {
            m_time = now;
            m_position = ToVector(m_reporter.run->position(m_reporter.node, now));
        }
        return m_position;
    }

    Vector DoGetVelocity() const override
    {
        return ToVector(m_reporter.run->velocity(m_reporter.node, NowNs()));
    }

    void DoSetPosition(const Vector& /*position*/) override
    {
        NS_FATAL_ERROR("a node follows its track and cannot be moved");
    }

    static Vector ToVector(Point point)
    {
        return {point.x, point.y, point.z};
    }

    Reporter m_reporter;
    mutable int64_t m_time = -1;
    mutable Vector m_position;
    Vector m_announced;
};

} // namespace ns3::lab
