//! RFC 3561 section 6.9, and the setting for link failure.

use manet_core::wire::{Message, MessageKind, Reply};

use crate::support::*;

fn hello(node: usize) -> Reply {
    Reply {
        lifetime: 2000,
        ..reply(node, 1, 0, node)
    }
}

#[test]
fn the_setting_and_the_device_decide_whether_hellos_are_sent() {
    for (setting, mac_feedback, expected) in [
        ("", true, false),
        ("", false, true),
        ("LinkFailure=mac", false, false),
        ("LinkFailure=hello", true, true),
        ("LinkFailure=both", true, true),
        ("EnableHello=true", true, true),
        ("EnableHello=false", false, false),
    ] {
        let mut net = Network::new(&format!("aodv {setting}"), &chain(3));
        (0..3).for_each(|node| net.switch_on(node, mac_feedback));
        net.stream(0, 2, 20);
        assert_eq!(net.delivered(2).len(), 20);
        assert_eq!(
            !net.sent(MessageKind::Hello).is_empty(),
            expected,
            "{setting}"
        );
    }
}

#[test]
fn hellos_alone_show_a_break_and_stop_with_the_traffic() {
    for_each_protocol(|protocol| {
        let mut net = Network::seeded(&format!("{protocol} LinkFailure=hello"), 4, &chain(3), 1);
        net.stream(0, 2, 60);
        assert_eq!(net.sent(MessageKind::Error).len(), 0);
        net.isolate(1);
        net.connect(0, 3);
        net.connect(3, 2);
        net.stream(0, 2, 3);
        assert_eq!(
            net.next_hops(0, 2),
            [1],
            "the MAC's feedback must be ignored"
        );
        net.stream(0, 2, 17);
        assert!(net.delivered(2).len() >= 72);
        net.run(ms(20_000));
        assert!(net.routers.iter().all(|router| router.deadline().is_none()));
    });
}

#[test]
fn one_lost_hello_is_no_break() {
    let mut net = Network::new("aodv LinkFailure=hello", &chain(3));
    for _ in 0..20 {
        net.stream(0, 2, 9);
        net.censored = vec![MessageKind::Hello];
        net.stream(0, 2, 3);
        net.censored.clear();
    }
    assert_eq!(net.searches(manet_core::DiscoveryEvent::Started), 1);
    assert_eq!(net.sent(MessageKind::Error).len(), 0);
}

#[test]
fn a_neighbours_own_interval_sets_how_long_it_may_be_silent() {
    let mut net = Network::lonely("aodv LinkFailure=hello");
    let mut slow = hello(1);
    slow.extensions.hello_interval = Some(4000);
    net.inject(0, 1, Message::Reply(slow));
    net.inject(0, 1, Message::Reply(reply(9, 1, 1, 0)));
    net.run(ms(7900));
    assert_eq!(net.next_hops(0, 9), [1]);
    net.run(ms(200));
    assert_eq!(net.next_hops(0, 9), []);
}

#[test]
fn a_neighbour_that_sends_hellos_gets_some_back_and_they_do_not_spread() {
    let mut net = Network::new("aodv", &chain(3));
    net.inject(1, 7, Message::Reply(hello(7)));
    net.stream(0, 2, 120);
    let hellos = net.sent(MessageKind::Hello);
    assert!(
        hellos
            .iter()
            .all(|sent| sent.node == 1 && sent.at.as_nanos() <= 15_000_000_000)
    );
    assert!(hellos.len() >= 14, "{}", hellos.len());
}

#[test]
fn a_hello_over_a_one_way_link_does_not_replace_a_working_path() {
    let mut net = Network::new("aodv LinkFailure=hello", &chain(3));
    net.stream(0, 2, 8);
    net.connect(2, 0);
    net.cut_one_way(0, 2);
    net.stream(0, 2, 40);
    assert_eq!(net.delivered(2).len(), 48);
}
