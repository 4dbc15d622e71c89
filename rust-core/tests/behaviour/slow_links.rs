//! Links without MAC feedback whose hops take longer than `NodeTraversalTime`.

use manet_core::wire::MessageKind;

use crate::support::*;

fn slow_chain(nodes: usize) -> Network {
    let mut net = Network::new("aodv TtlStart=3", &chain(nodes));
    for (a, b) in chain(nodes) {
        net.connect_with(a, b, ms(100));
    }
    (0..nodes).for_each(|node| net.switch_on(node, false));
    net
}

#[test]
fn a_search_waits_as_long_as_the_hops_are_seen_to_take() {
    // The reply takes 600 ms, and NodeTraversalTime would allow this ring 400.
    let mut net = slow_chain(4);
    net.send(0, 3);
    net.run(ms(2000));
    assert_eq!(net.delivered(3).len(), 1);
    assert_eq!(net.requests_from(0).len(), 1);
}

#[test]
fn hellos_keep_clear_of_sparse_data() {
    let mut net = slow_chain(2);
    net.send(0, 1);
    net.run(ms(2000));
    let start = net.now;
    for _ in 0..10 {
        net.send(0, 1);
        net.run(ms(2000));
    }
    let hellos = net.sent(MessageKind::Hello);
    let hellos: Vec<_> = hellos.iter().filter(|hello| hello.at > start).collect();
    assert!(hellos.len() >= 38);
    for hello in hellos {
        let phase = (hello.at.as_nanos() - start.as_nanos()) / 1_000_000 % 1000;
        assert!((300..=700).contains(&phase), "{phase}");
    }
}
