//! Movement with heights, in groups and on streets.

use crate::support::*;
use manet_scenario::World;

fn drawn(changes: Json) -> World {
    let crowd = json!({"nodes.count": 1000, "nodes.area": [600, 400], "mobility.speed": [5, 15]});
    keys(crowd).with(changes).world()
}

fn speed(world: &World, node: usize, time: f64) -> f64 {
    let velocity = world.nodes[node].track.velocity_in_space_at(time);
    velocity.map(|part| part * part).iter().sum::<f64>().sqrt()
}

fn assert_inside(world: &World, space: [f64; 3]) {
    for (_, place) in world.nodes.iter().flat_map(|node| node.track.places()) {
        let place: [f64; 3] = place.into();
        assert!(
            (0..3).all(|axis| (0.0..=space[axis]).contains(&place[axis])),
            "{place:?}"
        );
    }
}

#[test]
fn models_fill_the_height_and_keep_their_speeds_in_space() {
    // A uniform height has a deviation of 87 m. Random waypoint gathers in the middle.
    for (model, deviation) in [
        ("static", 87.0),
        ("gauss-markov", 87.0),
        ("random-waypoint", 65.0),
    ] {
        let world = drawn(json!({"mobility.model": model, "nodes.area": [600, 400, 300]}));
        assert_inside(&world, [600.0, 400.0, 300.0]);
        for time in [0.0, 150.5] {
            let off_middle = (0..1000).map(|node| place(&world, node, time)[2] - 150.0);
            assert_near(mean(off_middle.clone()), 0.0, 8.0);
            assert_near(mean(off_middle.map(|z| z * z)).sqrt(), deviation, 5.0);
            let is_in_range = |node| (4.999..15.001).contains(&speed(&world, node, time));
            assert!(model == "static" || (0..1000).all(is_in_range));
        }
        let climbing =
            (0..1000).filter(|&n| world.nodes[n].track.velocity_in_space_at(9.5)[2] > 1.0);
        assert!(model == "static" || climbing.count() > 250);
    }
}

#[test]
fn random_waypoint_starts_stationary_in_a_box() {
    let world = drawn(json!({
        "nodes": {"count": 2000, "area": [100, 100, 100]},
        "mobility": {"speed": [10, 10], "pause": [0, 13.234]},
    }));
    // Two points of a cube are 0.6617 sides apart on average (Robbins, 1978), so half the nodes rest.
    for time in [0.0, 190.0] {
        let resting = (0..2000).map(|node| f64::from(speed(&world, node, time) == 0.0));
        assert_near(mean(resting), 0.5, 0.03);
    }
}

#[test]
fn heights_count_in_the_digest() {
    let at =
        |z: f64| world(json!({"mobility": {"model": "static", "positions": [[0, 0], [0, 0, z]]}}));
    assert_ne!(at(1.0).digest(), at(2.0).digest());
}

#[test]
fn a_group_stays_together_and_groups_go_their_own_ways() {
    for height in [0.0, 100.0] {
        let world = drawn(json!({
            "nodes": {"count": 100, "area": [600, 400, height]},
            "mobility": {"model": "rpgm", "group_size": 4, "group_radius": 20, "member_speed": 2},
        }));
        assert_inside(&world, [600.0, 400.0, height]);
        let gap = |a: usize, b: usize, time| {
            world.nodes[a]
                .track
                .place_at(time)
                .distance(place(&world, b, time).into())
        };
        let times = || (0..200).map(f64::from);
        for first in (0..100).step_by(4) {
            let gaps: Vec<f64> = times().map(|time| gap(first, first + 3, time)).collect();
            assert!(gaps.iter().all(|&gap| gap <= 40.0));
            assert!(gaps.iter().any(|gap| (gap - gaps[0]).abs() > 5.0));
            assert!(mean(times().map(|time| gap(first, (first + 4) % 100, time))) > 80.0);
            assert!(times().all(|time| speed(&world, first, time) <= 17.001));
            assert!(mean(times().map(|time| speed(&world, first, time))) > 4.0);
        }
    }
}

#[test]
fn nodes_keep_to_the_streets_and_turn_as_often_as_asked() {
    for turn_share in [0.0, 0.5, 0.8] {
        let world = drawn(json!({
            "nodes": {"count": 100, "area": [600, 400, 50]},
            "mobility": {"model": "manhattan", "block_length": 49, "turn_share": turn_share},
        }));
        assert_inside(&world, [600.0, 400.0, 0.0]);
        let mut turns = Vec::new();
        for node in &world.nodes {
            let waypoints = node.track.waypoints();
            for pair in waypoints.windows(2) {
                let [before, after] = [0, 1].map(|index| node.track.velocity_at(pair[index].time));
                let on_street =
                    |metres: f64| (metres - 50.0 * (metres / 50.0).round()).abs() < 1e-9;
                assert!(
                    before[0] == 0.0 && on_street(pair[0].x)
                        || before[1] == 0.0 && on_street(pair[0].y)
                );
                let ahead = before[0] * after[0] + before[1] * after[1];
                assert!(ahead >= 0.0);
                let is_inner =
                    (1.0..599.0).contains(&pair[1].x) && (1.0..399.0).contains(&pair[1].y);
                if is_inner && pair[1].time < 200.0 {
                    turns.push([
                        f64::from(ahead == 0.0),
                        f64::from(before[0] * after[1] > before[1] * after[0]),
                    ]);
                }
            }
        }
        assert_near(mean(turns.iter().map(|turn| turn[0])), turn_share, 0.03);
        assert_near(
            mean(turns.iter().map(|turn| turn[1])),
            turn_share / 2.0,
            0.03,
        );
    }
}
