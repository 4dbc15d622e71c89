//! Faults of earlier releases that a stored folder may carry.

use super::manifest::Manifest;

/// From this release of ns-3 on, a failed RTS counts towards the retry limit.
const LIMITS_RTS: u32 = 44;

/// What a reader of the study's results must be told, if anything.
pub fn known_fault(manifest: &Manifest) -> Option<&'static str> {
    let code = &manifest.code;
    let minor: u32 = code.ns3.strip_prefix("3.")?.parse().ok()?;
    let uses_rts = |task| {
        manifest
            .simulation(&task)
            .scenario()
            .is_ok_and(|it| it.radio.rts_cts)
    };
    let is_affected = code.manet == "0.1.0" && minor < LIMITS_RTS;
    (is_affected && manifest.rows().any(uses_rts)).then_some(
        "The runs with RTS/CTS are invalid if any link broke in them. manet 0.1.0 made them, in \
         which a node repeated its RTS to a neighbour that had left until that neighbour came \
         back. Run the study again.",
    )
}
