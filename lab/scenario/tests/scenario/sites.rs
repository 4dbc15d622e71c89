//! A run's buildings and shadowing: where they come from, and when they are doubtful.

use crate::support::*;
use manet_scenario::World;
use manet_scenario::snapshot::Snapshot;
use tempfile::TempPath;

fn loss(world: &World, a: [f64; 3], b: [f64; 3]) -> f64 {
    world.site.loss(a.into(), b.into(), f64::INFINITY)
}

fn streets() -> Keys {
    keys(json!({
        "nodes.area": [400, 200],
        "mobility": {"model": "manhattan", "block_length": 100},
        "buildings.street_width": 30,
    }))
}

#[test]
fn blocks_stand_between_the_streets() {
    let world = streets().world();
    assert_eq!(loss(&world, [0.0, 100.0, 0.0], [400.0, 100.0, 0.0]), 0.0);
    // Two blocks of 70 m: four walls of 9 dB, and 0.4 dB for each metre.
    assert_near(
        loss(&world, [0.0, 50.0, 0.0], [200.0, 50.0, 0.0]),
        92.0,
        1e-9,
    );
    assert_eq!(loss(&world, [0.0, 50.0, 21.0], [200.0, 50.0, 21.0]), 0.0);
    assert_eq!(
        Snapshot::of(&streets().scenario(), &world)
            .buildings
            .unwrap()
            .len(),
        8
    );
    assert_warned(&examine(&streets()).inputs.warnings, &[]);
}

#[test]
fn blocks_need_streets() {
    let without = streets().with(json!({"mobility.model": "random-waypoint"}));
    assert_key_refused(&without, "buildings.file", "manhattan");
    let wide = streets().with(json!({"buildings.street_width": 100}));
    assert_key_refused(&wide, "buildings.street_width", "less than the 100 m");
}

#[test]
fn shadowing_differs_between_runs_and_changes_nothing_else() {
    let scenario = keys(json!({"radio.shadowing": 6})).scenario();
    let [first, again, second] = [1, 1, 2].map(|run| scenario.world(run).unwrap());
    let at = |world| loss(world, [0.0; 3], [200.0, 0.0, 0.0]);
    assert!(at(&first) == at(&again) && at(&first) != at(&second));
    assert_eq!(first.digest(), world(json!({})).digest());
}

fn polygons(attributes: &str) -> TempPath {
    file(format!(
        "<additional>\n<poly type=\"building\" {attributes}/>\n</additional>\n"
    ))
}

fn among(polygons: &TempPath, positions: Json) -> Keys {
    keys(json!({
        "mobility": {"model": "static", "positions": positions},
        "traffic.flows": 1,
        "buildings.file": polygons.to_str(),
    }))
}

#[test]
fn buildings_that_do_not_fit_the_nodes_get_a_warning() {
    let house = polygons(r#"shape="40,-10 60,-10 60,10 40,10""#);
    for (positions, warnings) in [
        (json!([[0, 0], [100, 0]]), &[][..]),
        (
            json!([[5000, 0], [5100, 0]]),
            &["the buildings lie from x = 40, y = -10 to x = 60, y = 10 m"],
        ),
        (
            json!([[0, 0, 35], [100, 0, 35]]),
            &["the highest roof is at 20 m"],
        ),
        (json!([[50, 0], [100, 0]]), &["inside a building for 50 %"]),
    ] {
        let examined = examine(&among(&house, positions));
        assert_warned(&examined.inputs.warnings, warnings);
        assert!(examined.traces[0].1[0].starts_with("Buildings: 1,"));
    }
}

#[test]
fn a_bad_file_of_polygons_is_refused_at_its_line() {
    let pair = json!([[0, 0], [100, 0]]);
    assert_refused(
        &among(&polygons(r#"shape="0,0 9 9,9""#), pair.clone()),
        Some(2),
        "`9` is no corner",
    );
    assert_refused(
        &among(&polygons(r#"geo="1" shape="0,0 1,0 1,1""#), pair),
        None,
        "in degrees",
    );
}

#[test]
fn buildings_in_degrees_lie_on_the_plane_of_the_movement() {
    let shape = "13.4004,52.4999 13.4006,52.4999 13.4006,52.5001 13.4004,52.5001";
    let house = polygons(&format!(r#"geo="1" shape="{shape}""#));
    for (height, expected) in [(0, 18.0 + 0.4 * 13.58), (50, 0.0)] {
        let rows = [0, 9]
            .map(|time| format!("{time},a,52.5,13.4,{height}\n{time},b,52.5,13.403,{height}\n"));
        let table = file(format!("time,id,lat,lon,height\n{}", rows.concat()));
        let keys = moving_as(&table).with(json!({"duration": 9, "traffic.flows": 1}));
        let world = keys.with(json!({"buildings.file": house.to_str()})).world();
        assert_near(
            loss(&world, place(&world, 0, 0.0), place(&world, 1, 0.0)),
            expected,
            0.01,
        );
        let in_metres = polygons(r#"shape="0,0 9,0 9,9""#);
        assert_refused(
            &keys.with(json!({"buildings.file": in_metres.to_str()})),
            None,
            "--proj.plain-geo",
        );
    }
}
