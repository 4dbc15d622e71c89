//! Writes a study as one file that needs no flags, with its inputs in other places.
//!
//! Unlike `render`, it adds no default and leaves out no key, so the file gives the very same runs.

use super::document::{Entry, Item, Value, flatten, joined, quoted};
use super::error::Error;
use super::kind::Notation;
use super::protocols::{self, Contender};
use super::{Study, render};
use manet_scenario::keys::{Kind, Owner, find, split_number};
use std::path::Path;

/// Gives the new text for a path, from its old text and the file that this led to.
pub type Relocate<'a> = &'a mut dyn FnMut(&str, &Path) -> String;

impl Study {
    pub fn portable(&self, relocate: Relocate) -> Result<String, Error> {
        let mut writer = Writer(relocate);
        let contenders = self.contenders.iter();
        let contenders = contenders.map(|it| writer.contender(it, self.whole.folder()));
        let mut lines = render::head(self, contenders.collect());
        for (heading, entries) in self.sections(&mut writer)? {
            lines.extend((!heading.is_empty()).then(|| format!("\n[{heading}]")));
            lines.extend(entries);
        }
        if self.has_listed_points {
            for point in &self.points {
                let entries = point.swept.iter().map(|it| writer.entry(it));
                render::add_section("[[sweep]]", entries, &mut lines);
            }
        } else {
            let axes = self.axes.iter().map(|it| writer.axis(it));
            render::add_section("[sweep]", axes, &mut lines);
        }
        render::add_presentation(self, &mut lines);
        // Those that name a file would need its copy.
        let quick = self
            .quick
            .iter()
            .filter(|it| !is_path(it.key.trim_start_matches("sweep.")));
        render::add_section("[quick]", quick, &mut lines);
        for table in &self.declared {
            let entries = table.entries.iter().map(|it| writer.declaration(it));
            render::add_section(&format!("[[{}]]", table.heading), entries, &mut lines);
        }
        Ok(lines.join("\n") + "\n")
    }

    /// The heading and the lines of each section of fixed keys. Groups and classes keep their order.
    fn sections(&self, writer: &mut Writer) -> Result<Vec<(String, Vec<String>)>, Error> {
        let groups = self.names.groups.iter().map(|it| format!("groups.{it}"));
        let classes = self.names.classes.iter().map(|it| format!("flows.{it}"));
        let headings = [String::new()].into_iter().chain(groups).chain(classes);
        let mut sections: Vec<_> = headings.map(|it| (it, Vec::new())).collect();
        let chosen = self.entries(&self.points[0].swept).chosen_values()?;
        for entry @ Entry { key, item } in &self.fixed {
            let is_table = matches!(&item.value, Value::Table(inner) if inner.is_empty());
            let (heading, own) = match Owner::of(key) {
                (Owner::Scenario, _) if is_table && !key.contains('.') => (key.as_str(), ""),
                (Owner::Scenario, _) => key.split_once('.').unwrap_or(("", key)),
                (_, own) => (key[..key.len() - own.len()].trim_end_matches('.'), own),
            };
            let value = match (find(key), chosen.keys.get(key)) {
                // A flag has chosen another model.
                (Some(_), None) => continue,
                (Some(known), Some(value)) if *value != known.kind.read(key, item)? => {
                    known.kind.write(value)
                }
                _ => writer.value(entry),
            };
            let place = sections.iter().position(|it| it.0 == heading);
            let place = place.unwrap_or_else(|| {
                sections.push((heading.to_owned(), Vec::new()));
                sections.len() - 1
            });
            let is_filled = || {
                self.fixed
                    .iter()
                    .any(|it| it.key.starts_with(&format!("{key}.")))
            };
            if !(own.is_empty() || is_table && is_filled()) {
                sections[place]
                    .1
                    .push(format!("{} = {value}", key_text(own)));
            }
        }
        Ok(sections)
    }
}

fn is_path(key: &str) -> bool {
    find(key).is_some_and(|known| matches!(known.kind.when_set(), Kind::Path | Kind::Paths))
}

fn key_text(key: &str) -> String {
    match key
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c))
    {
        true => key.to_owned(),
        false => quoted(key),
    }
}

struct Writer<'a>(Relocate<'a>);

impl Writer<'_> {
    fn entry(&mut self, entry: &Entry) -> String {
        format!("{} = {}", key_text(&entry.key), self.value(entry))
    }

    fn value(&mut self, entry @ Entry { key, item }: &Entry) -> String {
        match find(key) {
            Some(_) if is_path(key) => self.paths(item),
            Some(known) if item.origin.is_flag() => {
                let value = known.kind.read(key, item);
                value.map_or(item.to_string(), |value| known.kind.write(&value))
            }
            _ => parameter(protocols::target(entry).map_or("", |it| it.1), item),
        }
    }

    fn paths(&mut self, item: &Item) -> String {
        match &item.value {
            Value::Text(typed) => quoted(&(self.0)(typed, &item.origin.folder().join(typed))),
            Value::List(items) => format!("[{}]", joined(items.iter().map(|it| self.paths(it)))),
            _ => item.to_string(),
        }
    }

    fn axis(&mut self, Entry { key, item }: &Entry) -> String {
        let values = item.members().iter().cloned().map(|item| {
            let key = key.clone();
            self.value(&Entry { key, item })
        });
        format!("{} = [{}]", key_text(key), joined(values))
    }

    /// A key of a figure or a claim, which may name points by their files.
    fn declaration(&mut self, entry: &Entry) -> String {
        match &entry.item.value {
            Value::Table(inner) if ["at", "more_than_at"].contains(&&*entry.key) => {
                let keys = flatten(inner.clone());
                format!(
                    "{} = {{ {} }}",
                    entry.key,
                    joined(keys.iter().map(|it| self.axis(it)))
                )
            }
            _ => entry.to_string(),
        }
    }

    fn contender(&mut self, contender: &Contender, folder: &Path) -> String {
        let name = contender
            .idea
            .as_ref()
            .map_or(contender.name.clone(), |idea| {
                let typed = idea.path.strip_prefix(folder).unwrap_or(&idea.path);
                (self.0)(&typed.to_string_lossy(), &idea.path)
            });
        let own = contender.own.iter();
        let own = own.map(|it| format!("{} = {}", key_text(&it.key), parameter(&it.key, &it.item)));
        render::contender(&name, &contender.label, own)
    }
}

/// A flag may leave out the unit of a time, which a file must have.
fn parameter(name: &str, item: &Item) -> String {
    match split_number(&item.plain()) {
        Some((seconds, "")) if item.origin.is_flag() && protocols::is_time(name) => {
            quoted(&format!("{seconds}s"))
        }
        _ => item.to_string(),
    }
}
