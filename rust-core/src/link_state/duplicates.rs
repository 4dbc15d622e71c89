//! The duplicate set, and the default forwarding algorithm (sections 3.4 and 3.4.1).

use std::net::Ipv4Addr;
use std::time::Duration;

use crate::host::InterfaceId;
use crate::store::Expiring;
use crate::time::Time;
use crate::wire::olsr::Message;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Seen {
    is_retransmitted: bool,
    interfaces: Vec<InterfaceId>,
}

/// By originator and message sequence number.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct DuplicateSet(Expiring<(Ipv4Addr, u16), Seen>);

/// How a message from a symmetric neighbour has arrived.
pub(super) struct Arrival {
    pub interface: InterfaceId,
    pub is_from_selector: bool,
}

pub(super) struct Decision {
    pub process: bool,
    pub forward: bool,
}

impl DuplicateSet {
    pub fn decide(
        &mut self,
        now: Time,
        hold: Duration,
        message: &Message,
        arrival: Arrival,
    ) -> Decision {
        let seen = self
            .0
            .entry(now, hold, (message.originator, message.sequence));
        let process = seen.interfaces.is_empty();
        let is_considered = !seen.is_retransmitted && !seen.interfaces.contains(&arrival.interface);
        let forward = is_considered && arrival.is_from_selector && message.ttl > 1;
        if is_considered {
            seen.interfaces.push(arrival.interface);
            seen.is_retransmitted = forward;
        }
        Decision { process, forward }
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}
