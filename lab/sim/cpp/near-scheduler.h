// An event queue for simulations in which nearly every event is microseconds away.
#pragma once

#include "ns3/scheduler.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

namespace ns3::lab
{

// Events in their order, for those that arrive nearly in it.
class EventLane
{
  public:
    using Event = Scheduler::Event;

    // Refuses an event that would have to pass too many others.
    bool TryInsert(const Event& event)
    {
        constexpr size_t FARTHEST = 96;
        size_t place = m_events.size();
        if (place > m_first + FARTHEST && event < m_events[place - FARTHEST])
        {
            return false;
        }
        for (m_events.push_back(event); place > m_first && event < m_events[place - 1]; --place)
        {
            m_events[place] = m_events[place - 1];
        }
        m_events[place] = event;
        return true;
    }

    const Event* First() const
    {
        return m_events.empty() ? nullptr : &m_events[m_first];
    }

    void RemoveFirst()
    {
        if (2 * ++m_first >= m_events.size())
        {
            DropRemoved();
        }
    }

    // Returns the events that are left.
    std::vector<Event>& DropRemoved()
    {
        const auto gone = static_cast<std::ptrdiff_t>(std::exchange(m_first, 0));
        m_events.erase(m_events.begin(), m_events.begin() + gone);
        return m_events;
    }

  private:
    std::vector<Event> m_events;
    size_t m_first = 0;
};

// A frame causes a few events at every receiver: its arrival, and the ends of its preamble, header
// and body. Those with a like delay come nearly in their order, and share a lane. A heap, which
// takes twice as long, has the rest. The order of events is that of every ns-3 scheduler.
class NearScheduler : public Scheduler
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId type = TypeId("ns3::lab::NearScheduler")
                                       .SetParent<Scheduler>()
                                       .AddConstructor<NearScheduler>();
        return type;
    }

    void Insert(const Event& event) override
    {
        ++m_size;
        const uint64_t delay = event.key.m_ts - m_now;
        const auto lane = std::count_if(LONGEST_DELAYS_NS.begin(),
                                        LONGEST_DELAYS_NS.end(),
                                        [delay](uint64_t longest) { return delay > longest; });
        if (lane == HEAP || !m_lanes[lane].TryInsert(event))
        {
            m_heap.push_back(event);
            std::push_heap(m_heap.begin(), m_heap.end(), IsLater());
        }
    }

    bool IsEmpty() const override
    {
        return m_size == 0;
    }

    Event PeekNext() const override
    {
        return FindNext().first;
    }

    Event RemoveNext() override
    {
        --m_size;
        const auto [next, lane] = FindNext();
        m_now = next.key.m_ts;
        if (lane == HEAP)
        {
            std::pop_heap(m_heap.begin(), m_heap.end(), IsLater());
            m_heap.pop_back();
        }
        else
        {
            m_lanes[lane].RemoveFirst();
        }
        return next;
    }

    void Remove(const Event& event) override
    {
        --m_size;
        const auto removeFrom = [&event](std::vector<Event>& events) {
            const auto isIt = [&](const Event& other) { return other.key == event.key; };
            events.erase(std::remove_if(events.begin(), events.end(), isIt), events.end());
        };
        for (EventLane& lane : m_lanes)
        {
            removeFrom(lane.DropRemoved());
        }
        removeFrom(m_heap);
        std::make_heap(m_heap.begin(), m_heap.end(), IsLater());
    }

  private:
    static constexpr std::array<uint64_t, 3> LONGEST_DELAYS_NS{16'000, 250'000, 4'000'000};
    static constexpr std::ptrdiff_t HEAP = LONGEST_DELAYS_NS.size();

    struct IsLater
    {
        bool operator()(const Event& a, const Event& b) const
        {
            return b < a;
        }
    };

    // The next event, and where it is. There must be one.
    std::pair<Event, std::ptrdiff_t> FindNext() const
    {
        static const Event never{nullptr, {UINT64_MAX, UINT32_MAX, 0}};
        const Event* next = m_heap.empty() ? &never : m_heap.data();
        std::ptrdiff_t place = HEAP;
        for (std::ptrdiff_t lane = 0; lane < HEAP; ++lane)
        {
            if (const Event* first = m_lanes[lane].First(); first != nullptr && *first < *next)
            {
                next = first;
                place = lane;
            }
        }
        return {*next, place};
    }

    uint64_t m_now = 0;
    size_t m_size = 0;
    std::array<EventLane, HEAP> m_lanes;
    std::vector<Event> m_heap;
};

} // namespace ns3::lab
