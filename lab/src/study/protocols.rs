//! The protocols of a study and their parameters.

use super::document::{Entry, Item, Value, joined};
use super::error::{Error, Origin, folded, nearest, one_of, suggestion};
use super::idea::{Idea, find_name};
use super::kind::quantity;
use manet_core::{Config, ConfigError, Kind, Router};
use manet_scenario::keys::Dimension;
use std::collections::BTreeMap;

const MAX_PROTOCOLS: usize = 32;
const MAX_LABEL_CHARS: usize = 60;

/// Values by the parameter's ns-3 attribute name.
pub type Parameters = BTreeMap<String, String>;

/// One line of the figures: a protocol under a label.
#[derive(Clone, Debug)]
pub struct Contender {
    pub label: String,
    /// For an idea, the name of its file.
    pub name: String,
    pub idea: Option<Idea>,
    /// The parameters that were written beside its name.
    pub(super) own: Vec<Entry>,
    origin: Origin,
}

/// The name of each protocol and baseline, and what it is.
pub(crate) fn summaries() -> Vec<(&'static str, &'static str)> {
    let ours = manet_core::protocols().iter().map(|p| (p.name, p.summary));
    let baselines = manet_sim::BASELINES.iter().map(|b| (b.name, b.summary));
    ours.chain(baselines).collect()
}

pub(crate) fn names() -> Vec<&'static str> {
    summaries().into_iter().map(|(name, _)| name).collect()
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

fn known_name(typed: &Item) -> Result<&'static str, Error> {
    let (text, names) = (typed.plain(), names());
    let found = names.iter().find(|name| folded(name) == folded(&text));
    found.copied().ok_or_else(|| {
        let file =
            Some(format!("{text}.py")).filter(|file| typed.origin.folder().join(file).is_file());
        let hint = file
            .or_else(|| nearest(&text, &names))
            .map(|name| format!(" (did you mean {name}?)"));
        let (hint, all) = (hint.unwrap_or_default(), one_of(&names));
        typed.origin.error(format!(
            "unknown protocol {typed}{hint}; {all}, or an idea in FILE.py"
        ))
    })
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
        let idea = Idea::is_meant(&typed.plain())
            .then(|| Idea::open(&typed))
            .transpose()?;
        let name = match &idea {
            Some(idea) => idea.file_name(),
            None => known_name(&typed)?.to_owned(),
        };
        let label = match take("label") {
            Some(label) => super::line_of_text("label", &label, MAX_LABEL_CHARS)?,
            None => name.clone(),
        };
        let origin = item.origin.clone();
        Ok(Self {
            label,
            name,
            idea,
            own,
            origin,
        })
    }

    /// At its defaults; `None` for a baseline.
    pub fn config(&self) -> Option<Config> {
        let of_idea = self.idea.as_ref().map(|idea| idea.description.config());
        of_idea.or_else(|| Config::new(&self.name).ok())
    }

    /// An idea's label may be written without its `.py`.
    fn is_labelled(&self, label: &str) -> bool {
        self.label == label || self.label.strip_suffix(".py") == Some(label)
    }

    fn parameter_names(&self) -> Vec<String> {
        match self.config() {
            Some(config) => {
                let own = self.idea.iter().flat_map(Idea::own_parameters).cloned();
                let parameters = config.protocol().parameters().into_iter();
                own.chain(parameters.map(|p| p.name.to_owned())).collect()
            }
            None => {
                let parameters = manet_sim::baseline_parameters(&self.name).into_iter();
                parameters.map(|p| p.name.to_string()).collect()
            }
        }
    }

    fn is_ours(&self) -> bool {
        self.config().is_some()
    }

    /// What the study sets for this contender: under `[parameters]`, then beside its name, then
    /// under `[parameters.LABEL]`, the later winning.
    pub(super) fn parameters(&self, entries: &[&Entry]) -> Result<Parameters, Error> {
        let addressed = |is_own: bool| -> Vec<(&str, &Item)> {
            let targets = entries.iter().filter_map(|e| Some((target(e)?, &e.item)));
            let matching = targets.filter(|((label, _), _)| {
                label.map_or(!is_own, |label| is_own && self.is_labelled(label))
            });
            matching.map(|((_, name), item)| (name, item)).collect()
        };
        let names = self.parameter_names();
        let find = |typed: &str| find_name(typed, &names);
        let defaults = self.idea.as_ref().map_or(Vec::new(), Idea::defaults);
        let mut given: Vec<_> = defaults.iter().map(|(name, item)| (*name, item)).collect();
        given.extend(addressed(false));
        given.retain(|(typed, _)| self.is_ours() && find(typed).is_some());
        given.extend(self.own.iter().map(|e| (e.key.as_str(), &e.item)));
        given.extend(addressed(true));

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
        let checked = self.config().map(|config| configured(config, &parameters));
        checked.transpose().map_err(|error| last.error(error))?;
        Ok(parameters)
    }

    /// Whether it may use the signals of frames under the parameters that are `set`.
    pub(super) fn reads_signals(&self, set: &Parameters) -> bool {
        let router = |config| Router::new(&configured(config, set).ok()?, 0).ok();
        self.idea.is_some()
            || self
                .config()
                .and_then(router)
                .is_some_and(|it| it.needs().frames)
    }

    /// A sentence for each parameter that is `set` to no effect on the tool's radio.
    pub fn idle(&self, set: &Parameters) -> Vec<String> {
        let config = self
            .config()
            .and_then(|config| configured(config, set).ok());
        config.map_or(Vec::new(), |config| config.idle_settings(&[true]))
    }

    /// Whether `general` is an entry for all protocols, and this one has a value of its own.
    pub(super) fn overrides(&self, general: &Entry, entries: &[&Entry]) -> bool {
        let Some((None, name)) = target(general) else {
            return false;
        };
        let targets = entries.iter().filter_map(|entry| target(entry));
        let labelled =
            targets.filter(|(label, _)| label.is_some_and(|label| self.is_labelled(label)));
        let own = self.own.iter().map(|entry| entry.key.as_str());
        let mut specific = own.chain(labelled.map(|(_, name)| name));
        self.is_ours() && specific.any(|typed| folded(typed) == folded(name))
    }

    /// The value as text, in one spelling for all that mean the same.
    fn checked_value(&self, name: &str, item: &Item) -> Result<String, Error> {
        let mut text = item.plain();
        if let Some(idea) = self
            .idea
            .as_ref()
            .filter(|idea| idea.own_parameters().any(|own| own == name))
        {
            return idea.checked_value(name, item);
        }
        let Some(mut config) = self.config() else {
            if let Some(seconds) = Dimension::Time.parse(&text) {
                text = format!("{seconds}s");
            }
            let alone = Parameters::from([(name.to_owned(), text.clone())]);
            manet_sim::check(&routing(&self.name, &alone)).map_err(|e| item.origin.error(e))?;
            return Ok(text);
        };
        if is_time(name) {
            text = format!("{}s", quantity(Dimension::Time, &snake_case(name), item)?);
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
        Some((Some(label), _)) if !contenders.iter().any(|c| c.is_labelled(label)) => {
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

/// The rest of `set` are an idea's own.
fn configured(mut config: Config, set: &Parameters) -> Result<Config, ConfigError> {
    for (name, text) in set {
        if config.has(name) {
            config.set(name, text)?;
        }
    }
    config.validate()?;
    Ok(config)
}

/// Every parameter of the protocol `name`, with defaults and derived values where none is `set`.
pub fn resolved(name: &str, set: &Parameters) -> anyhow::Result<Parameters> {
    let Ok(config) = Config::new(name) else {
        let all = manet_sim::baseline_parameters(name).into_iter();
        let defaults = all.map(|p| (p.name.to_string(), p.default.to_string()));
        return Ok(defaults.chain(set.clone()).collect());
    };
    let config = configured(config, set)?;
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
