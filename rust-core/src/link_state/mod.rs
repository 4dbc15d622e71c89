//! The proactive family: OLSR (RFC 3626). Section numbers in this folder are the RFC's.
//!
//! | Sections | File |
//! |---|---|
//! | 3.4: what is processed and what is forwarded | `engine`, `duplicates` |
//! | 3.5: jitter and piggybacking | `outbox`, `periodic` |
//! | 4: the information repositories | `repositories`, `tuples` |
//! | 5, 12: several interfaces (MID) and gateways (HNA) | `associations` |
//! | 6.2, 9.3: the node's own messages | `emitter` |
//! | 7, 13, 14: link sensing, link-layer notification, hysteresis | `links`, `quality` |
//! | 8, 16: neighbours and multipoint relays (MPRs) | `neighbourhood`, `mpr` |
//! | 9.5: the topology set | `topology` |
//! | 10, 12.6: the routing table | `routes`, `lazy_table` |
//! | 18: constants | `parameters` |
//!
//! The RFC leaves data packets to IP. Here `forwarding` decides on them. `choices` asks a user's idea.

mod associations;
mod choices;
mod duplicates;
mod emitter;
mod engine;
mod forwarding;
mod lazy_table;
mod links;
mod mpr;
mod neighbourhood;
mod outbox;
mod parameters;
mod periodic;
mod quality;
mod repositories;
mod routes;
mod topology;
mod tuples;

pub(crate) use engine::LinkState;
