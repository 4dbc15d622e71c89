//! An exhaustive search for routing loops among a few real routers. See docs/reference/verification.md.

mod bound;
mod catalogue;
mod loops;
mod network;
mod node;

use std::error::Error;

use stateright::{Checker, HasDiscoveries, Model};

pub use bound::{Bound, DEEP, DETOURS, GATEWAYS, QUICK};
pub use network::Milestone;
use network::{LOOP_FREE, Network};

/// What a search found.
pub struct Verdict {
    /// The number of different states visited.
    pub states: usize,
    /// What happened in at least one of them.
    pub reached: Vec<Milestone>,
    /// The steps to a loop and the tables that hold it. The search ends at a loop.
    pub steps_to_loop: Option<String>,
}

/// Visits every state that `protocol` can reach within `bound`.
pub fn check(protocol: &str, bound: &Bound) -> Result<Verdict, Box<dyn Error>> {
    let search = Network::new(protocol, bound)?
        .checker()
        .finish_when(HasDiscoveries::AnyFailures)
        .spawn_bfs()
        .join();
    let mut found = search.discoveries();
    let reached = Milestone::ALL.into_iter();
    Ok(Verdict {
        states: search.unique_state_count(),
        reached: reached.filter(|m| found.contains_key(m.name())).collect(),
        steps_to_loop: found
            .remove(LOOP_FREE)
            .map(|path| search.model().narrate(path)),
    })
}
