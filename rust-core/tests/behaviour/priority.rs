//! Held packets whose IP type of service asks for low delay.

use manet_core::wire::Message;
use manet_core::{DropReason, FailedFrame, Output};

use crate::support::*;

const LOW_DELAY: u8 = 0x10;
/// Every other bit, which must give no priority.
const ORDINARY: u8 = !LOW_DELAY;
/// One of each family. GPSR holds packets while it first listens for beacons.
const FAMILIES: [&str; 2] = ["aodv", "gpsr"];

/// Node 0 between nodes 1 and 2.
fn star(protocol: &str) -> Network {
    let mut net = Network::new(protocol, &[(0, 1), (0, 2)]);
    net.readings[1].position = [100.0, 0.0, 0.0];
    net.readings[2].position = [-100.0, 0.0, 0.0];
    net
}

fn send(net: &mut Network, packets: &[(usize, u8)]) {
    for &(destination, type_of_service) in packets {
        net.routers[0].set_type_of_service(type_of_service);
        net.send(0, destination);
    }
}

/// The destination and identification of the packets that node 0 treated so, in order.
fn outputs(net: &Network, wanted: impl Fn(&Output) -> bool) -> Vec<(usize, u16)> {
    let entries = net.log.iter().filter(|e| e.node == 0 && wanted(&e.output));
    let packets = entries.filter_map(|entry| entry.packet);
    packets
        .map(|packet| (node_of(packet.destination), packet.identification))
        .collect()
}

fn forwarded(net: &Network) -> Vec<(usize, u16)> {
    outputs(net, |output| matches!(output, Output::Forward { .. }))
}

fn dropped(net: &Network, why: DropReason) -> Vec<(usize, u16)> {
    outputs(
        net,
        |output| matches!(output, Output::Drop { reason, .. } if *reason == why),
    )
}

#[test]
fn priority_packets_leave_first_and_in_their_order() {
    for protocol in FAMILIES {
        let mut net = star(protocol);
        send(&mut net, &[(1, ORDINARY), (1, LOW_DELAY)]);
        // The type of service holds for one packet.
        net.send(0, 1);
        send(&mut net, &[(1, LOW_DELAY)]);
        net.run(ms(5000));
        assert_eq!(net.delivered(1), [1, 3, 0, 2], "{protocol}");
    }
}

#[test]
fn priority_holds_across_destinations_that_are_served_at_once() {
    let packets = [(1, ORDINARY), (2, ORDINARY), (1, LOW_DELAY), (2, LOW_DELAY)];
    let expected = [(1, 1), (2, 1), (1, 0), (2, 0)];

    // A reply through node 1 gives routes to both.
    let mut net = Network::lonely("aodv");
    send(&mut net, &packets);
    net.inject(0, 1, Message::Reply(reply(2, 1, 1, 0)));
    let order = forwarded(&net);
    assert_eq!((&order[..2], order.len()), (&expected[..2], 4));

    let mut net = star("gpsr");
    send(&mut net, &packets);
    net.run(ms(5000));
    assert_eq!(forwarded(&net), expected);
}

#[test]
fn a_full_buffer_evicts_priority_packets_last() {
    for protocol in FAMILIES {
        let mut net = star(&format!("{protocol} MaxQueueLen=3"));
        let (urgent, other) = ((1, LOW_DELAY), (2, ORDINARY));
        send(&mut net, &[urgent, urgent, other, urgent, other, urgent]);
        let evicted = dropped(&net, DropReason::BufferFull);
        assert_eq!(evicted, [(2, 0), (2, 1), (1, 0)], "{protocol}");
    }
}

#[test]
fn every_packet_expires_at_its_own_time() {
    let mut net = Network::lonely("aodv MaxQueueTime=1s");
    for type_of_service in [ORDINARY, LOW_DELAY, ORDINARY] {
        send(&mut net, &[(1, type_of_service)]);
        net.run(ms(100));
    }
    net.run(ms(650));
    for expired in 0..=3 {
        let expected: Vec<_> = (0..expired).map(|number| (1, number)).collect();
        assert_eq!(dropped(&net, DropReason::BufferTimeout), expected);
        net.run(ms(100));
    }
}

#[test]
fn a_packet_keeps_its_priority_when_the_mac_gives_it_back() {
    for protocol in FAMILIES {
        for has_failed in [true, false] {
            let mut net = star(protocol);
            send(&mut net, &[(1, ORDINARY)]);
            let packet = net.packet(0, 1);
            let packet = net.keep(packet);
            net.act(0, |router, now| {
                router.set_location([100.0, 0.0, 0.0]);
                router.set_type_of_service(LOW_DELAY);
                if has_failed {
                    router.handle_link_failure(now, neighbour(2), FailedFrame::Data(packet));
                } else {
                    router.handle_returned_data(now, neighbour(2), packet, 0);
                }
            });
            net.run(ms(5000));
            assert_eq!(net.delivered(1), [1, 0], "{protocol}");
        }
    }
}

#[test]
fn recalled_packets_pass_only_their_own_class() {
    let mut net = Network::lonely("congestion-aodv");
    net.inject_path(1, 1, 1, 1);
    net.readings[0].queue_length = 50;
    let recalled = [(net.packet(0, 9), ORDINARY), (net.packet(0, 9), LOW_DELAY)];
    send(&mut net, &[(9, ORDINARY), (9, LOW_DELAY)]);
    for (packet, type_of_service) in recalled {
        let packet = net.keep(packet);
        net.act(0, |router, now| {
            router.set_type_of_service(type_of_service);
            router.handle_returned_data(now, neighbour(1), packet, 0);
        });
    }
    net.readings[0].queue_length = 0;
    net.run(ms(15));
    assert_eq!(forwarded(&net), [(9, 1), (9, 3), (9, 0), (9, 2)]);
}
