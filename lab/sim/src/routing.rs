//! The protocol of a run.

use crate::Error;
use crate::baselines::{BASELINES, Baseline};
use crate::bridge::RoutingPlan;

/// A protocol of this project or a baseline, and what to change in it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Routing {
    /// Such as `aomdv` or `ns3-olsr`.
    pub name: String,
    /// Names and values as text, such as `HelloInterval` or `hello_interval` and `500ms`.
    pub parameters: Vec<(String, String)>,
}

impl Routing {
    /// A protocol at its defaults.
    pub fn new(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            parameters: Vec::new(),
        }
    }

    /// The caller holds the ns-3 lock.
    pub(crate) fn plan(&self) -> Result<RoutingPlan, Error> {
        match Baseline::named(&self.name) {
            Some(baseline) => self.plan_baseline(baseline),
            None => Err(Error::UnknownProtocol {
                name: self.name.clone(),
                known: BASELINES
                    .iter()
                    .map(|b| b.name)
                    .collect::<Vec<_>>()
                    .join(", "),
            }),
        }
    }

    fn plan_baseline(&self, baseline: &Baseline) -> Result<RoutingPlan, Error> {
        let settings = self.parameters.iter();
        let settings = settings.map(|(name, text)| baseline.setting(name, text));
        Ok(RoutingPlan {
            family: baseline.family,
            name: baseline.ns3_type.unwrap_or(baseline.name).to_owned(),
            settings: settings.collect::<Result<_, _>>()?,
        })
    }
}
