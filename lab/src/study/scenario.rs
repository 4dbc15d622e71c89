//! Builds the scenario of one point from its entries.

use super::document::{Entry, Value};
use super::error::{Error, Origin};
use super::keys;
use super::kind::Notation;
use super::names::Names;
use manet_scenario::keys::{Kind, Owner, Sources, Values, find};
use manet_scenario::{Scenario, SettingError};
use serde_json::json;
use std::collections::BTreeSet;

/// Keys of a group that choose its model by being set: the key, the model's key, the model.
const IMPLIED_IN_GROUPS: [[&str; 3]; 3] = [
    ["mobility.positions", "mobility.model", "static"],
    ["mobility.file", "mobility.model", "file"],
    ["mobility.files", "mobility.model", "file"],
];
const IMPLIED_IN_CLASSES: [[&str; 3]; 1] = [["file", "kind", "file"]];

/// The entries that hold at one point. A key occurs at most once.
pub struct Entries<'a> {
    pub entries: Vec<&'a Entry>,
    pub names: &'a Names,
    /// What is blamed for a default.
    pub whole: &'a Origin,
}

/// The keys that have an effect on `scenario`, of those in `sources`.
pub fn effective_keys<'a>(scenario: &Scenario, sources: &'a Sources) -> BTreeSet<&'a String> {
    let applied = scenario.settings().into_iter().filter(|it| it.applies);
    applied.filter_map(|it| sources.get(&it.name)).collect()
}

impl Entries<'_> {
    pub fn find(&self, key: &str) -> Option<&Entry> {
        self.entries.iter().copied().find(|entry| entry.key == key)
    }

    pub fn scenario(&self) -> Result<(Scenario, Sources), Error> {
        let values = self.chosen_values()?;
        self.check_attack()?;
        self.check_count()?;
        let read = Scenario::from_values(&values);
        let (scenario, sources) = read.map_err(|error| self.blame(error, &Sources::new()))?;
        self.check_files(&values, &sources)?;
        scenario
            .validate()
            .map_err(|error| self.blame(error, &sources))?;
        manet_sim::check_scenario(&scenario).map_err(|error| {
            let blamed = match error {
                manet_sim::Error::UnreceivableRate { .. } => self.find("radio.rate"),
                manet_sim::Error::LacksRadio { key, .. } => self.find(key),
                _ => None,
            };
            let origin = blamed.map_or(self.whole, |entry| &entry.item.origin);
            origin.error(error)
        })?;
        Ok((scenario, sources))
    }

    /// With the models that other keys imply.
    pub fn chosen_values(&self) -> Result<Values, Error> {
        let mut values = self.values()?;
        self.choose_models(&mut values);
        Ok(values)
    }

    fn values(&self) -> Result<Values, Error> {
        let mut values = Values {
            groups: self.names.groups.clone(),
            classes: self.names.classes.clone(),
            ..Values::default()
        };
        for entry @ Entry { key, item } in self.entries.iter().copied() {
            self.names.check(entry)?;
            let is_empty_table = matches!(&item.value, Value::Table(inner) if inner.is_empty());
            if let Some(known) = find(key) {
                values.keys.insert(key.clone(), known.kind.read(key, item)?);
            } else if keys::is_section(key) && is_empty_table {
                values.keys.insert(key.clone(), json!({}));
            } else if key == "groups" || key == "flows" {
                let hint = if key == "flows" {
                    ", or traffic.flows for a number"
                } else {
                    ""
                };
                return Err(item.refuse(
                    key,
                    format!("sections: write [{key}.NAME] above each{hint}"),
                ));
            } else if keys::is_section(key) {
                return Err(item.refuse(key, format!("a section: write [{key}] and its keys")));
            } else if !key.starts_with("parameters.") {
                let message = format!("unknown key {key}; {}", keys::advice(key));
                return Err(item.origin.error(message));
            }
        }
        Ok(values)
    }

    /// The first entry of the section `name`.
    fn first_in(&self, name: &str) -> Option<&Entry> {
        let is_in = |entry: &&Entry| format!("{}.", entry.key).starts_with(&format!("{name}."));
        self.entries.iter().copied().find(is_in)
    }

    /// A study whose attacker is never installed would look like a good defence.
    fn check_attack(&self) -> Result<(), Error> {
        match self
            .first_in("attack")
            .filter(|_| self.find("attack.kind").is_none())
        {
            Some(entry) => Err(entry
                .item
                .origin
                .error("attack.kind is missing; it is blackhole, grayhole or flooding")),
            None => Ok(()),
        }
    }

    /// Beside groups, `nodes.count` could mean each group's count or their sum.
    fn check_count(&self) -> Result<(), Error> {
        let has_groups = self.names.groups.iter().any(|name| name != "nodes");
        match self.find("nodes.count").filter(|_| has_groups) {
            Some(Entry { key, item }) => Err(item.refuse(
                key,
                "left out beside [groups], where each has its own count",
            )),
            None => Ok(()),
        }
    }

    fn choose_models(&self, values: &mut Values) {
        let groups = self.names.groups.iter().map(|name| Owner::Group(name));
        let classes = self.names.classes.iter().map(|name| Owner::Class(name));
        for rule in IMPLIED_IN_GROUPS {
            self.imply(values, rule, |own| Owner::Group("").plain_name(own));
            groups
                .clone()
                .for_each(|it| self.imply(values, rule, |own| it.whole_name(own)));
        }
        for rule in IMPLIED_IN_CLASSES {
            self.imply(values, rule, |own| Owner::Class("").plain_name(own));
            classes
                .clone()
                .for_each(|it| self.imply(values, rule, |own| it.whole_name(own)));
        }
    }

    fn imply(
        &self,
        values: &mut Values,
        [key, chooser, model]: [&str; 3],
        name: impl Fn(&str) -> String,
    ) {
        let (key, chooser, keys) = (name(key), name(chooser), &mut values.keys);
        if keys
            .get(&key)
            .is_none_or(|value| value.is_null() || *value == json!([]))
        {
            return;
        }
        // A flag overrides the file in whichever of the two ways it names the model.
        let is_flag = |key| self.find(key).is_some_and(|e| e.item.origin.is_flag());
        if self.find(&chooser).is_none() || (is_flag(&key) && !is_flag(&chooser)) {
            keys.insert(chooser, model.into());
        } else if is_flag(&chooser) && !is_flag(&key) && keys[&chooser] != model {
            keys.remove(&key);
        }
    }

    /// A file that is named and never read would pass for the study's movement or traffic.
    fn check_files(&self, values: &Values, sources: &Sources) -> Result<(), Error> {
        let is_unread = |Entry { key, .. }: &&Entry| {
            find(key).is_some_and(|known| matches!(known.kind.when_set(), Kind::Path | Kind::Paths))
                && values
                    .keys
                    .get(key)
                    .is_some_and(|it| it.is_string() || it[0].is_string())
                && sources.values().all(|source| source != key)
        };
        let Some(Entry { key, item }) = self.entries.iter().copied().find(is_unread) else {
            return Ok(());
        };
        let what = match (
            key.contains("mobility."),
            self.names.groups.is_empty(),
            self.names.classes.is_empty(),
        ) {
            (true, true, _) => "movement",
            (true, false, _) => "a group's movement",
            (false, _, true) => "traffic",
            (false, _, false) => "a class without from, to or count",
        };
        Err(item.refuse(key, format!("left out unless {what} comes from a file")))
    }

    /// Points at the line that set the value which `error` names, or else at its section.
    pub fn blame(&self, mut error: SettingError, sources: &Sources) -> Error {
        if let Some(source) = sources.get(&error.key) {
            error.key.clone_from(source);
        }
        let section = match Owner::of(&error.key).0 {
            Owner::Scenario if error.key.starts_with("buildings.") => self.first_in("buildings"),
            Owner::Scenario => None,
            owner => self.first_in(owner.whole_name("").trim_end_matches('.')),
        };
        let entry = self.find(&error.key).or(section);
        entry.map_or(self.whole, |e| &e.item.origin).error(error)
    }
}
