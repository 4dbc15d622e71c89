//! Lays `[quick]` and the flags over the entries of a file.

use super::document::{Entry, Value, flatten};
use super::error::{Error, Origin};
use super::identity;

const QUICK: &str = "quick";

pub struct Overridden {
    pub entries: Vec<Entry>,
    /// Those of `[quick]`, without that name before their keys.
    pub quick: Vec<Entry>,
    pub is_quick: bool,
    /// Whether a flag or `[quick]` may have changed the protocols or the points.
    pub is_changed: bool,
}

impl Entry {
    /// The flag `--quick`.
    pub fn quick() -> Self {
        Self::from_flag("--quick", QUICK, "true")
    }

    pub(super) fn is_quick_flag(&self) -> bool {
        self.key == QUICK && matches!(self.item.value, Value::Flag(true))
    }
}

pub fn apply(written: Vec<Entry>, flags: Vec<Entry>, whole: &Origin) -> Result<Overridden, Error> {
    let (switch, flags): (Vec<_>, Vec<_>) =
        flatten(flags).into_iter().partition(Entry::is_quick_flag);
    let (mut entries, mut quick) = (Vec::new(), Vec::new());
    // A result folder's study says so if its values are the quick ones already.
    let (was_quick, written): (Vec<_>, Vec<_>) =
        written.into_iter().partition(Entry::is_quick_flag);
    for Entry { key, item } in written {
        match key.strip_prefix("quick.").map(str::to_owned) {
            Some(key) => quick.push(Entry { key, item }),
            None => entries.push(Entry { key, item }),
        }
    }
    let is_quick = !(switch.is_empty() && was_quick.is_empty());
    if is_quick && quick.is_empty() && was_quick.is_empty() {
        return Err(whole
            .error("--quick needs a [quick] section that says what to shorten, such as runs = 3"));
    }
    let mut is_changed = false;
    let shorter = quick.iter().filter(|_| is_quick).cloned();
    for later in shorter.chain(flags) {
        let subject = |key: &str| identity(key.strip_prefix("sweep.").unwrap_or(key));
        let is_replaced = |entry: &Entry| subject(&entry.key) == subject(&later.key);
        let replaced = entries.iter().filter(|entry| is_replaced(entry));
        is_changed |= replaced.chain([&later]).any(decides_protocols_or_points);
        entries.retain(|entry| !is_replaced(entry));
        entries.push(later);
    }
    Ok(Overridden {
        entries,
        quick,
        is_quick,
        is_changed,
    })
}

fn decides_protocols_or_points(entry: &Entry) -> bool {
    matches!(entry.key.split('.').next(), Some("protocols" | "sweep"))
}
