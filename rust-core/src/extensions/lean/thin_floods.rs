//! Floods in which most relays stay silent: the counter-based scheme of Ni, Tseng, Chen and Sheu
//! (1999), with the relays in the order of their signal.

use std::net::Ipv4Addr;
use std::time::Duration;

use super::parameters::{FLOOD_COPIES, THIN_FLOODS};
use crate::aodv::{Attempt, Command, Extension, HeardRequest, Hook, Options};
use crate::config::Values;
use crate::store::Expiring;
use crate::time::Time;
use crate::wire::{Purpose, Request};

/// A copy gives a path only if its link should last this many seconds.
const LEAST_LIFETIME_S: f64 = 0.5;
/// The margin of the relay that goes first, and how much more one has that goes last.
const BEST_MARGIN_DB: f64 = 2.0;
const MARGIN_SPREAD_DB: f64 = 10.0;
/// The last goes this many times `MaxJitter` after the first.
const WINDOW: f64 = 3.0;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct ThinFloods {
    is_on: bool,
    enough_copies: u8,
    /// By the originator, the id and the first arrival of a request that the node has acted on.
    later_copies: Expiring<(Ipv4Addr, u32, Time), u8>,
}

impl ThinFloods {
    fn applies_to(&self, request: &Request) -> bool {
        self.is_on && request.extensions.purpose == Some(Purpose::ThinFlood)
    }

    fn count_later_copy(&mut self, hook: &mut Hook, copy: &HeardRequest) {
        let (view, request) = (hook.view, (copy.request.originator, copy.request.id));
        let key = (request.0, request.1, copy.first_heard);
        let count = self
            .later_copies
            .entry(view.now(), view.settings().path_discovery_time, key);
        *count = count.saturating_add(1);
        if *count == self.enough_copies - 1 && view.will_rebroadcast(request) {
            hook.command(Command::CancelRebroadcast(request));
            hook.count("spared_requests", true);
        }
    }
}

impl Extension for ThinFloods {
    fn configure(&mut self, values: &Values, options: &mut Options) -> bool {
        self.is_on = values.flag(&THIN_FLOODS);
        self.enough_copies = values.count(&FLOOD_COPIES) as u8;
        options.needs.frames |= self.is_on;
        self.is_on
    }

    /// Every second search of the whole network is a full flood, in case thinning hid the way.
    fn on_originate(&mut self, _: &mut Hook, attempt: &Attempt, request: &mut Request) {
        if self.is_on && attempt.retries.is_multiple_of(2) {
            request.extensions.purpose = Some(Purpose::ThinFlood);
        }
    }

    fn skips_copy(&mut self, hook: &mut Hook, copy: &HeardRequest) -> bool {
        if !self.applies_to(copy.request) {
            return false;
        }
        if !copy.is_first {
            self.count_later_copy(hook, copy);
        }
        let lasts_s = hook
            .view
            .links()
            .known_lifetime_s(hook.view.now(), copy.from);
        !lasts_s.is_none_or(|lasts_s| lasts_s >= LEAST_LIFETIME_S)
    }

    /// Those go first that are far from the sender, but not at the edge of its range.
    fn on_rebroadcast(
        &mut self,
        hook: &mut Hook,
        copy: &HeardRequest,
        onward: &mut Request,
    ) -> Duration {
        if !self.applies_to(copy.request) {
            return Duration::ZERO;
        }
        onward.extensions.purpose = Some(Purpose::ThinFlood);
        let forecast = hook.view.links().forecast(hook.view.now(), copy.from);
        let place = forecast.map_or(0.0, |forecast| match forecast.margin_db - BEST_MARGIN_DB {
            too_near @ 0.0.. => too_near / MARGIN_SPREAD_DB,
            too_far => -too_far / (2.0 * BEST_MARGIN_DB),
        });
        hook.view
            .settings()
            .max_jitter
            .mul_f64(WINDOW * place.min(1.0))
    }
}
