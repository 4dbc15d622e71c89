//! Gives dependent crates the module's public headers.

use std::path::PathBuf;
use std::{env, fs};

const PUBLIC_HEADERS: [&str; 4] = [
    "manet-module.h",
    "helper/manet-helper.h",
    "model/manet-events.h",
    "model/manet-routing-protocol.h",
];

fn main() -> std::io::Result<()> {
    let include = PathBuf::from(env::var_os("OUT_DIR").unwrap()).join("include");
    fs::create_dir_all(include.join("ns3"))?;
    for header in PUBLIC_HEADERS.map(PathBuf::from) {
        fs::copy(
            &header,
            include.join("ns3").join(header.file_name().unwrap()),
        )?;
        println!("cargo::rerun-if-changed={}", header.display());
    }
    println!("cargo::metadata=include={}", include.display());
    Ok(())
}
