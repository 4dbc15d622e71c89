//! What the procedures work on.

use std::net::Ipv4Addr;

use super::agent::Agent;
use super::discovery::Discoveries;
use super::hooks::Hooks;
use super::rerr::RouteErrors;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Context {
    pub agent: Agent,
    pub hooks: Hooks,
    pub discoveries: Discoveries,
    pub errors: RouteErrors,
}

impl Context {
    /// Whether other nodes' packets for `destination` can go on, now or after a local repair.
    pub fn can_relay_to(&self, destination: Ipv4Addr) -> bool {
        let has_route = self.agent.table.best(destination).is_some();
        (has_route || self.discoveries.is_repairing(destination))
            && !self.agent.is_waiting_after_reboot()
    }
}
