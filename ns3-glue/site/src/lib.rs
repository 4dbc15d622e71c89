//! What buildings and shadowing take from a radio signal.
//!
//! The tool and the ns-3 module's loss models both use this crate, and any release may change it.
//! Places are `[x, y, z]` in metres. Every loss is the same in both directions.

mod buildings;
pub mod polygons;
mod shadowing;

pub use buildings::{Building, Buildings, Walls};
pub use shadowing::Shadowing;

/// The two ends in an order that does not depend on which one sends, so that rounding cannot
/// differ between the directions.
fn in_order(a: [f64; 3], b: [f64; 3]) -> [[f64; 3]; 2] {
    if a <= b { [a, b] } else { [b, a] }
}

fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    let [x, y, z] = [0, 1, 2].map(|axis| b[axis] - a[axis]);
    (x * x + y * y + z * z).sqrt()
}
