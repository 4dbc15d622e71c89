//! What the file of a protocol declares.

use crate::aodv::base;
use crate::config::{Defaults, Parameter, Values};
use crate::family::{Family, Recipe};
use crate::mac;
use crate::wire::MessageKind;

/// A named combination of mechanisms.
#[derive(Debug)]
pub struct Protocol {
    /// The name by which users choose it.
    pub name: &'static str,
    /// What it is, in one line.
    pub summary: &'static str,
    /// The parameters of its mechanisms and extensions.
    pub(super) parameters: &'static [&'static [&'static Parameter]],
    /// Where its defaults differ from the declared ones.
    pub(super) defaults: Defaults,
    /// Where they differ again when `Base` is `textbook`.
    pub(super) on_textbook: Defaults,
    pub(crate) recipe: &'static dyn Recipe,
}

impl Protocol {
    /// The family that it belongs to.
    pub fn family(&self) -> Family {
        self.recipe.family()
    }

    /// The UDP port of its routing messages.
    pub fn port(&self) -> u16 {
        self.recipe.port()
    }

    /// The kind of the routing message in a UDP payload; `None` if AODV has no such kind.
    #[doc(hidden)]
    pub fn message_kind(&self, bytes: &[u8]) -> Option<MessageKind> {
        self.recipe.message_kind(bytes)
    }

    /// Its own parameters, then those that all protocols of its family have.
    pub fn parameters(&self) -> Vec<&'static Parameter> {
        let own = self.parameters.iter().copied().flatten().copied();
        let shared = self.recipe.parameters().into_iter();
        own.chain(shared)
            .chain(mac::PARAMETERS.iter().copied())
            .collect()
    }

    pub(super) fn apply_defaults(&self, values: &mut Values) {
        base::apply_defaults(values, self.defaults, self.on_textbook);
    }
}
