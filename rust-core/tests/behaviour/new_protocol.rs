//! The guide to a new protocol, and its example.

use manet_core::Output;
use manet_core::wire::MessageKind;

use crate::support::*;

/// Node 0 has searched for node 3, and the first link of the path through node 1 is weak.
fn diamond(protocol: &str) -> Network {
    let mut net = Network::new(&format!("{protocol} MaxJitter=0"), DIAMOND);
    net.set_signal(0, 1, -80.0, 0.0);
    net.set_signal(0, 2, -55.0, 0.0);
    net.stream(0, 3, 1);
    net
}

fn page() -> String {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../docs/how-to/new-protocol.md"
    );
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn a_relay_adds_its_field_and_delays_by_the_signal() {
    let net = diamond("signal-aomdv WeakLinkDelay=50ms");
    let requests = net.log.iter().filter_map(|entry| match &entry.output {
        Output::Control {
            kind: MessageKind::Request,
            bytes,
            ..
        } if entry.node > 0 => Some((
            entry.node,
            entry.at.as_nanos() / 1_000_000,
            *bytes.last_chunk()?,
        )),
        _ => None,
    });
    // The first hop takes a millisecond.
    assert_eq!(
        Vec::from_iter(requests),
        [(2, 6, [100, 4, 0, 0, 0, 5]), (1, 31, [100, 4, 0, 0, 0, 30])]
    );
}

#[test]
fn packets_take_the_path_whose_weakest_link_is_strongest() {
    // Node 3 knows of the weak link at the far end of the other path only from the field.
    for (dbm, relay) in [(-70.0, 2), (-90.0, 1)] {
        let mut net = diamond("signal-aomdv");
        assert_eq!(net.next_hops(3, 0), [2, 1]);
        net.routers[3].handle_frame(net.now, neighbour(2), dbm, false);
        net.log.clear();
        net.stream(3, 0, 1);
        assert_eq!((net.forwarded(relay), net.delivered(0).len()), (1, 1));
    }
}

#[test]
fn the_guide_quotes_the_example_as_it_is() {
    let source = include_str!("../../src/protocols/signal_aomdv.rs");
    let registry = include_str!("../../src/protocols/mod.rs");
    let page = page();
    let samples = page.split("```rust\n").skip(1);
    let samples = samples.map(|rest| rest.split("```").next().unwrap());
    let quotes: Vec<_> = samples.flat_map(|sample| sample.split("\n\n")).collect();
    assert!(quotes.len() >= 5 && source.lines().count() < 100);
    for quote in quotes {
        assert!(
            source.contains(quote) || registry.contains(quote),
            "{quote}"
        );
    }
}

#[test]
fn the_guide_lists_every_hook() {
    let source = include_str!("../../src/aodv/extension.rs");
    let hooks = source
        .lines()
        .filter_map(|line| line.strip_prefix("    fn "));
    let hooks: Vec<_> = hooks.filter_map(|line| line.split('(').next()).collect();
    let page = page();
    assert!(hooks.len() > 30);
    for hook in hooks {
        assert!(page.contains(&format!("`{hook}`")), "{hook}");
    }
}
