//! A source's own packets, kept in case every path that they took breaks: Zhao, Zhang and Liu
//! (2021), sections 2.3 and 3.2.

use std::net::Ipv4Addr;
use std::time::Duration;

use super::Router;
use crate::host::Output;
use crate::store::{Parcel, Stage};
use crate::table::Path;
use crate::time::Time;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Kept {
    pub until: Time,
    parcel: Parcel,
}

impl Router {
    pub(super) fn keep_or_release(&mut self, parcel: Parcel, taken: &[Path]) {
        let by_hello = taken.iter().any(|path| !self.trusts_mac(path.next_hop));
        let detection_time = if by_hello {
            self.settings.hello_timeout()
        } else {
            Duration::ZERO
        };
        let window = self
            .settings
            .mechanisms
            .forwarding
            .resend_window(detection_time);
        if window.is_zero() {
            return self.emit(Output::Release {
                packet: parcel.packet.id,
            });
        }
        self.state.kept.push_back(Kept {
            until: self.after(window),
            parcel,
        });
        if self.state.kept.len() > self.settings.max_queue_len
            && let Some(oldest) = self.state.kept.pop_front()
        {
            self.emit(Output::Release {
                packet: oldest.parcel.packet.id,
            });
        }
    }

    /// Queues the packets for the backup or, without one, for their one new search.
    pub(super) fn resend_kept(&mut self, destination: Ipv4Addr) {
        let has_backup = self.state.table.best(destination).is_some();
        for parcel in self.take_kept(|kept| kept.parcel.packet.destination == destination) {
            match (parcel.stage, has_backup) {
                (Stage::LastChance, false) => self.emit(Output::Release {
                    packet: parcel.packet.id,
                }),
                (Stage::LastChance, true) | (_, false) => self.hold(Parcel {
                    stage: Stage::LastChance,
                    ..parcel
                }),
                (_, true) => self.hold(Parcel {
                    stage: Stage::Repeated,
                    ..parcel
                }),
            }
        }
    }

    pub(super) fn expire_kept(&mut self) {
        let now = self.now;
        self.release_kept(|kept| kept.until <= now);
    }

    pub(super) fn release_kept(&mut self, done: impl Fn(&Kept) -> bool) {
        for parcel in self.take_kept(done) {
            self.emit(Output::Release {
                packet: parcel.packet.id,
            });
        }
    }

    fn take_kept(&mut self, wanted: impl Fn(&Kept) -> bool) -> Vec<Parcel> {
        let taken = self
            .state
            .kept
            .iter()
            .filter(|kept| wanted(kept))
            .map(|kept| kept.parcel)
            .collect();
        self.state.kept.retain(|kept| !wanted(kept));
        taken
    }
}
