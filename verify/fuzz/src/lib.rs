//! What the targets that read movement share.

use manet_scenario::keys::Values;
use manet_scenario::limits::MAX_COORDINATE;
use manet_scenario::{Flow, InputChecker, Node, Scenario, World};
use serde_json::{Map, Value as Json, json};
use std::path::PathBuf;
use tempfile::TempDir;

/// An input holds files, with a line `--` between them. Its last part may instead hold keys of
/// `[mobility]` as JSON.
pub struct Input {
    /// `None` for a part that is empty.
    pub files: Vec<Option<PathBuf>>,
    pub mobility: Map<String, Json>,
    _folder: TempDir,
}

impl Input {
    pub fn of(mut bytes: &[u8]) -> Self {
        let mut parts = Vec::new();
        while let Some(end) = bytes.windows(3).position(|three| three == b"--\n") {
            parts.push(&bytes[..end]);
            bytes = &bytes[end + 3..];
        }
        let keys = serde_json::from_slice::<Map<_, _>>(bytes);
        parts.extend(keys.is_err().then_some(bytes));
        let mut mobility = keys.unwrap_or_default();
        mobility.retain(|key, _| !key.contains("file"));
        let folder = tempfile::tempdir().expect("a temporary folder");
        let write = |(number, content): (usize, &[u8])| {
            let path =
                (!content.is_empty()).then(|| folder.path().join(format!("part{number}")))?;
            std::fs::write(&path, content).expect("a temporary file");
            Some(path)
        };
        Self {
            files: parts.into_iter().enumerate().map(write).collect(),
            mobility,
            _folder: folder,
        }
    }

    /// The check before a study and the run must agree, and give a sound world. `keys` are those
    /// outside `[mobility]`.
    pub fn check(&self, keys: Vec<(&str, Json)>) {
        let mobility = self
            .mobility
            .iter()
            .map(|(key, value)| (format!("mobility.{key}"), value.clone()));
        let keys = keys.into_iter().chain([("traffic.flows", json!(1))]);
        let values = Values {
            keys: keys
                .map(|(key, value)| (key.to_owned(), value))
                .chain(mobility)
                .collect(),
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
    }
}

/// Reads one file of `format`, or several as a log for each node. The input may name another format.
pub fn read_movement(format: &str, bytes: &[u8]) {
    let mut input = Input::of(bytes);
    let files = match &input.files[..] {
        [only] => ("file".into(), json!(only)),
        logs => ("files".into(), json!(logs)),
    };
    input
        .mobility
        .extend([("model".into(), json!("file")), files]);
    input.mobility.entry("format").or_insert(json!(format));
    input.check(Vec::new());
}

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
