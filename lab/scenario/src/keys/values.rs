//! The values that a study gives its keys, and how a group or a class inherits them.

use super::Section;
use crate::SettingError;
use crate::model::Transceiver;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Display;

/// A scenario as a list of keys. Result folders store this form.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Values {
    /// The names of the groups in their order. Without any, all nodes are one group.
    #[serde(default)]
    pub groups: Vec<String>,
    /// The same for the classes of traffic.
    #[serde(default)]
    pub classes: Vec<String>,
    /// By the key's whole name, in SI units.
    pub keys: BTreeMap<String, Json>,
}

/// For each setting that does not have its default, the key that gave it its value.
pub type Sources = BTreeMap<String, String>;

/// Whose key it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Owner<'a> {
    Scenario,
    Group(&'a str),
    Class(&'a str),
}

impl<'a> Owner<'a> {
    /// The owner in a whole name, and the rest of that name, which may be empty.
    pub fn of(name: &'a str) -> (Self, &'a str) {
        let split = |rest: &'a str| rest.split_once('.').unwrap_or((rest, ""));
        if let Some((group, own)) = name.strip_prefix("groups.").map(split) {
            (Self::Group(group), own)
        } else if let Some((class, own)) = name.strip_prefix("flows.").map(split) {
            (Self::Class(class), own)
        } else {
            (Self::Scenario, name)
        }
    }

    /// The whole name of its key `own`.
    pub fn whole_name(self, own: &str) -> String {
        match self {
            Self::Scenario => own.to_owned(),
            Self::Group(group) => format!("groups.{group}.{own}"),
            Self::Class(class) => format!("flows.{class}.{own}"),
        }
    }

    /// The name of that key in a study without groups and classes. In one with them, the key of
    /// this name holds their default.
    pub fn plain_name(self, own: &str) -> String {
        match (self, own) {
            (Self::Group(_), _) if !own.contains('.') => format!("nodes.{own}"),
            (Self::Class(_), "count") => "traffic.flows".to_owned(),
            (Self::Class(_), _) => format!("traffic.{own}"),
            _ => own.to_owned(),
        }
    }

    pub(super) fn can_set(self, own: &str) -> bool {
        match (self, own.split_once('.')) {
            (Self::Group(_), Some(("radio", name))) => {
                let mut is_own = false;
                Transceiver::declare(None, &mut |key, _| is_own |= key.name == name);
                is_own
            }
            (Self::Group(_), Some((section, _))) => {
                ["mobility", "battery", "failures"].contains(&section)
            }
            _ => true,
        }
    }
}

/// Reads [`Values`], and notes which of them it has used.
pub(crate) struct Reader<'a> {
    pub values: &'a Values,
    pub sources: RefCell<Sources>,
}

/// The keys of one section of one owner.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub reader: &'a Reader<'a>,
    pub owner: Owner<'a>,
    /// Whether the settings go by their plain names, as those of an only group do.
    pub is_plain: bool,
    /// Such as `mobility.`, or empty.
    pub section: &'a str,
    /// The plain names of the keys, or the sections, that it does not inherit.
    pub withheld: &'a [&'a str],
}

impl<'a> Scope<'a> {
    pub fn section(self, section: &'a str) -> Self {
        Self { section, ..self }
    }

    /// The name of the setting.
    fn name(&self, key: &str) -> String {
        let own = format!("{}{key}", self.section);
        match self.is_plain {
            true => self.owner.plain_name(&own),
            false => self.owner.whole_name(&own),
        }
    }

    /// The name and the value of the key that is written for the owner itself.
    fn own(&self, key: &str) -> Option<(&'a String, &'a Json)> {
        let keys = &self.reader.values.keys;
        let named = |key| self.owner.whole_name(&format!("{}{key}", self.section));
        // A class has all the keys of [traffic], where its count is called `flows`.
        let alias = (key == "count").then(|| named("flows"));
        keys.get_key_value(&named(key))
            .or_else(|| keys.get_key_value(&alias?))
    }

    fn find(&self, key: &str) -> Option<(&'a String, &'a Json)> {
        let plain = self.owner.plain_name(&format!("{}{key}", self.section));
        let inherited = self.reader.values.keys.get_key_value(&plain);
        let is_withheld = [&plain, self.section]
            .iter()
            .any(|it| self.withheld.contains(it));
        self.own(key).or(inherited.filter(|_| !is_withheld))
    }

    pub fn has_own(&self, key: &str) -> bool {
        self.own(key).is_some()
    }

    pub fn has(&self, key: &str) -> bool {
        self.find(key).is_some()
    }

    /// Whether the section is written for the owner or for all, even if it is empty.
    pub fn has_section(&self) -> bool {
        let own = self.owner.whole_name(self.section);
        let is_in = |name: &String, section: &str| format!("{name}.").starts_with(section);
        let mut names = self.reader.values.keys.keys();
        names.any(|name| is_in(name, self.section) || is_in(name, &own))
    }

    pub fn get<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>, SettingError> {
        let Some((source, value)) = self.find(key) else {
            return Ok(None);
        };
        let mut sources = self.reader.sources.borrow_mut();
        sources.insert(self.name(key), source.clone());
        let unfit = |error| SettingError::new(source, value, format!("of its type ({error})"));
        T::deserialize(value).map(Some).map_err(unfit)
    }

    pub fn refuse(
        &self,
        key: &str,
        value: impl Display,
        allowed: impl Into<String>,
    ) -> SettingError {
        SettingError::new(self.name(key), value, allowed)
    }
}
