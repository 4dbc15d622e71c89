//! The search for disjoint paths: Marina and Das (2001, 2006).

use crate::aodv::base::Base;
use crate::aodv::mechanisms::{Flood, Mechanisms, Numbering, RequestCopy};
use crate::aodv::parameters::DESTINATION_ONLY;
use crate::aodv::table::Multipath;
use crate::config::{Kind, Parameter, Value, Values};

pub(crate) static PARAMETERS: &[&Parameter] = &[
    &MAX_PATHS,
    &MAX_EXTRA_HOPS,
    &DISJOINTNESS,
    &REPLACE_PATHS,
    &PROBE_SPARES,
];

pub(crate) static MAX_PATHS: Parameter = Parameter::new(
    "MaxPaths",
    Kind::count(1, 64),
    Value::Count(3),
    "Most paths to one destination",
);
static MAX_EXTRA_HOPS: Parameter = Parameter::new(
    "MaxExtraHops",
    Kind::count(0, 255),
    Value::Count(1),
    "Hops by which a path may be longer than the shortest",
);
static DISJOINTNESS: Parameter = Parameter::new(
    "Disjointness",
    Kind::Choice(&["link", "node"]),
    Value::Choice("link"),
    "What the paths of one search do not share",
);
static REPLACE_PATHS: Parameter = Parameter::new(
    "ReplacePaths",
    Kind::Flag,
    Value::Flag(true),
    "A better path takes the place of the worst one when the list is full",
);
static PROBE_SPARES: Parameter = Parameter::new(
    "ProbeSpares",
    Kind::Flag,
    Value::Flag(true),
    "While a source sends, it probes its spare paths so that they do not expire",
);

/// AOMDV, on which the other multipath protocols build.
pub(crate) fn mechanisms(config: &Values) -> Mechanisms {
    let limits = limits(config);
    Mechanisms {
        flood: Box::new(DisjointCopies {
            limits,
            numbering: numbering(config),
        }),
        multipath: Some(limits),
        ..Mechanisms::default()
    }
}

/// The same where each copy of a packet names its path, and so stays on it.
pub(crate) fn with_labels(config: &Values) -> Mechanisms {
    let multipath = Some(Multipath {
        labels_packets: true,
        ..limits(config)
    });
    Mechanisms {
        multipath,
        ..mechanisms(config)
    }
}

pub(super) fn limits(config: &Values) -> Multipath {
    Multipath {
        max_paths: config.count(&MAX_PATHS) as usize,
        max_extra_hops: config.count(&MAX_EXTRA_HOPS) as u8,
        node_disjoint: config.choice(&DISJOINTNESS) == "node",
        last_hops_differ: true,
        replaces: config.flag(&REPLACE_PATHS),
        probes_spares: config.flag(&PROBE_SPARES),
        labels_packets: false,
        keeps_superseded: Base::of_multipath(config).keeps_superseded_paths,
    }
}

/// Relays that hold the present number drop a reply with it. So unless they may answer in its
/// place, the destination needs a new one on either base.
pub(super) fn numbering(config: &Values) -> Numbering {
    if Base::of_multipath(config).answers_with_present_sequence && !config.flag(&DESTINATION_ONLY) {
        Numbering::Present
    } else {
        Numbering::PerRequest
    }
}

struct DisjointCopies {
    limits: Multipath,
    numbering: Numbering,
}

impl Flood for DisjointCopies {
    fn answers(&self, copy: &RequestCopy, earlier: &[RequestCopy]) -> bool {
        let limits = self.limits;
        let rules_out = |other: &RequestCopy| {
            other.from == copy.from
                || copy.rank.hops > other.rank.hops.saturating_add(limits.max_extra_hops)
        };
        if earlier.iter().any(rules_out) {
            return false;
        }
        // Copies with one first hop have met in some relay. It may still know a second way back,
        // which gives a path that shares that node and no link.
        if earlier
            .iter()
            .any(|other| other.first_hop == copy.first_hop)
        {
            return !limits.node_disjoint && earlier.len() < limits.max_paths;
        }
        let mut rivals: Vec<_> = earlier
            .iter()
            .filter(|other| other.rank.hops <= copy.rank.hops)
            .map(|other| other.first_hop)
            .collect();
        rivals.sort_unstable();
        rivals.dedup();
        rivals.len() < limits.max_paths
    }

    fn learns_from_every_copy(&self) -> bool {
        true
    }

    fn numbering(&self) -> Numbering {
        self.numbering
    }
}
