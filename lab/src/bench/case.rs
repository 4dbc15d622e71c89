//! The scenarios of the benchmark. All are the classic one, scaled in time or in space.

use super::STRETCH;
use crate::study::{Entry, Error, Study};
use manet_scenario::Scenario;
use manet_scenario::model::{Area, Ends, Nodes};
use std::fmt;
use std::str::FromStr;

/// Nodes times seconds in a square. Large ones must be short: ns-3's AODV takes minutes for them.
const NODE_SECONDS: f64 = 4000.0;
const SHORTEST_SECONDS: f64 = 10.0;
/// Of the routing state in a long run. Other cases take one, as it costs ns-3's AODV time.
const SAMPLES: f64 = 200.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Case {
    Classic,
    /// So many nodes in a square, as dense as those of the classic scenario.
    Square(u32),
    /// A run of the classic scenario, and one [`STRETCH`] times as long.
    Long,
}

impl Case {
    /// In seconds: the text of `--duration`, or else this case's own.
    pub(super) fn duration(self, typed: Option<&str>) -> Result<f64, Error> {
        let Some(typed) = typed else {
            let classic = Scenario::default().run.duration;
            return Ok(match self {
                Self::Classic => classic,
                Self::Square(nodes) => (NODE_SECONDS / f64::from(nodes))
                    .round()
                    .clamp(SHORTEST_SECONDS, classic),
                Self::Long => classic / 2.0,
            });
        };
        let flag = format!("--duration {typed}");
        let entries = [("protocols", "oracle"), ("duration", typed)];
        let entries = entries.map(|(key, value)| Entry::from_flag(&flag, key, value));
        Ok(Study::from_flags(entries.into())?.points[0]
            .scenario
            .run
            .duration)
    }

    /// The keys of a study. Traffic takes the same share of any duration: an idle network costs
    /// our protocols nothing, and ns-3's AODV its HELLOs.
    pub(super) fn entries(self, seconds: f64, typed_duration: Option<&str>) -> Vec<Entry> {
        let classic = Scenario::default();
        let (starts, stop) = times_of_traffic(&classic);
        let scaled = |time: f64| time * seconds / classic.run.duration;
        let [first, last] = starts.map(scaled);
        let samples = if self == Self::Long { SAMPLES } else { 1.0 };
        let mut values = vec![
            ("duration", seconds.to_string()),
            ("traffic.start", format!("{first},{last}")),
            ("traffic.stop", scaled(stop).to_string()),
            ("output.sample_interval", (seconds / samples).to_string()),
        ];
        if let Self::Square(nodes) = self {
            let Area { x, y, .. } = classic.groups[0].nodes.area;
            let area = x * y * f64::from(nodes) / f64::from(Nodes::USUAL_COUNT);
            values.push(("nodes.count", nodes.to_string()));
            values.push(("nodes.area", format!("{0},{0}", area.sqrt().round())));
        }
        let origin = match typed_duration {
            Some(typed) => format!("--cases {self} --duration {typed}"),
            None => format!("--cases {self}"),
        };
        let entry = |(key, value): (&str, String)| Entry::from_flag(&origin, key, &value);
        values.into_iter().map(entry).collect()
    }

    pub(super) fn describe(self, scenario: &Scenario) -> String {
        let (nodes, ([first, last], stop)) =
            (&scenario.groups[0].nodes, times_of_traffic(scenario));
        let Area {
            x: width,
            y: height,
            ..
        } = nodes.area;
        let [first, last, stop] = [first, last, stop].map(to_the_millisecond);
        let mut text = format!(
            "{self}: {} nodes in {width} x {height} m for {} s; {} flows start at {first} to \
             {last} s and stop at {stop} s",
            nodes.count.unwrap_or_default(),
            scenario.run.duration,
            Ends::USUAL_COUNT
        );
        if self == Self::Long {
            text += &format!(",\n  and the same with all these times {STRETCH} times as long");
        }
        text
    }
}

/// When the flows of its one class start, and when they stop.
fn times_of_traffic(scenario: &Scenario) -> ([f64; 2], f64) {
    let class = &scenario.classes[0];
    let parties = class
        .traffic
        .kind
        .parties()
        .expect("the classic traffic is CBR");
    (
        scenario.traffic_start(parties),
        scenario.traffic_stop(class),
    )
}

fn to_the_millisecond(seconds: f64) -> f64 {
    (seconds * 1e3).round() / 1e3
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Classic => f.write_str("classic"),
            Self::Square(nodes) => write!(f, "{nodes}"),
            Self::Long => f.write_str("long"),
        }
    }
}

impl FromStr for Case {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match (text, text.parse()) {
            ("classic", _) => Ok(Self::Classic),
            ("long", _) => Ok(Self::Long),
            (_, Ok(nodes)) => Ok(Self::Square(nodes)),
            _ => Err("write classic, long or a number of nodes"),
        }
    }
}
