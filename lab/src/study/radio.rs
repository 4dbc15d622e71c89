//! What may mislead in the radio of a study.

use super::document::Entry;
use super::{Point, Study};
use manet_scenario::keys::Owner;
use std::collections::BTreeSet;

impl Study {
    pub(super) fn radio_warnings(&self) -> Vec<String> {
        let entries = self.entries(&self.points[0].swept).entries;
        let mut warnings = Vec::new();
        for Entry { key, item } in entries {
            let reasons = [
                self.if_overruled(key),
                self.if_unread(key),
                self.if_unpaid(key),
            ];
            let said = |reason| format!("{}: {key} {reason}", item.origin);
            warnings.extend(reasons.into_iter().flatten().map(said));
        }
        let scenarios = || self.points.iter().map(|point| &point.scenario);
        let excesses = scenarios().filter_map(|it| it.excess_power());
        warnings.extend(excesses.max_by(|a, b| a.0.total_cmp(&b.0)).map(|it| it.1));
        let doubts: BTreeSet<_> = scenarios().flat_map(|it| it.doubts_on_budget()).collect();
        warnings.extend(doubts);
        warnings
    }

    fn is_swept(&self, key: &str) -> bool {
        self.sweep.iter().any(|swept| swept.key == key)
    }

    fn if_overruled(&self, key: &str) -> Option<&'static str> {
        if self
            .points
            .iter()
            .all(|it| it.scenario.groups_overrule(key))
        {
            return Some("has no effect, since every group has its own");
        }
        // A fixed power or law still sets the signals that protocols read, so it may be meant.
        let is_meant_to_matter = self.is_swept(key) || key == "radio.antenna_gain";
        let is_overruled = self
            .points
            .iter()
            .all(|it| it.scenario.range_overrules(key));
        (is_meant_to_matter && is_overruled).then_some(
            "cannot change a link, since radio.range fixes how far each reaches. Set \
             radio.sensitivity in place of radio.range, and the range follows from the link budget",
        )
    }

    fn if_unread(&self, key: &str) -> Option<&'static str> {
        let is_reading = ["radio.signal_step", "radio.signal_noise"].contains(&Owner::of(key).1);
        (is_reading && !self.points.iter().any(|it| self.reads_signals(it)))
            .then_some("has no effect, since no protocol of the study reads the signal of a frame")
    }

    fn reads_signals(&self, point: &Point) -> bool {
        let output = &point.scenario.output;
        let mut contenders = self.contenders.iter().zip(&point.parameters);
        output.links
            || output.observations
            || contenders.any(|(contender, set)| contender.reads_signals(set))
    }

    fn if_unpaid(&self, key: &str) -> Option<&'static str> {
        let mut groups = self.points.iter().flat_map(|it| &it.scenario.groups);
        let is_paid = self
            .sweep
            .iter()
            .any(|it| it.key.ends_with("battery.send_power"));
        (key.ends_with("radio.tx_power")
            && self.is_swept(key)
            && !is_paid
            && groups.any(|it| it.battery.energy.is_some()))
        .then_some(
            "does not change what sending takes from a battery; sweep battery.send_power with it",
        )
    }
}
