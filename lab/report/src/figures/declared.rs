//! The figures that a study file asks for.

use manet_scenario::paper::{self, Over};

use super::{Figure, Section, nodes, scalars, series};
use crate::study::Study;
use crate::text::printable;

pub fn figure(study: &Study, declared: &paper::Figure) -> Option<Figure> {
    let study = &study.narrowed(&declared.protocols);
    let name = declared.metric.as_str();
    let mut figure = match declared.over {
        Over::Key(key) => {
            scalars::figure(study, study.metric(name)?, None, scalars::Over::Key(key))
        }
        Over::Protocol { point } => scalars::figure(
            study,
            study.metric(name)?,
            None,
            scalars::Over::Protocol(point),
        ),
        Over::Time { point } => series::figure(study, study.series_named(name)?, point),
        Over::Node { point } => nodes::servers_first(study, name, point),
    }?;
    if let Over::Protocol { point } | Over::Time { point } | Over::Node { point } = declared.over {
        figure.name_point(study, point);
    }
    let caption = match declared.caption.as_str() {
        "" => &figure.caption,
        caption => caption,
    };
    Some(Figure {
        name: declared.name.clone(),
        section: Section::Paper,
        caption: printable(&format!("{}. {caption}", declared.name)),
        canvas: figure.canvas,
    })
}
