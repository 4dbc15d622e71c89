//! The procedures that extensions ask for.

use super::command::{Evidence, Task};
use super::context::Context;
use super::extension::Phase;
use super::{breaks, buffer, forward};
use crate::host::Neighbour;

/// Runs the tasks that wait, and those that they give rise to.
pub(super) fn run(cx: &mut Context) {
    while cx.hooks.has_tasks() {
        for task in cx.hooks.take_tasks() {
            run_one(cx, task);
        }
    }
}

/// Shows the extensions each node about which there is new evidence.
pub(super) fn weigh_evidence(cx: &mut Context) {
    while let Some(address) = cx.agent.node.observations.take_new_evidence() {
        let link = cx
            .agent
            .node
            .observations
            .readings_of(cx.agent.node.now, address);
        cx.hooks.on_evidence(&mut cx.agent, &link);
        run(cx);
    }
}

fn run_one(cx: &mut Context, task: Task) {
    let node = &mut cx.agent.node;
    match task {
        Task::Block(address) => {
            node.blocklist.block(address);
            for interface in node.interfaces.ids() {
                // It is no relay any more, but still a destination.
                breaks::end_routes_through(cx, Neighbour { address, interface }, |to| {
                    to != address
                });
            }
        }
        Task::Report(address, evidence) => {
            match evidence {
                Evidence::ForgedReply => node.observations.forged(address),
                Evidence::StartedRequest => node.observations.requested(node.now, address),
            }
            weigh_evidence(cx);
            // As after the engine's own timer for evidence, so that no block outlasts its time.
            cx.hooks
                .fire_due_timers(&mut cx.agent, Phase::BeforeDiscovery);
        }
        Task::ServeBuffer => {
            // The destination that has waited longest goes first.
            for destination in node.buffer.destinations_by_age() {
                buffer::serve(cx, destination);
            }
        }
        Task::SendCopies(pending, paths) => forward::send_copies(cx, &pending, &paths),
        Task::TellPrecursors(destinations, flags) => {
            cx.errors
                .tell_precursors(&mut cx.agent, &destinations, &flags);
        }
    }
}
