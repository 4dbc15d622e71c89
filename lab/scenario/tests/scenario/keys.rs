//! Scenarios as a study writes them. The simulator's tests use this file too.

use manet_scenario::keys::{self, Values};
use manet_scenario::{Scenario, World};
use serde_json::Value as Json;

/// Study keys with their values in SI units.
#[derive(Clone, Debug, Default)]
pub struct Keys(pub Values);

pub fn keys(keys: Json) -> Keys {
    Keys::default().with(keys)
}

impl Keys {
    /// Adds or replaces keys. `groups` and `flows` list the names of groups and classes in their
    /// order, and an object stands for all the keys in it.
    pub fn with(&self, more: Json) -> Self {
        let mut keys = self.clone();
        keys.set("", more);
        keys
    }

    pub fn set(&mut self, name: &str, value: Json) {
        match (name, value) {
            (_, Json::Object(section)) => section.into_iter().for_each(|(key, value)| {
                self.set(format!("{name}.{key}").trim_start_matches('.'), value);
            }),
            ("groups", names) => self.0.groups = serde_json::from_value(names).unwrap(),
            ("flows", names) => self.0.classes = serde_json::from_value(names).unwrap(),
            (_, value) => {
                // A scenario passes over a key that it does not know.
                assert!(keys::find(name).is_some(), "there is no key {name}");
                self.0.keys.insert(name.to_owned(), value);
            }
        }
    }

    #[track_caller]
    pub fn scenario(&self) -> Scenario {
        Scenario::from_values(&self.0).unwrap().0
    }

    /// Run 1.
    #[track_caller]
    pub fn world(&self) -> World {
        self.scenario().world(1).unwrap()
    }
}
