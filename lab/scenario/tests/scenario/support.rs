use manet_scenario::settings::{MobilityModel, TrafficKind};
use manet_scenario::{Error, FileError, Settings, World};
use std::io::Write;
use tempfile::{NamedTempFile, TempPath};

pub fn settings(change: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings::default();
    change(&mut settings);
    settings
}

pub fn world(change: impl FnOnce(&mut Settings)) -> World {
    World::generate(&settings(change), 1).unwrap()
}

pub fn file(content: impl AsRef<[u8]>) -> TempPath {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(content.as_ref()).unwrap();
    file.into_temp_path()
}

pub fn moving_as(path: &TempPath) -> Settings {
    settings(|s| {
        s.mobility.model = MobilityModel::File;
        s.mobility.file = Some(path.to_path_buf());
    })
}

pub fn sending_as(path: &TempPath) -> Settings {
    settings(|s| {
        s.traffic.kind = TrafficKind::File;
        s.traffic.file = Some(path.to_path_buf());
    })
}

pub fn refusal(settings: &Settings) -> FileError {
    match World::generate(settings, 1) {
        Err(Error::File(error)) => error,
        other => panic!(
            "expected a refused file, got {:?}",
            other.map(|w| w.digest())
        ),
    }
}

#[track_caller]
pub fn assert_refused(settings: &Settings, line: Option<u64>, advice: &str) {
    let error = refusal(settings);
    assert!(
        error.line == line && error.message.contains(advice),
        "{error}: not {line:?} {advice}"
    );
}

#[track_caller]
pub fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!(
        (actual - expected).abs() <= tolerance,
        "{actual} is not {expected} ± {tolerance}"
    );
}

/// Checks `(time, x, y)` of one node.
#[track_caller]
pub fn assert_passes(world: &World, node: usize, places: &[(f64, f64, f64)]) {
    for &(time, x, y) in places {
        let position = world.nodes[node].track.position_at(time);
        assert_near(position.x, x, 1e-6);
        assert_near(position.y, y, 1e-6);
    }
}

pub fn switches(world: &World, node: usize) -> Vec<(f64, bool)> {
    world.nodes[node]
        .switches
        .iter()
        .map(|s| (s.time, s.on))
        .collect()
}

pub fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}
