//! What makes one on-demand protocol.

use super::engine::{Aodv, ChooseMechanisms};
use super::extension::{Extension, MakeExtension};
use super::hooks::Hooks;
use super::idle::IdleSettings;
use super::parameters;
use crate::config::{ConfigError, Parameter, Values};
use crate::family::{Engine, Family, Recipe};
use crate::idea::{Idea, OnDemandRule};
use crate::wire::{MessageKind, PORT};

type WrapIdea = fn(Box<dyn OnDemandRule>) -> Box<dyn Extension>;

#[derive(Debug)]
pub(crate) struct OnDemand {
    mechanisms: ChooseMechanisms,
    extensions: &'static [MakeExtension],
    optional: &'static [ExtensionSet],
    idea: Option<WrapIdea>,
}

/// Extensions that a user can switch on by their parameters.
#[derive(Debug)]
pub(crate) struct ExtensionSet {
    pub parameters: &'static [&'static Parameter],
    pub extensions: &'static [MakeExtension],
    /// The names of the metrics that they count.
    pub counters: &'static [&'static str],
    pub idle_settings: fn(&mut IdleSettings),
}

impl OnDemand {
    pub const fn new(mechanisms: ChooseMechanisms) -> Self {
        Self {
            mechanisms,
            extensions: &[],
            optional: &[],
            idea: None,
        }
    }

    /// Their hooks run in this order.
    pub const fn with(self, extensions: &'static [MakeExtension]) -> Self {
        Self { extensions, ..self }
    }

    /// These run after the others.
    pub const fn with_optional(self, optional: &'static [ExtensionSet]) -> Self {
        Self { optional, ..self }
    }

    /// A user's rule becomes the last extension.
    pub const fn with_idea(self, wrap: WrapIdea) -> Self {
        let idea = Some(wrap);
        Self { idea, ..self }
    }
}

impl Recipe for OnDemand {
    fn family(&self) -> Family {
        Family::OnDemand
    }

    fn port(&self) -> u16 {
        PORT
    }

    fn message_kind(&self, bytes: &[u8]) -> Option<MessageKind> {
        MessageKind::of(bytes)
    }

    fn parameters(&self) -> Vec<&'static Parameter> {
        let optional = self.optional.iter().flat_map(|set| set.parameters);
        optional.chain(parameters::ALL).copied().collect()
    }

    fn validate(&self, values: &Values) -> Result<(), ConfigError> {
        parameters::validate(values)
    }

    fn idle_settings(&self, values: &Values, mac_feedback: &[bool]) -> Vec<String> {
        let mut idle = IdleSettings::of_the_engine(values, mac_feedback);
        for set in self.optional {
            (set.idle_settings)(&mut idle);
        }
        idle.into_sentences()
    }

    fn build(&self, values: &Values, idea: Option<Idea>, seed: u64) -> Option<Box<dyn Engine>> {
        let idea = match idea {
            Some(Idea::OnDemand(rule)) => Some(self.idea?(rule)),
            Some(_) => return None,
            None => None,
        };
        let optional = self.optional.iter().flat_map(|set| set.extensions);
        let makers = self.extensions.iter().chain(optional).copied().collect();
        let hooks = Hooks::new(makers, idea);
        Some(Box::new(Aodv::new(self.mechanisms, hooks, values, seed)))
    }
}
