//! The routes to the neighbours that are heard (RFC 3561 sections 6.2 and 6.9).

use std::time::Duration;

use super::advert;
use super::context::Context;
use super::table::{Offer, Path};
use crate::host::Neighbour;
use crate::wire::Reply;

/// Makes or renews the one-hop route to a neighbour, and says whether there is one.
pub(super) fn learn(Context { agent, hooks, .. }: &mut Context, neighbour: Neighbour) -> bool {
    // A route without a link cost would beat every route that has one.
    if agent.settings.options.prices_links {
        return false;
    }
    let expires = agent.after(agent.settings.active_route_timeout);
    let route = agent.table.get_mut(neighbour.address);
    let has_route = route.as_ref().is_some_and(|route| route.is_valid());
    if let Some(route) = route.filter(|route| route.path_via(neighbour).is_some()) {
        route.refresh(neighbour, expires);
        return true;
    }
    // Without MAC feedback a one-way link would swallow packets for as long as it is heard.
    let may_be_one_way = has_route
        && agent.settings.base.needs_two_way_links
        && !agent.trusts_mac(neighbour)
        && !agent.link(neighbour).is_two_way();
    if may_be_one_way
        || hooks.any(agent, |extension, view| {
            extension.rejects_neighbour(view, neighbour, has_route)
        })
        || agent.node.links.is_blacklisted(agent.node.now, neighbour)
    {
        return false;
    }
    let path = Path::to_neighbour(neighbour, advert::own_last_hop(agent, neighbour), expires);
    let route = agent.table.edit(neighbour.address);
    route.add_direct(path, &agent.settings.mechanisms);
    route.path_via(neighbour).is_some()
}

pub(super) fn on_hello(cx: &mut Context, from: Neighbour, hello: &Reply) {
    let agent = &mut cx.agent;
    agent
        .hellos
        .on_hello(&mut agent.node, &agent.settings, from, hello);
    // A newer number would clear the spare paths, and a HELLO brings none in their place.
    if learn(cx, from) && cx.agent.settings.mechanisms.multipath.is_none() {
        let agent = &mut cx.agent;
        let offered = agent.after(Duration::from_millis(hello.lifetime.into()));
        let best = agent.table.best(from.address);
        let expires = best.map_or(offered, |path| path.expires.max(offered));
        let seq = hello.destination_sequence;
        let offer = advert::read_offer(agent, from, seq, 0, &hello.extensions, expires);
        advert::consider(agent, from.address, &offer);
    }
}

/// A cost can only raise the rank which the table compares with its own, so none can make a loop.
pub(super) fn add_link_cost(Context { agent, hooks, .. }: &mut Context, offer: &mut Offer) {
    let path = &mut offer.path;
    hooks.each(agent, |extension, hook| {
        let cost = extension.link_cost(hook.view, path.next_hop);
        path.score.cost = path.score.cost.saturating_add(cost);
    });
}
