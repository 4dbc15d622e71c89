//! The protocols of a study and their parameters.

use super::document::{Entry, Item, Value, joined};
use super::error::{Error, Origin, folded, nearest, one_of, suggestion};
use super::units::Dimension;
use manet_core::{Config, Kind};
use std::collections::BTreeMap;

const MAX_PROTOCOLS: usize = 32;
const MAX_LABEL_CHARS: usize = 60;

/// Values by the parameter's ns-3 attribute name.
pub type Parameters = BTreeMap<String, String>;

/// One line of the figures: a protocol under a label.
#[derive(Clone, Debug)]
pub struct Contender {
    pub label: String,
    pub name: &'static str,
    /// The parameters that were written beside its name.
    pub(super) own: Vec<Entry>,
    origin: Origin,
}

pub(crate) fn names() -> Vec<&'static str> {
    let ours = manet_core::protocols().iter().map(|protocol| protocol.name);
    let baselines = manet_sim::BASELINES.iter().map(|baseline| baseline.name);
    ours.chain(baselines).collect()
}

pub fn read_list(list: &Item) -> Result<Vec<Contender>, Error> {
    if !(1..=MAX_PROTOCOLS).contains(&list.members().len()) {
        let allowed = format!("a list of 1 to {MAX_PROTOCOLS} protocols");
        return Err(list.refuse("protocols", allowed));
    }
    let mut contenders: Vec<Contender> = Vec::new();
    for item in list.members() {
        let new = Contender::read(item)?;
        if contenders.iter().any(|other| other.label == new.label) {
            let Contender { label, name, .. } = new;
            return Err(item.origin.error(format!(
                "{label} is listed twice; give each its own label, as in \
                 {{ name = \"{name}\", label = \"{name}-2\" }}"
            )));
        }
        contenders.push(new);
    }
    Ok(contenders)
}

impl Contender {
    fn read(item: &Item) -> Result<Self, Error> {
        let mut own = match &item.value {
            Value::Table(entries) => entries.clone(),
            _ => vec![Entry {
                key: "name".to_owned(),
                item: item.clone(),
            }],
        };
        let mut take = |key: &str| {
            let index = own.iter().position(|entry| entry.key == key)?;
            Some(own.remove(index).item)
        };
        let unnamed = || item.refuse("a protocol", "a name, or a table with name = \"...\"");
        let typed = take("name").ok_or_else(unnamed)?;
        let (text, names) = (typed.plain(), names());
        let Some(&name) = names.iter().find(|name| folded(name) == folded(&text)) else {
            let hint = nearest(&text, &names).map(|name| format!(" (did you mean {name}?)"));
            let (hint, all) = (hint.unwrap_or_default(), one_of(&names));
            let message = format!("unknown protocol {typed}{hint}; {all}");
            return Err(typed.origin.error(message));
        };
        let label = match take("label") {
            Some(label) => super::line_of_text("label", &label, MAX_LABEL_CHARS)?,
            None => name.to_owned(),
        };
        let origin = item.origin.clone();
        Ok(Self {
            label,
            name,
            own,
            origin,
        })
    }

    fn parameter_names(&self) -> Vec<String> {
        match Config::new(self.name) {
            Ok(config) => {
                let parameters = config.protocol().parameters().into_iter();
                parameters.map(|p| p.name.to_owned()).collect()
            }
            Err(_) => {
                let parameters = manet_sim::baseline_parameters(self.name).into_iter();
                parameters.map(|p| p.name.to_string()).collect()
            }
        }
    }

    fn is_ours(&self) -> bool {
        Config::new(self.name).is_ok()
    }

    /// What the study sets for this contender: under `[parameters]`, then beside its name, then
    /// under `[parameters.LABEL]`, the later winning.
    pub(super) fn parameters(&self, entries: &[&Entry]) -> Result<Parameters, Error> {
        let addressed = |wanted: Option<&str>| -> Vec<(&str, &Item)> {
            let targets = entries.iter().filter_map(|e| Some((target(e)?, &e.item)));
            let matching = targets.filter(|((label, _), _)| *label == wanted);
            matching.map(|((_, name), item)| (name, item)).collect()
        };
        let names = self.parameter_names();
        let find = |typed: &str| names.iter().find(|name| folded(name) == folded(typed));
        let mut given = addressed(None);
        given.retain(|(typed, _)| self.is_ours() && find(typed).is_some());
        given.extend(self.own.iter().map(|e| (e.key.as_str(), &e.item)));
        given.extend(addressed(Some(&self.label)));

        let mut parameters = Parameters::new();
        for &(typed, item) in &given {
            let Some(name) = find(typed) else {
                let mut keys: Vec<String> = names.iter().map(|name| snake_case(name)).collect();
                keys.extend(nearest(typed, &["label"]));
                let advice = suggestion(typed, &keys);
                let message = format!("{} has no parameter {typed}; {advice}", self.name);
                return Err(item.origin.error(message));
            };
            parameters.insert(name.clone(), self.checked_value(name, item)?);
        }
        let last = given.last().map_or(&self.origin, |(_, item)| &item.origin);
        resolved(self.name, &parameters).map_err(|error| last.error(error))?;
        Ok(parameters)
    }

    /// Whether `general` is an entry for all protocols, and this one has a value of its own.
    pub(super) fn overrides(&self, general: &Entry, entries: &[&Entry]) -> bool {
        let Some((None, name)) = target(general) else {
            return false;
        };
        let targets = entries.iter().filter_map(|entry| target(entry));
        let labelled = targets.filter(|(label, _)| *label == Some(&self.label));
        let own = self.own.iter().map(|entry| entry.key.as_str());
        let mut specific = own.chain(labelled.map(|(_, name)| name));
        self.is_ours() && specific.any(|typed| folded(typed) == folded(name))
    }

    /// The value as text, in one spelling for all that mean the same.
    fn checked_value(&self, name: &str, item: &Item) -> Result<String, Error> {
        let mut text = item.plain();
        let Ok(mut config) = Config::new(self.name) else {
            if let Some(seconds) = Dimension::Time.parse(&text) {
                text = format!("{seconds}s");
            }
            let alone = Parameters::from([(name.to_owned(), text.clone())]);
            manet_sim::check(&routing(self.name, &alone)).map_err(|e| item.origin.error(e))?;
            return Ok(text);
        };
        if is_time(name) {
            text = format!("{}s", Dimension::Time.read(&snake_case(name), item)?);
        }
        config.set(name, &text).map_err(|e| item.origin.error(e))?;
        Ok(config.value(name).map_or(text, |value| value.to_string()))
    }
}

/// Whether our protocols' parameter `name` is a span of time.
pub(super) fn is_time(name: &str) -> bool {
    let mut parameters = manet_core::parameters().into_iter();
    parameters.any(|p| folded(p.name) == folded(name) && matches!(p.kind, Kind::Span { .. }))
}

/// The label, if any, and the parameter that an entry under `parameters` names.
pub(super) fn target(entry: &Entry) -> Option<(Option<&str>, &str)> {
    let rest = entry.key.strip_prefix("parameters.")?;
    if matches!(&entry.item.value, Value::Table(inner) if inner.is_empty()) {
        return None;
    }
    Some(match rest.rsplit_once('.') {
        Some((label, name)) => (Some(label), name),
        None => (None, rest),
    })
}

/// Refuses an entry under `parameters` that reaches no contender.
pub(super) fn check_target(entry: &Entry, contenders: &[Contender]) -> Result<(), Error> {
    let labels: Vec<&str> = contenders.iter().map(|c| c.label.as_str()).collect();
    let message = match target(entry) {
        Some((Some(label), _)) if !labels.contains(&label) => {
            let advice = suggestion(label, &labels);
            format!("the study has no protocol labelled {label}; {advice}")
        }
        Some((None, typed)) => {
            let ours = contenders.iter().filter(|contender| contender.is_ours());
            let names = ours.flat_map(Contender::parameter_names);
            let keys: Vec<String> = names.map(|name| snake_case(&name)).collect();
            if keys.iter().any(|key| folded(key) == folded(typed)) {
                return Ok(());
            }
            let has_it = |contender: &&Contender| {
                let names = contender.parameter_names();
                names.iter().any(|name| folded(name) == folded(typed))
            };
            if let Some(Contender { label, .. }) = contenders.iter().find(has_it) {
                let message =
                    format!("[parameters] reaches no baseline; set parameters.{label}.{typed}");
                return Err(entry.item.origin.error(message));
            }
            let mut all = manet_core::parameters().into_iter();
            let advice = match nearest(typed, &keys) {
                _ if all.any(|p| folded(p.name) == folded(typed)) => {
                    "only other protocols have it".into()
                }
                Some(key) => format!("did you mean {key}?"),
                None => "see `manet protocols`".into(),
            };
            format!(
                "no parameter {typed} to set in {}; {advice}",
                joined(labels)
            )
        }
        _ => return Ok(()),
    };
    Err(entry.item.origin.error(message))
}

pub fn routing(name: &str, parameters: &Parameters) -> manet_sim::Routing {
    manet_sim::Routing {
        name: name.to_owned(),
        parameters: parameters.clone().into_iter().collect(),
    }
}

/// A sentence for each parameter that is `set` to no effect on the tool's radio.
pub fn idle(name: &str, set: &Parameters) -> Vec<String> {
    let configured = Config::new(name).and_then(|mut config| {
        set.iter()
            .try_for_each(|(name, text)| config.set(name, text))?;
        Ok(config)
    });
    configured.map_or(Vec::new(), |config| config.idle_settings(&[true]))
}

/// Every parameter of the protocol `name`, with defaults and derived values where none is `set`.
pub fn resolved(name: &str, set: &Parameters) -> anyhow::Result<Parameters> {
    let Ok(mut config) = Config::new(name) else {
        let all = manet_sim::baseline_parameters(name).into_iter();
        let defaults = all.map(|p| (p.name.to_string(), p.default.to_string()));
        return Ok(defaults.chain(set.clone()).collect());
    };
    for (name, text) in set {
        config.set(name, text)?;
    }
    config.validate()?;
    let all = config.protocol().parameters().into_iter();
    let values = all.filter_map(|p| Some((p.name.to_owned(), config.value(p.name)?.to_string())));
    Ok(values.collect())
}

/// The study key of an ns-3 attribute name.
pub fn snake_case(name: &str) -> String {
    let mut key = String::new();
    let mut after_lower = false;
    for c in name.chars() {
        if c.is_uppercase() && after_lower {
            key.push('_');
        }
        after_lower = !c.is_uppercase();
        key.extend(c.to_lowercase());
    }
    key
}
