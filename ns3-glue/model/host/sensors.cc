#include "sensors.h"

#include "ns3/ipv4.h"
#include "ns3/mobility-model.h"
#include "ns3/node-list.h"
#include "ns3/pointer.h"
#include "ns3/traffic-control-layer.h"

namespace ns3::manet
{
namespace
{

// The size of the FqCoDel that ns-3 puts on every device. Its limit is never reached, and
// counting it would make a full MAC queue look nearly empty.
constexpr uint32_t NOMINAL_DISC_LIMIT = 10240;

uint32_t
InPackets(QueueSize size, uint32_t mtu)
{
    const bool inBytes = size.GetUnit() == QueueSizeUnit::BYTES;
    return inBytes ? std::max(size.GetValue() / mtu, 1U) : size.GetValue();
}

uint64_t
LimitOf(const QueueDisc& disc, uint32_t mtu)
{
    // Asking a disc that only sorts packets into others for its size is fatal.
    const bool hasOwnLimit =
        disc.GetNInternalQueues() > 0 || disc.GetNQueueDiscClasses() == 0 ||
        disc.GetQueueDiscClass(0)->GetInstanceTypeId() != QueueDiscClass::GetTypeId();
    if (hasOwnLimit)
    {
        return InPackets(disc.GetMaxSize(), mtu);
    }
    uint64_t sum = 0;
    for (size_t index = 0; index < disc.GetNQueueDiscClasses(); ++index)
    {
        sum += LimitOf(*disc.GetQueueDiscClass(index)->GetQueueDisc(), mtu);
    }
    return sum;
}

double
BatteryOf(const Node& node)
{
    const auto sources = node.GetObject<compat::EnergySources>();
    if (!sources || sources->GetN() == 0)
    {
        return 1;
    }
    double initial = 0;
    double remaining = 0;
    for (uint32_t index = 0; index < sources->GetN(); ++index)
    {
        initial += sources->Get(index)->GetInitialEnergy();
        remaining += sources->Get(index)->GetRemainingEnergy();
    }
    return initial > 0 ? std::clamp(remaining / initial, 0.0, 1.0) : 0;
}

} // namespace

void
Sensors::ForgetQueues()
{
    m_queues.clear();
}

void
Sensors::FindQueues(const Node& node, const Links& links)
{
    const auto control = node.GetObject<TrafficControlLayer>();
    for (const auto& link : links)
    {
        if (!link || !link->IsUp())
        {
            continue;
        }
        const Ptr<NetDevice> device = link->GetDevice();
        const Ptr<QueueDisc> disc = control->GetRootQueueDiscOnDevice(device);
        const Ptr<compat::Mac> mac = compat::MacOf(device);
        if (!mac)
        {
            PointerValue queue;
            device->GetAttributeFailSafe("TxQueue", queue);
            m_queues.push_back({queue.Get<QueueBase>(), disc, device->GetMtu()});
        }
        else if (!mac->GetQosSupported())
        {
            m_queues.push_back({mac->GetTxopQueue(AC_BE_NQOS), disc, device->GetMtu()});
        }
        else
        {
            const bool discPerCategory = disc && disc->GetWakeMode() == QueueDisc::WAKE_CHILD;
            for (const AcIndex category : {AC_BE, AC_BK, AC_VI, AC_VO})
            {
                m_queues.push_back(
                    {mac->GetTxopQueue(category),
                     discPerCategory ? disc->GetQueueDiscClass(category)->GetQueueDisc() : disc,
                     device->GetMtu()});
            }
        }
    }
}

const ffi::Readings&
Sensors::Read(const Node& node, const Links& links, ffi::Needs needs)
{
    m_readings.network_size = NodeList::GetNNodes();
    if (needs.battery)
    {
        m_readings.battery = BatteryOf(node);
    }
    if (needs.queue)
    {
        if (m_queues.empty())
        {
            FindQueues(node, links);
        }
        ReadQueues();
    }
    if (const auto mobility = needs.position ? node.GetObject<MobilityModel>() : nullptr)
    {
        const Vector position = mobility->GetPosition();
        m_readings.position = {position.x, position.y, position.z};
        if (needs.velocity)
        {
            const Vector velocity = mobility->GetVelocity();
            m_readings.velocity = {velocity.x, velocity.y, velocity.z};
        }
    }
    return m_readings;
}

std::optional<std::array<double, 3>>
Sensors::Locate(Ipv4Address address)
{
    uint32_t& owner = m_owners[address];
    const uint32_t count = NodeList::GetNNodes();
    for (uint32_t tried = 0; tried < count; ++tried, owner = (owner + 1) % count)
    {
        const Ptr<Node> node = NodeList::GetNode(owner);
        const auto ip = node->GetObject<Ipv4>();
        if (const auto mobility = node->GetObject<MobilityModel>();
            ip && mobility && ip->GetInterfaceForAddress(address) >= 0)
        {
            const Vector position = mobility->GetPosition();
            return std::array{position.x, position.y, position.z};
        }
    }
    m_owners.erase(address);
    return std::nullopt;
}

void
Sensors::ReadQueues()
{
    m_readings.queue_length = 0;
    m_readings.queue_capacity = 0;
    for (const OutputQueue& output : m_queues)
    {
        uint64_t length = output.queue ? output.queue->GetNPackets() : 0;
        uint64_t capacity = output.queue ? InPackets(output.queue->GetMaxSize(), output.mtu) : 0;
        if (output.disc)
        {
            const uint64_t limit = LimitOf(*output.disc, output.mtu);
            length += output.disc->GetNPackets();
            capacity += limit < NOMINAL_DISC_LIMIT || !output.queue ? limit : 0;
        }
        capacity = std::min<uint64_t>(capacity, std::numeric_limits<uint32_t>::max());
        length = std::min(length, capacity);
        if (m_readings.queue_capacity == 0 ||
            length * m_readings.queue_capacity > m_readings.queue_length * capacity)
        {
            m_readings.queue_length = length;
            m_readings.queue_capacity = capacity;
        }
    }
}

} // namespace ns3::manet
