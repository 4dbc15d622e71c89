pub use crate::keys::{Keys, keys};
use manet_scenario::model::{Mobility, Reading};
use manet_scenario::{Error, Examined, FileError, InputChecker, Scenario, World};
pub use serde_json::{Value as Json, json};
use std::io::Write;
use tempfile::{NamedTempFile, TempPath};

#[track_caller]
pub fn world(changes: Json) -> World {
    keys(changes).world()
}

#[track_caller]
pub fn examine(keys: &Keys) -> Examined {
    InputChecker::default()
        .examine(&keys.scenario(), 1)
        .unwrap()
}

/// The check before the runs and the run itself must both refuse `key`, with these words.
#[track_caller]
pub fn assert_key_refused(keys: &Keys, key: &str, words: &str) {
    let scenario = keys.scenario();
    let checked = InputChecker::default().examine(&scenario, 1).err();
    assert_eq!(checked, scenario.world(1).err());
    let Some(Error::Setting(error)) = checked else {
        panic!("{key} is not refused: {checked:?}");
    };
    assert!(
        error.key == key && error.to_string().contains(words),
        "{error}: not {key} {words}"
    );
}

/// The source and the destination of each flow.
pub fn pairs(world: &World) -> Vec<[u32; 2]> {
    world
        .flows
        .iter()
        .map(|it| [it.source, it.destination])
        .collect()
}

pub fn file(content: impl AsRef<[u8]>) -> TempPath {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(content.as_ref()).unwrap();
    file.into_temp_path()
}

pub fn moving_as(path: &TempPath) -> Keys {
    keys(json!({"mobility.model": "file", "mobility.file": path.to_str()}))
}

pub fn with_activity(movements: &TempPath, activity: &TempPath) -> Keys {
    moving_as(movements).with(json!({"mobility.activity_file": activity.to_str()}))
}

pub fn sending_as(path: &TempPath) -> Keys {
    keys(json!({"traffic.kind": "file", "traffic.file": path.to_str()}))
}

pub fn refusal(keys: &Keys) -> FileError {
    match keys.scenario().world(1) {
        Err(Error::File(error)) => error,
        other => panic!(
            "expected a refused file, got {:?}",
            other.map(|w| w.digest())
        ),
    }
}

#[track_caller]
pub fn assert_refused(keys: &Keys, line: Option<u64>, advice: &str) {
    let error = refusal(keys);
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

/// Runs `act` on a scenario that moves as `text` says.
pub fn with_trace<T>(
    text: impl AsRef<[u8]>,
    how: impl FnOnce(&mut Reading),
    act: impl FnOnce(Scenario) -> T,
) -> T {
    let path = file(text);
    let mut scenario = moving_as(&path).scenario();
    let Mobility::File(movement) = &mut scenario.groups[0].mobility else {
        unreachable!()
    };
    how(&mut movement.reading);
    act(scenario)
}

#[track_caller]
pub fn traced(text: impl AsRef<[u8]>, how: impl FnOnce(&mut Reading)) -> World {
    with_trace(text, how, |scenario| scenario.world(1)).unwrap()
}

#[track_caller]
pub fn examined(text: &str, how: impl FnOnce(&mut Reading)) -> Examined {
    with_trace(text, how, |s| InputChecker::default().examine(&s, 1)).unwrap()
}

#[track_caller]
pub fn assert_trace_refused(text: &str, line: Option<u64>, advice: &[&str]) {
    assert_trace_refused_as(text, |_| {}, line, advice);
}

#[track_caller]
pub fn assert_trace_refused_as(
    text: &str,
    how: impl FnOnce(&mut Reading),
    line: Option<u64>,
    advice: &[&str],
) {
    let Err(Error::File(error)) = with_trace(text, how, |scenario| scenario.world(1)) else {
        panic!("{text} is not refused");
    };
    let is_advised = advice.iter().all(|words| error.message.contains(words));
    assert!(
        error.line == line && is_advised,
        "{error}: not {line:?} {advice:?}"
    );
}

/// Each warning must hold its words, in this order.
#[track_caller]
pub fn assert_warned(warnings: &[String], expected: &[&str]) {
    let all_fit = warnings
        .iter()
        .zip(expected)
        .all(|(warning, words)| warning.contains(words));
    assert!(warnings.len() == expected.len() && all_fit, "{warnings:#?}");
}

pub fn columns(names: &str) -> impl FnOnce(&mut Reading) + Copy {
    move |reading| reading.table_columns = names.split(',').map(str::to_owned).collect()
}

pub fn place(world: &World, node: usize, time: f64) -> [f64; 3] {
    world.nodes[node].track.place_at(time).into()
}
