//! Refuses blocks of houses that have no streets to stand between.

use super::{Checked, require};
use crate::Scenario;
use crate::draw::movement::Streets;
use manet_site::polygons::MAX_BUILDINGS;

impl Scenario {
    pub(super) fn validate_buildings(&self) -> Checked {
        let Some(keys) = self.buildings.as_ref().filter(|it| it.file.is_none()) else {
            return Ok(());
        };
        let grids: Vec<Streets> = self.groups.iter().filter_map(Streets::of_group).collect();
        let needs_file = |holds, unless| {
            let allowed = format!("a file of SUMO's polygons, unless {unless}");
            require(holds, "buildings.file", "not set", allowed)
        };
        needs_file(
            !grids.is_empty(),
            "mobility.model is manhattan, whose blocks are then the buildings",
        )?;
        needs_file(
            grids.iter().all(|it| *it == grids[0]),
            "all groups of the manhattan model have the same area, origin and block_length",
        )?;
        needs_file(
            grids[0].block_count() <= MAX_BUILDINGS as f64,
            &format!("the streets have at most {MAX_BUILDINGS} blocks"),
        )?;
        let side = grids[0].shortest_side();
        require(
            keys.street_width < side,
            "buildings.street_width",
            format!("{} m", keys.street_width),
            format!("less than the {side} m from one street to the next"),
        )
    }
}
