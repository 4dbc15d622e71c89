//! Finds an installed ns-3 for build scripts: the system's, or the one under `NS3_PREFIX`.
//!
//! `cmake/FindInstalledNs3.cmake` follows the same rules for CMake.
//!
//! It is internal to manet's own build, and any release may change it.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::{env, fs, process};

const SETTING: &str = "NS3_PREFIX";
/// `./manet tune` names a folder of libraries that stand in for the installed ones.
const TUNED: &str = "MANET_TUNED_LIBRARIES";
const SUPPORTED: RangeInclusive<u32> = 35..=48;

/// An installed ns-3.
#[derive(Debug, PartialEq, Eq)]
pub struct Ns3 {
    /// The 37 of 3.37. C++ sees it as `MANET_NS3_MINOR`.
    pub minor: u32,
    /// The folder that holds `ns3/`.
    pub include_dir: PathBuf,
    /// The folder of the shared libraries.
    library_dir: PathBuf,
    /// The core library's name, such as `ns3-core` or `ns3.44-core-default`.
    core_library: String,
}

impl Ns3 {
    /// Finds ns-3, or ends the build script with one line that says what to do.
    pub fn find() -> Self {
        println!("cargo::rerun-if-env-changed={SETTING}");
        Self::chosen().unwrap_or_else(|reason| {
            // Cargo fails the build on this line, and prints it alone if the script succeeds.
            println!("cargo::error={reason}");
            process::exit(0)
        })
    }

    /// The ns-3 that `NS3_PREFIX` names, or else the system's.
    pub fn chosen() -> Result<Self, String> {
        match env::var_os(SETTING).filter(|prefix| !prefix.is_empty()) {
            Some(prefix) => Self::under(Path::new(&prefix)),
            None => ["/usr", "/usr/local"]
                .map(Path::new)
                .into_iter()
                .find(|prefix| has_headers(prefix))
                .map_or_else(|| Err(not_found("/usr or /usr/local")), Self::under),
        }
    }

    /// The ns-3 whose headers are in `prefix/include/ns3`.
    pub fn under(prefix: &Path) -> Result<Self, String> {
        let include_dir = prefix.join("include");
        let (library_dir, core_library) = find_core_library(prefix)
            .filter(|_| has_headers(prefix))
            .ok_or_else(|| not_found(&prefix.display().to_string()))?;
        let minor = match core_library.strip_prefix("ns3.") {
            Some(release) => leading_number(release),
            // Builds of ns-3's main branch carry no number.
            None if core_library.starts_with("ns3-dev-") => Some(*SUPPORTED.end()),
            None => minor_in_header(&include_dir),
        };
        let place = prefix.display();
        let minor = minor.ok_or(format!("cannot tell the release of the ns-3 in {place}"))?;
        if !SUPPORTED.contains(&minor) {
            let (oldest, newest) = SUPPORTED.into_inner();
            return Err(format!(
                "ns-3.{minor} in {place} is not supported: manet needs 3.{oldest} to 3.{newest}"
            ));
        }
        Ok(Self {
            minor,
            include_dir,
            library_dir,
            core_library,
        })
    }

    /// Sets the C++ standard, ns-3's include folder and `MANET_NS3_MINOR`.
    pub fn configure<'a>(&self, build: &'a mut cc::Build) -> &'a mut cc::Build {
        // Naming the compiler's own folder would break the `#include_next` of its headers.
        if self.include_dir != Path::new("/usr/include") {
            build.flag("-isystem").flag(&self.include_dir);
        }
        build
            .std(self.cpp_standard())
            .define("MANET_NS3_MINOR", self.minor.to_string().as_str())
    }

    /// Links modules such as `wifi`. Call it after compiling the code that uses them.
    pub fn link(&self, modules: &[&str]) {
        let folder = self.library_dir.display();
        println!("cargo::rustc-link-search=native={folder}");
        for module in modules {
            println!("cargo::rustc-link-lib=dylib={}", self.library(module));
        }
        self.set_run_path();
    }

    /// Lets this package's programs and tests find the libraries when they run.
    ///
    /// Cargo does not pass this on, so every package with a program that uses ns-3 calls it.
    pub fn set_run_path(&self) {
        // Unlike the newer RUNPATH, an RPATH also serves the libraries' own dependencies.
        println!("cargo::rustc-link-arg=-Wl,--disable-new-dtags");
        println!("cargo::rerun-if-env-changed={TUNED}");
        let tuned = env::var_os(TUNED).map(PathBuf::from);
        for folder in tuned.iter().chain([&self.library_dir]) {
            println!("cargo::rustc-link-arg=-Wl,-rpath,{}", folder.display());
        }
    }

    /// The headers of each release compile under one standard only.
    pub fn cpp_standard(&self) -> &'static str {
        match self.minor {
            ..=40 => "c++17",
            41..=45 => "c++20",
            _ => "c++23",
        }
    }

    /// The name of a module's library, as the linker takes it.
    pub fn library(&self, module: &str) -> String {
        self.core_library.replace("-core", &format!("-{module}"))
    }
}

/// Whether the build is clippy's. That links nothing, so it needs no compiled C++.
pub fn is_for_clippy() -> bool {
    println!("cargo::rerun-if-env-changed=CLIPPY_ARGS");
    env::var_os("CLIPPY_ARGS").is_some()
}

fn not_found(place: &str) -> String {
    format!(
        "no ns-3 in {place}: install Debian's libns3-dev, \
         or set {SETTING} to the folder that holds include/ns3 and lib"
    )
}

fn has_headers(prefix: &Path) -> bool {
    prefix.join("include/ns3/simulator.h").is_file()
}

fn find_core_library(prefix: &Path) -> Option<(PathBuf, String)> {
    let multiarch = format!("lib/{}-linux-gnu", env::consts::ARCH);
    [&multiarch, "lib64", "lib"].into_iter().find_map(|folder| {
        let folder = prefix.join(folder);
        let names = fs::read_dir(&folder).ok()?.filter_map(|entry| {
            let file = entry.ok()?.file_name().into_string().ok()?;
            let name = file.strip_prefix("lib")?.strip_suffix(".so")?;
            let is_core = name.starts_with("ns3") && name.contains("-core");
            (is_core && !name.contains("-test")).then(|| name.to_owned())
        });
        Some((folder.clone(), names.min()?))
    })
}

/// Debian leaves the release out of the libraries' names, but ships this header.
fn minor_in_header(include_dir: &Path) -> Option<u32> {
    let header = fs::read_to_string(include_dir.join("ns3/version-defines.h")).ok()?;
    let (_, rest) = header.split_once("#define NS3_VERSION_MINOR")?;
    leading_number(rest.trim_start())
}

fn leading_number(text: &str) -> Option<u32> {
    let mut runs = text.split(|letter: char| !letter.is_ascii_digit());
    runs.next()?.parse().ok()
}
