//! AOMDV that prefers the path whose weakest link is strongest: the example that
//! docs/how-to/new-protocol.md walks through.

use std::net::Ipv4Addr;
use std::time::Duration;

use super::{Protocol, aomdv};
use crate::aodv::table::{Path, Route};
use crate::aodv::{Extension, HeardRequest, Hook, OnDemand, Options, View, make};
use crate::config::{Kind, Parameter, Value, Values};
use crate::host::Neighbour;
use crate::mechanisms::disjoint;
use crate::store::FlatMap;
use crate::wire::Request;

pub(super) const PROTOCOL: Protocol = Protocol {
    name: "signal-aomdv",
    summary: "An example of a new variant: the path whose weakest link is strongest",
    parameters: &[&[&WEAK_LINK_DELAY], disjoint::PARAMETERS],
    recipe: &OnDemand::new(disjoint::mechanisms).with(&[make::<WeakestLink>]),
    ..aomdv::PROTOCOL
};

static WEAK_LINK_DELAY: Parameter = Parameter::new(
    "WeakLinkDelay",
    Kind::DELAY,
    Value::millis(20),
    "How long a relay delays a request that came over the weakest possible link",
);

/// The custom field of a RREQ that holds the weakness of its path so far.
const WEAKNESS: usize = 0;
const MAX_WEAKNESS: u32 = 50;

/// The dB by which a link is below -50 dBm.
fn weakness(view: View, neighbour: Neighbour) -> u32 {
    let signal = view.links().readings(view.now(), neighbour).signal;
    signal
        .map_or(0, |signal| (-50.0 - signal.dbm) as u32)
        .min(MAX_WEAKNESS)
}

fn path_weakness(view: View, copy: &HeardRequest) -> u32 {
    let so_far = copy.request.extensions.custom[WEAKNESS];
    so_far.unwrap_or(0).max(weakness(view, copy.from))
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct WeakestLink {
    longest_delay: Duration,
    /// The weakness of each reverse path, by its destination and its next hop.
    paths: FlatMap<(Ipv4Addr, Neighbour), u32>,
}

impl Extension for WeakestLink {
    fn configure(&mut self, values: &Values, options: &mut Options) -> bool {
        self.longest_delay = values.span(&WEAK_LINK_DELAY);
        options.needs.frames = true;
        options.delay_per_hop += self.longest_delay;
        true
    }

    fn on_rebroadcast(
        &mut self,
        hook: &mut Hook,
        copy: &HeardRequest,
        onward: &mut Request,
    ) -> Duration {
        onward.extensions.custom[WEAKNESS] = Some(path_weakness(hook.view, copy));
        self.longest_delay * weakness(hook.view, copy.from) / MAX_WEAKNESS
    }

    fn skips_copy(&mut self, hook: &mut Hook, copy: &HeardRequest) -> bool {
        let key = (copy.request.originator, copy.from);
        *self.paths.entry(key) = path_weakness(hook.view, copy);
        false
    }

    fn on_route_change(&mut self, hook: &mut Hook, _: Ipv4Addr) {
        let route = |destination| hook.view.table().get(destination);
        self.paths
            .retain(|(to, hop), _| route(to).is_some_and(|it| it.leads_through(hop)));
    }

    fn choose_paths(&self, view: View, to: Ipv4Addr, route: &Route) -> Option<Vec<Path>> {
        let weakest_link = |path: &&Path| {
            let recorded = self.paths.get((to, path.next_hop)).copied();
            recorded.unwrap_or(0).max(weakness(view, path.next_hop))
        };
        Some(vec![*route.paths().iter().min_by_key(weakest_link)?])
    }
}
