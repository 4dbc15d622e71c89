//! Tells the program where ns-3 is, and takes a digest of the sources that decide what a
//! simulation measures.
//!
//! Stored runs are keyed by the digest. Unlike one of the program, it is the same on every machine
//! that builds one commit, and a change to a figure or a message keeps finished runs valid.

use sha2::{Digest, Sha256};
use std::path::Path;
use std::{fs, io};

const CRATES: [&str; 4] = ["../rust-core", "../ns3-glue", "scenario", "sim"];
const SOURCES: [&str; 4] = ["rs", "cc", "h", "toml"];
const NOT_SIMULATED: [&str; 6] = ["tests", "test", "benches", "examples", "fuzz", "target"];

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    manet_ns3_locate::Ns3::find().set_run_path();
    // A packaged crate has no siblings; the program then takes a digest of itself.
    if !CRATES.iter().all(|name| Path::new(name).is_dir()) {
        return Ok(());
    }
    let mut hash = Sha256::new();
    for name in CRATES {
        println!("cargo::rerun-if-changed={name}");
        add_folder(&mut hash, Path::new(name))?;
    }
    add_file(&mut hash, Path::new("../Cargo.lock"))?;
    println!("cargo::rerun-if-changed=../Cargo.lock");
    println!("cargo::rustc-env=MANET_SOURCE_DIGEST={:x}", hash.finalize());
    Ok(())
}

fn add_folder(hash: &mut Sha256, folder: &Path) -> io::Result<()> {
    let entries = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    for path in paths {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_build_folder = path.join("CMakeCache.txt").exists();
        if name.starts_with('.') || NOT_SIMULATED.contains(&&*name) || is_build_folder {
            continue;
        }
        if path.is_dir() {
            add_folder(hash, &path)?;
        } else if SOURCES.iter().any(|e| path.extension() == Some(e.as_ref())) {
            add_file(hash, &path)?;
        }
    }
    Ok(())
}

fn add_file(hash: &mut Sha256, path: &Path) -> io::Result<()> {
    let bytes = fs::read(path)?;
    hash.update(format!("{} {}\n", path.display(), bytes.len()));
    hash.update(bytes);
    Ok(())
}
