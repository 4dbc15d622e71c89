#pragma once

#include "log.h"

#include <memory>

namespace ns3
{
class PcapFile;
}

namespace tests
{

/// A temporary pcap file of all Wi-Fi frames sent in the networks whose plans name it.
class Capture
{
  public:
    using Rows = std::vector<std::vector<std::string>>;

    Capture();
    ~Capture();

    void Write(const Bytes& frame);
    /// The number of frames so far, which is also tshark's frame.number of the latest.
    int CountFrames() const;
    /// tshark's `fields` of each frame that passes the display filter.
    Rows Decode(const std::string& filter, const std::vector<std::string>& fields);

  private:
    std::string m_path;
    std::unique_ptr<ns3::PcapFile> m_file;
    int m_frames = 0;
};

} // namespace tests
