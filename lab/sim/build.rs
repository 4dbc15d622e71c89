//! Compiles the C++ scenario.

fn main() {
    cxx_build::bridge("src/bridge.rs")
        .file("cpp/scenario.cc")
        .include("cpp")
        .std("c++17")
        .compile("manet-scenario-cpp");
    for module in "core network internet traffic-control wifi mobility propagation energy aodv olsr dsdv netanim".split(' ') {
        println!("cargo::rustc-link-lib=ns3-{module}");
    }
    println!("cargo::rerun-if-changed=cpp");
    println!("cargo::rerun-if-changed=src/bridge.rs");
}
