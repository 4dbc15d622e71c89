//! What stands between the nodes.

use crate::keys::section;
use manet_site::Walls;
use std::path::PathBuf;

section! {
    pub struct Buildings {
        /// SUMO's polygons. Without a file, the buildings are the blocks of the `manhattan` model.
        file: Option<PathBuf> = None, Optional(&Path);
        /// The distance between two blocks.
        street_width: f64 = 20.0, Quantity(Length), limits 0.1 => 1000, when |it, _| it.file.is_none();
        /// The height of each building that has none of its own.
        height: f64 = Walls::USUAL.height, Quantity(Length), limits 0 => 1000;
        /// What a signal loses at each wall or roof.
        wall_loss: f64 = Walls::USUAL.db_per_wall, Quantity(Gain), limits 0 => 1000;
        /// What it loses in each metre inside.
        loss_per_metre: f64 = Walls::USUAL.db_per_metre, Quantity(Attenuation), limits 0 => 1000;
    }
}

impl Buildings {
    pub fn walls(&self) -> Walls {
        Walls {
            height: self.height,
            db_per_wall: self.wall_loss,
            db_per_metre: self.loss_per_metre,
        }
    }
}
