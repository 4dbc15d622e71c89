//! What protocols add to the on-demand engine. Each [`Extension`](crate::aodv::Extension) owns its
//! state and its timer, and the engine knows none of them.

pub(crate) mod busy_relay;
pub(crate) mod congestion;
pub(crate) mod copies;
pub(crate) mod idea;
pub(crate) mod load_delay;
pub(crate) mod load_limit;

use crate::aodv::ExtensionSet;

macro_rules! optional {
    ($($folder:ident,)*) => {
        $(mod $folder;)*
        /// Those that `aodv` and a user's idea have, switched off.
        pub(crate) const OPTIONAL: &[ExtensionSet] = &[$($folder::SET),*];
    };
}

optional! {
    lean,
    trust,
}
