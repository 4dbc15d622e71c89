//! Expands a sweep into its points.

use super::document::{Entry, Item, Value, flatten};
use super::error::Error;
use super::keys::{self, STUDY_KEYS};
use super::kind::{Notation, Shown};
use super::protocols;
use manet_scenario::keys::{Dimension, Key, find, split_number};

const MAX_POINTS: usize = 1_000;

/// The swept entries of each point, with the same keys in the same order.
pub struct Sweep {
    pub points: Vec<Vec<Entry>>,
}

impl Sweep {
    /// `listed` is the `[[sweep]]` tables, whose keys move together; each of `axes` is one key of
    /// `[sweep]`. The points are all combinations, the last axis changing fastest.
    pub fn expand(listed: Option<&Item>, axes: &[Entry]) -> Result<Self, Error> {
        let mut points = listed.map_or(Ok(vec![Vec::new()]), listed_points)?;
        for Entry { key, item } in axes {
            let values = item.members();
            if values.is_empty() || !(item.origin.is_flag() || matches!(item.value, Value::List(_)))
            {
                return Err(item.refuse(&format!("the sweep of {key}"), "a list of values"));
            }
            check_size(points.len().saturating_mul(values.len()), item)?;
            let extend = |point: &Vec<Entry>, item: &Item| {
                let (key, item) = (key.clone(), item.clone());
                [point.as_slice(), &[Entry { key, item }]].concat()
            };
            let combined = |point| values.iter().map(move |value| extend(point, value));
            points = points.iter().flat_map(combined).collect();
        }
        super::refuse_repeated_keys(&points[0])?;
        Ok(Self { points })
    }
}

fn check_size(points: usize, item: &Item) -> Result<(), Error> {
    if (1..=MAX_POINTS).contains(&points) {
        return Ok(());
    }
    let message = format!("the sweep has {points} points, but must have 1 to {MAX_POINTS}");
    Err(item.origin.error(message))
}

fn listed_points(list: &Item) -> Result<Vec<Vec<Entry>>, Error> {
    check_size(list.members().len(), list)?;
    let mut points: Vec<Vec<Entry>> = Vec::new();
    for item in list.members() {
        let Value::Table(entries) = &item.value else {
            return Err(item.refuse("sweep", "a section: write [sweep], then \"KEY\" = [VALUES]"));
        };
        let mut point = flatten(entries.clone());
        if let Some(first) = points.first() {
            point.sort_by_key(|entry| first.iter().position(|other| other.key == entry.key));
            if !point
                .iter()
                .map(|e| &e.key)
                .eq(first.iter().map(|e| &e.key))
            {
                return Err(item
                    .origin
                    .error("each [[sweep]] needs the keys of the first"));
            }
        }
        points.push(point);
    }
    Ok(points)
}

/// A swept value as tables show it, and the unit of such numbers.
pub fn shown(entry: &Entry) -> Result<(Shown, &'static str), Error> {
    let Entry { key, item } = entry;
    if let Some(Key { kind, .. }) = find(key) {
        return Ok((kind.shown(&kind.read(key, item)?, item), kind.unit()));
    }
    let Some((_, parameter)) = protocols::target(entry) else {
        return Err(item.origin.error(match STUDY_KEYS.contains(&key.as_str()) {
            true => format!("{key} cannot be swept; set it above the first [section]"),
            false if !key.contains('.') => format!(
                "unknown key {key}; {}. A protocol's parameter is \"parameters.{key}\"",
                keys::advice(key)
            ),
            false => format!("unknown key {key}; {}", keys::advice(key)),
        }));
    };
    let text = item.plain();
    Ok(match (Dimension::Time.parse(&text), split_number(&text)) {
        (Some(seconds), _) => (Shown::Number(seconds), "s"),
        (_, Some((number, ""))) if protocols::is_time(parameter) => (Shown::Number(number), "s"),
        (_, Some((number, ""))) => (Shown::Number(number), ""),
        _ => (Shown::Text(text), ""),
    })
}
