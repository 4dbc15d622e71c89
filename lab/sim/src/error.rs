use std::path::PathBuf;

/// Why a simulation cannot run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("there is no protocol `{name}`; the protocols are {known}")]
    UnknownProtocol { name: String, known: String },
    #[error(transparent)]
    Config(#[from] manet_core::ConfigError),
    #[error("{protocol} has no parameter `{name}`; it has {known}")]
    UnknownParameter {
        protocol: &'static str,
        name: String,
        known: String,
    },
    #[error("`{name}` of {protocol} cannot be `{value}`; it must be {allowed}")]
    BadValue {
        protocol: &'static str,
        name: String,
        value: String,
        allowed: String,
    },
    #[error("cannot create {}: {source}", path.display())]
    TraceFile {
        path: PathBuf,
        source: std::io::Error,
    },
    #[error("ns-3 failed: {0}")]
    Simulator(String),
    #[error(
        "ns-3.{minor} cannot receive frames at {mbps} Mb/s (its bug 1095); \
         use 1 or 2 Mb/s, or another release of ns-3"
    )]
    UnreceivableRate { mbps: f64, minor: u32 },
    #[error("ns-3.{minor} {fault}; choose another radio, or another release of ns-3")]
    LacksRadio {
        minor: u32,
        fault: &'static str,
        /// The key of the study to change.
        key: &'static str,
    },
    #[error("{protocol} {why}")]
    Unfit { protocol: &'static str, why: String },
    #[error(
        "attackers cannot act on ns3-dsr, which relays packets above IP; \
         leave it out of a study with [attack]"
    )]
    AttackOnDsr,
    /// A fault of a user's idea, in Python's words.
    #[error("{0}")]
    Idea(String),
}
