//! A protocol together with the values that a user gave its parameters.

use super::{Protocol, examples, ideas, parameters, protocols};
use crate::config::{ConfigError, Parameter, Value, Values};
use crate::family::Family;
use crate::mac;

/// A protocol and its parameter values.
#[derive(Clone, Debug)]
pub struct Config {
    protocol: &'static Protocol,
    values: Values,
}

impl Config {
    /// The protocol of that name, at its defaults.
    pub fn new(protocol: &str) -> Result<Self, ConfigError> {
        let mut known = protocols().iter().chain(examples());
        match known.find(|known| known.name == protocol) {
            Some(protocol) => Ok(Self::of(protocol)),
            None => {
                let names: Vec<_> = protocols().iter().map(|known| known.name).collect();
                Err(ConfigError(format!(
                    "unknown protocol \"{protocol}\"{}; the protocols are {}",
                    suggestion(protocol, &names),
                    names.join(", ")
                )))
            }
        }
    }

    /// The protocol of that family in which an [idea](crate::Router::with_idea) makes the choices.
    #[doc(hidden)]
    pub fn for_idea(family: Family) -> Self {
        Self::of(match family {
            Family::OnDemand => &ideas::ON_DEMAND,
            Family::HopByHop => &ideas::HOP_BY_HOP,
            Family::LinkState => &ideas::LINK_STATE,
        })
    }

    pub(super) fn of(protocol: &'static Protocol) -> Self {
        let mut values = Values::default();
        protocol.apply_defaults(&mut values);
        Self { protocol, values }
    }

    pub(crate) fn values(&self) -> &Values {
        &self.values
    }

    /// The protocol.
    pub fn protocol(&self) -> &'static Protocol {
        self.protocol
    }

    /// Sets a parameter, named as `MaxPaths` or `max_paths`, from text such as `3` or `40ms`.
    pub fn set(&mut self, name: &str, text: &str) -> Result<(), ConfigError> {
        let parameter = self.find(name).ok_or_else(|| self.lacks(name))?;
        self.values.set(parameter, text).ok_or_else(|| {
            let allowed = parameter.allowed();
            ConfigError(format!("{name} cannot be \"{text}\": it must be {allowed}"))
        })?;
        self.protocol.apply_defaults(&mut self.values);
        Ok(())
    }

    /// Whether the protocol has a parameter of that name.
    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    /// The value in force: the one set, else the protocol's default, else the derived one.
    pub fn value(&self, name: &str) -> Option<Value> {
        self.find(name).map(|parameter| self.values.get(parameter))
    }

    /// Checks the rules that span several parameters.
    pub fn validate(&self) -> Result<(), ConfigError> {
        self.protocol.recipe.validate(&self.values)
    }

    /// A sentence for each parameter that was set to no effect, on a node whose interfaces do or do not
    /// have [MAC feedback](crate::Interface::mac_feedback), as listed.
    pub fn idle_settings(&self, mac_feedback: &[bool]) -> Vec<String> {
        self.protocol
            .recipe
            .idle_settings(&self.values, mac_feedback)
    }

    /// For the host's [`mac::Feedback`].
    #[doc(hidden)]
    pub fn mac_settings(&self) -> mac::Settings {
        mac::Settings::new(&self.values)
    }

    /// As [`idle_settings`](Self::idle_settings), for a node on which no MAC aggregates frames.
    #[doc(hidden)]
    pub fn idle_mac_settings(&self) -> Vec<String> {
        mac::idle_without_aggregation(&self.values)
    }

    fn find(&self, name: &str) -> Option<&'static Parameter> {
        let mut own = self.protocol.parameters().into_iter();
        own.find(|parameter| is_called(parameter, name))
    }

    fn lacks(&self, name: &str) -> ConfigError {
        let own: Vec<_> = self.protocol.parameters().iter().map(|p| p.name).collect();
        let hint = if parameters().iter().any(|other| is_called(other, name)) {
            " (other protocols do)".into()
        } else {
            suggestion(name, &own)
        };
        ConfigError(format!(
            "{} has no parameter \"{name}\"{hint}; its parameters are {}",
            self.protocol.name,
            own.join(", ")
        ))
    }
}

fn is_called(parameter: &Parameter, name: &str) -> bool {
    parameter.name == name || (name.starts_with(char::is_lowercase) && parameter.key() == name)
}

fn suggestion(wrong: &str, names: &[&str]) -> String {
    let plain = |name: &str| name.to_lowercase().replace(['_', '-'], "");
    let distances = names
        .iter()
        .map(|name| (strsim::osa_distance(&plain(wrong), &plain(name)), name));
    match distances.min() {
        Some((..=2, name)) => format!(" (did you mean \"{name}\"?)"),
        _ => String::new(),
    }
}
