//! The keys of a study that are not a scenario's, and advice on unknown ones.

use super::error::{folded, nearest, one_of};
use manet_scenario::keys::{self, Owner};

/// The keys that are about the study as a whole, and so cannot be swept.
pub const STUDY_KEYS: [&str; 8] = [
    "format",
    "title",
    "protocols",
    "runs",
    "paper",
    "setting",
    "figures",
    "claims",
];

pub const SECTIONS: [&str; 15] = [
    "nodes",
    "groups",
    "mobility",
    "radio",
    "buildings",
    "traffic",
    "flows",
    "battery",
    "failures",
    "attack",
    "output",
    "parameters",
    "sweep",
    "report",
    "quick",
];

/// The names of the keys outside `[groups]`, `[flows]`, `[parameters]` and `[sweep]`.
pub fn key_names() -> impl Iterator<Item = &'static str> {
    let all = keys::catalogue().iter().map(|key| key.name.as_str());
    let is_first = |&(place, name): &(usize, &str)| {
        keys::catalogue()[..place]
            .iter()
            .all(|key| key.name != name)
    };
    let scenario = all.enumerate().filter(is_first).map(|(_, name)| name);
    scenario.chain(STUDY_KEYS)
}

/// Whether `name` is the heading of a table that holds a scenario's keys.
pub fn is_section(name: &str) -> bool {
    match Owner::of(name) {
        (Owner::Scenario, name) => SECTIONS.contains(&name),
        (Owner::Group(_), own) => ["", "mobility", "radio", "battery", "failures"].contains(&own),
        (Owner::Class(_), own) => own.is_empty(),
    }
}

/// What to write in place of the unknown key `typed`.
pub fn advice(typed: &str) -> String {
    match Owner::of(typed) {
        (Owner::Scenario, _) => advice_on_plain(typed),
        (Owner::Group(_), own) if own.starts_with("buildings") => {
            "all groups share the buildings, so set it under [buildings]".to_owned()
        }
        (Owner::Group(_), own) if own.starts_with("radio.") && keys::find(own).is_some() => {
            "all groups share it, so set it under [radio]".to_owned()
        }
        (Owner::Group(name), own) if own.starts_with("attack") => {
            format!("write group = \"{name}\" under [attack]")
        }
        (owner, own) => advice_on_own(owner, own),
    }
}

fn advice_on_own(owner: Owner<'_>, typed: &str) -> String {
    let in_owner = |name: &'static str| {
        let own = match name.split_once('.')? {
            ("traffic", "flows") => "count",
            ("nodes" | "traffic", own) => own,
            _ => name,
        };
        let is_key = owner.plain_name(own) == name && keys::find(&owner.whole_name(own)).is_some();
        is_key.then_some(own)
    };
    let names: Vec<&str> = key_names().filter_map(in_owner).collect();
    let last = |name: &str| folded(name.rsplit('.').next().unwrap_or(name));
    let misplaced = names.iter().find(|name| last(name) == last(typed));
    match misplaced
        .map(|name| name.to_string())
        .or_else(|| nearest(typed, &names))
    {
        Some(own) => format!("did you mean {}?", owner.whole_name(&own)),
        None if key_names().any(|name| name == typed && !name.contains('.')) => {
            format!("did you mean {typed}, which belongs above the first [section]?")
        }
        None => one_of(&names),
    }
}

fn advice_on_plain(typed: &str) -> String {
    let (section, last) = typed.rsplit_once('.').unwrap_or(("", typed));
    let names: Vec<&str> = key_names().collect();
    let parts = |name: &'static str| name.rsplit_once('.').unwrap_or(("", name));
    let in_section = names.iter().map(|name| parts(name));
    let siblings: Vec<&str> = in_section.filter(|p| p.0 == section).map(|p| p.1).collect();
    let with_section = |last: String| format!("{section}.{last}").trim_matches('.').to_owned();
    let misplaced = names.iter().find(|n| folded(parts(n).1) == folded(last));
    let mut parameters = manet_core::parameters().into_iter();

    if let Some(name) = misplaced.filter(|n| !n.contains('.') && !section.is_empty()) {
        return format!("did you mean {name}, which belongs above the first [section]?");
    }
    let likely = nearest(last, &siblings).map(with_section);
    let likely = likely.or(misplaced.map(|name| name.to_string()));
    if parameters.any(|parameter| folded(parameter.name) == folded(last)) {
        let key = if siblings.is_empty() { typed } else { last };
        return format!("did you mean parameters.{key}?");
    }
    match likely.or_else(|| nearest(typed, &names)) {
        Some(name) => format!("did you mean {name}?"),
        None if siblings.is_empty() => format!("for its section, {}", one_of(&SECTIONS)),
        None => one_of(&siblings),
    }
}
