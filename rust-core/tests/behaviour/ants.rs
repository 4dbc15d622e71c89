//! AM-AODV and ACA.

use manet_core::DiscoveryEvent;
use manet_core::wire::{Finite, Message, MessageKind, Scent};

use crate::support::*;

/// In how many of 20 searches, with the relays swapped each time, the handicapped one is avoided.
fn times_avoided(protocol: &str, handicap: fn(&mut Network, usize)) -> usize {
    let is_avoided = |&seed: &u64| {
        let poor = 1 + seed as usize % 2;
        let mut net = Network::seeded(protocol, 7, DIAMOND, seed);
        handicap(&mut net, poor);
        net.stream(0, 3, 2);
        assert_eq!(net.next_hops(0, 3).len(), 2);
        net.next_hops(0, 3)[0] != poor
    };
    (0..20).filter(is_avoided).count()
}

#[test]
fn am_aodv_avoids_a_low_battery_a_full_queue_and_few_neighbours_and_aca_does_not() {
    let handicaps: [fn(&mut Network, usize); 3] = [
        |net, poor| net.readings[poor].battery = 0.2,
        |net, poor| net.readings[poor].queue_length = 20,
        |net, poor| (4..7).for_each(|leaf| net.connect(3 - poor, leaf)),
    ];
    for handicap in handicaps {
        assert_eq!(times_avoided("am-aodv", handicap), 20);
        assert!(times_avoided("am-aodv Alpha=0", handicap) < 17);
        assert!(times_avoided("aca", handicap) < 17);
    }
}

/// The first copy comes through 2, and all copies have one first hop.
fn search_through_a_fan(setting: &str, rich: usize) -> Network {
    let mut net = Network::seeded(
        &format!("am-aodv MaxJitter=0 ReplyDelay=30ms {setting}"),
        9,
        &[(0, 1), (7, 8)],
        1,
    );
    for relay in 2..7 {
        net.connect(1, relay);
        net.connect_with(relay, 7, ms(relay as u64));
        net.readings[relay].battery = if relay == rich { 0.9999 } else { 0.999 };
    }
    net.stream(0, 8, 8);
    net
}

#[test]
fn the_pheromone_of_the_request_steers_the_reply_to_any_neighbour_however_late_its_copy() {
    for rich in 2..7 {
        let net = search_through_a_fan("", rich);
        let replies = net.sent(MessageKind::Reply);
        let from_7 = replies.iter().find(|sent| sent.node == 7).unwrap();
        assert_eq!((from_7.to, net.forwarded(rich)), (Some(rich), 8));
        assert_eq!(net.counted("steered_replies"), u64::from(rich != 2));
        let control = search_through_a_fan("Alpha=0", rich);
        assert_eq!(
            (control.forwarded(2), control.counted("steered_replies")),
            (8, 0)
        );
    }
}

#[test]
fn a_source_ranks_replies_by_the_probability_that_they_carry() {
    let mut net = Network::lonely("am-aodv");
    for (from, pheromone, probability) in [(1, 900.0, 0.25), (2, 100.0, 1.0), (3, 400.0, 0.5)] {
        let mut offer = reply(9, 5, 2, 0);
        offer.extensions.scent = Some(Scent {
            pheromone: Finite::new(pheromone),
            probability: Finite::new(probability),
            position: [Finite::new(10.0); 3],
        });
        net.inject(0, from, Message::Reply(offer));
    }
    assert_eq!(net.next_hops(0, 9), [2, 3, 1]);
}

#[test]
fn a_relay_with_a_long_queue_passes_no_request_on() {
    for (setting, queue, declines) in [("", 25, false), ("", 26, true), ("BusyShare=1", 50, false)]
    {
        let mut net = Network::new(&format!("am-aodv {setting}"), DIAMOND);
        net.readings[1].queue_length = queue;
        net.stream(0, 3, 2);
        assert_eq!(net.requests_from(1).is_empty(), declines);
        assert_eq!(net.counted("declined_requests"), u64::from(declines));
    }
}

#[test]
fn the_nearer_relay_wins_unless_beta_is_zero() {
    let far: fn(&mut Network, usize) = |net, poor| net.readings[poor].position = [120.0, 0.0, 0.0];
    assert_eq!(times_avoided("aca", far), 20);
    assert!(times_avoided("aca Beta=0", far) < 17);
}

#[test]
fn a_low_battery_further_along_the_path_counts_too() {
    for (poor, first_hop) in [(3, 2), (4, 1)] {
        let mut net = Network::new("am-aodv", &[(0, 1), (0, 2), (1, 3), (2, 4), (3, 5), (4, 5)]);
        net.readings[poor].battery = 0.2;
        net.stream(0, 5, 2);
        assert_eq!(net.next_hops(0, 5)[0], first_hop);
    }
}

#[test]
fn the_reply_carries_equation_1_blended_along_the_path() {
    let mut net = Network::new("am-aodv NetworkSize=10", &chain(4));
    (net.readings[2].battery, net.readings[2].queue_length) = (0.5, 25);
    (net.readings[1].battery, net.readings[1].queue_length) = (0.75, 25);
    net.stream(0, 3, 1);
    let carried = |relay| match &net
        .sent(MessageKind::Reply)
        .iter()
        .find(|sent| sent.node == relay)
        .unwrap()
        .message
    {
        Message::Reply(reply) => reply.extensions.scent.unwrap().pheromone.get(),
        _ => unreachable!(),
    };
    // 1 / (0.2 x 0.5 x 0.5 x 0.8) = 25, then 0.7 x 25 + 0.3 / (0.3 x 0.25 x 0.5 x 0.8) = 27.5
    assert_eq!((carried(2), carried(1)), (25.0, 27.5));
}

/// Relay 1 chooses between 2 and 3, and loses 2. The batteries set the ratio of probabilities.
fn lose_the_best(setting: &str, battery_of_3: f64) -> Network {
    let mut net = Network::new(
        &format!("am-aodv {setting}"),
        &[(0, 1), (1, 2), (1, 3), (2, 4), (3, 4)],
    );
    net.readings[2].battery = 0.5;
    net.readings[3].battery = battery_of_3;
    net.stream(0, 4, 4);
    assert_eq!(net.next_hops(1, 4), [2, 3]);
    net.log.clear();
    net.cut(1, 2);
    net.stream(0, 4, 4);
    assert_eq!(net.delivered(4).len(), 4);
    net
}

#[test]
fn a_close_runner_up_takes_over_and_the_source_is_told_with_a_reply() {
    // (0.5 / 0.7)^2 = 0.51
    for net in [
        lose_the_best("", 0.3),
        lose_the_best("RunnerUpShare=0.4", 0.29),
    ] {
        assert_eq!(
            (
                net.searches(DiscoveryEvent::Started),
                net.sent(MessageKind::Error).len()
            ),
            (0, 0)
        );
        let replies: Vec<_> = net
            .sent(MessageKind::Reply)
            .iter()
            .map(|sent| (sent.node, sent.to))
            .collect();
        assert_eq!(replies, [(1, Some(0))]);
    }
}

#[test]
fn a_distant_runner_up_is_refused_and_the_source_searches_again() {
    // (0.5 / 0.71)^2 = 0.496
    let net = lose_the_best("", 0.29);
    assert_eq!(
        (
            net.searches(DiscoveryEvent::Started),
            net.senders(MessageKind::Error)
        ),
        (1, vec![1])
    );
}
