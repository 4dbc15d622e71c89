//! What the radios' time on the air was spent on.

use super::{Figure, Section};
use crate::plot::rows::{self, Row};
use crate::plot::{Limits, Measure};
use crate::study::Study;

/// The parts of `airtime_s`, with their names in a legend. Only some studies have the last.
const PURPOSES: [(&str, &str); 9] = [
    ("airtime_needed_s", "Data on needed hops"),
    ("airtime_other_s", "ACK, RTS, CTS"),
    ("airtime_detours_s", "Detours"),
    ("airtime_resent_s", "Resent data"),
    ("airtime_departed_s", "Retries to departed"),
    ("airtime_retries_s", "Other retries"),
    ("airtime_floods_s", "Floods"),
    ("airtime_routing_s", "Other routing"),
    ("airtime_broadcast_s", "Broadcast data"),
];

pub fn figure(study: &Study, point: usize) -> Option<Figure> {
    let total = study.metric("airtime_s")?;
    let row = |protocol| {
        let part = |(name, _)| Some(study.estimate(point, protocol, study.metric(name)?)?.mean);
        Row {
            series: protocol,
            name: study.label(protocol).to_owned(),
            estimate: study.estimate(point, protocol, total),
            values: PURPOSES
                .map(|purpose| part(purpose).unwrap_or(0.0))
                .to_vec(),
        }
    };
    let rows: Vec<Row> = study.protocols().map(row).collect();
    let mut parts: Vec<_> = (0..)
        .zip(PURPOSES.map(|(_, name)| name.to_owned()))
        .collect();
    if rows.iter().all(|row| row.values.last() == Some(&0.0)) {
        parts.pop();
    }
    let measure = Measure {
        caption: "Airtime of all nodes (s)".to_owned(),
        limits: Limits::POSITIVE,
        around_zero: false,
    };
    let totals = study
        .cells()
        .filter_map(|(point, protocol)| study.estimate(point, protocol, total));
    Some(Figure {
        name: "airtime".to_owned(),
        section: Section::Airtime,
        caption: "Airtime by purpose. The interval below a bar is that of its total.".to_owned(),
        canvas: rows::bars(&measure, &rows, &parts, totals)?,
    })
}
