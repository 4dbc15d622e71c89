//! Reads `[report]`: the study's own names for its axes and points, and its choice for `table.tex`.

use super::document::{Entry, Item};
use super::error::{Error, suggestion};
use super::paper::{Fault, MAX_NAME_CHARS, metric, some_members, swept_key};
use super::{MAX_TITLE_CHARS, Study, line_of_text};
use std::collections::BTreeSet;

const KEYS: [&str; 6] = [
    "about",
    "citation",
    "axes",
    "points",
    "table_metrics",
    "table_label",
];

pub fn is_meant(entry: &Entry) -> bool {
    entry.key.starts_with("report.")
}

/// The entries that make the sweep, to tell whether flags have changed it.
pub fn sweep_in(entries: &[Entry]) -> Vec<String> {
    let is_sweep = |entry: &&Entry| entry.key.split('.').next() == Some("sweep");
    entries
        .iter()
        .filter(is_sweep)
        .map(Entry::to_string)
        .collect()
}

impl Study {
    /// `is_outdated` tells an entry that was written for another sweep. Its names would mislead.
    pub(super) fn present(
        &mut self,
        entries: Vec<Entry>,
        is_outdated: impl Fn(&Entry) -> bool,
    ) -> Result<(), Error> {
        for entry in entries {
            let Entry { key, item } = &entry;
            let added = match key.starts_with("report.points") && is_outdated(&entry) {
                true => Err(Fault::Absent(item.origin.error("the sweep has changed"))),
                false => self.add_to_presentation(&entry),
            };
            match added {
                Ok(()) => self.presented.push(entry),
                Err(Fault::Absent(error)) if is_outdated(&entry) => {
                    self.left_out.push(format!("{error} ({key} is left out)"));
                }
                Err(Fault::Absent(error) | Fault::Invalid(error)) => return Err(error),
            }
        }
        Ok(())
    }

    fn add_to_presentation(&mut self, Entry { key, item }: &Entry) -> Result<(), Fault> {
        let own = &key["report.".len()..];
        let text = |most| line_of_text(key, item, most);
        match own.split_once('.').unwrap_or((own, "")) {
            ("about", "") => self.presentation.about = text(2 * MAX_TITLE_CHARS)?,
            ("citation", "") => self.presentation.citation = text(MAX_TITLE_CHARS)?,
            ("axes", "") => {
                let allowed = "a table such as { \"traffic.flows\" = \"Load\" }";
                return Err(item.refuse(key, allowed).into());
            }
            ("axes", swept) => {
                let swept = self.sweep[swept_key(self, swept, item, &[])?].key.clone();
                self.presentation.axes.insert(swept, text(MAX_NAME_CHARS)?);
            }
            ("points", "") if self.sweep.is_empty() => {
                return Err(item.refuse(key, "left out without a [sweep]").into());
            }
            ("points", "") => {
                self.presentation.points = names(key, item, self.points.len(), "point")?;
            }
            ("points", swept) => {
                let place = swept_key(self, swept, item, &[])?;
                let values = self
                    .points
                    .iter()
                    .map(|it| format!("{:?}", it.values[place]));
                let count = values.collect::<BTreeSet<_>>().len();
                let names = names(key, item, count, "value")?;
                self.presentation
                    .values
                    .insert(self.sweep[place].key.clone(), names);
            }
            ("table_metrics", "") => {
                let known = self.scalars();
                let metrics = some_members(key, item)?.iter();
                let metrics = metrics.map(|name| metric(name, &known).map(|found| found.0));
                self.presentation.table_metrics = metrics.collect::<Result<_, _>>()?;
            }
            ("table_label", "") => {
                let label = text(MAX_NAME_CHARS)?;
                if !label
                    .chars()
                    .all(|c| c.is_ascii_alphanumeric() || ":._-".contains(c))
                {
                    let allowed = "letters, digits and : . _ -, such as \"tab:speed\"";
                    return Err(item.refuse(key, allowed).into());
                }
                self.presentation.table_label = label;
            }
            _ => {
                let advice = suggestion(own, &KEYS);
                return Err(item
                    .origin
                    .error(format!("unknown key {key}; {advice}"))
                    .into());
            }
        }
        Ok(())
    }
}

fn names(key: &str, list: &Item, count: usize, what: &str) -> Result<Vec<String>, Error> {
    let names = list.members().iter();
    let names = names.map(|name| line_of_text(key, name, MAX_NAME_CHARS));
    let names = names.collect::<Result<Vec<_>, _>>()?;
    if names.len() != count || names.iter().collect::<BTreeSet<_>>().len() != count {
        let allowed = format!("{count} different names, one for each {what} of the sweep");
        return Err(list.refuse(key, allowed));
    }
    Ok(names)
}
