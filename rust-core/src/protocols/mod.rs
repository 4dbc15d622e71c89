//! Each protocol is one file that picks its parts, and one line in the registry below.

mod config;
mod ideas;
mod listing;
mod protocol;

pub use config::Config;
pub(crate) use listing::counter_names;
pub use listing::{examples, parameters, protocols};
pub use protocol::Protocol;

macro_rules! registry {
    ($($file:ident,)* ; $($example:ident,)*) => {
        $(mod $file;)*
        $(mod $example;)*
        static PROTOCOLS: &[Protocol] = &[$($file::PROTOCOL),*];
        static EXAMPLES: &[Protocol] = &[$($example::PROTOCOL),*];
    };
}

registry! {
    aodv,
    aomdv,
    md_aodv,
    dispersity_aomdv,
    am_aodv,
    aca,
    congestion_aodv,
    fr_aodv,
    isk,
    isk_modified,
    energy_aodv,
    rfc_aodv,
    classic_aomdv,
    gpsr,
    q_routing,
    lean_aodv,
    trust_aodv,
    olsr,
    rfc_olsr,
    // Those below are built and tested, but not listed to users.
    ;
    signal_aomdv,
}
