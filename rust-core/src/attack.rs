//! A node that misbehaves. It stands in front of an honest router of any kind, sees what arrives
//! first, and shares no state with it.
//!
//! This module serves the ns-3 module, and any release may change it.

#![allow(missing_docs)]

mod link_spoofing;

use std::net::Ipv4Addr;
use std::time::Duration;

use link_spoofing::LinkSpoofing;
use oorandom::Rand32;

use crate::config::ConfigError;
use crate::host::Subnet;
use crate::store::Expiring;
use crate::time::Time;
use crate::wire::{Extensions, Message, Reply, Request};

/// A sequence number that is raised by more counts as older (RFC 3561 section 6.1).
pub const MAX_INCREMENT: u32 = i32::MAX as u32;
pub const MAX_REQUESTS_PER_SECOND: f64 = 10_000.0;
pub const DEFAULT_INCREMENT: u32 = 100;
pub const DEFAULT_DROP_SHARE: f64 = 0.5;
pub const DEFAULT_REQUESTS_PER_SECOND: f64 = 50.0;
/// The IP time to live of forged messages.
pub const TTL: u8 = 35;

const FORGED_LIFETIME_MS: u32 = 10_000;
const REQUEST_MEMORY: Duration = Duration::from_secs(5);
/// The honest router counts its requests from zero.
const FIRST_FLOOD_ID: u32 = 1 << 31;
/// A flood asks for the last addresses of the subnet, which are the last to be given out.
const ABSENT_ADDRESSES: u32 = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Behaviour {
    /// Claims the newest and shortest route to everywhere, and drops all that it should relay.
    Blackhole { increment: u32 },
    /// Routes honestly, and drops a share of what it should relay.
    Grayhole { drop_share: f64 },
    /// Searches for nodes that do not exist.
    Flooding { requests_per_second: f64 },
}

/// What becomes of a routing message that has arrived.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reaction {
    /// The honest router gets it.
    Pass,
    Swallow,
    /// It is swallowed, and its sender gets this message.
    Answer(Vec<u8>),
}

#[derive(Clone, Debug)]
pub struct Attacker {
    behaviour: Behaviour,
    start: Time,
    stop: Option<Time>,
    random: Rand32,
    answered: Expiring<(Ipv4Addr, u32), bool>,
    false_links: LinkSpoofing,
    floods: u32,
    next_flood: Time,
}

impl Behaviour {
    pub const KINDS: [&str; 3] = ["blackhole", "grayhole", "flooding"];

    /// Each kind uses one of the numbers.
    pub fn new(
        kind: &str,
        increment: u32,
        drop_share: f64,
        requests_per_second: f64,
    ) -> Result<Self, ConfigError> {
        let refuse = |text: String| Err(ConfigError(text));
        let is_rate = requests_per_second > 0.0 && requests_per_second <= MAX_REQUESTS_PER_SECOND;
        match kind {
            "blackhole" if increment <= MAX_INCREMENT => Ok(Self::Blackhole { increment }),
            "blackhole" => refuse(format!("the increment must be at most {MAX_INCREMENT}")),
            "grayhole" if (0.0..=1.0).contains(&drop_share) => Ok(Self::Grayhole { drop_share }),
            "grayhole" => refuse("the share that is dropped must be from 0 to 1".into()),
            "flooding" if is_rate => Ok(Self::Flooding {
                requests_per_second,
            }),
            "flooding" => refuse(format!(
                "the requests per second must be above 0 and at most {MAX_REQUESTS_PER_SECOND}"
            )),
            _ => refuse(format!(
                "unknown kind of attack \"{kind}\"; the kinds are {}",
                Self::KINDS.join(", ")
            )),
        }
    }
}

impl Attacker {
    /// It is honest before `start` and from `stop` on.
    pub fn new(behaviour: Behaviour, start: Time, stop: Option<Time>, seed: u64) -> Self {
        let mut attacker = Self {
            behaviour,
            start,
            stop,
            random: Rand32::new(seed),
            answered: Expiring::default(),
            false_links: LinkSpoofing::default(),
            floods: 0,
            next_flood: start,
        };
        attacker.plan_flood(start);
        attacker
    }

    /// Whether it discards a data packet that it should relay now.
    pub fn drops(&mut self, now: Time) -> bool {
        self.is_active(now)
            && match self.behaviour {
                Behaviour::Blackhole { .. } => true,
                Behaviour::Grayhole { drop_share } => {
                    f64::from(self.random.rand_float()) < drop_share
                }
                Behaviour::Flooding { .. } => false,
            }
    }

    /// `own` is the address of the interface at which the message has arrived.
    pub fn react(&mut self, now: Time, own: Ipv4Addr, bytes: &[u8]) -> Reaction {
        let Ok(Message::Request(request)) = Message::parse(bytes) else {
            return Reaction::Pass;
        };
        if request.originator == own && request.id >= FIRST_FLOOD_ID {
            return Reaction::Swallow;
        }
        let Behaviour::Blackhole { increment } = self.behaviour else {
            return Reaction::Pass;
        };
        if !self.is_active(now) || request.originator == own || request.destination == own {
            return Reaction::Pass;
        }
        let key = (request.originator, request.id);
        if std::mem::replace(self.answered.entry(now, REQUEST_MEMORY, key), true) {
            return Reaction::Swallow;
        }
        let wanted = request.destination_sequence.unwrap_or(0);
        let reply = Reply {
            repair: false,
            ack_required: false,
            hop_count: 1,
            destination: request.destination,
            destination_sequence: wanted.wrapping_add(increment),
            originator: request.originator,
            lifetime: FORGED_LIFETIME_MS,
            extensions: Extensions::default(),
        };
        Reaction::Answer(Message::Reply(reply).to_bytes())
    }

    /// The same for an OLSR packet, which the honest router always gets. Now and then a blackhole
    /// answers with a packet to broadcast.
    pub fn react_to_olsr(&mut self, now: Time, own: Ipv4Addr, bytes: &[u8]) -> Option<Vec<u8>> {
        let Behaviour::Blackhole { .. } = self.behaviour else {
            return None;
        };
        self.false_links.listen(own, bytes);
        if !self.is_active(now) {
            return None;
        }
        self.false_links.forge_if_due(now, own, &mut self.random)
    }

    /// When [`flood`](Self::flood) is due.
    pub fn deadline(&self) -> Option<Time> {
        let floods = matches!(self.behaviour, Behaviour::Flooding { .. });
        (floods && self.is_active(self.next_flood)).then_some(self.next_flood)
    }

    /// A request to broadcast from `own.address`.
    pub fn flood(&mut self, now: Time, own: Subnet) -> Vec<u8> {
        self.floods = self.floods.wrapping_add(1);
        self.plan_flood(now);
        let last = own.address.to_bits() | own.host_bits();
        let request = Request {
            gratuitous: false,
            destination_only: false,
            hop_count: 0,
            id: FIRST_FLOOD_ID | self.floods,
            destination: last.wrapping_sub(1 + self.floods % ABSENT_ADDRESSES).into(),
            destination_sequence: None,
            originator: own.address,
            originator_sequence: self.floods,
            extensions: Extensions::default(),
        };
        Message::Request(request).to_bytes()
    }

    fn is_active(&self, now: Time) -> bool {
        self.start <= now && self.stop.is_none_or(|stop| now < stop)
    }

    /// The gaps vary, or attackers that start together would collide for ever.
    fn plan_flood(&mut self, now: Time) {
        if let Behaviour::Flooding {
            requests_per_second,
        } = self.behaviour
        {
            let gap = (0.5 + f64::from(self.random.rand_float())) / requests_per_second;
            self.next_flood = now + Duration::try_from_secs_f64(gap).unwrap_or(Duration::MAX);
        }
    }
}
