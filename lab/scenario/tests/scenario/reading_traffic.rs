use crate::support::*;
use manet_scenario::model::Transport;
use manet_scenario::{Flow, FlowKind, Pace, World};

/// Ten lines.
const CBR: &str = r#"set udp_(0) [new Agent/UDP]
$ns_ attach-agent $node_(4) $udp_(0)
set null_(0) [new Agent/Null]
$ns_ attach-agent $node_(9) $null_(0)
set cbr_(0) [new Application/Traffic/CBR]
$cbr_(0) set packetSize_ 500
$cbr_(0) set interval_ 0.25
$cbr_(0) attach-agent $udp_(0)
$ns_ connect $udp_(0) $null_(0)
$ns_ at 95 "$cbr_(0) start"
"#;

fn read(text: &str) -> World {
    sending_as(&file(text)).world()
}

fn send_times(more: &str) -> Vec<f64> {
    read(&format!("{CBR}{more}"))
        .flows
        .iter()
        .flat_map(Flow::send_times)
        .collect()
}

#[test]
fn the_interval_is_seconds_between_packets_whatever_the_header_says() {
    let expected = Flow {
        class: 0,
        source: 4,
        destination: 9,
        start: 95.0,
        stop: 195.0,
        packet_size: 500,
        max_packets: None,
        kind: FlowKind::Udp(Pace::constant(0.25)),
    };
    assert_eq!(read(&format!("# send rate: 0.25\n{CBR}")).flows, [expected]);
    assert_eq!(expected.send_times().count(), 400);
}

#[test]
fn rates_counts_stops_and_restarts_shape_a_flow() {
    for rate in ["8000", "8kb", "8Kb", "0.008Mb", "1kB"] {
        assert_eq!(
            send_times(&format!("$cbr_(0) set rate_ {rate}"))[..2],
            [95.0, 95.5]
        );
    }
    assert_eq!(send_times("$cbr_(0) set maxpkts_ 2"), [95.0, 95.25]);
    let again = "$ns_ at 194.7 \"$cbr_(0) start\"\n$ns_ at 95.5 \"$cbr_(0) stop\"";
    assert_eq!(send_times(again), [95.0, 95.25, 194.7, 194.95]);
    let counted = |most| send_times(&format!("{again}\n$cbr_(0) set maxpkts_ {most}"));
    assert_eq!(counted(3), [95.0, 95.25, 194.7]);
    assert_eq!(counted(0), [95.0, 194.7]);
}

/// The first packets' times and sizes, and the warnings.
fn packets(text: &str) -> (Vec<(f64, u32)>, Vec<String>) {
    let path = file(text);
    let (world, inputs) = (
        sending_as(&path).world(),
        examine(&sending_as(&path)).inputs,
    );
    let of_flow = |flow: &Flow| flow.send_times().take(2).zip([flow.packet_size; 2]);
    (
        world.flows.iter().flat_map(of_flow).collect(),
        inputs.warnings,
    )
}

#[test]
fn other_spellings_give_the_same_packets() {
    let class_default = "Application/Traffic/CBR set packetSize_ 500\n";
    for text in [
        CBR.replace("0.25", "250ms"),
        CBR.replace("0.25", "250000us"),
        CBR.replace("0.25", ".25sec"),
        CBR.replace("500", "0x1f4"),
        CBR.replace("interval_ 0.25", "rate_ 16kb/s"),
        CBR.replace("$node_(4)", "$n4")
            .replace("$node_(9)", "$node9")
            .replace("$ns_", "$ns"),
        CBR.replace("$cbr_(0) start", "${cbr_(0)} start"),
        class_default.to_owned() + &CBR.replace("$cbr_(0) set packetSize_ 500", ""),
    ] {
        assert_eq!(
            packets(&text),
            (vec![(95.0, 500), (95.25, 500)], vec![]),
            "{text}"
        );
    }
}

#[test]
fn an_interval_fixes_the_rate_at_the_size_then_in_force() {
    let (sent, warnings) = packets(&format!("{CBR}$cbr_(0) set packetSize_ 1000"));
    assert_eq!(sent, [(95.0, 1000), (95.5, 1000)]);
    assert_warned(
        &warnings,
        &["line 5: packets come every 0.5000 s and not every 0.25 s"],
    );
    let (sent, _) = packets(
        &(CBR.replace("$cbr_(0) set packetSize_ 500", "") + "$cbr_(0) set packetSize_ 840"),
    );
    assert_eq!(sent[1], (96.0, 840));
}

#[test]
fn udp_splits_what_exceeds_its_packet_size() {
    let large = CBR.replace("500", "1300");
    let (sent, warnings) = packets(&large);
    assert_eq!(
        sent,
        [(95.0, 1000), (95.25, 1000), (95.0, 300), (95.25, 300)]
    );
    assert_warned(&warnings, &["packets of at most 1000"]);
    let whole = packets(&format!("Agent/UDP set packetSize_ 1300\n{large}"));
    assert_eq!(whole, (vec![(95.0, 1300), (95.25, 1300)], vec![]));

    let jittered = packets(&format!("{large}$cbr_(0) set random_ 1")).0;
    assert!(jittered[1].0 == jittered[3].0 && jittered[1].0 != 95.25);
}

#[test]
fn numbers_that_ns2_misreads_are_read_alike_with_a_warning() {
    for (setting, expected, warning) in [
        (
            "random_ true",
            vec![(95.0, 500), (95.25, 500)],
            "`random_ true` as 0",
        ),
        ("maxpkts_ 1e6", vec![(95.0, 500)], "`maxpkts_ 1e6` as 1"),
        ("rate_ 4000B", vec![(95.0, 500), (96.0, 500)], "as bits"),
        (
            "packetSize_ 0764",
            vec![(95.0, 500), (95.25, 500)],
            "`packetSize_ 0764` as 500",
        ),
    ] {
        let (sent, warnings) = packets(&format!("{CBR}$cbr_(0) set {setting}"));
        assert_eq!(sent, expected, "{setting}");
        assert_warned(&warnings, &[warning]);
    }
}

#[test]
fn random_gaps_are_half_to_one_and_a_half_intervals_and_differ_between_runs() {
    let path = file(format!("{CBR}$cbr_(0) set random_ 1"));
    let times = |run| -> Vec<f64> {
        sending_as(&path).scenario().world(run).unwrap().flows[0]
            .send_times()
            .collect()
    };
    let gaps: Vec<f64> = times(1).windows(2).map(|pair| pair[1] - pair[0]).collect();
    assert_near(gaps.iter().copied().fold(1.0, f64::min), 0.13, 0.005);
    assert_near(gaps.iter().copied().fold(0.0, f64::max), 0.37, 0.005);
    assert_eq!(times(1), times(1));
    assert_ne!(times(1), times(2));
}

#[test]
fn tcp_flows_are_read_in_both_spellings() {
    let path = file(
        r#"set tcp_(0) [$ns_ create-connection  TCP $node_(1) TCPSink $node_(2) 0]
$tcp_(0) set window_ 32
$tcp_(0) set packetSize_ 512
set ftp_(0) [$tcp_(0) attach-source FTP]
$ns_ at 2.5 "$ftp_(0) start"
set tcp [new Agent/TCP/Newreno]
$tcp set class_ 2
set sink [new Agent/TCPSink]
$ns attach-agent $node_(3) $tcp
$ns attach-agent $node_(0) $sink
$ns connect $tcp $sink
set ftp [new Application/FTP]
$ftp attach-agent $tcp
$ns at 7 "$ftp start""#,
    );
    let transfers = sending_as(&path).with(json!({"traffic.transport": "semi-tcp"}));
    let (scenario, flows) = (transfers.scenario(), transfers.world().flows);
    let transport = |flow: &Flow| scenario.classes[flow.class].traffic.kind.transport();
    assert!(
        flows
            .iter()
            .all(|flow| transport(flow) == Some(&Transport::SemiTcp))
    );
    let ftp = |window| FlowKind::Ftp {
        window: Some(window),
    };
    let read: Vec<_> = flows
        .iter()
        .map(|f| (f.source, f.destination, f.start, f.packet_size, f.kind))
        .collect();
    assert_eq!(
        read,
        [(1, 2, 2.5, 512, ftp(32)), (3, 0, 7.0, 1000, ftp(20))]
    );
}

#[test]
fn flows_that_start_too_late_are_reported() {
    let path = file(format!("{CBR}{}", CBR.replace("at 95", "at 300")));
    let listed = sending_as(&path);
    let (world, inputs) = (listed.world(), examine(&listed).inputs);
    assert_eq!(world.flows.len(), 1);
    assert!(inputs.warnings[0].starts_with("1 of the 2 flows"));
    assert_refused(
        &listed.with(json!({"duration": 60})),
        None,
        "no flow starts before traffic stops at 55 s",
    );
}

#[test]
fn a_traffic_file_can_switch_nodes() {
    let at = |time, verb| format!("$ns_ at {time} \"$node_(4) {verb}\"\n");
    let switching = [at(0, "shutdown"), at(0, "startup"), at(120, "shutdown")].concat();
    assert_eq!(
        switches(&read(&format!("{CBR}{switching}")), 4),
        [(120.0, false)]
    );
}

#[test]
fn a_broken_flow_is_refused_with_its_line_and_advice() {
    for (old, new, line, advice) in [
        ("interval_", "intervall_", 7, "did you mean `interval_`"),
        ("0.25", "0", 7, "no valid interval_"),
        ("interval_ 0.25", "rate_ 4pps", 7, "`64kb`"),
        ("500", "5e2", 6, "ns-2 reads `packetSize_ 5e2` as 5"),
        ("500", "$size", 6, "not evaluated"),
        ("0.25", "$gap", 7, "not evaluated"),
        ("0.25", "1min", 7, "`250ms`"),
        ("[new Agent/UDP]", "[new Simulator]", 1, "whole ns-2 script"),
        ("Traffic/CBR", "Traffic/Pareto", 5, "expected CBR over UDP"),
        ("Agent/UDP", "Agent/TCP", 5, "CBR over TCP is not supported"),
        ("Agent/UDP", "Agent/Null", 5, "does not fit"),
        (
            "connect $udp_(0)",
            "connect $udp_(1)",
            9,
            "`$udp_(1)` is not defined",
        ),
        ("$ns_ connect", "#", 5, "not connected"),
        ("$cbr_(0) attach-agent", "#", 5, "has no agent"),
        ("$ns_ attach-agent $node_(9)", "#", 5, "on no node"),
        ("$node_(9)", "$node_(4)", 5, "to itself"),
        ("$node_(9)", "$node_(50)", 5, "raise nodes.count"),
        ("start", "stop", 5, "never starts"),
        ("$cbr_(0) start", "$udp_(0) start", 10, "is an agent"),
        ("start", "set interval_ 1", 10, "cannot change"),
        (
            "$cbr_(0) start",
            "$node_(1) setdest 1 2 3",
            10,
            "mobility.file",
        ),
    ] {
        assert_refused(
            &sending_as(&file(CBR.replace(old, new))),
            Some(line),
            advice,
        );
    }
}

#[test]
fn too_much_traffic_is_refused() {
    assert_refused(
        &sending_as(&file(CBR.repeat(10_001))),
        Some(100_001),
        "10000 flows",
    );
    let flood = CBR.replace("0.25", "0.00001").repeat(6);
    assert_refused(&sending_as(&file(flood)), None, "50000000 packets");
}

#[test]
fn the_old_cbr_agent_and_a_word_for_random_are_read_as_in_ns2() {
    let ends = "$ns attach-agent $n1 $s; $ns at 2 \"$c start\"; $ns at 7.1 \"$c stop\"";
    for (source, size) in [
        (
            "set a [new Agent/UDP]; set s [new Agent/Null]; set c [new Application/Traffic/CBR]\n\
             $c attach-agent $a; $ns attach-agent $n0 $a; $ns connect $a $s\n\
             $c set interval_ 0.5; $c set random_ null",
            210,
        ),
        (
            "set c [new Agent/CBR]; set s [new Agent/CBR]; $ns attach-agent $n0 $c\n\
             $ns connect $c $s; $c set interval_ 0.5; $c set packetSize_ 1200",
            1200,
        ),
    ] {
        let flows = sending_as(&file(format!("{source}\n{ends}"))).world().flows;
        let sent = flows
            .iter()
            .map(|it| (it.send_times().count(), it.packet_size));
        assert_eq!(sent.collect::<Vec<_>>(), [(11, size)]);
    }
}
