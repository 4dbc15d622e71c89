//! OLSR's parameters, and the choices that an idea makes in it.

use std::collections::BTreeSet;

use manet_core::idea::{Idea, LinkStateRule, Own, SymmetricNeighbour};
use manet_core::wire::olsr::Body;
use manet_core::{DataPacket, Kind, Neighbour, Origin, Output, Router, Value};
use proptest::prelude::*;

use crate::olsr::{NODES, least_costs, pairs, random_links};
use crate::support::*;

#[derive(Clone, Debug, Default)]
struct Rule {
    cost: Option<fn(&Own, &SymmetricNeighbour) -> f64>,
    is_relay: Option<fn(&SymmetricNeighbour) -> bool>,
}

impl LinkStateRule for Rule {
    fn copy(&self) -> Box<dyn LinkStateRule> {
        Box::new(self.clone())
    }

    fn has_costs(&self) -> bool {
        self.cost.is_some()
    }

    fn link_cost(&mut self, own: &Own, neighbour: &SymmetricNeighbour) -> f64 {
        self.cost.unwrap()(own, neighbour)
    }

    fn choose_relays(&mut self, _: &Own, all: &[SymmetricNeighbour]) -> Option<Vec<Neighbour>> {
        let is_relay = self.is_relay?;
        Some(
            all.iter()
                .filter(|it| is_relay(it))
                .map(|it| it.link.neighbour)
                .collect(),
        )
    }

    fn choose_willingness(&mut self, own: &Own) -> Option<u8> {
        (own.battery < 1.0).then_some((own.battery * 10.0) as u8)
    }
}

fn with_idea(rule: &Rule, parameters: &str, nodes: usize, links: &[(usize, usize)]) -> Network {
    let config = config(&format!("link-state-idea {parameters}"));
    let router = |seed| Router::with_idea(&config, Idea::LinkState(rule.copy()), seed).unwrap();
    Network::of((0..nodes as u64).map(router).collect(), links, 1)
}

/// From 0 to 8, and not the same in both directions.
fn uneven(from: usize, to: usize) -> usize {
    (from * from * 7 + to * 5 + from * to) % 9
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(32))]

    #[test]
    fn routes_by_cost_have_no_loop_and_are_the_cheapest_if_all_links_are_advertised(
        links in random_links(), redundancy in 0..3,
    ) {
        let rule = Rule {
            cost: Some(|own, it| uneven(node_of(own.address), node_of(it.link.neighbour.address)) as f64),
            ..Rule::default()
        };
        let mut net = with_idea(&rule, &format!("TcRedundancy={redundancy}"), NODES, &links);
        net.run(ms(30_000));
        let least = least_costs(&links, uneven);
        for (a, b) in pairs() {
            let cost = net.path(a, b).map(|path| path.windows(2).map(|it| uneven(it[0], it[1])).sum());
            prop_assert_eq!(cost.is_some(), least[a][b].is_some());
            prop_assert!(redundancy < 2 || cost == least[a][b], "{} to {}: {:?}", a, b, cost);
        }
    }
}

#[test]
fn a_cost_takes_four_bytes_for_each_link_and_tells_the_other_end_its_losses() {
    let etx = Rule {
        cost: Some(|_, it| 1.0 / (it.reception * it.reverse_reception.unwrap())),
        ..Rule::default()
    };
    let sizes = [&Rule::default(), &etx].map(|rule| {
        let mut net = with_idea(rule, "", 3, &chain(3));
        net.run(ms(20_000));
        [net.hellos(1), net.tcs(1)].map(|mut sent| sent.pop().unwrap().message.to_bytes().len())
    });
    assert_eq!(sizes, [[28, 24], [36, 32]]);

    // Node 2 hears node 0 for a third of the time, and node 0 always hears node 2.
    let mut net = with_idea(&etx, "NeighbourHoldTime=20s", 3, &[(0, 1), (1, 2), (0, 2)]);
    net.run(ms(20_000));
    assert_eq!(net.path(0, 2), Some(vec![0, 2]));
    for _ in 0..10 {
        net.cut_one_way(0, 2);
        net.run(ms(6000));
        net.connect(0, 2);
        net.run(ms(3000));
    }
    assert_eq!(net.path(0, 2), Some(vec![0, 1, 2]));
}

#[test]
fn an_idea_chooses_the_relays_by_what_hellos_have_told() {
    let rule = Rule {
        is_relay: Some(|it| it.willingness < 3 && it.reaches == [address(4)]),
        ..Rule::default()
    };
    let mut net = with_idea(&rule, "", 5, THREE_ARMS);
    (net.readings[2].battery, net.readings[3].battery) = (0.2, 0.0);
    net.run(ms(20_000));
    assert_eq!(net.mprs(0), BTreeSet::from([2]));
}

#[test]
fn the_most_willing_neighbour_relays_and_an_unwilling_one_never() {
    let mut net = Network::new("rfc-olsr", THREE_ARMS);
    for (node, willingness) in [(1, 0), (3, 6)] {
        let config = config(&format!("rfc-olsr Willingness={willingness}"));
        net.routers[node].reconfigure(&config).unwrap();
    }
    net.run(ms(20_000));
    assert_eq!(
        (net.mprs(0), net.path(0, 4)),
        (BTreeSet::from([3]), Some(vec![0, 3, 4]))
    );
    (2..4).for_each(|node| net.isolate(node));
    net.run(ms(20_000));
    assert_eq!((net.path(0, 1), net.path(0, 4)), (Some(vec![0, 1]), None));
}

#[test]
fn redundancy_adds_the_mprs_and_then_all_neighbours_to_a_tc() {
    let advertised = [0, 1, 2].map(|level| {
        let links = [(0, 1), (0, 2), (1, 2), (2, 3)];
        Network::converged(&format!("rfc-olsr TcRedundancy={level}"), &links).advertised(0)
    });
    assert_eq!(advertised, [None, Some(vec![2]), Some(vec![1, 2])]);
}

#[test]
fn hysteresis_keeps_a_link_that_comes_and_goes_out_of_the_routes() {
    let direct = ["false", "true"].map(|flag| {
        let mut net = Network::converged(&format!("rfc-olsr Hysteresis={flag}"), &chain(3));
        let mut is_direct = |_: &u32| {
            net.connect(0, 2);
            net.run(ms(2000));
            net.cut(0, 2);
            let is_direct = net.next_node(0, address(2)) == Some(2);
            net.run(ms(3500));
            is_direct
        };
        (0..20).filter(&mut is_direct).count()
    });
    assert!(direct[0] >= 15 && direct[1] == 0, "{direct:?}");
}

#[test]
fn under_mpr_flooding_a_broadcast_reaches_everyone_through_the_mprs_alone() {
    let relays = ["MprFlooding=false", "MprFlooding=true"].map(|setting| {
        let links = [THREE_ARMS, &[(4, 5)]].concat();
        let mut net = Network::converged(&format!("olsr {setting}"), &links);
        let destination = [10, 0, 255, 255].into();
        let packet = DataPacket {
            destination,
            ..net.packet(0, 0)
        };
        net.offer(0, packet, Origin::Local { bound_to: None });
        net.run(ms(100));
        assert!((1..6).all(|node| net.delivered(node) == [0]));
        let sent = net
            .log
            .iter()
            .filter(|it| matches!(it.output, Output::Rebroadcast { .. }));
        BTreeSet::from_iter(sent.map(|it| it.node))
    });
    assert_eq!(
        relays,
        [BTreeSet::from_iter(0..6), BTreeSet::from([0, 1, 4])]
    );
}

#[test]
fn a_long_list_is_divided_among_packets_that_fit_a_frame() {
    let mut net = Network::lonely("rfc-olsr");
    let links = [(address(0), manet_core::wire::olsr::NeighbourType::Mpr)];
    for node in 1..=500 {
        net.inject_olsr(
            neighbour(node),
            olsr::message(address(node), 1, olsr::hello(&links)),
        );
    }
    net.run(ms(5000));
    let listed = net.tcs(0).into_iter().map(|it| match it.message.body {
        Body::Tc(tc) => (tc.ansn, tc.neighbours.len()),
        _ => unreachable!(),
    });
    assert_eq!(
        Vec::from_iter(listed),
        [(1, 160), (1, 160), (1, 160), (1, 20)]
    );
    let is_long =
        |output: &Output| matches!(output, Output::Control { bytes, .. } if bytes.len() > 1472);
    assert!(!net.log.iter().any(|it| is_long(&it.output)));
}

#[test]
fn values_that_contradict_each_other_are_refused_and_idle_ones_named() {
    for (text, start) in [
        (
            "olsr NeighbourHoldTime=2s",
            "NeighbourHoldTime cannot be 2s while HelloInterval is 2s",
        ),
        (
            "olsr HelloInterval=2000s",
            "NeighbourHoldTime cannot be 6000s while HelloInterval",
        ),
        (
            "olsr TopologyHoldTime=1s",
            "TopologyHoldTime cannot be 1s while TcInterval is 5s",
        ),
        (
            "olsr HysteresisLow=0.9",
            "HysteresisLow cannot be 0.9 while HysteresisHigh is 0.8",
        ),
    ] {
        let refusal = config(text).validate().unwrap_err().to_string();
        assert!(refusal.starts_with(start), "{refusal}");
    }
    assert_eq!(
        config("rfc-olsr HysteresisLow=0.1 MaxResends=1 Willingness=6").idle_settings(&[true]),
        [
            "HysteresisLow has no effect, because Hysteresis is false",
            "MaxResends has no effect, because RescuePackets is false"
        ]
    );
    assert_eq!(config("olsr MaxResends=1").idle_settings(&[true]), [""; 0]);
}

#[test]
fn the_ends_of_every_range_run_or_are_refused_and_account_for_every_packet() {
    for parameter in config("olsr").protocol().parameters() {
        let ends = match parameter.kind {
            Kind::Flag => [false, true].map(Value::Flag),
            Kind::Count { min, max } => [min, max].map(Value::Count),
            Kind::Real { min, max } => [min, max].map(Value::Real),
            Kind::Span { min, max } => [min, max].map(Value::Span),
            Kind::Choice(_) => unreachable!(),
        };
        let texts = ends.map(|value| format!("olsr Hysteresis=true {}={value}", parameter.name));
        for text in texts.iter().filter(|text| config(text).validate().is_ok()) {
            let mut net = Network::new(text, DIAMOND);
            net.stream(0, 3, 40);
            net.isolate(1);
            net.stream(0, 3, 8);
            (0..4).for_each(|node| net.switch_off(node));
            net.run(ms(100));
            assert!(net.packets.is_empty(), "{text}");
        }
    }
}
