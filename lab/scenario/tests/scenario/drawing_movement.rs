use crate::support::*;

use manet_scenario::{Node, Position, World};

/// So many nodes put the standard error of a mean at 1 % of the deviation.
fn crowd(changes: Json) -> World {
    keys(json!({"nodes.count": 10_000})).with(changes).world()
}

fn speed(node: &Node, time: f64) -> f64 {
    let [x, y] = node.track.velocity_at(time);
    x.hypot(y)
}

fn mean_speed(world: &World, time: f64) -> f64 {
    mean(world.nodes.iter().map(|node| speed(node, time)))
}

fn resting_share(world: &World, time: f64) -> f64 {
    mean(
        world
            .nodes
            .iter()
            .map(|node| f64::from(speed(node, time) == 0.0)),
    )
}

fn share_in_middle_half(world: &World, width: f64, time: f64) -> f64 {
    let inside = |node: &Node| (node.track.position_at(time).x / width - 0.5).abs() < 0.25;
    mean(world.nodes.iter().map(|node| f64::from(inside(node))))
}

#[test]
fn random_waypoint_has_its_stationary_speed_and_density_from_the_start() {
    let world = crowd(json!({"nodes.area": [1500.0, 1.0]}));
    for time in [0.0, 20.0, 199.0] {
        // The harmonic mean of 1 to 20 m/s; and on a line, the density is 6x(1 - x).
        assert_near(mean_speed(&world, time), 19.0 / 20f64.ln(), 0.2);
        assert_near(
            share_in_middle_half(&world, 1500.0, time),
            11.0 / 16.0,
            0.02,
        );
    }
}

#[test]
fn the_classic_form_starts_uniform_and_then_slows_down() {
    let world = crowd(json!({"mobility.steady_state": false}));
    assert_near(mean_speed(&world, 0.0), 10.5, 0.2);
    assert_near(share_in_middle_half(&world, 1500.0, 0.0), 0.5, 0.02);
    assert!(mean_speed(&world, 199.0) < 7.5);
}

#[test]
fn the_share_of_pausing_nodes_is_stationary() {
    // The mean distance in a unit square, and in a 2 × 1 rectangle.
    for (area, leg) in [([1000.0, 1000.0], 521.405), ([2000.0, 1000.0], 804.772)] {
        let world = crowd(json!({
            "nodes.area": area, "mobility.speed": [10, 10], "mobility.pause": [10, 90],
        }));
        for time in [0.0, 10.0, 30.0, 60.0, 199.0] {
            assert_near(
                resting_share(&world, time),
                50.0 / (50.0 + leg / 10.0),
                0.02,
            );
        }
    }
}

#[test]
fn nodes_can_move_and_pause_by_the_clock() {
    let by_the_clock = json!({
        "duration": 1200, "nodes.area": [300, 1],
        "mobility": {"speed": [0, 10], "move_time": 10, "pause": [100, 100]},
    });
    let stationary = crowd(by_the_clock.clone());
    for time in [0.0, 5.0, 55.0, 1199.0] {
        assert_near(resting_share(&stationary, time), 100.0 / 110.0, 0.012);
        assert_near(
            share_in_middle_half(&stationary, 300.0, time),
            11.0 / 16.0,
            0.02,
        );
    }
    let in_step = keys(by_the_clock)
        .with(json!({"mobility.steady_state": false}))
        .world();
    let resting = [0.0, 9.9, 10.1, 109.9, 110.1, 120.1].map(|time| resting_share(&in_step, time));
    assert_eq!(resting, [0.0, 0.0, 1.0, 1.0, 0.0, 1.0]);
}

#[test]
fn moving_nodes_keep_to_the_area_and_the_speeds() {
    for model in ["random-waypoint", "gauss-markov"] {
        let world = world(json!({"mobility.model": model, "nodes.area": [100, 7]}));
        for node in &world.nodes {
            let waypoints = node.track.waypoints();
            assert_eq!(waypoints.last().unwrap().time, 200.0);
            assert!(
                waypoints
                    .iter()
                    .all(|w| (0.0..=100.0).contains(&w.x) && (0.0..=7.0).contains(&w.y))
            );
            assert!((0..200).all(|time| (0.999..20.001).contains(&speed(node, time.into()))));
        }
    }
}

#[test]
fn gauss_markov_stays_uniform_and_remembers_as_much_as_alpha_says() {
    let world = crowd(json!({
        "duration": 20, "nodes.area": [100, 100],
        "mobility": {"model": "gauss-markov", "alpha": 0.6},
    }));
    assert_near(share_in_middle_half(&world, 100.0, 19.5), 0.5, 0.02);
    assert_near(mean_speed(&world, 19.5), 10.5, 0.2);
    let deviation = |node, time| speed(node, time) - 10.5;
    let covariance = |a, b| {
        mean(
            world
                .nodes
                .iter()
                .map(|n| deviation(n, a) * deviation(n, b)),
        )
    };
    assert_near(covariance(10.5, 11.5) / covariance(10.5, 10.5), 0.6, 0.04);
}

#[test]
fn a_grid_spans_the_area_unless_it_has_a_spacing() {
    let grid = |columns: Option<u32>, spacing: Option<f64>| {
        world(json!({
            "nodes": {"count": 9, "area": [400, 400]},
            "mobility": {"model": "grid", "columns": columns, "spacing": spacing},
        }))
    };
    assert_passes(
        &grid(None, None),
        5,
        &[(0.0, 400.0, 200.0), (99.0, 400.0, 200.0)],
    );
    assert_passes(&grid(Some(9), Some(240.0)), 8, &[(0.0, 1920.0, 0.0)]);
    assert_passes(&grid(Some(4), None), 8, &[(0.0, 0.0, 400.0)]);
}

#[test]
fn static_nodes_stand_where_they_are_put() {
    let placed = world(json!({"mobility": {"model": "static", "positions": [[0, 0], [-249, 3]]}}));
    assert_eq!(
        placed.nodes[1].track.position_at(50.0),
        Position { x: -249.0, y: 3.0 }
    );
    for scattered in [
        crowd(json!({"mobility.model": "static"})),
        crowd(json!({"mobility.speed": [0.0, 0.0]})),
    ] {
        assert_eq!(resting_share(&scattered, 1.0), 1.0);
        assert_near(share_in_middle_half(&scattered, 1500.0, 0.0), 0.5, 0.02);
    }
}

fn on_streets(changes: Json) -> World {
    let streets =
        json!({"nodes.count": 10_000, "nodes.area": [1000, 1000], "mobility.model": "manhattan"});
    keys(streets).with(changes).world()
}

#[test]
fn the_speed_on_streets_does_not_decay_with_or_without_pauses() {
    // A block of 200 m takes 200 ln(20) / 19 s on average.
    let moving = 200.0 * 20f64.ln() / 19.0;
    for longest in [0.0, 40.0] {
        let world = on_streets(json!({"mobility.pause": [0, longest]}));
        let (pause, cycle) = (longest / 2.0, moving + longest / 2.0);
        for time in [0.0, 5.0, 20.0, 60.0, 199.0] {
            assert_near(mean_speed(&world, time), 200.0 / cycle, 0.2);
            assert_near(resting_share(&world, time), pause / cycle, 0.02);
        }
    }
}

#[test]
fn streets_without_the_steady_state_start_fast_and_slow_down() {
    let world = on_streets(json!({"mobility.steady_state": false}));
    assert_near(mean_speed(&world, 0.0), 10.5, 0.2);
    assert!(mean_speed(&world, 199.0) < 7.0);
}

#[test]
fn streets_have_no_steady_state_with_a_lowest_speed_of_zero() {
    let crawling = keys(json!({"mobility.model": "manhattan", "mobility.speed": [0, 20]}));
    assert_key_refused(&crawling, "mobility.speed", "steady_state");
    let classic = crawling.with(json!({"mobility.steady_state": false}));
    assert_eq!(classic.world().node_count(), 50);
}
