// Takes frames out of a Wi-Fi MAC's queues.
#pragma once

#include "../releases/compat.h"

#include <functional>
#include <vector>

namespace ns3::manet
{

class MacQueues
{
  public:
    using Filter = std::function<bool(const compat::Mpdu&)>;

    explicit MacQueues(Ptr<compat::Mac> mac);

    std::vector<Ptr<WifiMacQueue>> GetAll() const;

    /// Whether an exchange of frames is under way. Nothing may be withdrawn then.
    bool IsSending() const;

    /// Gives up a frame for a neighbour, as the MAC does at its retry limit: data first, and then
    /// the MAC's own, which can block it too. Null if there is none that is `wanted`.
    Ptr<const compat::Mpdu> Withdraw(Mac48Address neighbour, const Filter& wanted = nullptr);

  private:
    struct AccessCategory
    {
        Ptr<Txop> txop;
        Ptr<WifiMacQueue> queue;
        /// None without QoS.
        std::vector<uint8_t> tids;
    };

    static Ptr<const compat::Mpdu> FindFirst(const AccessCategory& category,
                                             Mac48Address neighbour);

    Ptr<FrameExchangeManager> m_exchanges;
    /// The most urgent first.
    std::vector<AccessCategory> m_categories;
};

} // namespace ns3::manet
