//! Finds the best way from one node of a flow, through this node, to a later one.

use std::time::Duration;

use super::flows::{Flow, FlowNode};
use crate::aodv::View;

/// TTLs that have been seen together for less may belong to two different routes.
const SETTLED: Duration = Duration::from_millis(400);
/// How much a detour's lifetime counts beside its length, and up to how many seconds.
const LIFETIME_WEIGHT: f64 = 0.3;
const HORIZON_S: f64 = 10.0;

#[derive(Clone, Copy)]
pub(super) struct Detour {
    pub ends: [FlowNode; 2],
    saved_hops: i32,
    lasts_s: f64,
}

impl Detour {
    /// From 0 to 1.
    pub fn merit(&self) -> f64 {
        let length = f64::from((self.saved_hops + 1).clamp(0, 2)) / 2.0;
        LIFETIME_WEIGHT * self.lasts_s.min(HORIZON_S) / HORIZON_S + (1.0 - LIFETIME_WEIGHT) * length
    }
}

pub(super) fn best_of(detours: impl Iterator<Item = Detour>) -> Option<Detour> {
    detours.max_by(|a, b| a.merit().total_cmp(&b.merit()))
}

/// The best way round the link on which packets have the TTL `weak` or, without one, the best
/// shortcut. Its links must last `least_s` seconds.
pub(super) fn best_detour(
    view: View,
    flow: &Flow,
    weak: Option<u8>,
    least_s: f64,
) -> Option<Detour> {
    let own = flow.ttl_of(None);
    let pairs = flow
        .nodes()
        .flat_map(|start| flow.nodes().map(move |end| (start, end)));
    best_of(pairs.filter_map(|((start, before), (end, after))| {
        let old_hops = i32::from(before.ttl) - i32::from(after.ttl);
        let new_hops = i32::from(start.is_some()) + i32::from(end.is_some());
        let saved_hops = old_hops - new_hops;
        // A node of the route must not come on it twice.
        let replaces_own_place = own.is_none_or(|own| (after.ttl..=before.ttl).contains(&own));
        let is_wanted = match weak {
            Some(ttl) => {
                (after.ttl < ttl && ttl <= before.ttl)
                    && (old_hops, new_hops) != (1, 1)
                    && (own.is_none() || new_hops == 1)
            }
            None => saved_hops > 0 && before.overlap(after) >= SETTLED,
        };
        if !(is_wanted && replaces_own_place) {
            return None;
        }
        let lasts_s = lifetime_s(view, start)?.min(lifetime_s(view, end)?);
        (lasts_s >= least_s).then_some(Detour {
            ends: [start, end],
            saved_hops,
            lasts_s,
        })
    }))
}

/// Seconds for which the link to that node is expected to work.
pub(super) fn lifetime_s(view: View, node: FlowNode) -> Option<f64> {
    match node {
        None => Some(f64::INFINITY),
        Some(neighbour) if view.has_lost(neighbour) || view.is_blocked(neighbour.address) => {
            Some(0.0)
        }
        Some(neighbour) => Some(view.links().forecast(view.now(), neighbour)?.lasts_s),
    }
}
