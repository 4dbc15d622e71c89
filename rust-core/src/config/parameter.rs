//! How a parameter is declared, and how its value follows from those of others.

use std::collections::BTreeMap;
use std::time::Duration;

use super::{Kind, Value};

/// A parameter, declared once. Attributes, study keys and the reference derive from it.
#[derive(Debug)]
pub struct Parameter {
    /// Its name as an ns-3 attribute, such as `MaxPaths`.
    pub name: &'static str,
    /// What it does, in one sentence.
    pub help: &'static str,
    /// Its type and range.
    pub kind: Kind,
    default: Fallback,
}

/// The value of a parameter that nobody has set.
#[derive(Debug)]
enum Fallback {
    Fixed(Value),
    Derived(&'static str, fn(&Values) -> Value),
}

impl Parameter {
    pub(crate) const fn new(
        name: &'static str,
        kind: Kind,
        default: Value,
        help: &'static str,
    ) -> Self {
        Self {
            name,
            help,
            kind,
            default: Fallback::Fixed(default),
        }
    }

    /// A parameter that follows others, by `formula`, unless it is set.
    pub(crate) const fn derived(
        name: &'static str,
        kind: Kind,
        formula: &'static str,
        compute: fn(&Values) -> Value,
        help: &'static str,
    ) -> Self {
        Self {
            name,
            help,
            kind,
            default: Fallback::Derived(formula, compute),
        }
    }

    /// Its name as a study key, such as `max_paths`.
    pub fn key(&self) -> String {
        let mut key = String::new();
        for letter in self.name.chars() {
            if letter.is_ascii_uppercase() && !key.is_empty() {
                key.push('_');
            }
            key.push(letter.to_ascii_lowercase());
        }
        key
    }

    /// The values that it takes, in words.
    pub fn allowed(&self) -> String {
        match self.kind {
            Kind::Flag => "true or false".into(),
            Kind::Count { min, max } => format!("a whole number from {min} to {max}"),
            Kind::Real { min, max } => format!("a number from {min} to {max}"),
            Kind::Span { min, max } => {
                format!("a time from {} to {}", Value::Span(min), Value::Span(max))
            }
            Kind::Choice(words) => format!("one of {}", words.join(", ")),
        }
    }

    /// How its default follows from other parameters, if it does.
    pub fn formula(&self) -> Option<&'static str> {
        match self.default {
            Fallback::Fixed(_) => None,
            Fallback::Derived(formula, _) => Some(formula),
        }
    }
}

/// Values by the names of their parameters.
pub(crate) type Defaults = &'static [(&'static str, Value)];

/// The value of every parameter: a user's, else a protocol's default, else the declared one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Values {
    by_user: BTreeMap<&'static str, Value>,
    defaults: BTreeMap<&'static str, Value>,
}

impl Values {
    pub fn set(&mut self, parameter: &Parameter, text: &str) -> Option<()> {
        let value = Value::parse(parameter.kind, text)?;
        self.by_user.insert(parameter.name, value);
        Some(())
    }

    /// Of several defaults for one parameter, the last counts.
    pub fn set_defaults(&mut self, layers: &[Defaults]) {
        self.defaults = layers.iter().copied().flatten().copied().collect();
    }

    pub fn is_from_user(&self, name: &str) -> bool {
        self.by_user.contains_key(name)
    }

    /// The value that a user or the protocol has given to the parameter called `name`.
    pub fn chosen(&self, name: &str) -> Option<Value> {
        self.by_user.get(name).or(self.defaults.get(name)).copied()
    }

    pub fn get(&self, parameter: &Parameter) -> Value {
        self.chosen(parameter.name)
            .unwrap_or_else(|| match parameter.default {
                Fallback::Fixed(value) => value,
                Fallback::Derived(_, compute) => compute(self),
            })
    }
}

/// Typed reads, for the engine and the mechanisms. A wrong type is a fault in a declaration.
macro_rules! typed_reads {
    ($($read:ident: $variant:ident -> $type:ty;)*) => {
        impl Values {
            $(pub fn $read(&self, parameter: &Parameter) -> $type {
                match self.get(parameter) {
                    Value::$variant(value) => value,
                    other => panic!("{} holds {other:?}", parameter.name),
                }
            })*
        }
    };
}

typed_reads! {
    flag: Flag -> bool;
    count: Count -> u32;
    real: Real -> f64;
    span: Span -> Duration;
    choice: Choice -> &'static str;
}
