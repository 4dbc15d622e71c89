//! Where the packets were lost.

use super::{Figure, Section};
use crate::plot::rows::{self, Row};
use crate::plot::{Limits, Measure};
use crate::study::Study;

pub fn figure(study: &Study, point: usize) -> Option<Figure> {
    let causes = study.loss_causes(point, None);
    if causes.is_empty() {
        return None;
    }
    // A cause keeps its look whichever others occur.
    let look = |cause: usize| {
        study.metrics[..cause]
            .iter()
            .filter(|m| m.is_loss())
            .count()
    };
    let parts: Vec<(usize, String)> = causes
        .iter()
        .map(|&cause| (look(cause), study.metrics[cause].heading.to_owned()))
        .collect();
    let row = |protocol| {
        let part = |&cause| {
            study
                .loss_percent(point, protocol, None, &[cause])
                .map_or(0.0, |e| e.mean)
        };
        Row {
            series: protocol,
            name: study.label(protocol).to_owned(),
            estimate: study.loss_percent(point, protocol, None, &causes),
            values: causes.iter().map(part).collect(),
        }
    };
    let rows: Vec<Row> = study.protocols().map(row).collect();
    let packets = match study.results.has_broadcasts() {
        true => "Unicast packets",
        false => "Packets",
    };
    let caption = format!("{packets} lost (% of those sent)");
    let measure = Measure {
        caption,
        limits: Limits::PERCENT,
        around_zero: false,
    };
    let totals = study.points().flat_map(|point| {
        let causes = study.loss_causes(point, None);
        let total = move |protocol| study.loss_percent(point, protocol, None, &causes);
        study.protocols().filter_map(total)
    });
    Some(Figure {
        name: "losses".to_owned(),
        section: Section::Losses,
        caption: "Lost packets by cause. The interval below a bar is that of its total.".to_owned(),
        canvas: rows::bars(&measure, &rows, &parts, totals)?,
    })
}
