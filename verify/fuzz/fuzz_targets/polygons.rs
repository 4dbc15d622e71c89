//! A file of polygons is refused, or its buildings take the same finite loss in both directions.

#![no_main]

use manet_site::{Buildings, Walls, polygons};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(found) = polygons::read(text) else {
        return;
    };
    // Lines through corners and along walls are the hard ones.
    let corners = found.buildings.iter().flat_map(|it| &it.outline);
    let ends = corners.zip([0.0, 0.0, 0.0, 20.0, 35.0, 0.0]);
    let ends: Vec<[f64; 3]> = ends.map(|(&[x, y], z)| [x, y, z]).collect();
    let buildings = Buildings::new(found.buildings);
    for (a, b) in ends.iter().flat_map(|&a| ends.iter().map(move |&b| (a, b))) {
        let loss = buildings.loss(a, b, Walls::USUAL, f64::INFINITY);
        assert!(loss.is_finite() && loss >= 0.0, "{loss}");
        assert_eq!(loss, buildings.loss(b, a, Walls::USUAL, f64::INFINITY));
    }
});
