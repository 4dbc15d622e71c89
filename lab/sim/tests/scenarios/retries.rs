//! A neighbour that has gone costs a bounded number of attempts.

use std::fs;

use manet_core::{Config, Value};

use super::*;

const RTS: u8 = 0xb4;
const CTS: u8 = 0xc4;
const DATA: u8 = 0x08;

/// Node 0 sends to node 1, which fails at 12 s. OLSR needs that long to find it.
fn abandoned(rts_cts: bool, packets_per_second: f64) -> Keys {
    line(&[0.0, 200.0]).with(json!({
        "duration": 14,
        "traffic.start": [10, 10],
        "traffic.stop": 12.6,
        "traffic.packets_per_second": packets_per_second,
        "radio.rts_cts": rts_cts,
        "failures.scheduled": [{"node": 1, "time": 12.1}],
        "output.pcap": true,
    }))
}

/// The first byte of each unicast frame in node 0's capture, from a tenth of a second before
/// the failure on.
fn frames_at_the_failure(protocol: &str, settings: &Keys) -> Vec<u8> {
    let dir = tempfile::tempdir().unwrap();
    run_into(dir.path(), protocol, settings);
    let capture = fs::read(dir.path().join("node-0.pcap")).unwrap();
    let word = |at: usize| u32::from_le_bytes(capture[at..at + 4].try_into().unwrap()) as usize;
    let (mut at, mut kinds) = (24, Vec::new());
    while at < capture.len() {
        let frame = &capture[at + 16 + (word(at + 16) >> 16)..];
        if word(at) >= 12 && frame[4] != 0xff {
            kinds.push(frame[0]);
        }
        at += 16 + word(at + 8);
    }
    kinds
}

#[test]
fn an_rts_is_tried_seven_times_under_every_protocol() {
    // The oracle knows that the node is gone, and sends nothing.
    for protocol in all_protocols().into_iter().filter(|&name| name != "oracle") {
        // One packet comes after the failure, at 12.5 s.
        let frames = frames_at_the_failure(protocol, &abandoned(true, 2.0));
        let count = |kind| frames.iter().filter(|&&frame| frame == kind).count();
        // On our own base an abandoned packet is sent once more before the link counts as broken.
        let limit = Config::new(protocol)
            .ok()
            .filter(|config| config.value("RescuePackets") != Some(Value::Flag(false)))
            .and_then(|config| config.value("LinkFailureLimit"));
        // DSR does so too, when it hears no acknowledgement of its own.
        let is_resent = limit == Some(Value::Count(2)) || protocol == "ns3-dsr";
        let rounds = if is_resent { 2 } else { 1 };
        assert_eq!(count(RTS) - count(CTS), 7 * rounds, "{protocol}");
    }
}

#[test]
fn a_full_queue_for_a_neighbour_that_has_gone_costs_two_frames() {
    for (rts_cts, attempt) in [(false, DATA), (true, RTS)] {
        let frames = frames_at_the_failure("aodv", &abandoned(rts_cts, 1000.0));
        let unanswered = frames.iter().rev().take_while(|&&frame| frame == attempt);
        // The frame that was on the air at the failure may have had its CTS.
        assert!((13..=14).contains(&unanswered.count()), "{frames:x?}");
    }
}
