//! Reads a study: a TOML file, flags, or both. Reading imports the study's Python ideas, and
//! opens no other file that it names.

mod document;
mod error;
pub(crate) mod idea;
mod inputs;
mod keys;
mod kind;
mod names;
mod notes;
mod overrides;
mod paper;
mod portable;
mod presentation;
pub(crate) mod protocols;
mod radio;
mod render;
mod scenario;
mod sweep;
mod terms;

pub use document::Entry;
pub(crate) use document::joined;
pub use error::Error;
pub(crate) use error::suggestion;
pub use keys::key_names;
pub(crate) use kind::Notation;
pub use kind::Shown;

use document::{Item, Value};
use error::{Origin, folded};
use manet_report::Presentation;
use manet_scenario::Scenario;
use manet_scenario::keys::{Owner, Sources};
use manet_scenario::model::Group;
use manet_scenario::paper::Paper;
use names::Names;
use overrides::Overridden;
use paper::{CLAIM_KEYS, FIGURE_KEYS, Table};
use protocols::{Contender, Parameters};
use scenario::Entries;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::path::Path;
use sweep::Sweep;

/// The newest format of study files.
const FORMAT: u32 = 1;
const DEFAULT_RUNS: u32 = 10;
pub(crate) const MAX_SIMULATIONS: u64 = 100_000;
const MAX_FILE_BYTES: u64 = 1 << 20;
/// Values written in a study, times its points. It bounds the memory that reading takes.
const MAX_EXPANDED_BYTES: usize = 16 << 20;
const MAX_TITLE_CHARS: usize = 200;
const QUICK_MARK: &str = " (quick)";

/// A study whose every value has been checked.
#[derive(Debug)]
pub struct Study {
    pub title: String,
    /// Per protocol and point.
    pub runs: u32,
    pub contenders: Vec<Contender>,
    pub sweep: Vec<SweptKey>,
    /// At least one.
    pub points: Vec<Point>,
    pub paper: Paper,
    pub presentation: Presentation,
    /// The entries behind it.
    presented: Vec<Entry>,
    names: Names,
    whole: Origin,
    /// The tables behind `paper`, and a warning for each that is not among them.
    declared: Vec<Table>,
    left_out: Vec<String>,
    quick: Vec<Entry>,
    fixed: Vec<Entry>,
    axes: Vec<Entry>,
    has_listed_points: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SweptKey {
    pub key: String,
    pub unit: String,
}

#[derive(Debug)]
pub struct Point {
    /// One per swept key.
    pub values: Vec<Shown>,
    pub scenario: Scenario,
    sources: Sources,
    /// One per contender.
    pub parameters: Vec<Parameters>,
    swept: Vec<Entry>,
}

impl Study {
    pub fn open(path: &Path, flags: Vec<Entry>) -> Result<Self, Error> {
        let text = manet_scenario::text::read_to_string(path, MAX_FILE_BYTES)?;
        Self::parse(&text, path, flags)
    }

    /// Reads `text` as the contents of the file `path`. The `flags` override it.
    pub fn parse(text: &str, path: &Path, flags: Vec<Entry>) -> Result<Self, Error> {
        let written = document::parse(text, path)?;
        check_format(&written)?;
        written.iter().try_for_each(check_section)?;
        let entries = document::flatten(written);
        refuse_repeated_keys(&entries)?;
        let title = path.file_stem().unwrap_or_default().to_string_lossy();
        let build = |flags| Self::build(entries.clone(), flags, Origin::File(path.into()), &title);
        let study = build(flags.clone())?;
        if flags.is_empty() && !study.quick.is_empty() {
            // Its faults would otherwise show only when it is used.
            build(vec![Entry::quick()])?;
        }
        Ok(study)
    }

    /// The study of `manet compare`.
    pub fn from_flags(flags: Vec<Entry>) -> Result<Self, Error> {
        let whole = Origin::Flag("manet compare".into());
        Self::build(Vec::new(), flags, whole, "Comparison")
    }

    fn build(
        written: Vec<Entry>,
        flags: Vec<Entry>,
        whole: Origin,
        default_title: &str,
    ) -> Result<Self, Error> {
        check_format(&flags)?;
        let names = Names::of(&written, &document::flatten(flags.clone()));
        let written_sweep = presentation::sweep_in(&written);
        let Overridden {
            mut entries,
            quick,
            is_quick,
            is_changed,
        } = overrides::apply(written, flags, &whole)?;
        let has_new_sweep = presentation::sweep_in(&entries) != written_sweep;
        let for_report: Vec<Entry> = entries
            .extract_if(.., |it| presentation::is_meant(it))
            .collect();
        let overridden: Vec<String> = quick
            .iter()
            .filter(|_| is_quick)
            .map(|it| it.key.clone())
            .collect();
        let mut take = |key: &str| {
            let index = entries.iter().position(|entry| entry.key == key)?;
            Some(entries.remove(index).item)
        };
        take("format");
        let (list, runs) = (take("protocols"), take("runs"));
        let mut text = |key: &str, default: &str| match take(key) {
            Some(item) => line_of_text(key, &item, MAX_TITLE_CHARS),
            None => Ok(default.to_owned()),
        };
        let title = text("title", default_title)?;
        let (name, setting) = (text("paper", &title)?, text("setting", &title)?);
        let marked = |text: String| match is_quick && !text.ends_with(QUICK_MARK) {
            true => text + QUICK_MARK,
            false => text,
        };
        let mut tables = Table::list("figures", &FIGURE_KEYS, take("figures"))?;
        tables.extend(Table::list("claims", &CLAIM_KEYS, take("claims"))?);
        let listed = take("sweep").filter(|item| !matches!(item.value, Value::Table(_)));
        let (mut axes, mut fixed): (Vec<_>, Vec<_>) = entries
            .into_iter()
            .partition(|e| e.key.starts_with("sweep."));
        for axis in &mut axes {
            axis.key.drain(.."sweep.".len());
        }
        let sweep = Sweep::expand(listed.as_ref(), &axes)?;
        fixed.retain(|entry| {
            let is_swept = |swept: &Entry| identity(&swept.key) == identity(&entry.key);
            // An override stays, to be refused below: dropping it would go unnoticed.
            let is_override = entry.item.origin.is_flag()
                || is_quick && quick.iter().any(|shorter| shorter.key == entry.key);
            is_override || !sweep.points[0].iter().any(is_swept)
        });
        refuse_repeated_keys(&[sweep.points[0].as_slice(), &fixed].concat())?;

        let mut study = Self {
            title: marked(title),
            runs: runs.as_ref().map_or(Ok(DEFAULT_RUNS), read_runs)?,
            contenders: list.as_ref().map_or(Ok(Vec::new()), protocols::read_list)?,
            sweep: Vec::new(),
            points: Vec::new(),
            paper: Paper {
                name,
                setting: marked(setting),
                is_quick,
                ..Paper::default()
            },
            presentation: Presentation::default(),
            presented: Vec::new(),
            names,
            whole,
            declared: Vec::new(),
            left_out: Vec::new(),
            quick: if is_quick { Vec::new() } else { quick },
            fixed,
            axes,
            has_listed_points: listed.is_some(),
        };
        study.check_size(&sweep, runs.as_ref())?;
        for swept in sweep.points {
            study.add_point(swept)?;
        }
        study.refuse_empty_classes()?;
        study.declare(tables, is_changed)?;
        study.present(for_report, |Entry { key, item }| {
            has_new_sweep && !item.origin.is_flag() && !overridden.contains(key)
        })?;
        Ok(study)
    }

    fn check_size(&self, sweep: &Sweep, runs: Option<&Item>) -> Result<(), Error> {
        let (points, protocols) = (sweep.points.len(), self.contenders.len());
        let total = u64::from(self.runs) * (points * protocols) as u64;
        if total > MAX_SIMULATIONS {
            return Err(runs.map_or(&self.whole, |item| &item.origin).error(format!(
                "{} runs of {protocols} protocols at {points} points are {total} simulations, \
                 but the limit is {MAX_SIMULATIONS}; lower runs, or split the study",
                self.runs
            )));
        }
        let bytes: usize = self.fixed.iter().map(|e| e.to_string().len()).sum();
        if bytes * points > MAX_EXPANDED_BYTES {
            return Err(self.whole.error(format!(
                "{bytes} bytes of values at each of {points} points exceed the limit of \
                 {MAX_EXPANDED_BYTES} in all; move long lists into a movement or traffic file"
            )));
        }
        Ok(())
    }

    fn entries<'a>(&'a self, swept: &'a [Entry]) -> Entries<'a> {
        Entries {
            entries: self.fixed.iter().chain(swept).collect(),
            names: &self.names,
            whole: &self.whole,
        }
    }

    fn add_point(&mut self, swept: Vec<Entry>) -> Result<(), Error> {
        let shown: Vec<_> = swept.iter().map(sweep::shown).collect::<Result<_, _>>()?;
        let entries = self.entries(&swept);
        // Before the next check, so that a misspelt or misplaced `protocols` is named as such.
        let (scenario, sources) = entries.scenario()?;
        if self.contenders.is_empty() {
            let message = "protocols is missing; begin with protocols = [\"aodv\", \"ns3-aodv\"]";
            return Err(self.whole.error(message));
        }
        for entry in &entries.entries {
            protocols::check_target(entry, &self.contenders)?;
        }
        let contenders = self.contenders.iter();
        let parameters = contenders.map(|contender| contender.parameters(&entries.entries));
        let parameters = parameters.collect::<Result<_, _>>()?;

        let (values, units): (Vec<Shown>, Vec<&str>) = shown.into_iter().unzip();
        if let Some(twin) = self.points.iter().find(|point| point.values == values) {
            let mut pairs = swept.iter().zip(&twin.swept);
            let differing = pairs.find(|(a, b)| a.item.origin != b.item.origin);
            let entry = differing.map(|pair| pair.0).or(swept.first());
            let origin = entry.map_or(&self.whole, |entry| &entry.item.origin);
            let point = document::joined(&swept);
            return Err(origin.error(format!("the sweep has the point {point} twice")));
        }
        if self.points.is_empty() {
            let swept_key = |(entry, unit): (&Entry, &str)| SweptKey {
                key: entry.key.clone(),
                unit: unit.to_owned(),
            };
            self.sweep = swept.iter().zip(units).map(swept_key).collect();
        }
        self.points.push(Point {
            values,
            scenario,
            sources,
            parameters,
            swept,
        });
        Ok(())
    }

    /// A sweep may leave a class out at some points, but not at all of them.
    fn refuse_empty_classes(&self) -> Result<(), Error> {
        let entries = self.entries(&self.points[0].swept);
        for (place, name) in self.names.classes.iter().enumerate() {
            let is_own = |entry: &&Entry| Owner::of(&entry.key).0 == Owner::Class(name);
            let own: Vec<&Entry> = entries.entries.iter().copied().filter(is_own).collect();
            let has_no_key = own.iter().all(|entry| Owner::of(&entry.key).1.is_empty());
            let has_no_flow = |point: &Point| {
                let ends = point.scenario.classes[place].traffic.kind.ends();
                ends.is_some_and(|ends| ends.count == Some(0) && ends.pairs.is_empty())
            };
            if has_no_key || self.points.iter().all(has_no_flow) {
                let count = own.iter().find(|entry| entry.key.ends_with(".count"));
                let origin = count
                    .or(own.first())
                    .map_or(&self.whole, |it| &it.item.origin);
                return Err(origin.error(format!(
                    "the class {name} is empty; give it from and to, or a count above 0"
                )));
            }
        }
        Ok(())
    }

    /// A line for each key that is set in vain, as a speed is for static nodes, and for each doubt
    /// about the radio.
    pub fn warnings(&self) -> Vec<String> {
        let at_points = self.points.iter();
        let effective: BTreeSet<&String> = at_points
            .flat_map(|it| scenario::effective_keys(&it.scenario, &it.sources))
            .collect();
        let entries = self.entries(&self.points[0].swept).entries;
        let mut warnings = [&self.left_out[..], &self.names.warnings].concat();
        for (index, entry @ Entry { key, item }) in entries.iter().copied().enumerate() {
            let origin = &item.origin;
            if manet_scenario::keys::find(key).is_some() && !effective.contains(key) {
                warnings.push(format!("{origin}: {key} has no effect in this scenario"));
            } else if self.has_idle_height(key) {
                warnings.push(format!(
                    "{origin}: the height in {key} has no effect in this scenario"
                ));
            }
            // An exception to a fixed value is meant; one to a flag or a sweep may be forgotten.
            if origin.is_flag() || index >= self.fixed.len() {
                let exempt = self
                    .contenders
                    .iter()
                    .filter(|c| c.overrides(entry, &entries));
                warnings.extend(exempt.map(|Contender { label, .. }| {
                    format!("{origin}: {key} does not reach {label}, which has its own value")
                }));
            }
        }
        warnings.extend(self.idle_parameters());
        warnings.extend(self.radio_warnings());
        warnings
    }

    /// Whether `key` gives an area a height that no group's model uses.
    fn has_idle_height(&self, key: &str) -> bool {
        let mut heights = self
            .points
            .iter()
            .flat_map(
                |Point {
                     scenario, sources, ..
                 }| {
                    let takes_it = move |group: &&Group| {
                        let source = sources.get(&scenario.group_key(group, "area"));
                        source.is_some_and(|source| source == key) && group.nodes.area.height > 0.0
                    };
                    scenario
                        .groups
                        .iter()
                        .filter(takes_it)
                        .map(|group| group.space()[2])
                },
            )
            .peekable();
        heights.peek().is_some() && heights.all(|height| height == 0.0)
    }

    /// The parameters that have no effect at any point of the study.
    fn idle_parameters(&self) -> impl Iterator<Item = String> {
        let contenders = self.contenders.iter().enumerate();
        contenders.flat_map(|(index, contender)| {
            let idle_at = |point: &Point| contender.idle(&point.parameters[index]);
            let mut notes = idle_at(&self.points[0]);
            for point in &self.points[1..] {
                let here = idle_at(point);
                notes.retain(|note| here.contains(note));
            }
            notes
                .into_iter()
                .map(|note| format!("{}: {note}", contender.label))
        })
    }

    /// The file that it was read from.
    pub fn file(&self) -> Option<&Path> {
        match &self.whole {
            Origin::File(path) => Some(path),
            _ => None,
        }
    }

    /// The study as a file that spells out its defaults.
    pub fn resolved(&self) -> String {
        render::resolved(self)
    }
}

/// The same text for keys that set the same thing: parameters have two spellings.
fn identity(key: &str) -> String {
    match key.rsplit_once('.') {
        Some((scope, name)) if key.starts_with("parameters.") => {
            format!("{scope}.{}", folded(name))
        }
        _ => key.to_owned(),
    }
}

fn refuse_repeated_keys(entries: &[Entry]) -> Result<(), Error> {
    let mut seen = BTreeSet::new();
    match entries.iter().find(|e| !seen.insert(identity(&e.key))) {
        Some(Entry { key, item }) => Err(item.origin.error(format!("{key} is set twice"))),
        None => Ok(()),
    }
}

/// Comes first, because a later format may have keys that this release would call misspelt.
fn check_format(entries: &[Entry]) -> Result<(), Error> {
    match entries.iter().find(|entry| entry.key == "format") {
        Some(Entry { item, .. }) if kind::count("format", item)? != FORMAT => Err(item.refuse(
            "format",
            format!("{FORMAT}; a later one needs a newer manet"),
        )),
        _ => Ok(()),
    }
}

fn check_section(Entry { key, item }: &Entry) -> Result<(), Error> {
    if !matches!(item.value, Value::Table(_)) || keys::SECTIONS.contains(&key.as_str()) {
        return Ok(());
    }
    let advice = match key.as_str() {
        "protocol" | "protocols" => "list protocols = [...] and use [parameters.LABEL]".to_owned(),
        "figure" | "figures" => "write [[figures]] above each".to_owned(),
        "claim" | "claims" => "write [[claims]] above each".to_owned(),
        _ => suggestion(key, &keys::SECTIONS),
    };
    let message = format!("unknown section [{key}]; {advice}");
    Err(item.origin.error(message))
}

fn read_runs(item: &Item) -> Result<u32, Error> {
    let runs = kind::count("runs", item).ok().filter(|&runs| runs > 0);
    runs.ok_or_else(|| {
        item.refuse(
            "runs",
            format!("a whole number from 1 to {MAX_SIMULATIONS}"),
        )
    })
}

fn line_of_text(key: &str, item: &Item, max_chars: usize) -> Result<String, Error> {
    let text = item.plain();
    let fits = (1..=max_chars).contains(&text.chars().count());
    if !matches!(item.value, Value::Text(_)) || !fits || text.contains(char::is_control) {
        let allowed = format!("one line of text of 1 to {max_chars} characters");
        return Err(item.refuse(key, allowed));
    }
    Ok(text)
}
