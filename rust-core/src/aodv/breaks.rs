//! What the loss of a path sets off (RFC 3561 sections 6.11 and 6.12).

use std::net::Ipv4Addr;

use tracing::debug;

use super::agent::Agent;
use super::context::Context;
use super::discovery::Plan;
use super::seq::SeqNo;
use super::table::{Offer, Target};
use super::{advert, forward};
use crate::host::Neighbour;
use crate::wire::{Message, Reply, RouteError};

/// Case (i) of section 6.11.
pub(super) fn break_link(cx: &mut Context, neighbour: Neighbour) {
    debug!("the link to {neighbour} is broken");
    cx.agent.link(neighbour).lose();
    cx.agent.table.remove_precursor(neighbour);
    end_routes_through(cx, neighbour, |_| true);
}

/// Of the routes through `hop`, repairs or reports those for which `ends` holds.
pub(super) fn end_routes_through(
    cx: &mut Context,
    hop: Neighbour,
    ends: impl Fn(Ipv4Addr) -> bool,
) {
    let mut unreachable = cx.agent.table.destinations_via(hop);
    unreachable.retain(|&to| ends(to) && lose_paths(cx, to, hop) && try_repair(cx, to).is_none());
    cx.errors.report_unreachable(&mut cx.agent, &unreachable);
}

/// Case (iii) of section 6.11. Only a route's own next hop can end it.
pub(super) fn on_route_error(cx: &mut Context, from: Neighbour, error: &RouteError) {
    let mut unreachable = Vec::new();
    for entry in &error.unreachable {
        let (destination, seq) = (entry.destination, SeqNo(entry.sequence));
        if error.no_delete {
            if cx
                .agent
                .table
                .best(destination)
                .is_some_and(|path| path.next_hop == from)
            {
                cx.errors.report_longer_route(&mut cx.agent, destination);
            }
        } else if lose_paths(cx, destination, from) {
            let route = cx.agent.table.edit(destination);
            match cx.agent.settings.base.stores_rerr_sequence {
                true => route.raise(seq),
                false => route.note_seq_from_rerr(seq),
            }
            unreachable.push(destination);
        }
    }
    cx.errors.report_unreachable(&mut cx.agent, &unreachable);
}

/// Removes the paths to `destination` through `neighbour`; says whether that ends the route.
pub(super) fn lose_paths(cx: &mut Context, destination: Ipv4Addr, neighbour: Neighbour) -> bool {
    let route = cx.agent.table.get(destination);
    let affected = route.filter(|route| route.leads_through(neighbour));
    let Some((route, &best)) = affected.and_then(|route| Some((route, route.paths().first()?)))
    else {
        return false;
    };
    let mut in_use = forward::paths_of_source(cx, destination, route).into_iter();
    let loses_all_in_use = in_use.all(|path| path.next_hop == neighbour);
    let loses_best = best.next_hop == neighbour;
    let Context { agent, hooks, .. } = cx;
    let is_active = recent_source(agent, destination).is_some();

    let (route, scoring) = (
        agent.table.edit(destination),
        &agent.settings.mechanisms.scoring,
    );
    route.remove(agent.node.now, agent.settings.delete_period, |path| {
        path.next_hop == neighbour || (loses_best && !scoring.takes_spare(&best, path))
    });
    let is_lost = !route.is_valid();
    agent
        .counters
        .add("spares_taken", loses_all_in_use && is_active && !is_lost);
    if loses_best && !is_lost && scoring.announces_spare() {
        announce_spare(agent, destination);
    }
    if loses_all_in_use || is_lost {
        hooks.each(agent, |extension, hook| {
            extension.on_paths_lost(hook, destination)
        });
    }
    is_lost
}

/// The source of the latest packet on the route, if that is still in use.
fn recent_source(agent: &Agent, destination: Ipv4Addr) -> Option<Ipv4Addr> {
    let route = agent.table.get(destination)?;
    route.recent_source(agent.node.now, agent.settings.active_route_timeout)
}

/// Routes that carry traffic are repaired at once, as section 6.12 permits. `None` means that the
/// precursors must be told.
fn try_repair(cx: &mut Context, destination: Ipv4Addr) -> Option<()> {
    let Context {
        agent,
        hooks,
        discoveries,
        ..
    } = cx;
    let source = recent_source(agent, destination)?;
    let extension_first = hooks.any(agent, |extension, view| extension.can_repair(view));
    if agent.starts_here(source) {
        if extension_first {
            discoveries.search(
                agent,
                hooks,
                Target::any_interface(destination),
                source,
                true,
            );
        }
        return None;
    }
    let hops = agent.table.get(destination)?.former()?.hops;
    let hops_to_source = agent.table.best(source).map(|path| path.hops);
    let local_repair = agent.settings.mechanisms.local_repair.as_ref();
    let ttl = local_repair.and_then(|repair| repair.ttl(hops, hops_to_source));
    let plan = Plan {
        ttl: ttl.or(extension_first.then_some(0))?,
        repairs: Some(hops),
        extension_first,
    };
    discoveries
        .repair(agent, hooks, destination, plan)
        .then_some(())
}

/// Tells the nodes upstream the score of the path that is now in use.
fn announce_spare(agent: &mut Agent, destination: Ipv4Addr) -> Option<()> {
    let source = recent_source(agent, destination).filter(|&source| !agent.starts_here(source))?;
    let next_hop = agent.table.best(destination)?.next_hop;
    let reply = Reply {
        repair: true,
        ..advert::new_reply(agent, destination, next_hop, source)?
    };
    let mut precursors = agent.table.get(destination)?.precursors().to_vec();
    precursors.retain(|&precursor| precursor != next_hop);
    for precursor in precursors {
        agent.unicast(precursor, Message::Reply(reply));
    }
    Some(())
}

pub(super) fn on_spare_announced(agent: &mut Agent, destination: Ipv4Addr, offer: &Offer) {
    let from = offer.path.next_hop;
    let was_in_use = agent
        .table
        .best(destination)
        .is_some_and(|best| best.next_hop == from);
    let route = agent.table.edit(destination);
    route.rescore(from, offer.path.score.trail, &agent.settings.mechanisms);
    if was_in_use {
        announce_spare(agent, destination);
    }
}
