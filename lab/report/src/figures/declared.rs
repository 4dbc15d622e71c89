//! The figures that a study file asks for.

use manet_scenario::paper::Over;

use super::{Figure, Section, nodes, scalars, series};
use crate::study::Study;
use crate::text::printable;
use crate::warnings;

pub fn figure(study: &Study, place: usize) -> Option<Figure> {
    let declared = &study.results.paper.figures[place];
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
    // The study's own caption replaces the description, but not the warning that ends it.
    let warning = match declared.over {
        Over::Key(_) | Over::Protocol { .. } => warnings::undefined(study, study.metric(name)?),
        Over::Time { .. } | Over::Node { .. } => None,
    };
    let caption = match (declared.caption.as_str(), warning) {
        ("", _) => figure.caption,
        (own, None) => own.to_owned(),
        (own, Some(warning)) => format!("{own} {warning}"),
    };
    Some(Figure {
        name: declared.name.clone(),
        section: Section::Declared(place),
        caption: printable(&format!("{}. {caption}", declared.name)),
        canvas: figure.canvas,
    })
}

/// The same runs as paired differences, whose intervals are often far narrower than the means'.
pub fn differences(study: &Study, place: usize) -> Option<Figure> {
    let declared = &study.results.paper.figures[place];
    let against = declared.against?;
    let study = &study.narrowed(&declared.protocols);
    let over = match declared.over {
        Over::Key(key) => scalars::Over::Key(key),
        Over::Protocol { point } => scalars::Over::Protocol(point),
        Over::Time { .. } | Over::Node { .. } => return None,
    };
    let mut figure = scalars::figure(study, study.metric(&declared.metric)?, Some(against), over)?;
    if let Over::Protocol { point } = declared.over {
        figure.name_point(study, point);
    }
    Some(Figure {
        name: format!("{} difference", declared.name),
        section: Section::Declared(place),
        caption: printable(&format!(
            "{}, as differences. {}",
            declared.name, figure.caption
        )),
        canvas: figure.canvas,
    })
}
