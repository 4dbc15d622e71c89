//! `manet keys`: the keys of a scenario, from their declarations.

use crate::study::{Notation, joined};
use manet_scenario::keys::{Declared, Key, Kind, catalogue};

const HEAD: &str = "\
# The keys of a scenario

`manet keys` writes this page from the declarations in `lab/scenario/src/model`. [Study files](studies.md) says how to
write values, and how [groups and classes](groups-and-classes.md) take these keys. A key that names models or kinds
under \"Only for\" has no effect on the others.
";

pub fn page() -> String {
    let (mut page, mut current) = (HEAD.to_owned(), None);
    for (place, Declared { name, key, .. }) in catalogue().iter().enumerate() {
        let is_same = |other: &&Declared| other.name == *name && other.key.help == key.help;
        if catalogue()[..place].iter().any(|other| is_same(&other)) {
            continue;
        }
        let section = name.split_once('.').map(|(section, _)| section);
        if current.replace(section) != Some(section) {
            let heading = section.map_or("Above the sections".to_owned(), |it| format!("`[{it}]`"));
            page += &format!(
                "\n## {heading}\n\n| Key | Default | Allowed | Only for | Meaning |\n|---|---|---|---|---|\n"
            );
        }
        let mut only: Vec<&str> = catalogue()
            .iter()
            .filter(is_same)
            .filter_map(|it| it.only)
            .collect();
        only.dedup();
        let (default, allowed) = (default_of(key), allowed(key));
        page += &format!(
            "| `{name}` | {default} | {allowed} | {} | {} |\n",
            joined(only),
            key.help
        );
    }
    page
}

fn default_of(key: &Key) -> String {
    match (key.default)() {
        value if value.is_null() || value == serde_json::json!([]) => String::new(),
        value => format!("`{}`", key.kind.write(&value)),
    }
}

fn allowed(key: &Key) -> String {
    let number = |value: f64| match value.abs() {
        0.0 | 0.001..1e6 => value.to_string(),
        _ if value.log10().fract() == 0.0 || value < 0.0 => format!("{value:e}"),
        _ => value.to_string(),
    };
    match (key.kind.when_set(), key.limits) {
        (Kind::Choice(words), _) => joined(words),
        (kind, Some(limits)) => {
            let [low, high] = match kind {
                Kind::Quantity(dimension) => limits.map(|it| dimension.shown(it)),
                _ => limits,
            };
            let limits = format!("{} to {} {}", number(low), number(high), key.kind.unit());
            limits.trim_end().to_owned()
        }
        _ => String::new(),
    }
}
