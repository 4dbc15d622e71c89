//! A file of SUMO's polygons as the buildings of a run.

use super::globe::Plane;
use crate::FileError;
use crate::text::Text;
use manet_site::Buildings;
use manet_site::polygons::{self, Polygons};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Debug)]
pub(crate) struct BuildingFile {
    pub path: PathBuf,
    pub plane: Option<Plane>,
    pub buildings: Arc<Buildings>,
    pub sha256: String,
    /// What was understood of it, in sentences.
    pub findings: Vec<String>,
    pub warnings: Vec<String>,
}

impl BuildingFile {
    pub fn read(path: &Path, plane: Option<Plane>) -> Result<Self, FileError> {
        let (mut text, mut bytes) = (Text::open(path)?, Vec::new());
        let read = text.read_to_end(&mut bytes);
        read.map_err(|error| text.error(error.to_string()))?;
        let mut found = polygons::read(&String::from_utf8_lossy(&bytes))
            .map_err(|fault| FileError::new(path, fault.line, fault.cause))?;
        match (found.in_degrees, plane) {
            (false, None) => {}
            (true, Some(plane)) => {
                let corners = found.buildings.iter_mut().flat_map(|it| &mut it.outline);
                corners.for_each(|corner| *corner = plane.project(*corner));
            }
            (true, None) => return Err(text.refusal(
                "the buildings are in degrees, and the nodes in metres. Give polyconvert the \
                 --net-file on which the vehicles drive".to_owned(),
            )),
            (false, Some(_)) => return Err(text.refusal(
                "the buildings are in metres, and the movement in degrees, so nothing says where \
                 they stand. Run polyconvert with --proj.plain-geo, or SUMO without --fcd-output.geo".to_owned(),
            )),
        }
        Ok(Self {
            path: path.to_owned(),
            plane,
            findings: findings(&found),
            warnings: warnings(&found),
            buildings: Arc::new(Buildings::new(found.buildings)),
            sha256: text.sha256(),
        })
    }
}

fn findings(found: &Polygons) -> Vec<String> {
    let own = found.buildings.iter().filter_map(|it| it.height).count();
    let mut sentences = vec![format!(
        "Buildings: {}, of which {own} have their own height",
        found.buildings.len()
    )];
    let others = found.others.iter().take(8);
    let others: Vec<_> = others
        .map(|(kind, count)| format!("{count} of type \"{kind}\""))
        .collect();
    if !others.is_empty() {
        let rest = if found.others.len() > others.len() {
            " and more"
        } else {
            ""
        };
        sentences.push(format!(
            "Other polygons are left out: {}{rest}",
            others.join(", ")
        ));
    }
    sentences
}

fn warnings(found: &Polygons) -> Vec<String> {
    let counts = [
        (
            found.flat,
            "buildings with fewer than three corners are left out",
        ),
        (
            found.odd_heights,
            "heights that are no length in metres or feet are replaced by buildings.height",
        ),
    ];
    let met = counts.into_iter().filter(|it| it.0 > 0);
    met.map(|(count, what)| format!("{what} ({count} in all)"))
        .collect()
}
