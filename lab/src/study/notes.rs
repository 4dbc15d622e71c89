//! What a reader of a study's results must know about its scenario.

use super::protocols::{self, Contender};
use super::{Point, Study, joined};
use manet_core::Family;
use manet_scenario::keys::Dimension;
use manet_scenario::model::{Group, is_for_each_run};
use manet_scenario::outcome::Audience;
use std::collections::BTreeSet;

impl Study {
    /// What the results must be read with, though the study is sound.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::from_iter(self.shared_movement());
        notes.extend(self.attack_notes());
        notes.extend(self.idle_mpr_flooding());
        notes
    }

    fn idle_mpr_flooding(&self) -> Option<String> {
        let mut parameters = self.points.iter().flat_map(|point| &point.parameters);
        let mut classes = self.points.iter().flat_map(|point| &point.scenario.classes);
        let is_idle = parameters.any(|set| set.contains_key("MprFlooding"))
            && !classes.any(|class| class.audience() == Some(Audience::Everyone));
        is_idle.then(|| "mpr_flooding has no effect, since no flows go to everyone.".to_owned())
    }

    /// Says what the intervals cover, if that is not the movement.
    fn shared_movement(&self) -> Option<String> {
        let groups = || self.points.iter().flat_map(|point| &point.scenario.groups);
        let varies = |group: &Group| {
            let mut paths = group.mobility.file().into_iter().flat_map(|it| it.paths());
            group.mobility.is_random() || paths.any(|it| is_for_each_run(it))
        };
        let shared = groups().filter(|it| it.mobility.file().is_some() && !varies(it));
        let shared: BTreeSet<&str> = shared.map(|it| it.name.as_str()).collect();
        let stands_still = |point: &Point| !point.scenario.groups.iter().any(varies);
        if self.runs == 1 {
            None
        } else if !shared.is_empty() {
            let what = match self.points[0].scenario.groups.len() {
                1 => "their movement".to_owned(),
                _ => format!("the movement of {}", joined(shared)),
            };
            Some(format!(
                "All runs share {what}, which comes from one file. So the intervals and findings \
                 hold for that movement alone, and another file may give the opposite. To give \
                 each run its own file, write {{run}} in the path."
            ))
        } else {
            self.points.iter().any(stands_still).then(|| {
                "All runs have the nodes in the same places. So the intervals and findings hold \
                 for that layout alone."
                    .to_owned()
            })
        }
    }

    /// A sentence for each proactive protocol that has no routes yet when flows start.
    pub fn early_starts(&self) -> Vec<String> {
        let note = |(index, contender): (usize, &Contender)| {
            let (mut keys, mut earliest, mut needed) = (BTreeSet::new(), f64::INFINITY, 0.0_f64);
            for Point {
                scenario,
                parameters,
                sources,
                ..
            } in &self.points
            {
                let warm_up = warm_up(contender, &parameters[index])?;
                for class in scenario.classes.iter().filter(|it| it.audience().is_none()) {
                    let Some(parties) = class.traffic.kind.parties() else {
                        continue;
                    };
                    let [start, _] = scenario.traffic_start(parties);
                    if start < warm_up {
                        let written = sources.get(&scenario.class_key(class, "start"));
                        keys.insert(written.map_or("traffic.start", String::as_str));
                        (earliest, needed) = (earliest.min(start), needed.max(warm_up));
                    }
                }
            }
            (!keys.is_empty()).then(|| {
                format!(
                    "Flows start from {earliest} s, but {} needs about {needed} s to learn its \
                     routes, and what it loses or delays until then counts against it. Set {} = \
                     [\"{needed}s\", \"{}s\"].",
                    contender.label,
                    joined(keys),
                    needed + 2.0
                )
            })
        };
        self.contenders
            .iter()
            .enumerate()
            .filter_map(note)
            .collect()
    }

    /// Names the protocols against which an attack is not what its name says.
    fn attack_notes(&self) -> Vec<String> {
        let labels = |is_meant: fn(Option<Family>) -> bool| {
            let meant = self.contenders.iter().filter(|it| is_meant(family_of(it)));
            joined(meant.map(|contender| &contender.label))
        };
        let note = |(kind, labels, effect): (&str, String, &str)| {
            let mut points = self.points.iter();
            let occurs = points.any(|point| {
                point
                    .scenario
                    .attack
                    .iter()
                    .any(|it| it.behaviour.name() == kind)
            });
            (occurs && !labels.is_empty())
                .then(|| format!("There are no route requests in {labels}. {effect}"))
        };
        let effects = [
            (
                "blackhole",
                labels(|it| !matches!(it, Some(Family::OnDemand | Family::LinkState))),
                "So a blackhole has nothing to forge there, and only drops packets.",
            ),
            (
                "flooding",
                labels(|it| it != Some(Family::OnDemand)),
                "So nobody passes a flood on there, and it only takes airtime near the attacker.",
            ),
        ];
        effects.into_iter().filter_map(note).collect()
    }
}

/// The family whose messages a protocol sends, if it is one of ours.
fn family_of(contender: &Contender) -> Option<Family> {
    match contender.name.as_str() {
        "ns3-aodv" => Some(Family::OnDemand),
        "ns3-olsr" => Some(Family::LinkState),
        _ => contender.config().map(|config| config.protocol().family()),
    }
}

/// The seconds after which a protocol that does not search on demand has its first routes.
fn warm_up(contender: &Contender, set: &protocols::Parameters) -> Option<f64> {
    let name = contender
        .config()
        .map_or(contender.name.as_str(), |it| it.protocol().name);
    let seconds = |parameter: &str| {
        let usual = || match contender.config() {
            Some(config) => Some(config.value(parameter)?.to_string()),
            None => protocols::resolved(name, set).ok()?.remove(parameter),
        };
        Dimension::Time.parse(&set.get(parameter).cloned().or_else(usual)?)
    };
    match name {
        // Three rounds of HELLOs choose the relays, whose next TC then has to spread.
        _ if family_of(contender) == Some(Family::LinkState) => {
            let (hello, tc) = (seconds("HelloInterval")?, seconds("TcInterval")?);
            Some((3.0 * hello / tc).ceil() * tc + hello)
        }
        // Its first updates trigger each other.
        "ns3-dsdv" => Some(1.0),
        _ => seconds("BeaconInterval"),
    }
}
