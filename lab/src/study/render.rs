//! Writes a study with its defaults filled in, as a study file.

use super::document::{Entry, joined, quoted};
use super::kind::Notation;
use super::protocols;
use super::{FORMAT, QUICK_MARK, Study};
use manet_scenario::keys::{Owner, Setting, catalogue};
use manet_scenario::paper::Paper;
use serde_json::json;
use std::collections::BTreeMap;

pub fn resolved(study: &Study) -> String {
    let contenders = study.contenders.iter().map(|it| {
        let path = it.idea.as_ref().map(|idea| idea.path.to_string_lossy());
        contender(path.as_deref().unwrap_or(&it.name), &it.label, &it.own)
    });
    let mut lines = head(study, contenders.collect());
    add_scenario(study, &mut lines);

    let parameters = study
        .fixed
        .iter()
        .filter(|e| protocols::target(e).is_some());
    let parameters = parameters.map(|entry| Entry {
        key: entry.key["parameters.".len()..].to_owned(),
        item: entry.item.clone(),
    });
    add_section("[parameters]", parameters, &mut lines);
    if study.has_listed_points {
        for point in &study.points {
            add_section("[[sweep]]", &point.swept, &mut lines);
        }
    } else {
        add_section("[sweep]", &study.axes, &mut lines);
    }
    add_presentation(study, &mut lines);
    add_section("[quick]", &study.quick, &mut lines);
    for table in &study.declared {
        add_section(
            &format!("[[{}]]", table.heading),
            &table.entries,
            &mut lines,
        );
    }
    lines.join("\n") + "\n"
}

/// The keys of the study as a whole.
pub fn head(study: &Study, contenders: Vec<String>) -> Vec<String> {
    let Paper {
        name,
        setting,
        is_quick,
        ..
    } = &study.paper;
    let unmarked = |text: &'_ str| {
        text.strip_suffix(QUICK_MARK)
            .filter(|_| *is_quick)
            .unwrap_or(text)
            .to_owned()
    };
    let title = unmarked(&study.title);
    let mut lines = vec![
        format!("format = {FORMAT}"),
        format!("title = {}", quoted(&title)),
    ];
    for (key, text) in [("paper", name.clone()), ("setting", unmarked(setting))] {
        if text != title {
            lines.push(format!("{key} = {}", quoted(&text)));
        }
    }
    lines.extend(is_quick.then(|| "quick = true".to_owned()));
    lines.push(format!("protocols = [{}]", joined(contenders)));
    lines.push(format!("runs = {}", study.runs));
    lines
}

/// An entry of `protocols`.
pub fn contender(name: &str, label: &str, own: impl IntoIterator<Item = impl ToString>) -> String {
    let (name, label) = (quoted(name), quoted(label));
    let own: String = own
        .into_iter()
        .map(|it| format!(", {}", it.to_string()))
        .collect();
    if name == label && own.is_empty() {
        name
    } else {
        format!("{{ name = {name}, label = {label}{own} }}")
    }
}

pub fn add_presentation(study: &Study, lines: &mut Vec<String>) {
    let entries = study.presented.iter().map(|entry| Entry {
        key: entry.key["report.".len()..].to_owned(),
        item: entry.item.clone(),
    });
    add_section("[report]", entries, lines);
}

/// Adds the keys that matter at some point and are the same at all that have them.
fn add_scenario(study: &Study, lines: &mut Vec<String>) {
    let mut seen: BTreeMap<String, (Setting, bool)> = BTreeMap::new();
    for point in &study.points {
        for mut setting in point.scenario.settings() {
            let source = point.sources.get(&setting.name);
            let is_swept = study.sweep.iter().any(|swept| Some(&swept.key) == source);
            // An empty value can matter only where it overrides a default for all groups or classes.
            let is_empty = setting.value.is_null() || setting.value == json!([]);
            setting.applies &= !is_empty || source.is_some_and(|_| overrides(&setting, study));
            let (applies, value) = (setting.applies, setting.value.clone());
            let (first, is_fixed) = seen.entry(setting.name.clone()).or_insert((setting, true));
            first.applies |= applies;
            *is_fixed &= !is_swept && first.value == value;
        }
    }
    let shown = seen
        .values()
        .filter(|(it, is_fixed)| it.applies && *is_fixed);
    let mut shown: Vec<&Setting> = shown.map(|(setting, _)| setting).collect();
    shown.sort_by_key(|it| {
        catalogue()
            .iter()
            .position(|key| key.name == plain_name(&it.name))
    });
    let mut add = |heading: &str, is_needed: bool| {
        let keys = shown.iter().filter_map(|it| {
            let (section, own) = split(&it.name);
            (section == heading).then(|| format!("{own} = {}", it.key.kind.write(&it.value)))
        });
        let keys: Vec<String> = keys.collect();
        if !heading.is_empty() && (is_needed || !keys.is_empty()) {
            lines.push(format!("\n[{heading}]"));
        }
        lines.extend(keys);
    };
    let scenario = &study.points[0].scenario;
    ["", "nodes", "mobility"]
        .iter()
        .for_each(|it| add(it, false));
    for group in scenario
        .groups
        .iter()
        .filter(|_| !scenario.has_plain_nodes())
    {
        add(&format!("groups.{}", group.name), true);
    }
    add("radio", false);
    add(
        "buildings",
        study
            .points
            .iter()
            .all(|it| it.scenario.buildings.is_some()),
    );
    add("traffic", false);
    for class in scenario
        .classes
        .iter()
        .filter(|_| !scenario.has_plain_traffic())
    {
        add(&format!("flows.{}", class.name), true);
    }
    ["battery", "failures", "attack", "output"]
        .iter()
        .for_each(|it| add(it, false));
}

/// Whether a `setting` would be read otherwise if it were left out.
fn overrides(setting: &Setting, study: &Study) -> bool {
    let plain = plain_name(&setting.name);
    plain == "battery.energy" || study.sweep.iter().any(|swept| swept.key == plain)
}

fn plain_name(name: &str) -> String {
    let (owner, own) = Owner::of(name);
    owner.plain_name(own)
}

/// The heading under which a setting stands, and its name there.
fn split(name: &str) -> (&str, &str) {
    match Owner::of(name) {
        (Owner::Scenario, _) => name.split_once('.').unwrap_or(("", name)),
        (_, own) => (&name[..name.len() - own.len() - 1], own),
    }
}

pub fn add_section(
    heading: &str,
    entries: impl IntoIterator<Item = impl ToString>,
    lines: &mut Vec<String>,
) {
    let mut entries = entries.into_iter().peekable();
    if entries.peek().is_some() {
        lines.push(format!("\n{heading}"));
        lines.extend(entries.map(|entry| entry.to_string()));
    }
}
