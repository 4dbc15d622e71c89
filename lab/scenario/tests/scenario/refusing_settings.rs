use crate::support::*;
use manet_scenario::Scenario;

#[test]
fn the_message_has_the_key_the_value_and_what_is_allowed() {
    let error = keys(json!({"radio.rate": 3e6}))
        .scenario()
        .validate()
        .unwrap_err();
    let expected = "radio.rate is 3 Mbps, but must be 1, 2, 5.5 or 11 Mbps, the rates of 802.11b";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn each_impossible_value_is_refused_by_its_key() {
    for (key, value) in [
        ("seed", json!(0)),
        ("nodes.count", json!(1)),
        ("nodes.count", json!(10_001)),
        ("nodes.area", json!([1500, 0])),
        ("mobility.speed", json!([20, 1])),
        ("mobility.speed", json!([0, 20])),
        ("mobility.pause", json!([-1, 0])),
        ("mobility.move_time", json!(0)),
        ("radio.range", json!(-250)),
        ("radio.carrier_sense_range", json!(249)),
        ("radio.nakagami_m", json!(0)),
        ("radio.queue_length", json!(0)),
        ("traffic.flows", json!(10_001)),
        ("traffic.pairs", json!([[1, 1]])),
        ("traffic.pairs", json!([[1, 50]])),
        ("traffic.packet_size", json!(0)),
        ("traffic.packets_per_second", json!(0)),
        ("traffic.packets_per_second", json!(1e5)),
        ("traffic.start", json!([0, 196])),
        ("traffic.stop", json!(201)),
        ("battery.energy", json!(0)),
        ("failures.share", json!(30)),
        ("failures.scheduled", json!([{"node": 50, "time": 1}])),
        ("failures.scheduled", json!([{"node": 0, "time": 201}])),
        ("output.sample_interval", json!(0)),
    ] {
        assert_key_refused(&keys(json!({key: value})), key, "");
    }
    for (key, changes) in [
        ("duration", json!({"duration": 1e6, "nodes.area": [1, 1]})),
        (
            "mobility.alpha",
            json!({"mobility": {"model": "gauss-markov", "alpha": 1.1}}),
        ),
        (
            "mobility.positions",
            json!({"nodes.count": 50, "mobility": {"model": "static", "positions": [[0, 0]]}}),
        ),
        ("mobility.file", json!({"mobility.model": "file"})),
        ("traffic.file", json!({"traffic.kind": "file"})),
        (
            "traffic.servers",
            json!({"traffic": {"kind": "request-response", "servers": 50}}),
        ),
    ] {
        assert_key_refused(&keys(changes), key, "");
    }
    for duration in [f64::NAN, f64::INFINITY] {
        let mut scenario = Scenario::default();
        scenario.run.duration = duration;
        assert_eq!(scenario.validate().unwrap_err().key, "duration");
    }
}

#[test]
fn a_file_that_the_model_or_kind_does_not_read_cannot_be_stored() {
    let idle = keys(json!({"mobility.activity_file": "a", "traffic.file": "a"}));
    let (scenario, used) = Scenario::from_values(&idle.0).unwrap();
    assert_eq!((scenario, used.len()), (Scenario::default(), 0));
}

#[test]
fn an_impossible_group_is_refused_by_its_own_key() {
    let pair = keys(json!({"groups": ["a", "b"], "groups.a.count": 5, "groups.b.count": 5}));
    for (changes, key, words) in [
        (json!({"groups.b.count": 0}), "groups.b.count", "from 1 to"),
        (
            json!({"groups.b.count": 9996}),
            "groups.b.count",
            "10000 nodes in all groups",
        ),
        (
            json!({"groups": ["a", "c"], "nodes.count": 9}),
            "groups.c.count",
            "not set",
        ),
        (
            json!({"groups.b.mobility.speed": [0, 1]}),
            "groups.b.mobility.speed",
            "steady",
        ),
        (
            json!({"groups.b.battery.energy": 0}),
            "groups.b.battery.energy",
            "",
        ),
        (
            json!({"groups.a.failures.share": 2}),
            "groups.a.failures.share",
            "",
        ),
        (json!({"groups": ["a", "a"]}), "groups.a", "taken"),
        (
            json!({"groups": ["a", "everyone"]}),
            "groups.everyone",
            "taken",
        ),
        (json!({"groups": ["a", "7"]}), "groups.7", "a letter"),
        (json!({"groups": ["a", "b.c"]}), "groups.b.c", "a letter"),
    ] {
        assert_key_refused(&pair.with(changes), key, words);
    }
}

#[test]
fn an_empty_or_impossible_class_is_refused_by_its_own_key() {
    for (class, key, words) in [
        (json!({"from": [3], "to": [3]}), "to", "has a flow"),
        (
            json!({"from": [3], "to": [3], "count": 2}),
            "to",
            "has a flow",
        ),
        (
            json!({"from": [3], "to": [3], "kind": "request-response"}),
            "to",
            "has a flow",
        ),
        (json!({"from": [50]}), "from", "0 to 49"),
        (
            json!({"from": ["everyone"]}),
            "from",
            "a node's number or name",
        ),
        (json!({"from": [1], "pairs": [[1, 2]]}), "pairs", "left out"),
        (json!({"to": ["everyone", 3]}), "to", "alone"),
        (
            json!({"to": ["everyone"], "kind": "ftp"}),
            "to",
            "cannot be broadcast",
        ),
        (
            json!({"to": ["everyone"], "kind": "request-response"}),
            "to",
            "cannot be broadcast",
        ),
        (
            json!({"to": ["neighbours"], "packet_size": 2269}),
            "packet_size",
            "one frame",
        ),
        (json!({"kind": "on-off", "off_time": 0}), "off_time", ""),
        (json!({"count": 9991}), "count", "10000 in all classes"),
        // A flood counts once for each receiver.
        (
            json!({"to": ["everyone"], "packets_per_second": 120}),
            "packets_per_second",
            "50000000",
        ),
    ] {
        let classes = keys(json!({"flows": ["a", "b"], "flows.b": class}));
        assert_key_refused(&classes, &format!("flows.b.{key}"), words);
    }
}

#[test]
fn there_are_at_most_32_groups_and_32_classes() {
    let mut names: Vec<String> = (0..32).map(|number| format!("n{number}")).collect();
    let mut most = keys(json!({"groups": names, "flows": names}));
    names.push("n32".into());
    for name in &names {
        most.set(&format!("groups.{name}.count"), json!(1));
    }
    assert_eq!(
        (most.world().node_count(), most.world().flows.len()),
        (32, 320)
    );
    for section in ["groups", "flows"] {
        let more = most.with(json!({section: names}));
        assert_key_refused(&more, &format!("{section}.n32"), "at most 32");
    }
}
