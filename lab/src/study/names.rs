//! Which groups and classes a study has, and in what order.

use super::document::Entry;
use super::error::{Error, suggestion};
use manet_scenario::keys::Owner;

/// The keys by which a flag may add a group or a class. Any other is taken for a misspelt name.
const DEFINING: [&str; 8] = [
    "count",
    "mobility.positions",
    "mobility.file",
    "mobility.files",
    "from",
    "to",
    "pairs",
    "file",
];

#[derive(Debug, Default)]
pub struct Names {
    pub groups: Vec<String>,
    pub classes: Vec<String>,
    /// A line for each that a flag adds to those of the file.
    pub warnings: Vec<String>,
}

impl Names {
    /// A flag or a sweep that replaces a key must not change the order, so this comes first.
    pub fn of(written: &[Entry], flags: &[Entry]) -> Self {
        let mut names = Self::default();
        for entry in written {
            names.add(Owner::of(&entry.key).0);
        }
        let [has_groups, has_classes] = [&names.groups, &names.classes].map(|it| !it.is_empty());
        for Entry { key, item } in flags {
            let (owner, own) = Owner::of(key);
            if DEFINING.contains(&own) && names.add(owner) {
                names.warnings.extend(
                    match owner {
                        Owner::Group(name) if has_groups => Some(("group", name)),
                        Owner::Class(name) if has_classes => Some(("class", name)),
                        _ => None,
                    }
                    .map(|(what, name)| {
                        format!(
                            "{}: this adds the {what} {name} to those of the file",
                            item.origin
                        )
                    }),
                );
            }
        }
        names
    }

    /// Returns whether it is new.
    fn add(&mut self, owner: Owner<'_>) -> bool {
        let (list, name) = match owner {
            Owner::Scenario => return false,
            Owner::Group(name) => (&mut self.groups, name),
            Owner::Class(name) => (&mut self.classes, name),
        };
        let is_new = list.iter().all(|known| known != name);
        list.extend(is_new.then(|| name.to_owned()));
        is_new
    }

    /// Refuses a key of a group or a class that the study does not have.
    pub fn check(&self, Entry { key, item }: &Entry) -> Result<(), Error> {
        let (known, name, heading) = match Owner::of(key).0 {
            Owner::Scenario => return Ok(()),
            Owner::Group(name) => (&self.groups, name, "groups"),
            Owner::Class(name) => (&self.classes, name, "flows"),
        };
        if known.iter().any(|known| known == name) {
            return Ok(());
        }
        let advice = match known.is_empty() {
            true => "write that section first".to_owned(),
            false => suggestion(name, known),
        };
        Err(item
            .origin
            .error(format!("the study has no [{heading}.{name}]; {advice}")))
    }
}
