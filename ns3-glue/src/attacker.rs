//! One node's attacker, in the bridge's terms.

use cxx::CxxString;
use manet_core::attack::{self, Attacker, Behaviour, Reaction};
use manet_core::{ConfigError, Time, wire};

use crate::bridge;

pub(crate) struct AttackerHandle(Attacker);

pub(crate) fn attack_defaults() -> bridge::AttackDefaults {
    bridge::AttackDefaults {
        increment: attack::DEFAULT_INCREMENT,
        drop_share: attack::DEFAULT_DROP_SHARE,
        requests_per_second: attack::DEFAULT_REQUESTS_PER_SECOND,
    }
}

pub(crate) fn new_attacker(
    kind: &CxxString,
    attack: &bridge::Attack,
) -> Result<Box<AttackerHandle>, ConfigError> {
    let behaviour = Behaviour::new(
        &kind.to_string_lossy(),
        attack.increment,
        attack.drop_share,
        attack.requests_per_second,
    )?;
    let start = Time::from_nanos(attack.start);
    let stop = (attack.stop > 0).then_some(Time::from_nanos(attack.stop));
    let attacker = Attacker::new(behaviour, start, stop, attack.seed);
    Ok(Box::new(AttackerHandle(attacker)))
}

impl AttackerHandle {
    pub(crate) fn drops(&mut self, now: u64) -> bool {
        self.0.drops(Time::from_nanos(now))
    }

    /// Whether it knows the routing messages that go to this UDP port.
    pub(crate) fn reads(&self, port: u16) -> bool {
        [wire::PORT, wire::olsr::PORT].contains(&port)
    }

    pub(crate) fn react(
        &mut self,
        now: u64,
        own: u32,
        port: u16,
        message: &[u8],
    ) -> bridge::Reaction {
        let (now, own) = (Time::from_nanos(now), own.into());
        if port == wire::olsr::PORT {
            let bytes = self.0.react_to_olsr(now, own, message).unwrap_or_default();
            return bridge::Reaction {
                intercepts: false,
                answer: bridge::Forgery {
                    port,
                    ttl: 1,
                    bytes,
                },
                broadcasts: true,
            };
        }
        let (intercepts, answer) = match self.0.react(now, own, message) {
            Reaction::Pass => (false, Vec::new()),
            Reaction::Swallow => (true, Vec::new()),
            Reaction::Answer(answer) => (true, answer),
        };
        bridge::Reaction {
            intercepts,
            answer: forgery(port, answer),
            broadcasts: false,
        }
    }

    /// `u64::MAX` if nothing is due.
    pub(crate) fn deadline(&self) -> u64 {
        self.0.deadline().map_or(u64::MAX, Time::as_nanos)
    }

    pub(crate) fn flood(&mut self, now: u64, own: bridge::Subnet) -> bridge::Forgery {
        forgery(wire::PORT, self.0.flood(Time::from_nanos(now), own.into()))
    }
}

fn forgery(port: u16, bytes: Vec<u8>) -> bridge::Forgery {
    let ttl = attack::TTL;
    bridge::Forgery { port, ttl, bytes }
}
