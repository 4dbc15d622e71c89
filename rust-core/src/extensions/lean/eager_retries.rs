//! A search is repeated sooner and more often, for the same time in all. So a packet waits only a
//! little longer than the network was split.

use std::collections::BTreeMap;
use std::time::Duration;

use super::parameters::EAGER_RETRIES;
use crate::aodv::table::Target;
use crate::aodv::{Attempt, Extension, Hook, Options, View};
use crate::config::Values;
use crate::host::DiscoveryEvent;
use crate::time::Time;

/// A search waits this many times less than the RFC says, or than it has lasted.
const SPEED_UP: u32 = 8;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct EagerRetries {
    is_on: bool,
    started: BTreeMap<Target, Time>,
}

impl Extension for EagerRetries {
    fn configure(&mut self, values: &Values, _: &mut Options) -> bool {
        self.is_on = values.flag(&EAGER_RETRIES);
        self.is_on
    }

    fn on_discovery(&mut self, hook: &mut Hook, target: Target, event: DiscoveryEvent) {
        let starts = matches!(
            event,
            DiscoveryEvent::Started | DiscoveryEvent::RepairStarted
        );
        // A link without acknowledgements may be slow, and loses what collides.
        if starts && self.is_on && hook.view.interfaces().up().all(|own| own.mac_feedback) {
            self.started.insert(target, hook.view.now());
        } else {
            self.started.remove(&target);
        }
    }

    fn reply_wait(&self, view: View, attempt: &Attempt, usual: Duration) -> Option<Duration> {
        let (lasted, settings) = (
            view.now().since(*self.started.get(&attempt.target)?),
            view.settings(),
        );
        let least = match attempt.ttl < settings.net_diameter {
            true => usual / (SPEED_UP / 2),
            false => settings.back_off(0) / SPEED_UP,
        };
        Some(least.max((lasted / SPEED_UP).min(settings.back_off(u32::MAX))))
    }

    fn retries_search(&self, view: View, attempt: &Attempt) -> Option<bool> {
        let (started, settings) = (*self.started.get(&attempt.target)?, view.settings());
        let usual_waits = (0..=settings.rreq_retries).map(|retries| settings.back_off(retries));
        Some(view.now().since(started) < usual_waits.sum())
    }
}
