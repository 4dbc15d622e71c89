//! Results for each flow, each class and each packet.

use std::collections::BTreeMap;

use crate::*;

/// Nodes 0 to 2 are a chain, and node 3 is out of reach. No two packets are under way together.
fn two_classes() -> Keys {
    line(&[0.0, 200.0, 400.0, 2000.0]).with(json!({
        "flows": ["video", "reports"],
        "flows.video": {"from": [0], "to": [2], "packet_size": 1000},
        "flows.reports": {
            "from": [1, 3], "to": [0], "start": [1.1, 1.1],
            "packet_size": 64, "packets_per_second": 1,
        },
    }))
}

#[test]
fn each_flow_and_each_class_has_the_figures_that_one_can_count() {
    let outcome = run("oracle", &two_classes());
    let rows = outcome.flows.iter().map(|it| {
        let counts = [it.sent, it.delivered, it.data_transmissions];
        (&*it.class, it.source, it.destination, counts, it.hops)
    });
    let expected = [
        ("video", 0, Destination::Node(2), [12, 12, 24], Some(2.0)),
        ("reports", 1, Destination::Node(0), [3, 3, 3], Some(1.0)),
        ("reports", 3, Destination::Node(0), [3, 0, 0], None),
    ];
    assert_eq!(Vec::from_iter(rows), expected);
    let expected = [
        ("video.pdr", 1.0),
        ("video.goodput_kbps", 32.0),
        ("video.frames_per_packet", 2.0),
        ("reports.pdr", 0.5),
        ("reports.reachable", 0.5),
        ("reports.lost_no_route", 3.0),
        ("reports.jain_flows", 0.5),
        ("pdr", 15.0 / 18.0),
        ("hops", 27.0 / 15.0),
    ];
    assert_scalars(&outcome, &expected);
    // 50 us of waiting, 192 of preamble, and 128 bytes at 2 Mb/s.
    assert!(
        outcome.delays["reports"]
            .iter()
            .all(|ms| (ms - 0.754).abs() < 0.002)
    );
    let series = &outcome.series.values;
    assert_eq!(
        series["video.goodput_kbps"],
        [0.0, 32.0, 32.0, 32.0, 0.0].map(Some)
    );
    assert_eq!(
        series["reports.pdr"],
        [None, Some(0.5), Some(0.5), Some(0.5), None]
    );
}

#[test]
fn the_requests_and_the_responses_between_two_nodes_are_two_flows() {
    let settings = line(&[0.0, 200.0]).with(json!({
        "flows": ["web"],
        "flows.web": {
            "kind": "request-response", "from": [0], "to": [1],
            "request_interval": 0.5, "response_packets": 3, "packets_per_second": 50,
        },
    }));
    let requests = settings.world().exchanges.len() as u64;
    let flows = run("aodv", &settings).flows;
    let rows = Vec::from_iter(flows.iter().map(|it| (it.source, it.delivered)));
    assert!(
        requests > 1 && rows == [(0, requests), (1, 3 * requests)],
        "{rows:?}"
    );
}

#[test]
fn the_table_of_packets_agrees_with_the_flows_and_changes_no_result() {
    let settings = restless().with(json!({
        "failures.share": 0.3,
        "flows": ["alarm", "bulk", "data"],
        "flows.alarm": {"to": ["everyone"], "count": 2, "kind": "poisson"},
        "flows.bulk": {"kind": "ftp", "count": 1, "stop": 3},
    }));
    let folder = tempfile::tempdir().unwrap();
    let outcome = run_into(
        folder.path(),
        "aodv",
        &settings.with(json!({"output.packets": true})),
    );
    assert_eq!(outcome, run("aodv", &settings));
    let text = std::fs::read_to_string(folder.path().join("packets.csv")).unwrap();
    let header: Vec<_> = text.lines().next().unwrap().split(',').collect();
    let mut sums: BTreeMap<String, f64> = BTreeMap::new();
    for line in text.lines().skip(1) {
        let row: BTreeMap<_, _> = header.iter().copied().zip(line.split(',')).collect();
        let mut add =
            |name, value| *sums.entry(format!("{}.{name}", row["class"])).or_default() += value;
        add("intended", 1.0);
        add(row["fate"], 1.0);
        for (name, column) in [("delay_mean_ms", "delay_ms"), ("hops", "hops")] {
            let delivered = outcome.scalars[&format!("{}.delivered", row["class"])];
            if row["fate"] == "delivered" {
                add(name, row[column].parse::<f64>().unwrap() / delivered);
            }
        }
    }
    assert!(
        sums.keys().filter(|name| name.contains(".lost_")).count() >= 3,
        "{sums:?}"
    );
    for class in ["alarm", "bulk", "data"] {
        assert!(sums[&format!("{class}.intended")] > 0.0);
    }
    for (name, sum) in sums {
        assert!((sum - outcome.scalars[&name]).abs() < 1e-6, "{name}: {sum}");
    }
}
