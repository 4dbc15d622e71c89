//! The registry: each protocol is one file that picks its mechanisms, and one line here.

mod config;
mod ideas;

pub use config::Config;

use crate::config::{ConfigError, Defaults, Parameter, Values};
use crate::hop_by_hop;
use crate::host::Needs;
use crate::idea::HopByHopRule;
use crate::mac;
use crate::on_demand::mechanisms::Mechanisms;
use crate::on_demand::{self, base};

macro_rules! registry {
    ($($file:ident,)*) => {
        $(mod $file;)*
        static PROTOCOLS: &[Protocol] = &[$($file::PROTOCOL),*];
    };
}

registry! {
    aodv,
    aomdv,
    md_aodv,
    dispersity_aomdv,
    am_aodv,
    aca,
    congestion_aodv,
    fr_aodv,
    isk,
    isk_modified,
    energy_aodv,
    rfc_aodv,
    classic_aomdv,
    gpsr,
    q_routing,
    lean_aodv,
    trust_aodv,
}

/// A named combination of mechanisms.
#[derive(Debug)]
pub struct Protocol {
    /// The name by which users choose it.
    pub name: &'static str,
    /// What it is, in one line.
    pub summary: &'static str,
    /// The parameters of its mechanisms.
    parameters: &'static [&'static [&'static Parameter]],
    /// Where its defaults differ from the declared ones.
    defaults: Defaults,
    /// Where they differ again when `Base` is `textbook`.
    on_textbook: Defaults,
    pub(crate) recipe: Recipe,
}

/// How a protocol finds its way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// It searches for a route when it needs one, as AODV does. Routes are free of loops.
    OnDemand,
    /// It sends beacons all the time, and chooses a neighbour for each packet.
    HopByHop,
}

type MakeRule = fn(&Values) -> Box<dyn HopByHopRule>;

#[derive(Debug)]
pub(crate) enum Recipe {
    OnDemand(fn(&Values) -> Mechanisms),
    HopByHop {
        needs: fn(&Values) -> Needs,
        /// `None` where the user brings it.
        rule: Option<MakeRule>,
    },
}

impl Protocol {
    /// The family that it belongs to.
    pub fn family(&self) -> Family {
        match self.recipe {
            Recipe::OnDemand(_) => Family::OnDemand,
            Recipe::HopByHop { .. } => Family::HopByHop,
        }
    }

    /// The UDP port of its routing messages.
    #[doc(hidden)]
    pub fn port(&self) -> u16 {
        crate::wire::PORT
    }

    /// The kind of the routing message in a UDP payload; `None` if it holds none.
    #[doc(hidden)]
    pub fn message_kind(&self, bytes: &[u8]) -> Option<crate::wire::MessageKind> {
        crate::wire::MessageKind::of(bytes)
    }

    /// Its own parameters, then those that all protocols of its family have.
    pub fn parameters(&self) -> Vec<&'static Parameter> {
        let shared = match self.family() {
            Family::OnDemand => on_demand::parameters::ALL,
            Family::HopByHop => hop_by_hop::parameters::ALL,
        };
        self.parameters
            .iter()
            .copied()
            .flatten()
            .chain(shared)
            .chain(mac::PARAMETERS)
            .copied()
            .collect()
    }

    fn apply_defaults(&self, values: &mut Values) {
        values.set_defaults(&[self.defaults]);
        if base::is_textbook(values) {
            values.set_defaults(&[self.defaults, base::TEXTBOOK_DEFAULTS, self.on_textbook]);
        }
    }

    fn validate(&self, values: &Values) -> Result<(), ConfigError> {
        match self.family() {
            Family::OnDemand => on_demand::parameters::validate(values),
            Family::HopByHop => Ok(()),
        }
    }

    fn idle_settings(&self, values: &Values, mac_feedback: &[bool]) -> Vec<String> {
        match self.family() {
            Family::OnDemand => on_demand::idle::idle_settings(values, mac_feedback),
            Family::HopByHop => hop_by_hop::parameters::idle_settings(values, mac_feedback),
        }
    }
}

/// Every protocol.
pub fn protocols() -> &'static [Protocol] {
    PROTOCOLS
}

/// The parameters of all protocols, each once.
pub fn parameters() -> Vec<&'static Parameter> {
    let mut all = on_demand::parameters::ALL.to_vec();
    for parameter in PROTOCOLS.iter().flat_map(Protocol::parameters) {
        if all.iter().all(|known| known.name != parameter.name) {
            all.push(parameter);
        }
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_default_names_a_parameter_and_is_in_its_range() {
        for protocol in protocols() {
            let mut config = Config::new(protocol.name).unwrap();
            for &(name, value) in protocol.defaults {
                config.set(name, &value.to_string()).unwrap();
                assert_eq!(config.value(name), Some(value), "{}", protocol.name);
            }
        }
    }

    #[test]
    fn every_textbook_default_suits_some_protocol() {
        let of_protocols = protocols().iter().flat_map(|protocol| protocol.on_textbook);
        for (name, value) in of_protocols.chain(base::TEXTBOOK_DEFAULTS) {
            let takes = |protocol| Config::of(protocol).set(name, &value.to_string()).is_ok();
            assert!(protocols().iter().any(takes), "{name}");
        }
    }

    #[test]
    fn no_two_declarations_share_a_name() {
        let all = parameters();
        for parameter in protocols().iter().flat_map(Protocol::parameters) {
            assert!(
                all.iter().any(|known| std::ptr::eq(*known, parameter)),
                "{}",
                parameter.name
            );
        }
    }
}
