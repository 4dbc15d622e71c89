//! Movement, activity and traffic files are refused, or give a world that keeps its promises.
//!
//! An input holds the three files in that order, with a line `--` between them. A fourth part
//! may hold further keys of `[mobility]` as JSON.

#![no_main]

use std::path::PathBuf;

use manet_scenario::keys::Values;
use manet_scenario::limits::MAX_COORDINATE;
use manet_scenario::{Flow, InputChecker, Node, Scenario, World};
use serde_json::{Map, json};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let mut rest = bytes;
    let mut next_file = |name: &str| -> Option<PathBuf> {
        let end = rest.windows(3).position(|three| three == b"--\n");
        let content = &rest[..end.unwrap_or(rest.len())];
        rest = end.map_or(&[], |end| &rest[end + 3..]);
        let path = (!content.is_empty()).then(|| folder.path().join(name))?;
        std::fs::write(&path, content).expect("a temporary file");
        Some(path)
    };
    let [movement, activity, traffic] = ["movement", "activity", "traffic"].map(&mut next_file);
    let mut mobility: Map<_, _> = serde_json::from_slice(rest).unwrap_or_default();
    let mut keys = vec![("traffic.flows", json!(1))];
    match movement {
        Some(file) => mobility.extend([
            ("model".into(), json!("file")),
            ("file".into(), json!(file)),
            ("activity_file".into(), json!(activity)),
        ]),
        None => {
            mobility.clear();
            keys.push(("nodes.count", json!(4)));
        }
    }
    if let Some(file) = traffic {
        keys.extend([
            ("traffic.kind", json!("file")),
            ("traffic.file", json!(file)),
        ]);
    }
    let mobility = mobility
        .into_iter()
        .map(|(key, value)| (format!("mobility.{key}"), value));
    let keys = keys.into_iter().map(|(key, value)| (key.to_owned(), value));
    let values = Values {
        keys: keys.chain(mobility).collect(),
        ..Values::default()
    };
    let Ok((scenario, _)) = Scenario::from_values(&values) else {
        return;
    };

    match (
        InputChecker::default().examine(&scenario, 1),
        scenario.world(1),
    ) {
        (Ok(examined), Ok(world)) => {
            assert_eq!(examined.node_count(), world.node_count());
            world.nodes.iter().for_each(|node| check_node(node, &world));
            world.flows.iter().for_each(|flow| check_flow(flow, &world));
        }
        (checked, generated) => assert_eq!(
            checked.err().map(|error| error.to_string()),
            generated.err().map(|error| error.to_string())
        ),
    }
});

fn check_node(node: &Node, world: &World) {
    let waypoints = node.track.waypoints();
    assert_eq!(waypoints[0].time, 0.0);
    assert!(waypoints.is_sorted_by_key(|waypoint| waypoint.time));
    for (time, place) in node.track.places() {
        assert!(time <= world.duration);
        // A place between two others may be off by a rounding error.
        assert!(
            <[f64; 3]>::from(place)
                .iter()
                .all(|c| c.abs() <= MAX_COORDINATE + 1e-6)
        );
        let velocity = node.track.velocity_in_space_at(time);
        assert!(velocity.iter().all(|v| v.is_finite()), "{waypoints:?}");
    }
    assert!(node.switches.is_sorted_by(|a, b| a.time < b.time));
    for (place, switch) in node.switches.iter().enumerate() {
        assert_eq!(switch.on, place % 2 == 1);
        assert!((0.0..=world.duration).contains(&switch.time));
    }
}

fn check_flow(flow: &Flow, world: &World) {
    assert!(flow.source != flow.destination);
    assert!(flow.source.max(flow.destination) < world.node_count());
    assert!(0.0 <= flow.start && flow.start < flow.stop && flow.stop <= world.duration);
    let times: Vec<f64> = flow.send_times().take(20).collect();
    assert!(times.is_sorted() && times.iter().all(|t| (flow.start..flow.stop).contains(t)));
}
