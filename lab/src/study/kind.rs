//! The types of the values in a study: how each is read, written and shown on an axis.

use super::document::{Item, Value, joined, quoted};
use super::error::{Error, folded, nearest};
use manet_scenario::keys::{Dimension, Kind, split_number};
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

/// What stands for an optional key that is not set.
const UNSET: &str = "none";

/// The value of a swept key at one point, as tables and axes show it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Shown {
    Number(f64),
    Text(String),
}

/// How a study writes the values of a kind.
pub trait Notation {
    /// The value in the form that a scenario reads.
    fn read(self, key: &str, item: &Item) -> Result<Json, Error>;

    /// TOML that [`Notation::read`] turns into `value`.
    fn write(self, value: &Json) -> String;

    /// `value`, which was read from `item`, for tables and axes.
    fn shown(self, value: &Json, item: &Item) -> Shown;
}

impl Notation for Kind {
    fn read(self, key: &str, item: &Item) -> Result<Json, Error> {
        let text = item.plain();
        let expect = |value: Option<Json>, allowed| value.ok_or_else(|| item.refuse(key, allowed));
        match self {
            Self::Flag => expect(text.parse().ok().map(Json::Bool), "true or false"),
            Self::Count => count(key, item).map(Json::from),
            Self::Bytes => {
                let bytes = number_in(&text, &["", "B", "bytes"]).and_then(whole);
                expect(bytes.map(Json::from), "a whole number of bytes")
            }
            Self::Real => expect(number_in(&text, &[""]).map(Json::from), "a plain number"),
            Self::Share => {
                let percent = number_in(&text, &["%"]).map(|percent| percent / 100.0);
                let share = percent.or(number_in(&text, &[""]));
                expect(share.map(Json::from), "a share, such as 0.2 or \"20%\"")
            }
            Self::Quantity(dimension) => quantity(dimension, key, item).map(Json::from),
            Self::Range(dimension) => match item.members() {
                [both] => Ok(vec![quantity(dimension, key, both)?; 2].into()),
                _ => pair(key, item, "one value or [low, high]", |bound| {
                    quantity(dimension, key, bound)
                }),
            },
            Self::Extent => two_or_three(key, item, "[x, y], or [x, y, height]", |side| {
                quantity(Dimension::Length, key, side)
            }),
            Self::Choice(names) => choice(key, item, names),
            Self::Path => match &item.value {
                Value::Text(path) if !path.is_empty() => {
                    let path = item.origin.folder().join(path);
                    expect(path.to_str().map(Json::from), "a path in UTF-8")
                }
                _ => Err(item.refuse(key, "a path")),
            },
            Self::Paths if text == UNSET => Ok(json!([])),
            Self::Paths => list(item, |path| Self::Path.read(key, path)),
            Self::Word => expect(
                matches!(item.value, Value::Text(_)).then(|| text.into()),
                "a name",
            ),
            Self::Words => list(item, |word| Ok(word.plain().into())),
            Self::Positions => positions(key, item),
            Self::NodeList | Self::Party => list(item, |member| node(key, member)),
            Self::NodePairs => list(item, |ends| {
                pair(key, ends, "a list of [source, destination]", |end| {
                    node(key, end)
                })
            }),
            Self::Schedule => list(item, |member| failure(key, member)),
            Self::Optional(_) if text == UNSET => Ok(Json::Null),
            Self::Optional(kind) => kind.read(key, item),
        }
    }

    fn write(self, value: &Json) -> String {
        let each = |write: &dyn Fn(&Json) -> String| {
            let members = value.as_array().into_iter().flatten();
            format!("[{}]", joined(members.map(write)))
        };
        match (self, value) {
            (_, Json::Null) => quoted(UNSET),
            (Self::Optional(kind), _) => kind.write(value),
            (Self::Quantity(d), _) => format!("\"{}{}\"", d.shown(number(value)), d.symbol()),
            (Self::Range(d), _) if value[0] == value[1] => Self::Quantity(d).write(&value[0]),
            (Self::Range(d), _) => each(&|bound| Self::Quantity(d).write(bound)),
            (Self::Extent, _) => each(&|side| Self::Quantity(Dimension::Length).write(side)),
            (Self::Schedule, _) => each(&|failure| {
                let time = number(&failure["time"]);
                format!("{{ node = {}, time = \"{time}s\" }}", failure["node"])
            }),
            (Self::Positions, Json::Array(all)) if all.iter().any(|it| it[2].is_number()) => {
                each(&|it| {
                    let axes = [0, 1, 2].map(|axis| it[axis].as_f64().unwrap_or(0.0));
                    format!("[{}]", joined(axes))
                })
            }
            (Self::Party, Json::Array(all)) if all.len() == 1 => all[0].to_string(),
            (_, Json::Array(_)) => each(&|member| self.write(member)),
            (_, Json::Number(_)) => number(value).to_string(),
            _ => value.to_string(),
        }
    }

    fn shown(self, value: &Json, item: &Item) -> Shown {
        let ends = || (number(&value[0]), number(&value[1]));
        match (self, value) {
            (_, Json::Null) => Shown::Text(UNSET.to_owned()),
            (Self::Optional(kind), _) => kind.shown(value, item),
            (Self::Quantity(d), _) => Shown::Number(d.shown(number(value))),
            (Self::Range(d), _) => match ends() {
                (low, high) if low == high => Shown::Number(low),
                (low, high) => Shown::Text(format!("{low} to {high} {}", d.symbol())),
            },
            (Self::Extent, _) => {
                let sides = value
                    .as_array()
                    .into_iter()
                    .flatten()
                    .map(|side| number(side).to_string());
                Shown::Text(sides.collect::<Vec<_>>().join(" x ") + " m")
            }
            // As typed, so that runs.csv does not depend on where the study lies.
            (Self::Path, _) => Shown::Text(item.plain()),
            (Self::Paths, _) => Shown::Text(joined(item.members().iter().map(Item::plain))),
            (_, Json::Number(_)) => Shown::Number(number(value)),
            (_, Json::String(name)) => Shown::Text(name.clone()),
            _ => Shown::Text(self.write(value).replace('"', "")),
        }
    }
}

fn number(value: &Json) -> f64 {
    value.as_f64().unwrap_or_default()
}

fn number_in(text: &str, symbols: &[&str]) -> Option<f64> {
    let (number, symbol) = split_number(text)?;
    (number.is_finite() && symbols.contains(&symbol)).then_some(number + 0.0)
}

fn whole(number: f64) -> Option<u32> {
    Some(number as u32).filter(|&whole| f64::from(whole) == number)
}

pub fn count(key: &str, item: &Item) -> Result<u32, Error> {
    let count = number_in(&item.plain(), &[""]).and_then(whole);
    count.ok_or_else(|| item.refuse(key, "a whole number, not negative and below 2^32"))
}

/// Digits are always a node's number, even in quotes.
fn node(key: &str, item: &Item) -> Result<Json, Error> {
    match &item.value {
        Value::Text(name) if !name.trim().is_empty() && number_in(name, &[""]).is_none() => {
            Ok(name.trim().into())
        }
        Value::Text(_) | Value::Number(_) => count(key, item).map(Json::from),
        _ => Err(item.refuse(key, "the name of a group, or the name or number of a node")),
    }
}

/// The SI value of `item`. In a file, only zero may go without a unit.
pub fn quantity(dimension: Dimension, key: &str, item: &Item) -> Result<f64, Error> {
    let text = item.plain();
    let (noun, symbol) = (dimension.noun(), dimension.symbol());
    let value = match split_number(&text) {
        Some((number, "")) if item.origin.is_flag() || number == 0.0 => {
            dimension.parse(&format!("{text}{symbol}"))
        }
        _ => dimension.parse(&text),
    };
    value.ok_or_else(|| {
        let symbols = joined(dimension.symbols());
        let advice = match (&item.value, split_number(&text)) {
            (Value::Text(_), _) if text.contains(',') => {
                "; write decimals with a point, and no separator for thousands".to_owned()
            }
            (_, Some((number, typed))) => {
                format!(
                    "; did you mean \"{number}{}\"?",
                    dimension.likely_unit(typed)
                )
            }
            _ => String::new(),
        };
        item.refuse(key, format!("{noun} with a unit ({symbols}){advice}"))
    })
}

fn choice(key: &str, item: &Item, names: &[&str]) -> Result<Json, Error> {
    let typed = item.plain();
    let name = names.iter().find(|name| folded(name) == folded(&typed));
    name.map(|&name| name.into()).ok_or_else(|| {
        let hint = nearest(&typed, names).map(|name| format!("; did you mean {name}?"));
        let (names, hint) = (joined(names), hint.unwrap_or_default());
        item.refuse(key, format!("one of {names}{hint}"))
    })
}

fn pair<T: Serialize>(
    key: &str,
    item: &Item,
    allowed: &str,
    read: impl Fn(&Item) -> Result<T, Error>,
) -> Result<Json, Error> {
    match item.members() {
        [first, second] => Ok(json!([read(first)?, read(second)?])),
        _ => Err(item.refuse(key, allowed)),
    }
}

fn positions(key: &str, item: &Item) -> Result<Json, Error> {
    let coordinate = |it: &Item| match it.value {
        Value::Number(metres) if metres.is_finite() => Ok(metres),
        _ => quantity(Dimension::Length, key, it),
    };
    let allowed = "a list of [x, y], or of [x, y, z]";
    let all = list(item, |it| two_or_three(key, it, allowed, coordinate))?;
    // A height that is left out among others has probably been forgotten.
    let has_axes = |axes| item.members().iter().all(|it| it.members().len() == axes);
    match has_axes(2) || has_axes(3) {
        true => Ok(all),
        false => Err(item.refuse(key, "a list with a height for each position, or for none")),
    }
}

fn two_or_three(
    key: &str,
    item: &Item,
    allowed: &str,
    read: impl Fn(&Item) -> Result<f64, Error>,
) -> Result<Json, Error> {
    match item.members().len() {
        2 | 3 => list(item, |member| read(member).map(Json::from)),
        _ => Err(item.refuse(key, allowed)),
    }
}

fn list(item: &Item, read: impl Fn(&Item) -> Result<Json, Error>) -> Result<Json, Error> {
    item.members().iter().map(read).collect()
}

fn failure(key: &str, item: &Item) -> Result<Json, Error> {
    if let Value::Table(entries) = &item.value {
        let field = |name: &str| entries.iter().find(|entry| entry.key == name);
        if let (2, Some(node), Some(time)) = (entries.len(), field("node"), field("time")) {
            let (node, time) = (&node.item, &time.item);
            return Ok(
                json!({"node": self::node(key, node)?, "time": quantity(Dimension::Time, key, time)?}),
            );
        }
    }
    Err(item.refuse(key, "a list of tables such as { node = 3, time = \"50s\" }"))
}
