//! Identifies the code that simulates, so that runs of different code are never mixed.

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::collections::BTreeSet;
use std::fmt;
use std::fs::{self, File};
use std::io::{self, Read};

/// The running program, even after a build has replaced its file.
pub const THIS_PROGRAM: &str = "/proc/self/exe";

/// In a tuned build, the digest of the ns-3 whose results it was seen to repeat. It goes by that
/// name, so that stored runs serve both builds.
pub const TUNED_FROM: Option<&str> = option_env!("MANET_TUNED_FROM");

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Code {
    pub manet: String,
    /// A digest of the sources; see `build.rs`.
    pub sources: String,
    pub ns3: String,
    /// A digest of ns-3's libraries, which tells a patched build from its release.
    pub ns3_build: String,
}

impl Code {
    pub fn current() -> Result<Self> {
        let sources = match option_env!("MANET_SOURCE_DIGEST") {
            Some(digest) => digest.to_owned(),
            None => program_digest().context("cannot read this program's own file")?,
        };
        let ns3_build = match TUNED_FROM {
            Some(digest) => digest.to_owned(),
            None => ns3_digest().context("cannot read ns-3's libraries")?,
        };
        Ok(Self {
            manet: env!("CARGO_PKG_VERSION").to_owned(),
            sources: sources[..16].to_owned(),
            ns3: manet_sim::ns3_version(),
            ns3_build: ns3_build[..16].to_owned(),
        })
    }

    pub fn versions(&self) -> Vec<(String, String)> {
        let manet = format!("{} (sources {})", self.manet, self.sources);
        let ns3 = format!("{} (build {})", self.ns3, self.ns3_build);
        vec![("manet".to_owned(), manet), ("ns-3".to_owned(), ns3)]
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let versions = self.versions().into_iter();
        let versions = versions.map(|(name, version)| format!("{name} {version}"));
        f.write_str(&versions.collect::<Vec<_>>().join(" with "))
    }
}

fn program_digest() -> io::Result<String> {
    let mut hash = Sha256::new();
    io::copy(&mut File::open(THIS_PROGRAM)?, &mut hash)?;
    Ok(format!("{:x}", hash.finalize()))
}

/// A library's first page has its layout and the linker's build id, so the rest need not be read.
fn ns3_digest() -> io::Result<String> {
    let maps = fs::read("/proc/self/maps")?;
    let maps = String::from_utf8_lossy(&maps);
    let paths = maps.lines().filter_map(|l| Some(&l[l.find('/')?..]));
    let named = paths.filter_map(|path| Some((path.rsplit('/').next()?, path)));
    let libraries: BTreeSet<_> = named.filter(|l| l.0.starts_with("libns3")).collect();
    let mut hash = Sha256::new();
    for (_, path) in libraries {
        let file = File::open(path)?;
        hash.update(file.metadata()?.len().to_le_bytes());
        io::copy(&mut file.take(4096), &mut hash)?;
    }
    Ok(format!("{:x}", hash.finalize()))
}
