//! The buildings and the shadowing of a run.

use super::Draft;
use super::movement::Streets;
use crate::Error;
use crate::files::Files;
use crate::link::Shadows;
use crate::model::Buildings;
use crate::random::Purpose;
use manet_site::{Building, Shadowing};
use std::sync::Arc;

impl Draft<'_> {
    pub(super) fn add_site(&mut self, files: &mut Files) -> Result<(), Error> {
        let radio = &self.scenario.radio;
        self.world.site.shadows = (radio.shadowing > 0.0).then(|| Shadows {
            field: Shadowing::new(self.streams.get(Purpose::Shadowing, 0).bits()),
            deviation_db: radio.shadowing,
            distance: radio.shadowing_distance,
        });
        let Some(keys) = &self.scenario.buildings else {
            return Ok(());
        };
        let buildings = match &keys.file {
            Some(path) => files
                .buildings(path, self.plane, &mut self.inputs)?
                .buildings
                .clone(),
            None => Arc::new(manet_site::Buildings::new(self.blocks(keys))),
        };
        self.world.site.buildings = Some((buildings, keys.walls()));
        Ok(())
    }

    fn blocks(&self, keys: &Buildings) -> Vec<Building> {
        let streets = self.scenario.groups.iter().find_map(Streets::of_group);
        let outlines = streets.iter().flat_map(|it| it.blocks(keys.street_width));
        let building = |outline: [[f64; 2]; 4]| Building {
            outline: outline.to_vec(),
            height: None,
        };
        outlines.map(building).collect()
    }
}
