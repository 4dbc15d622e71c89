//! Buildings and shadowing for the loss models of scripts.

use std::fs;

use cxx::CxxString;
use manet_site::{Building, Buildings, Shadowing, Walls, polygons};

use crate::bridge;

pub(crate) struct BuildingsHandle(Buildings);

pub(crate) fn new_buildings() -> Box<BuildingsHandle> {
    Box::new(BuildingsHandle(Buildings::default()))
}

pub(crate) fn usual_walls() -> bridge::Walls {
    bridge::Walls {
        height: Walls::USUAL.height,
        db_per_wall: Walls::USUAL.db_per_wall,
        db_per_metre: Walls::USUAL.db_per_metre,
    }
}

impl BuildingsHandle {
    /// `coordinates` has x and y of each corner.
    pub fn add(&mut self, coordinates: &[f64], height: f64) -> Result<(), &'static str> {
        let outline = coordinates.as_chunks().0.to_vec();
        let is_place = |it: &f64| it.abs() <= polygons::MAX_COORDINATE;
        if outline.len() < 3 || !coordinates.iter().all(is_place) || !(0.0..).contains(&height) {
            return Err(
                "a building needs three corners within 10,000 km of 0, and a height of 0 or more",
            );
        }
        let height = (height > 0.0).then_some(height);
        self.0.add(Building { outline, height });
        Ok(())
    }

    /// An empty path adds nothing.
    pub fn add_file(&mut self, path: &CxxString) -> Result<(), String> {
        if path.is_empty() {
            return Ok(());
        }
        let bytes =
            fs::read(&*path.to_string_lossy()).map_err(|error| format!("{path}: {error}"))?;
        let found =
            polygons::read(&String::from_utf8_lossy(&bytes)).map_err(|fault| match fault.line {
                Some(line) => format!("{path}:{line}: {}", fault.cause),
                None => format!("{path}: {}", fault.cause),
            })?;
        if found.in_degrees {
            return Err(format!(
                "{path}: the buildings are in degrees; give polyconvert a --net-file"
            ));
        }
        self.0 = Buildings::new(self.0.iter().cloned().chain(found.buildings).collect());
        Ok(())
    }

    pub fn loss(&self, a: [f64; 3], b: [f64; 3], walls: &bridge::Walls) -> f64 {
        let walls = Walls {
            height: walls.height,
            db_per_wall: walls.db_per_wall,
            db_per_metre: walls.db_per_metre,
        };
        self.0.loss(a, b, walls, f64::INFINITY)
    }
}

pub(crate) struct ShadowingHandle(Shadowing);

pub(crate) fn new_shadowing(seed: u64) -> Box<ShadowingHandle> {
    Box::new(ShadowingHandle(Shadowing::new(seed)))
}

pub(crate) fn usual_shadowing_distance() -> f64 {
    Shadowing::USUAL_DISTANCE
}

impl ShadowingHandle {
    pub fn loss(&self, a: [f64; 3], b: [f64; 3], deviation: f64, distance: f64) -> f64 {
        self.0.loss(a, b, deviation, distance)
    }
}
