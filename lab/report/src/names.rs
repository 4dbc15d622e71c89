//! Short names for the swept keys, their values and the points.

use std::collections::BTreeSet;

use crate::results::{Results, Value};

/// The study's own name for a swept key, or else a plain one.
pub fn of_key(results: &Results, key: usize) -> String {
    let key = &results.sweep[key].key;
    let own = results.presentation.axes.get(key).cloned();
    own.or_else(|| of_parameter(key))
        .or_else(|| of_group_or_class(key))
        .or_else(|| of_plain_key(key))
        .unwrap_or_else(|| key.clone())
}

/// The value of a swept key at each point. Values that differ have names that differ.
pub fn of_values(results: &Results, key: usize) -> Vec<String> {
    let (swept, presentation) = (&results.sweep[key], &results.presentation);
    let written = |point: &Vec<Value>| match &point[key] {
        Value::Number(number) => format!("{number} {}", swept.unit).trim_end().to_owned(),
        Value::Text(text) => text.clone(),
    };
    let values: Vec<String> = results.points.iter().map(written).collect();
    let mut distinct = values.clone();
    let mut seen = BTreeSet::new();
    distinct.retain(|value| seen.insert(value.clone()));

    let names_points = distinct.len() == values.len() && !presentation.points.is_empty();
    let own = presentation.values.get(&swept.key);
    let own = own.or(names_points.then_some(&presentation.points));
    let is_file = swept.key.ends_with("file");
    let of_files = [stem, last_part].into_iter().filter(|_| is_file);
    let of_files = of_files.map(|name| distinct.iter().map(|it| name(it).to_owned()).collect());
    let mut choices = own.cloned().into_iter().chain(of_files);
    let fits = |names: &Vec<String>| names.iter().collect::<BTreeSet<_>>().len() == distinct.len();
    let Some(names) = choices.find(fits) else {
        return values;
    };
    let name = |value| Some(names[distinct.iter().position(|it| it == value)?].clone());
    values.iter().filter_map(name).collect()
}

fn last_part(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

fn stem(path: &str) -> &str {
    let name = last_part(path);
    name.split('.').find(|it| !it.is_empty()).unwrap_or(name)
}

fn of_parameter(key: &str) -> Option<String> {
    let rest = key.strip_prefix("parameters.")?;
    Some(match rest.rsplit_once('.') {
        Some((label, name)) => format!("{} of {label}", in_words(name)),
        None => in_words(rest),
    })
}

fn of_group_or_class(key: &str) -> Option<String> {
    let (table, rest) = key.split_once('.')?;
    let (name, rest) = rest.split_once('.')?;
    let label = match (table, rest) {
        ("groups", "count") => return Some(format!("Nodes in {name}")),
        ("groups", _) if !rest.contains('.') => of_plain_key(&format!("nodes.{rest}")),
        ("groups", _) => of_plain_key(rest),
        ("flows", "count") => of_plain_key("traffic.flows"),
        ("flows", _) => of_plain_key(&format!("traffic.{rest}")),
        _ => None,
    }?;
    // After a longer label, "of" would seem to belong to its last word.
    Some(match label.split(' ').count() {
        ..=2 => format!("{label} of {name}"),
        _ => format!("{label}, {name}"),
    })
}

fn of_plain_key(key: &str) -> Option<String> {
    let name = match key {
        "nodes.count" => "Nodes",
        "nodes.area" => "Area",
        "mobility.file" | "mobility.files" => "Movement",
        "mobility.speed" => "Speed",
        "mobility.pause" => "Pause time",
        "radio.standard" => "Standard",
        "radio.rate_manager" => "Rate manager",
        "radio.rate" => "Data rate",
        "radio.tx_power" => "Transmit power",
        "radio.rts_cts" => "RTS/CTS",
        "radio.queue_length" => "Queue length (packets)",
        "traffic.file" => "Traffic",
        "traffic.flows" => "Flows",
        "traffic.transport" => "Transport",
        "traffic.packet_size" => "Packet size",
        "traffic.packets_per_second" => "Packets per second and flow",
        "traffic.server_requests" => "Share of requests that servers make",
        "battery.energy" => "Initial energy",
        "failures.share" => "Share of nodes that fail",
        "attack.kind" => "Attack",
        "attack.share" => "Share of nodes that attack",
        "attack.increment" => "Forged increment",
        "attack.drop_share" => "Share that an attacker drops",
        _ => return manet_scenario::keys::find(key).map(|_| in_words(key)),
    };
    Some(name.to_owned())
}

/// `radio.range`, `max_paths` and `MaxPaths` become `Radio range` and `Max paths`.
fn in_words(key: &str) -> String {
    let (mut words, mut last) = (String::new(), ' ');
    for c in key.replace(['.', '_'], " ").chars() {
        if c.is_uppercase() && last.is_lowercase() {
            words.push(' ');
        }
        match words.is_empty() {
            true => words.extend(c.to_uppercase()),
            false => words.extend(c.to_lowercase()),
        }
        last = c;
    }
    words
}
