//! Routes that change by overhearing, thin floods, eager retries and short queues.

use manet_core::wire::MessageKind;
use manet_core::{DiscoveryEvent, DropReason, Output, Router};

use crate::support::*;

/// 0 reaches 3 through 1 and 2. Node 4 is out of everyone's range until a test joins it.
fn flow(protocol: &str) -> Network {
    let mut net = Network::seeded(protocol, 5, &chain(4), 1);
    net.set_edge(-64.0);
    net.stream(0, 3, 8);
    assert_eq!(net.walks(0, 3), [[0, 1, 2, 3]]);
    net
}

fn floods(net: &Network) -> usize {
    let requests = net.sent(MessageKind::Request);
    requests.iter().filter(|sent| sent.ttl > 1).count()
}

#[test]
fn a_neighbour_takes_over_before_the_link_breaks() {
    for (switch, relay) in [("true", 4), ("false", 2)] {
        let mut net = flow(&format!("lean-aodv Handover={switch}"));
        [1, 2, 3].into_iter().for_each(|node| net.connect(4, node));
        net.set_signal(1, 2, -50.0, -4.5);
        net.log.clear();
        net.stream(0, 3, 12);
        assert_eq!(net.walks(0, 3), [[0, 1, relay, 3]]);
        assert_eq!((net.delivered(3).len(), floods(&net)), (12, 0));
    }
}

#[test]
fn a_neighbour_whose_own_link_is_failing_does_not_volunteer() {
    let mut net = flow("lean-aodv");
    [1, 3].into_iter().for_each(|node| net.connect(4, node));
    net.connect(4, 2);
    net.set_signal(1, 2, -50.0, -4.5);
    net.set_signal(1, 4, -50.0, -4.5);
    net.stream(0, 3, 12);
    assert!(net.counted("handover_calls") > 0);
    assert_eq!(net.counted("takeovers"), 0);
}

#[test]
fn a_break_is_mended_by_the_neighbours_without_a_flood() {
    for (switch, is_flooded) in [("true", false), ("false", true)] {
        let mut net = flow(&format!("lean-aodv QuickRepair={switch}"));
        [1, 2, 3].into_iter().for_each(|node| net.connect(4, node));
        net.stream(0, 3, 4);
        net.log.clear();
        net.cut(1, 2);
        net.stream(0, 3, 4);
        assert_eq!(net.walks(0, 3), [[0, 1, 4, 3]]);
        assert_eq!((net.delivered(3).len(), floods(&net) > 0), (4, is_flooded));
    }
}

#[test]
fn where_no_neighbour_can_help_the_source_searches_and_nothing_is_lost() {
    let mut net = flow("lean-aodv");
    net.cut(2, 3);
    net.connect(0, 4);
    net.connect(4, 3);
    net.stream(0, 3, 8);
    assert_eq!(net.walks(0, 3), [[0, 4, 3]]);
    assert_eq!(net.delivered(3).len(), 16);
}

#[test]
fn shortcuts_are_taken_if_they_last() {
    for (links, slope, walk) in [
        (&[(0, 2)][..], 0.0, &[0, 2, 3][..]),
        (&[(4, 0), (4, 2), (4, 3)], 0.0, &[0, 4, 3]),
        (&[(0, 2)], -3.0, &[0, 1, 2, 3]),
    ] {
        let mut net = flow("lean-aodv");
        for &(a, b) in links {
            net.connect(a, b);
            net.set_signal(a, b, -56.0, slope);
        }
        net.log.clear();
        net.stream(0, 3, 8);
        assert_eq!(net.walks(0, 3), [walk]);
        assert_eq!((net.delivered(3).len(), floods(&net)), (8, 0));
    }
}

#[test]
fn a_steady_route_costs_nothing_and_an_idle_node_is_silent() {
    let mut net = Network::new("lean-aodv", &chain(4));
    net.stream(0, 3, 2);
    net.log.clear();
    net.stream(0, 3, 200);
    net.run(ms(60_000));
    assert_eq!(net.delivered(3), Vec::from_iter(2..202));
    assert_eq!(net.forwarded(1), 200);
    let is_control = |output: &Output| matches!(output, Output::Control { .. });
    assert!(!net.log.iter().any(|entry| is_control(&entry.output)));
    assert!(net.routers.iter().all(|router| router.deadline().is_none()));
}

#[test]
fn it_shares_a_network_with_aodv_in_every_arrangement() {
    for choice in 0..32u64 {
        let protocol = |node: u64| ["aodv", "lean-aodv"][(choice >> node & 1) as usize];
        let routers = (0..5).map(|node| Router::new(&config(protocol(node)), node).unwrap());
        let mut net = Network::of(routers.collect(), &chain(4), choice);
        net.set_edge(-64.0);
        net.stream(0, 3, 8);
        [1, 2, 3].into_iter().for_each(|node| net.connect(4, node));
        net.set_signal(1, 2, -50.0, -4.5);
        net.stream(0, 3, 12);
        net.cut(1, 2);
        net.stream(0, 3, 12);
        assert_eq!(net.delivered(3).len(), 32, "{choice:05b}");
    }
}

#[test]
fn most_of_a_crowd_leaves_a_request_to_others() {
    let crowd = (0..12).flat_map(|a| (0..a).map(move |b| (a, b)));
    let links: Vec<_> = crowd.chain((1..12).map(|node| (node, 12))).collect();
    let [thin, full] = ["true", "false"].map(|switch| {
        let mut net = Network::new(&format!("lean-aodv ThinFloods={switch}"), &links);
        net.stream(0, 12, 1);
        assert_eq!(net.delivered(12).len(), 1);
        net.sent(MessageKind::Request).len()
    });
    assert!(thin <= 6 && full == 12, "{thin} {full}");
}

#[test]
fn an_eager_search_finds_a_returning_node_soon_and_gives_up_no_earlier() {
    for (switch, has_arrived) in [("true", 1), ("false", 0)] {
        let mut net = Network::seeded(&format!("lean-aodv EagerRetries={switch}"), 3, &chain(2), 1);
        net.send(0, 2);
        net.run(ms(4000));
        net.connect(1, 2);
        net.run(ms(700));
        assert_eq!(net.delivered(2).len(), has_arrived);

        net.send(0, 7);
        net.run(ms(19_000));
        assert_eq!(net.searches(DiscoveryEvent::Failed), 0);
        net.run(ms(4000));
        assert_eq!(net.searches(DiscoveryEvent::Failed), 1);
    }
}

#[test]
fn only_a_queue_that_stands_loses_packets() {
    for (switch, length, packets, drops) in [
        ("true", 9, 2, 0),
        ("true", 3, 12, 0),
        ("true", 9, 4, 1),
        ("false", 9, 12, 0),
    ] {
        let mut net = flow(&format!("lean-aodv ShortQueues={switch}"));
        net.readings[1].queue_length = length;
        net.stream(0, 3, packets);
        assert_eq!(net.dropped(DropReason::BufferFull), drops);
    }
}

#[test]
fn a_switch_or_a_value_without_effect_says_so() {
    let notes = |text: &str, feedback| config(text).idle_settings(&[feedback]).join("; ");
    assert_eq!(notes("lean-aodv WarningTime=2s FloodCopies=4", true), "");
    assert!(notes("aodv WarningTime=2s", true).contains("Handover is off"));
    assert!(notes("aodv Shortcuts=true", false).contains("no ad hoc Wi-Fi"));
    assert!(notes("aodv SuspicionLimit=3", true).contains("Watchdog is off"));
}
