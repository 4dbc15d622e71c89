//! Reads what releases up to 0.1.1 stored. Nothing else knows that form.
//!
//! Their scenario had one group and one class. Its keys stood in nested sections, with those that
//! came late under `extras`.

use super::copies::Portable;
use super::manifest::Manifest;
use super::places::{Input, Places};
use super::{Folder, files, ideas};
use crate::study::Shown;
use manet_scenario::keys::Values;
use manet_scenario::outcome::Outcome;
use manet_scenario::snapshot::Snapshot;
use manet_scenario::{Place, Scenario};
use serde::Deserialize;
use serde_json::{Value as Json, json};
use std::path::{Path, PathBuf};

/// The section to which each plain field of `extras` belongs.
const EXTRAS: [(&str, &[&str]); 4] = [
    (
        "traffic",
        &[
            "own_threshold",
            "relay_threshold",
            "server_requests",
            "while_present",
        ],
    ),
    (
        "mobility",
        &[
            "group_size",
            "group_radius",
            "member_speed",
            "block_length",
            "turn_share",
        ],
    ),
    ("radio", &["standard", "band", "rate_manager"]),
    ("output", &["links", "observations"]),
];

pub fn scenario(stored: &Json) -> anyhow::Result<Scenario> {
    let (mut values, extras) = (Values::default(), &stored["extras"]);
    let mut set = |key: &str, value: &Json| {
        if !value.is_null() {
            values.keys.insert(key.to_owned(), value.clone());
        }
    };
    set("duration", &stored["duration"]);
    set("seed", &stored["seed"]);
    let sections = [
        "nodes", "mobility", "radio", "traffic", "battery", "failures", "output",
    ];
    let sections = sections.map(|name| (name, &stored[name])).into_iter();
    for (section, fields) in sections.chain([
        ("mobility", &extras["reading"]),
        ("attack", &extras["attack"]),
    ]) {
        for (field, value) in fields.as_object().into_iter().flatten() {
            set(&format!("{section}.{field}"), value);
        }
    }
    for (section, fields) in EXTRAS {
        fields
            .iter()
            .for_each(|field| set(&format!("{section}.{field}"), &extras[field]));
    }
    set("radio.tx_power", &stored["radio"]["tx_power_dbm"]);
    let area = &stored["nodes"]["area"];
    set("nodes.area", &with_height(area, &extras["height"]));
    let positions = stored["mobility"]["positions"]
        .as_array()
        .into_iter()
        .flatten()
        .enumerate();
    let positions = positions.map(|(node, at)| with_height(at, &extras["heights"][node]));
    set("mobility.positions", &positions.collect());
    if extras["refuses_rts"] == true && stored["traffic"]["transport"] == "semi-tcp" {
        set("traffic.transport", &json!("semi-tcp-rts"));
    }
    if stored["mobility"]["model"] == "random-waypoint" {
        set("mobility.model", &extras["pattern"]);
        if extras["pattern"] == "manhattan" {
            // It had no stationary start.
            set("mobility.steady_state", &json!(false));
        }
    }
    if stored["mobility"]["model"] == "file" {
        // It was stored even where the file decided.
        values.keys.remove("nodes.count");
    }
    Ok(values.try_into()?)
}

fn with_height(flat: &Json, height: &Json) -> Json {
    match height {
        Json::Null => flat.clone(),
        _ => json!([flat[0], flat[1], height]),
    }
}

pub fn upgrade_manifest(manifest: &mut Json) {
    let is_old = |network: &&mut Json| network.is_object() && network.get("links").is_none();
    if let Some(network) = manifest.get_mut("network").filter(is_old) {
        list_links(network);
    }
    merge_trial(manifest);
}

/// A picture of the network had one range in place of its links.
fn list_links(network: &mut Json) {
    let Ok(Snapshot {
        range_m: Some(range),
        positions_m,
        heights_m,
        ..
    }) = Snapshot::deserialize(&*network)
    else {
        return;
    };
    let place = |node: usize| {
        let [x, y] = positions_m[node];
        Place::from([x, y, heights_m.get(node).copied().unwrap_or(0.0)])
    };
    let pairs = (0..positions_m.len()).flat_map(|b| (0..b).map(move |a| (a, b, true)));
    let links = pairs.filter(|&(a, b, _)| place(a).distance(place(b)) <= range);
    let links: Vec<_> = links.take(Snapshot::MOST_LINKS + 1).collect();
    network["links"] = json!((links.len() <= Snapshot::MOST_LINKS).then_some(links));
    network["buildings"] = json!([]);
}

/// Moves the terms of claims and figures, which stood apart under `trial`, to where they belong.
fn merge_trial(manifest: &mut Json) {
    let Some(trial) = manifest.as_object_mut().and_then(|it| it.remove("trial")) else {
        return;
    };
    for list in ["claims", "figures"] {
        let declared = manifest
            .pointer_mut(&format!("/paper/{list}"))
            .and_then(Json::as_array_mut);
        let terms = trial[list]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(Json::as_object);
        for (one, terms) in declared
            .into_iter()
            .flatten()
            .filter_map(Json::as_object_mut)
            .zip(terms)
        {
            one.extend(terms.clone());
        }
    }
}

/// Makes `study.toml` from the resolved study, which names the originals of the stored inputs.
pub fn portable(folder: &Folder, manifest: &Manifest) -> anyhow::Result<Portable> {
    let mut text = manifest.resolved.clone();
    let mut inputs: Vec<(String, Vec<(PathBuf, PathBuf)>)> = Vec::new();
    for (section, own) in [
        ("mobility", "file"),
        ("mobility", "activity_file"),
        ("traffic", "file"),
    ] {
        let key = format!("{section}.{own}");
        let swept = manifest.sweep.iter().position(|it| it.key == key);
        let heading = format!("\n[{section}]\n");
        let lines = manifest
            .resolved
            .split(&heading)
            .skip(1)
            .flat_map(str::lines);
        let mut lines = lines.take_while(|line| !line.is_empty());
        let fixed = lines.find_map(|line| strings(line.strip_prefix(&format!("{own} = "))?).pop());
        for point in &manifest.points {
            let typed = match swept.map(|place| &point.values[place]) {
                Some(Shown::Text(typed)) => Some(typed),
                _ => fixed.as_ref(),
            };
            if let Some((typed, record)) = typed.zip(point.settings[section][own].as_str()) {
                let name = Path::new(typed).file_name().unwrap_or_default();
                inputs.push((typed.clone(), vec![(name.into(), record.into())]));
            }
        }
    }
    // Each entry of the list begins with its name.
    let list = text
        .lines()
        .find_map(|line| line.strip_prefix("protocols = "));
    let mut words = strings(list.unwrap_or_default()).into_iter();
    for protocol in &manifest.protocols {
        let typed = words.find(|word| Path::new(word).ends_with(&protocol.name));
        if let Some((typed, digest)) = typed.zip(protocol.idea.as_ref()) {
            let kept = ideas::kept_in(Path::new(""), digest);
            let names = files::below(&folder.records().join(&kept)).into_iter();
            inputs.push((typed, names.map(|it| (it.clone(), kept.join(it))).collect()));
        }
    }
    let mut places = Places::new(folder)?;
    for (typed, members) in inputs {
        let mut input = Input::new(&typed, None);
        input.members = members;
        let place = places.add(input);
        text = text.replace(&json!(typed).to_string(), &json!(place).to_string());
    }
    if manifest.paper.is_quick {
        text.insert_str(0, "quick = true\n");
    }
    let files = places.files;
    Ok(Portable { text, files })
}

/// The quoted texts in a line of a resolved study, which has JSON's escapes.
fn strings(mut line: &str) -> Vec<String> {
    let mut found = Vec::new();
    while let Some(start) = line.find('"') {
        let mut reader = serde_json::Deserializer::from_str(&line[start..]).into_iter();
        let Some(Ok(text)) = reader.next() else { break };
        found.push(text);
        line = &line[start + reader.byte_offset()..];
    }
    found
}

/// `outcome` without all that `stored` cannot have, so that the two can be compared.
pub fn as_measured_then(mut outcome: Outcome, stored: &Outcome) -> Outcome {
    outcome
        .scalars
        .retain(|name, _| stored.scalars.contains_key(name));
    outcome
        .series
        .values
        .retain(|name, _| stored.series.values.contains_key(name));
    for node in &mut outcome.nodes {
        (node.group, node.name) = Default::default();
    }
    (outcome.flows, outcome.delays) = Default::default();
    outcome
}
