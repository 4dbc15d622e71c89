#include "capture.h"

#include "child.h"

#include "ns3/pcap-file.h"
#include "ns3/trace-helper.h"

#include <filesystem>
#include <sstream>
#include <stdexcept>
#include <unistd.h>

namespace tests
{
namespace
{

std::string
RunTshark(std::vector<std::string> arguments)
{
    const Ending ending = RunInChild([&] {
        std::vector<char*> pointers;
        pointers.reserve(arguments.size() + 1);
        for (std::string& argument : arguments)
        {
            pointers.push_back(argument.data());
        }
        pointers.push_back(nullptr);
        execv(TSHARK, pointers.data());
        _exit(1);
    });
    if (!ending.succeeded)
    {
        throw std::runtime_error("tshark failed: " + ending.errors);
    }
    return ending.output;
}

} // namespace

Capture::Capture()
    : m_path(std::filesystem::temp_directory_path() / "manet-capture-XXXXXX"),
      m_file(std::make_unique<ns3::PcapFile>())
{
    close(mkstemp(m_path.data()));
    m_file->Open(m_path, std::ios::out);
    m_file->Init(ns3::PcapHelper::DLT_IEEE802_11);
}

Capture::~Capture()
{
    unlink(m_path.c_str());
}

void
Capture::Write(const Bytes& frame)
{
    // The simulations in one file each have a clock of their own, so frames are just counted.
    m_file->Write(0, ++m_frames, frame.data(), frame.size());
}

int
Capture::CountFrames() const
{
    return m_frames;
}

Capture::Rows
Capture::Decode(const std::string& filter, const std::vector<std::string>& fields)
{
    m_file->Close();
    std::vector<std::string> arguments{TSHARK, "-n", "-r", m_path, "-Y", filter, "-Tfields"};
    arguments.insert(arguments.end(),
                     {"-oip.check_checksum:TRUE",
                      "-oudp.check_checksum:TRUE",
                      "-dudp.port==40000-40100,data",
                      "-Eoccurrence=f"});
    for (const std::string& field : fields)
    {
        arguments.push_back("-e" + field);
    }
    Rows rows;
    std::istringstream lines(RunTshark(arguments));
    for (std::string line; std::getline(lines, line);)
    {
        std::istringstream cells(line);
        for (std::string& cell : rows.emplace_back(fields.size()))
        {
            std::getline(cells, cell, '\t');
        }
    }
    return rows;
}

} // namespace tests
