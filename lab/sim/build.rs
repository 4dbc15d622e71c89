//! Compiles the C++ scenario against the installed ns-3.

use manet_ns3_locate::{Ns3, is_for_clippy};

/// The scenario follows frames as `WifiMpdu`, which earlier releases lack.
const OLDEST_MINOR: u32 = 37;

const MODULES: &[&str] = &[
    "aodv",
    "core",
    "dsdv",
    "dsr",
    "energy",
    "internet",
    "mobility",
    "netanim",
    "network",
    "olsr",
    "propagation",
    "traffic-control",
    "wifi",
];

fn main() {
    let ns3 = Ns3::find();
    if ns3.minor < OLDEST_MINOR {
        let found = ns3.minor;
        return println!(
            "cargo::error=the tool needs ns-3.{OLDEST_MINOR} or newer; ns-3.{found} can run only the module"
        );
    }
    println!("cargo::rustc-env=MANET_NS3_MINOR={}", ns3.minor);
    println!("cargo::rerun-if-changed=src/bridge.rs");
    let mut build = cxx_build::bridge("src/bridge.rs");
    if is_for_clippy() {
        return;
    }
    println!("cargo::rerun-if-changed=cpp");
    let module_headers = std::env::var_os("DEP_MANET_INCLUDE").expect("manet-ns3 sets it");
    ns3.configure(&mut build)
        .include("cpp")
        .include(module_headers)
        .file("cpp/scenario.cc")
        .compile("manet-lab");
    ns3.link(MODULES);
    ns3.set_run_path();
}
