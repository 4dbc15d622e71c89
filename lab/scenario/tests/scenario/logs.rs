//! Known flights, written as the files of a study.

use crate::support::*;
use manet_scenario::World;
use manet_scenario::keys::{Kind, find};
use std::path::PathBuf;
use tempfile::TempDir;

/// 2024-03-01 10:00:00 UTC.
pub const NOON: f64 = 1_709_287_200.0;

/// The latitude and longitude of a place some hundred metres from 45° N, 7° E. There a degree has
/// 111,131.8 m northwards and 78,846.8 m eastwards.
pub fn degrees([east, north, _]: [f64; 3]) -> [f64; 2] {
    let lat = 45.0 + north / 111_131.8;
    let shrunk = lat.to_radians().cos() / 45_f64.to_radians().cos();
    [lat, 7.0 + east / 78_846.8 / shrunk]
}

/// Where drone number `drone` is, `time` seconds after `NOON`.
pub fn flight(drone: usize, time: f64) -> [f64; 3] {
    let side = drone as f64;
    [
        80.0 * side + 4.0 * time,
        30.0 * side + (2.0 - 3.0 * side) * time,
        510.0 + 15.0 * side + time / 2.0,
    ]
}

/// The lines that `row` makes of each half second of a minute's flight from `start` on. It gets the
/// time after `NOON` and the place.
pub fn rows(drone: usize, start: f64, row: impl Fn(f64, [f64; 3]) -> String) -> String {
    let times = (0..=120).map(|step| start + f64::from(step) / 2.0);
    times
        .map(|time| row(time, flight(drone, time)) + "\n")
        .collect()
}

/// `10:00:07.50`, for a time after `NOON`.
pub fn clock(time: f64) -> String {
    format!("10:{:02}:{:05.2}", (time / 60.0).floor(), time % 60.0)
}

/// Checks each node's place, seen from where the first is at 0 s, against `truth` of node and time.
#[track_caller]
pub fn assert_follows(world: &World, times: &[f64], truth: impl Fn(usize, f64) -> [f64; 3]) {
    let (ours, theirs) = (place(world, 0, times[0]), truth(0, times[0]));
    for node in 0..world.nodes.len() {
        for &time in times {
            let (found, expected) = (place(world, node, time), truth(node, time));
            let error = |axis: usize| found[axis] - ours[axis] - (expected[axis] - theirs[axis]);
            let errors = [error(0), error(1), found[2] - expected[2]];
            assert!(
                errors.iter().all(|it| it.abs() < 0.05),
                "node {node} at {time} s is off by {errors:?}"
            );
        }
    }
}

pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(
            tempfile::Builder::new()
                .prefix("logs [a]")
                .tempdir()
                .unwrap(),
        );
        for (name, text) in files {
            std::fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            std::fs::write(folder.path(name), text).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// A minute of all its files as logs.
    pub fn keys(&self) -> Keys {
        let mobility = json!({"model": "file", "files": [self.path("*")]});
        keys(json!({"duration": 60, "radio.propagation": "friis", "mobility": mobility}))
    }
}

pub fn table(text: &str) -> (Folder, Keys) {
    let folder = Folder::with(&[("table.csv", text)]);
    let keys = folder
        .keys()
        .with(json!({"mobility.files": [], "mobility.file": folder.path("table.csv")}));
    (folder, keys)
}

#[track_caller]
pub fn assert_said(keys: &Keys, words: &[&str]) {
    let text = examine(keys).traces[0].1.join(". ");
    assert!(
        words.iter().all(|it| text.contains(it)),
        "{text}: not {words:?}"
    );
}

/// `keys` with the first setting that `message` proposes, and those that it joins to it by "and".
#[track_caller]
pub fn as_advised(keys: &Keys, message: &str) -> Keys {
    let mut advised: Option<Keys> = None;
    for text in message.split("mobility.").skip(1) {
        let Some((key, rest)) = text.split_once(" = ").filter(|it| !it.0.contains(' ')) else {
            continue;
        };
        let value = serde_json::Deserializer::from_str(rest)
            .into_iter::<Json>()
            .next();
        let (key, value) = (format!("mobility.{key}"), value.unwrap().unwrap());
        let value = match find(&key).unwrap().kind.when_set() {
            Kind::Quantity(it) => json!(it.parse(value.as_str().unwrap()).unwrap()),
            _ => value,
        };
        advised = Some(advised.as_ref().unwrap_or(keys).with(json!({key: value})));
        if !rest.ends_with("\" and ") {
            break;
        }
    }
    advised.unwrap_or_else(|| panic!("no setting is proposed in: {message}"))
}
