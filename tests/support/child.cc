#include "child.h"

#include <csignal>
#include <cstdio>
#include <iostream>
#include <stdexcept>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace tests
{
namespace
{

std::string
ReadAndClose(std::FILE* file)
{
    std::string text;
    std::rewind(file);
    for (int letter = std::getc(file); letter != EOF; letter = std::getc(file))
    {
        text += static_cast<char>(letter);
    }
    std::fclose(file);
    return text;
}

// An exception must end the child, not return into its copy of the test runner.
[[noreturn]] void
BeChild(const std::function<void()>& body, std::FILE* output, std::FILE* errors) noexcept
{
    const rlimit noCoreFile{0, 0};
    setrlimit(RLIMIT_CORE, &noCoreFile);
    std::signal(SIGABRT, SIG_DFL);
    dup2(fileno(output), STDOUT_FILENO);
    dup2(fileno(errors), STDERR_FILENO);
    body();
    std::cout.flush();
    _exit(0);
}

} // namespace

Ending
RunInChild(const std::function<void()>& body)
{
    std::FILE* output = std::tmpfile();
    std::FILE* errors = std::tmpfile();
    std::cout.flush();
    const pid_t child = output != nullptr && errors != nullptr ? fork() : -1;
    if (child == 0)
    {
        BeChild(body, output, errors);
    }
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) != child)
    {
        throw std::runtime_error("cannot start a process");
    }
    return {status == 0, ReadAndClose(output), ReadAndClose(errors)};
}

} // namespace tests
