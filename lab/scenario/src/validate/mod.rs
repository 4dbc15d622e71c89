//! Refuses impossible settings by name. A key's own limits stand in its declaration; the rules
//! that tie keys together are here.

mod buildings;
mod groups;
mod radio;
mod traffic;

use crate::keys::{Kind, Setting};
use crate::limits::{MAX_DURATION, MAX_NAME_CHARS, MAX_SAMPLES, MIN_TIME};
use crate::model::{Attack, Behaviour};
use crate::outcome::Audience;
use crate::{Scenario, SettingError};
use manet_core::attack::MAX_INCREMENT;
use serde_json::Value as Json;
use std::fmt::Display;

type Checked = Result<(), SettingError>;

impl Scenario {
    /// Finds the first impossible value, without opening any file or looking up any node.
    pub fn validate(&self) -> Checked {
        self.validate_names()?;
        self.validate_sole_group()?;
        let settings = self.settings();
        settings
            .iter()
            .filter(|it| it.applies)
            .try_for_each(check_limits)?;
        self.validate_groups()?;
        self.validate_radio()?;
        self.validate_buildings()?;
        self.validate_classes()?;
        self.attack
            .iter()
            .try_for_each(|it| self.validate_attack(it))?;
        let shortest = self.run.duration / f64::from(MAX_SAMPLES);
        let interval = self.output.sample_interval;
        within(
            "output.sample_interval",
            interval,
            shortest,
            MAX_DURATION,
            " s",
        )
    }

    fn validate_names(&self) -> Checked {
        use crate::limits::{MAX_CLASSES, MAX_GROUPS};
        let groups = self.groups.iter().map(|it| it.name.as_str()).collect();
        let classes = self.classes.iter().map(|it| it.name.as_str()).collect();
        check_names("groups", groups, MAX_GROUPS)?;
        check_names("flows", classes, MAX_CLASSES)
    }

    fn validate_attack(&self, attack: &Attack) -> Checked {
        let duration = self.run.duration;
        within("attack.start", attack.start, 0.0, duration - MIN_TIME, " s")?;
        let stop = attack.stop.unwrap_or(duration);
        within("attack.stop", stop, attack.start + MIN_TIME, duration, " s")?;
        if let Behaviour::Blackhole(it) = &attack.behaviour {
            let allowed =
                format!("at most {MAX_INCREMENT}, beyond which a sequence number counts as older");
            require(
                it.increment <= MAX_INCREMENT,
                "attack.increment",
                it.increment,
                allowed,
            )?;
        }
        let mut nodes: Vec<String> = attack.nodes.iter().map(ToString::to_string).collect();
        nodes.sort_unstable();
        let twice = nodes.windows(2).find(|pair| pair[0] == pair[1]);
        twice.map_or(Ok(()), |pair| {
            let value = format!("a list with node {} twice", pair[0]);
            require(false, "attack.nodes", value, "a list of different nodes")
        })
    }
}

fn check_names(section: &str, names: Vec<&str>, most: usize) -> Checked {
    require(!names.is_empty(), section, "empty", "at least one")?;
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    for (place, name) in names.iter().enumerate() {
        let key = &format!("{section}.{name}");
        require(
            place < most,
            key,
            format!("number {}", place + 1),
            format!("one of at most {most}"),
        )?;
        require(
            name.starts_with(|c: char| c.is_ascii_alphabetic())
                && name.chars().all(is_plain)
                && name.len() <= MAX_NAME_CHARS,
            key,
            "a name that cannot be used",
            format!("a letter, then letters, digits, _ and -, at most {MAX_NAME_CHARS} in all"),
        )?;
        let is_free = !names[..place].contains(name)
            && (section == "flows" || Audience::named(name).is_none());
        require(is_free, key, "a name that is taken", "another one")?;
    }
    Ok(())
}

fn check_limits(
    Setting {
        name, key, value, ..
    }: &Setting,
) -> Checked {
    let Some([low, high]) = key.limits else {
        return Ok(());
    };
    let unit = match key.kind.when_set() {
        Kind::Extent | Kind::Positions => " m".to_owned(),
        kind if kind.unit().is_empty() => String::new(),
        kind => format!(" {}", kind.unit()),
    };
    let mut numbers = Vec::new();
    if !(value.is_null() && matches!(key.kind, Kind::Optional(_))) {
        gather_numbers(value, &mut numbers);
    }
    match (key.kind.when_set(), &numbers[..]) {
        (Kind::Quantity(it), &[one]) => {
            within(name, it.shown(one), it.shown(low), it.shown(high), &unit)
        }
        (Kind::Range(_), &[first, last]) => range(name, [first, last], high, &unit),
        _ => numbers
            .iter()
            .try_for_each(|&it| within(name, it, low, high, &unit)),
    }
}

/// JSON has null for a number that is not finite.
fn gather_numbers(value: &Json, numbers: &mut Vec<f64>) {
    match value {
        Json::Array(members) => members.iter().for_each(|it| gather_numbers(it, numbers)),
        number => numbers.push(number.as_f64().unwrap_or(f64::NAN)),
    }
}

fn require(holds: bool, key: &str, value: impl Display, allowed: impl Into<String>) -> Checked {
    if holds {
        Ok(())
    } else {
        Err(SettingError::new(key, value, allowed))
    }
}

/// NaN lies within no bounds.
fn within<T: PartialOrd + Display>(key: &str, value: T, low: T, high: T, unit: &str) -> Checked {
    if low <= value && value <= high {
        return Ok(());
    }
    Err(SettingError::new(
        key,
        format!("{value}{unit}"),
        format!("from {low} to {high}{unit}"),
    ))
}

fn range(key: &str, [low, high]: [f64; 2], limit: f64, unit: &str) -> Checked {
    within(key, low, 0.0, limit, unit)?;
    within(key, high, 0.0, limit, unit)?;
    let value = format!("{low} to {high}{unit}");
    require(
        low <= high,
        key,
        value,
        "a range with the lower value first",
    )
}
