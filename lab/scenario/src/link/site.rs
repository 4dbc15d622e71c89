//! The buildings and the shadowing of one run.

use crate::Place;
use manet_site::{Building, Buildings, Shadowing, Walls};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Site {
    pub buildings: Option<(Arc<Buildings>, Walls)>,
    pub shadows: Option<Shadows>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Shadows {
    pub field: Shadowing,
    pub deviation_db: f64,
    pub distance: f64,
}

impl Site {
    /// Whether a signal depends on the distance alone.
    pub fn is_open(&self) -> bool {
        self.buildings.is_none() && self.shadows.is_none()
    }

    /// The most dB by which a signal can be stronger than in the open.
    pub fn most_gain(&self) -> f64 {
        let deviation = self.shadows.as_ref().map_or(0.0, |it| it.deviation_db);
        Shadowing::LIMIT * deviation
    }

    /// In dB. Of a loss above `enough`, it only says that it is so.
    pub fn loss(&self, a: Place, b: Place, enough: f64) -> f64 {
        let (a, b, most_gain) = (a.into(), b.into(), self.most_gain());
        let enough_alone = enough + most_gain;
        let blocked = match &self.buildings {
            Some((buildings, walls)) if enough_alone >= 0.0 => {
                buildings.loss(a, b, *walls, enough_alone)
            }
            _ => 0.0,
        };
        match &self.shadows {
            Some(it) if blocked <= enough_alone => {
                blocked + it.field.loss(a, b, it.deviation_db, it.distance)
            }
            _ => blocked,
        }
    }

    /// For a picture: the buildings over or between the two corners, to a decimetre.
    pub fn outlines_within(&self, [a, b]: [Place; 2]) -> Vec<Outline> {
        let Some((buildings, walls)) = &self.buildings else {
            return Vec::new();
        };
        let rounded = |corner: &[f64; 2]| corner.map(|metres| (metres * 10.0).round() / 10.0);
        let outline = |building: &Building| Outline {
            corners_m: building.outline.iter().map(rounded).collect(),
            height_m: building.height.unwrap_or(walls.height),
        };
        buildings
            .within([[a.x, a.y], [b.x, b.y]])
            .map(outline)
            .collect()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    pub corners_m: Vec<[f64; 2]>,
    pub height_m: f64,
}
