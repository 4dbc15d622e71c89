"""A miniature ns-3 and tool, on which ./manet tune takes seconds with the real compiler."""

import os
import shutil
import subprocess
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
MODULES = (
    "core",
    "network",
    "wifi",
    "internet",
    "aodv",
    "traffic-control",
    "mobility",
    "propagation",
)

LOG_HEADER = """#pragma once
namespace ns3 { struct LogComponent { LogComponent(const char*, const char*) {} }; }
#define NS_LOG_COMPONENT_DEFINE(name) static ns3::LogComponent g_log(name, __FILE__)
"""

# Answers `facts` and `run`, and names the library that did its work.
TOOL = r"""
#include <dlfcn.h>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>
int wifi_a();
int main(int, char** words) {
    const std::string command = words[1];
    if (command == "facts") {
        std::printf(R"({"ns3": "3.37", "ns3_build": "abc", "include": "%s/include",
            "protocols": ["aodv"]})", std::getenv("NS3_PREFIX"));
    } else if (command == "run") {
        const std::filesystem::path out = words[4];
        std::filesystem::create_directories(out);
        for (const char* name : {"runs.csv", "nodes.csv", "series.csv"})
            std::ofstream(out / name) << "protocol,result\naodv," << wifi_a() << "\n";
    } else {
        Dl_info found;
        dladdr(dlsym(RTLD_DEFAULT, "_Z6wifi_av"), &found);
        std::printf("%s %s\n", std::filesystem::path(found.dli_fname).filename().c_str(), EDITION);
    }
}
"""

# Links the tool with the run path that the settings name, as the build scripts do.
CARGO = r"""#!/usr/bin/env python3
import os, subprocess, sys, tomllib
from pathlib import Path
words, here = sys.argv, Path(__file__).parent
if "--version" in words:
    print("cargo 9.0.0")
    sys.exit()
installed = os.environ["NS3_PREFIX"] + "/lib"
folders = [installed]
if "--config" in words:
    settings = tomllib.loads(Path(words[words.index("--config") + 1]).read_text())
    folders.insert(0, settings["env"]["MANET_TUNED_LIBRARIES"]["value"])
    if (here / "broken").exists():
        sys.exit("error: the disk is full")
program = Path(words[words.index("--target-dir") + 1]) / "release/manet"
program.parent.mkdir(parents=True, exist_ok=True)
edition = (here / "edition").read_text()
subprocess.run(
    ["g++", here / f"tool-{edition}.o", "-o", program, "-Wl,--no-as-needed,--disable-new-dtags",
     *(f"-Wl,-rpath,{folder}" for folder in folders), *Path(installed).glob("*.so.37")],
    check=True,
)
"""


class Miniature:
    def __init__(self, top: Path) -> None:
        self.top = top
        self.source = top / "ns-3.37"
        self.prefix = top / "installed ns-3"
        self.tuned = top / "target" / "tuned"
        self.bin = top / "bin"
        for folder in (self.prefix / "include/ns3", self.prefix / "lib", self.bin):
            folder.mkdir(parents=True)
        for module in MODULES:
            self.add_module(module)
        for name in ("log.h", "simulator.h"):
            (self.source / "src/core/model" / name).write_text(LOG_HEADER)
            shutil.copy(self.source / "src/core/model" / name, self.prefix / "include/ns3")
        for module in MODULES:
            self.install(module)
        (self.bin / "cargo").write_text(CARGO)
        (self.bin / "cargo").chmod(0o755)
        (self.bin / "tool.cc").write_text(TOOL)
        self.edit_tool("first")

    def add_module(self, module: str) -> None:
        folder = self.source / "src" / module
        (folder / "model").mkdir(parents=True)
        (folder / "CMakeLists.txt").write_text("model/a.cc\nmodel/b.cc\ntest/absent.cc\n")
        # The two files of wifi define one name, and so cannot be compiled together.
        own = "static int Own() { return 7; }\n" if module == "wifi" else "#define Own() 7\n"
        for name in "ab":
            (folder / f"model/{name}.cc").write_text(
                f'#include "ns3/log.h"\nNS_LOG_COMPONENT_DEFINE("{name}");\n'
                f"{own}int {module.replace('-', '_')}_{name}() {{ return Own(); }}\n"
            )

    def install(self, module: str) -> None:
        name = f"libns3-{module}.so.37"
        files = sorted((self.source / "src" / module).glob("model/*.cc"))
        flags = ["-shared", "-fPIC", f"-I{self.prefix}/include", f"-Wl,-soname,{name}"]
        subprocess.run(["g++", *flags, *files, "-o", self.prefix / "lib" / name], check=True)

    def edit_tool(self, edition: str) -> None:
        (self.bin / "edition").write_text(edition)
        command = ["g++", "-std=c++17", "-c", f'-DEDITION="{edition}"', "tool.cc"]
        subprocess.run([*command, "-o", f"tool-{edition}.o"], cwd=self.bin, check=True)

    def run(self, *command: str | Path, **variables: str) -> subprocess.CompletedProcess[str]:
        variables |= {
            "PATH": f"{self.bin}:{os.environ['PATH']}",
            "NS3_PREFIX": str(self.prefix),
            "CARGO_TARGET_DIR": str(self.tuned.parent),
        }
        return subprocess.run(
            command, env=os.environ | variables, capture_output=True, text=True, check=False
        )

    def manet(self, *words: str | Path) -> subprocess.CompletedProcess[str]:
        return self.run(CHECKOUT / "manet", *words)

    def tune(self) -> subprocess.CompletedProcess[str]:
        return self.manet("tune", "--source", self.source)

    def in_use(self) -> str:
        return self.manet("which").stdout.strip()
