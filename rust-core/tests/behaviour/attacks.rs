//! Misbehaving nodes, and the recovery afterwards.

use manet_core::Time;
use manet_core::attack::{Attacker, Behaviour, MAX_INCREMENT, Reaction};
use manet_core::wire::Message;

use crate::support::*;

/// 0 reaches 4 through 1 in two hops, or through 2 and 3 in three.
pub const RING: &[(usize, usize)] = &[(0, 1), (1, 4), (0, 2), (2, 3), (3, 4)];

pub fn attacked(protocol: &str, behaviour: Behaviour, stop_s: Option<u64>) -> Network {
    let mut net = Network::new(protocol, RING);
    net.set_edge(-64.0);
    let stop = stop_s.map(|seconds| Time::ZERO + ms(1000 * seconds));
    net.attackers
        .insert(1, Attacker::new(behaviour, Time::ZERO, stop, 1));
    net
}

#[test]
fn a_blackhole_answers_each_request_once_and_only_while_it_attacks() {
    let at = |seconds: u64| Time::ZERO + ms(1000 * seconds);
    let mut attacker = Attacker::new(Behaviour::Blackhole { increment: 7 }, at(1), Some(at(5)), 1);
    let mut asked = request(0, 3, 4);
    (asked.destination_only, asked.destination_sequence) = (true, Some(20));
    let bytes = Message::Request(asked).to_bytes();
    let forged = Reaction::Answer(Message::Reply(reply(4, 27, 1, 0)).to_bytes());
    let reactions = [0, 1, 2, 5].map(|time| attacker.react(at(time), address(1), &bytes));
    assert_eq!(
        reactions,
        [Reaction::Pass, forged, Reaction::Swallow, Reaction::Pass]
    );
    assert_eq!(attacker.react(at(2), address(4), &bytes), Reaction::Pass);
    assert_eq!(
        [0, 1, 5].map(|time| attacker.drops(at(time))),
        [false, true, false]
    );
}

#[test]
fn impossible_attacks_are_refused_by_name() {
    for (kind, increment, share, rate, word) in [
        ("wormhole", 1, 0.5, 1.0, "blackhole, grayhole, flooding"),
        ("blackhole", u32::MAX, 0.5, 1.0, "increment"),
        ("grayhole", 1, f64::NAN, 1.0, "share"),
        ("flooding", 1, 0.5, 0.0, "requests per second"),
    ] {
        let error = Behaviour::new(kind, increment, share, rate).unwrap_err();
        assert!(error.to_string().contains(word), "{error}");
    }
}

#[test]
fn every_protocol_recovers_when_the_attack_ends() {
    for_each_protocol(|protocol| {
        for increment in [1, 100, 1 << 30, MAX_INCREMENT] {
            let mut net = attacked(protocol, Behaviour::Blackhole { increment }, Some(20));
            net.allow_lower_numbers();
            net.stream(0, 4, 200);
            net.log.clear();
            net.stream(0, 4, 8);
            assert_eq!(net.delivered(4).len(), 8, "{increment}");
        }
    });
}

/// Each of these numbers is newer than the one before, and the first newer than the last.
#[test]
fn forged_numbers_round_the_whole_circle_do_not_block_a_destination() {
    let mut net = Network::new("aodv", &chain(3));
    net.allow_lower_numbers();
    net.inject(0, 8, Message::Reply(reply(2, 0x5000_0000, 1, 0)));
    net.inject(1, 8, Message::Reply(reply(2, 0xb000_0000, 1, 1)));
    net.stream(0, 2, 160);
    net.log.clear();
    net.stream(0, 2, 8);
    assert_eq!(net.delivered(2).len(), 8);
}
