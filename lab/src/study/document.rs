//! Turns TOML and flags into keys and values that remember where they were written.

use super::error::{Error, Origin};
use std::fmt;
use std::path::Path;
use std::sync::Arc;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

#[derive(Clone, Debug)]
pub enum Value {
    Flag(bool),
    Number(f64),
    Text(String),
    List(Vec<Item>),
    Table(Vec<Entry>),
}

#[derive(Clone, Debug)]
pub struct Item {
    pub value: Value,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub key: String,
    pub item: Item,
}

impl Item {
    /// The members of a list. Any other value is a list of one.
    pub fn members(&self) -> &[Item] {
        match &self.value {
            Value::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// The value as a person would type it after a flag.
    pub fn plain(&self) -> String {
        match &self.value {
            Value::Text(text) => text.trim().to_owned(),
            _ => self.to_string(),
        }
    }

    /// Says that this value of `key` is not what is `allowed`.
    pub fn refuse(&self, key: &str, allowed: impl fmt::Display) -> Error {
        let whole = self.to_string();
        let mut shown: String = whole.chars().take(60).collect();
        if shown.len() < whole.len() {
            shown += "...";
        }
        let message = format!("{key} is {shown}, but must be {allowed}");
        self.origin.error(message)
    }
}

/// Writes the value as TOML.
impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.value {
            Value::Flag(flag) => write!(f, "{flag}"),
            Value::Number(number) => write!(f, "{number}"),
            Value::Text(text) => f.write_str(&quoted(text)),
            Value::List(items) => write!(f, "[{}]", joined(items)),
            Value::Table(entries) => write!(f, "{{ {} }}", joined(entries)),
        }
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_bare = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
        if !self.key.is_empty() && self.key.chars().all(is_bare) {
            write!(f, "{} = {}", self.key, self.item)
        } else {
            write!(f, "{} = {}", quoted(&self.key), self.item)
        }
    }
}

/// `text` as a TOML string, whose escapes include JSON's.
pub fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

pub fn joined(parts: impl IntoIterator<Item = impl ToString>) -> String {
    let parts: Vec<String> = parts.into_iter().map(|part| part.to_string()).collect();
    parts.join(", ")
}

/// The top-level entries of a study file, in the order in which they were written.
pub fn parse(text: &str, path: &Path) -> Result<Vec<Entry>, Error> {
    let path: Arc<Path> = path.into();
    let line_ends: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
    let line_of = |offset: usize| line_ends.partition_point(|&end| end < offset);
    let locate = |offset: usize| Origin::Line(path.clone(), line_of(offset) + 1);
    match DeTable::parse(text) {
        Ok(table) => Ok(entries(table.get_ref(), &locate)),
        Err(error) => {
            let offset = error.span().map_or(0, |span| span.start);
            let line = text.lines().nth(line_of(offset)).unwrap_or_default();
            let message = format!("{}{}", error.message(), syntax_hint(line));
            Err(locate(offset).error(message))
        }
    }
}

fn syntax_hint(line: &str) -> &'static str {
    let code = line.split('#').next().unwrap_or_default();
    let value = code.split_once('=').map(|(_, value)| value);
    let is_odd_space = |c: char| !c.is_ascii() && (c.is_whitespace() || c == '\u{200b}');
    if code.contains(['“', '”', '„', '‘', '’']) {
        "; replace the typographic quotes by straight ones (\")"
    } else if code.contains(is_odd_space) {
        "; replace the no-break or invisible space on this line by a plain one"
    } else if code.starts_with("```") {
        "; remove the Markdown fences"
    } else if code.contains('\\') {
        "; write paths with forward slashes"
    } else if value.is_none() && code.contains(':') {
        "; write key = value"
    } else if value.is_some_and(|v| !v.contains(['"', '\'']) && v.contains(char::is_alphabetic)) {
        "; names and quantities need quotes, as in duration = \"200s\""
    } else if value.is_some_and(|v| v.contains(',') && !v.contains(['[', '{'])) {
        "; a list needs brackets, and a number a decimal point"
    } else {
        ""
    }
}

fn entries(table: &DeTable<'_>, locate: &dyn Fn(usize) -> Origin) -> Vec<Entry> {
    let mut pairs: Vec<_> = table.iter().collect();
    pairs.sort_by_key(|(key, _)| key.span().start);
    let entry = |(key, value): (&Spanned<std::borrow::Cow<'_, str>>, _)| Entry {
        key: key.get_ref().to_string(),
        item: item(value, locate),
    };
    pairs.into_iter().map(entry).collect()
}

fn item(value: &Spanned<DeValue<'_>>, locate: &dyn Fn(usize) -> Origin) -> Item {
    let origin = locate(value.span().start);
    let value = match value.get_ref() {
        DeValue::Boolean(flag) => Value::Flag(*flag),
        DeValue::Integer(integer) => {
            let parsed = i128::from_str_radix(integer.as_str(), integer.radix());
            Value::Number(parsed.map_or(f64::INFINITY, |number| number as f64))
        }
        DeValue::Float(float) => Value::Number(float.as_str().parse().unwrap_or(f64::NAN)),
        DeValue::String(text) => Value::Text(text.to_string()),
        DeValue::Datetime(time) => Value::Text(time.to_string()),
        DeValue::Array(items) => Value::List(items.iter().map(|v| item(v, locate)).collect()),
        DeValue::Table(table) => Value::Table(entries(table, locate)),
    };
    Item { value, origin }
}

/// Replaces tables by their entries under dotted keys. An empty table stays, as does a protocol's.
pub fn flatten(entries: Vec<Entry>) -> Vec<Entry> {
    let mut flat = Vec::new();
    for entry in entries {
        match entry.item.value {
            Value::Table(inner) if !inner.is_empty() && entry.key != "protocols" => {
                flat.extend(flatten(inner).into_iter().map(|inner| Entry {
                    key: format!("{}.{}", entry.key, inner.key),
                    item: inner.item,
                }));
            }
            _ => flat.push(entry),
        }
    }
    flat
}

impl Entry {
    /// A value from the command line: TOML, or else words without quotes, which commas make a list.
    pub fn from_flag(flag: &str, key: &str, text: &str) -> Self {
        let origin = Origin::Flag(flag.into());
        let is_sentence = [
            "title",
            "paper",
            "setting",
            "report.about",
            "report.citation",
        ]
        .contains(&key);
        let is_list = key.starts_with("sweep.") || key.starts_with("report.points");
        let is_free_text = is_sentence || key.ends_with("file") && !is_list;
        let item = match DeValue::parse(text) {
            Ok(value) if !is_free_text || value.get_ref().is_str() => {
                item(&value, &|_| origin.clone())
            }
            _ if is_free_text => Item {
                value: Value::Text(text.to_owned()),
                origin,
            },
            _ => unquoted(text, &origin, 4),
        };
        let key = key.to_owned();
        Self { key, item }
    }

    /// The argument of `--set`.
    pub fn from_assignment(assignment: &str) -> Result<Self, Error> {
        let flag = format!("--set {assignment}");
        let Some((key, text)) = assignment.split_once('=') else {
            return Err(Origin::Flag(flag.into()).error("write KEY=VALUE, as in nodes.count=30"));
        };
        let key = key.trim().replace('"', "");
        Ok(Self::from_flag(&flag, &key, text.trim()))
    }
}

fn unquoted(text: &str, origin: &Origin, depth_left: u8) -> Item {
    let text = text.trim();
    if let Ok(value) = DeValue::parse(text) {
        return item(&value, &|_| origin.clone());
    }
    let mut parts = split_outside_brackets(text);
    let inside = text.strip_prefix('[').and_then(|t| t.strip_suffix(']'));
    if let (1, Some(inside)) = (parts.len(), inside) {
        parts = split_outside_brackets(inside);
    }
    let value = if depth_left > 0 && (parts.len() > 1 || inside.is_some()) {
        let member = |part| unquoted(part, origin, depth_left - 1);
        Value::List(parts.into_iter().map(member).collect())
    } else {
        Value::Text(text.to_owned())
    };
    let origin = origin.clone();
    Item { value, origin }
}

fn split_outside_brackets(text: &str) -> Vec<&str> {
    let mut depth = 0_i64;
    text.split(|c| {
        depth += i64::from(matches!(c, '[' | '{')) - i64::from(matches!(c, ']' | '}'));
        c == ',' && depth == 0
    })
    .collect()
}
