//! The keys of a scenario. Each is declared once, as a field in [`model`](crate::model), and
//! reading, checking, storing and listing a scenario all follow from that declaration.

mod declare;
mod dimension;
mod values;

pub(crate) use declare::{Section, choice, section, variants};
pub use dimension::{Dimension, split_number};
pub use values::{Owner, Sources, Values};
pub(crate) use values::{Reader, Scope};

use crate::Scenario;
use serde_json::Value as Json;
use std::sync::LazyLock;

/// The type of a key's value.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Flag,
    Count,
    /// A count of bytes, which may end in `B`.
    Bytes,
    Real,
    /// From 0 to 1, or a percentage.
    Share,
    Quantity(Dimension),
    /// Two bounds, or one value for both. Values are drawn uniformly between them.
    Range(Dimension),
    /// Two or three lengths.
    Extent,
    Choice(&'static [&'static str]),
    Path,
    /// A list of paths and patterns. One alone may go without brackets.
    Paths,
    Word,
    Words,
    Positions,
    /// A list of nodes, each by its number, its name or its group's name.
    NodeList,
    /// The same, but one alone is written without brackets.
    Party,
    NodePairs,
    Schedule,
    Optional(&'static Kind),
}

impl Kind {
    /// The unit in which its numbers are shown.
    pub fn unit(self) -> &'static str {
        match self {
            Self::Quantity(dimension) | Self::Range(dimension) => dimension.symbol(),
            Self::Bytes => "bytes",
            Self::Optional(kind) => kind.unit(),
            _ => "",
        }
    }

    /// The kind of its value if it is set.
    pub fn when_set(self) -> Self {
        match self {
            Self::Optional(kind) => *kind,
            kind => kind,
        }
    }
}

#[derive(Debug)]
pub struct Key {
    /// Without its section.
    pub name: &'static str,
    pub kind: Kind,
    /// The bounds of each number in its value.
    pub limits: Option<[f64; 2]>,
    pub default: fn() -> Json,
    pub help: &'static str,
}

/// A key with the value that it has in one scenario.
#[derive(Debug)]
pub struct Setting {
    /// Such as `radio.range` or `groups.drones.mobility.speed`.
    pub name: String,
    pub key: &'static Key,
    /// In SI units; null if it is not set.
    pub value: Json,
    /// Whether the value has any effect.
    pub applies: bool,
}

/// A key as a study without groups and classes writes it.
#[derive(Debug)]
pub struct Declared {
    pub name: String,
    pub key: &'static Key,
    /// The model or kind that has it, unless all have.
    pub only: Option<&'static str>,
}

/// Every declaration. A key that several models have stands once for each.
pub fn catalogue() -> &'static [Declared] {
    static ALL: LazyLock<Vec<Declared>> = LazyLock::new(Scenario::declared);
    &ALL
}

/// The key that a study means by `name`, also in a group or a class.
pub fn find(name: &str) -> Option<&'static Key> {
    let (owner, own) = Owner::of(name);
    let plain = owner.plain_name(own);
    let found = catalogue().iter().find(|declared| declared.name == plain);
    found.filter(|_| owner.can_set(own)).map(|it| it.key)
}
