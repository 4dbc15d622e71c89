//! What the registry holds, as lists.

use super::{EXAMPLES, PROTOCOLS, Protocol};
use crate::aodv;
use crate::config::Parameter;
use crate::extensions::OPTIONAL;

/// What the on-demand engine and the extensions count, apart from the optional ones.
const COUNTERS: [&str; 8] = [
    "extra_copies",
    "source_resends",
    "spares_taken",
    "declined_requests",
    "busy_holds",
    "later_request_copies",
    "steered_replies",
    "held_back",
];

pub(crate) fn counter_names() -> impl Iterator<Item = &'static str> {
    let optional = OPTIONAL.iter().flat_map(|set| set.counters);
    COUNTERS.iter().chain(optional).copied()
}

/// Every protocol.
pub fn protocols() -> &'static [Protocol] {
    PROTOCOLS
}

/// The protocols that serve the manual, for the tests.
#[doc(hidden)]
pub fn examples() -> &'static [Protocol] {
    EXAMPLES
}

/// The parameters of all protocols, each once.
pub fn parameters() -> Vec<&'static Parameter> {
    let mut all = aodv::parameters::ALL.to_vec();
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
    use crate::aodv::base;
    use crate::protocols::Config;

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
