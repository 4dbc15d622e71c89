//! The protocol of a run.

use manet_core::Config;

use crate::Error;
use crate::baselines::{BASELINES, Baseline};
use crate::bridge::{Family, RoutingPlan, Setting};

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
            None => self.plan_manet(),
        }
    }

    fn plan_manet(&self) -> Result<RoutingPlan, Error> {
        let mut config = Config::new(&self.name).map_err(|_| {
            let ours = manet_core::protocols().iter().map(|protocol| protocol.name);
            let known: Vec<_> = ours.chain(BASELINES.iter().map(|b| b.name)).collect();
            Error::UnknownProtocol {
                name: self.name.clone(),
                known: known.join(", "),
            }
        })?;
        let declared = config.protocol().parameters();
        let mut settings = Vec::new();
        for (name, text) in &self.parameters {
            config.set(name, text)?;
            // The attributes go by the parameters' names, not their keys.
            let keyed = declared.iter().find(|parameter| parameter.key() == *name);
            settings.push(Setting {
                name: keyed.map_or(name.as_str(), |keyed| keyed.name).to_owned(),
                value: text.clone(),
            });
        }
        config.validate()?;
        Ok(RoutingPlan {
            family: Family::Manet,
            name: self.name.clone(),
            settings,
        })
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
