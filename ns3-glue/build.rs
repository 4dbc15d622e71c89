//! Compiles the bridge and, with the feature `module`, the ns-3 module.
//!
//! Dependent build scripts find the module's public headers in `DEP_MANET_INCLUDE`.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use manet_ns3_locate::{Ns3, is_for_clippy};

const FOLDERS: [&str; 2] = ["helper", "model"];
const NS3_MODULES: [&str; 8] = [
    "core",
    "energy",
    "internet",
    "mobility",
    "network",
    "propagation",
    "traffic-control",
    "wifi",
];

fn main() -> io::Result<()> {
    let ns3 = cfg!(feature = "module").then(Ns3::find);
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let include = out.join("include");
    let files = module_files()?;
    stage_public_headers(&files, &include.join("ns3"))?;
    println!("cargo::metadata=include={}", include.display());
    println!("cargo::rerun-if-changed=src/bridge.rs");
    println!("cargo::rerun-if-changed=model/manet-events.h");

    let mut build = cxx_build::bridge("src/bridge.rs");
    if is_for_clippy() {
        return Ok(());
    }
    build.include(&include);
    let Some(ns3) = ns3 else {
        build.std("c++17").compile("manet-bridge");
        return Ok(());
    };
    for path in FOLDERS.iter().chain(&["manet-module.h"]) {
        println!("cargo::rerun-if-changed={path}");
    }
    // As one translation unit it parses ns-3's headers once, and a linker that takes any part of
    // it from the archive also takes the registration of its TypeIds.
    let sources = files.iter().filter(|file| has_extension(file, "cc"));
    let includes = sources.map(|file| format!("#include \"{}\"\n", file.display()));
    let unit = out.join("manet-module.cc");
    fs::write(&unit, includes.collect::<String>())?;
    ns3.configure(&mut build);
    build.include(".").file(unit).compile("manet-module");
    ns3.link(&NS3_MODULES);
    Ok(())
}

fn module_files() -> io::Result<Vec<PathBuf>> {
    let mut files = vec![PathBuf::from("manet-module.h")];
    let mut folders = FOLDERS.map(PathBuf::from).to_vec();
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let path = entry?.path();
            if path.is_dir() {
                folders.push(path);
            } else {
                files.push(path);
            }
        }
    }
    files.sort();
    Ok(files)
}

/// The public headers are those named `manet-*.h`. ns-3 keeps all of its own in one folder.
fn stage_public_headers(files: &[PathBuf], folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    for file in files.iter().filter(|file| has_extension(file, "h")) {
        let name = file.file_name().unwrap_or_default();
        if name.to_string_lossy().starts_with("manet-") {
            fs::copy(file, folder.join(name))?;
        }
    }
    Ok(())
}

fn has_extension(file: &Path, extension: &str) -> bool {
    file.extension().is_some_and(|found| found == extension)
}
