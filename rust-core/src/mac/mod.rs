//! What a host on IEEE 802.11 concludes from its MAC and radio, before it tells the router.
//!
//! This module serves the ns-3 module, and any release may change it.

#![allow(missing_docs)]

mod acknowledgements;
mod feedback;
mod settings;

pub use acknowledgements::AckMatcher;
pub use feedback::{Attempt, Discard, Fate, Feedback, Withdrawal};
pub use settings::Settings;
pub(crate) use settings::{PARAMETERS, idle_without_aggregation};

/// The six bytes of a MAC address, with the first as the most significant.
pub type Address = u64;
