//! Groups of nodes, each with its own count, movement, area and battery.

use crate::support::*;
use manet_scenario::{Node, World};

const CARS: &str = r#"<fcd-export>
<timestep time="0"><vehicle id="a" x="0" y="0" z="3"/><vehicle id="b" x="50" y="0" z="3"/></timestep>
<timestep time="100"><vehicle id="a" x="900" y="0" z="3"/><vehicle id="b" x="950" y="0" z="3"/></timestep>
<timestep time="150"><vehicle id="b" x="990" y="0" z="3"/><vehicle id="c" x="0" y="0" z="3"/></timestep>
<timestep time="200"><vehicle id="b" x="990" y="0" z="3"/><vehicle id="c" x="500" y="0" z="3"/></timestep>
</fcd-export>"#;

fn members(world: &World, group: usize) -> Vec<Node> {
    let members = world.nodes.iter().filter(|node| node.group == group);
    members
        .map(|node| Node {
            group: 0,
            ..node.clone()
        })
        .collect()
}

fn drones_and_base() -> Keys {
    keys(json!({
        "groups": ["drones", "base"],
        "nodes.area": [900, 900, 150],
        "groups.drones": {"count": 19, "mobility.model": "gauss-markov"},
        "groups.base.mobility": {"model": "static", "positions": [[450, 0, 0]]},
    }))
}

#[test]
fn nodes_are_numbered_and_named_in_the_order_of_their_groups() {
    let world = drones_and_base().world();
    let described = [0, 18, 19].map(|node| (world.nodes[node].group, &*world.nodes[node].name));
    assert_eq!(described, [(0, "drones.0"), (0, "drones.18"), (1, "base")]);
    assert_eq!(place(&world, 19, 77.0), [450.0, 0.0, 0.0]);
    assert_eq!(examine(&drones_and_base()).group_sizes, [19, 1]);
}

#[test]
fn each_group_keeps_to_its_own_area_and_speed_and_inherits_the_rest() {
    for model in ["random-waypoint", "gauss-markov", "manhattan"] {
        let world = world(json!({
            "groups": ["low", "high"],
            "nodes.area": [400, 300],
            "mobility": {"model": model, "speed": [2, 2]},
            "groups.low.count": 30,
            "groups.high": {
                "count": 30, "area": [100, 50], "origin": [-500, 20, 80], "mobility.speed": [9, 9],
            },
        }));
        for (group, [low, high], speed) in [
            (0, [[0.0; 3], [400.0, 300.0, 0.0]], 2.0),
            (1, [[-500.0, 20.0, 80.0], [-400.0, 70.0, 80.0]], 9.0),
        ] {
            for node in members(&world, group) {
                let [x, y] = node.track.velocity_at(33.3);
                assert_near(x.hypot(y), speed, 1e-6);
                for (_, place) in node.track.places() {
                    let place: [f64; 3] = place.into();
                    assert!((0..3).all(|axis| (low[axis]..=high[axis]).contains(&place[axis])));
                }
            }
        }
    }
}

#[test]
fn a_battery_is_one_group_s_or_the_default_of_all() {
    let energies = |changes| -> Vec<_> {
        let groups = drones_and_base().with(changes).scenario().groups;
        groups.iter().map(|group| group.battery.energy).collect()
    };
    assert_eq!(energies(json!({})), [None, None]);
    assert_eq!(
        energies(json!({"groups.drones.battery.energy": 5})),
        [Some(5.0), None]
    );
    assert_eq!(
        energies(json!({"groups.base.battery.idle_power": 1})),
        [None, Some(200.0)]
    );
    let mains = json!({"battery.energy": 5, "groups.base.battery.energy": null});
    assert_eq!(energies(mains), [Some(5.0), None]);
}

#[test]
fn fixed_units_stand_among_vehicles_and_all_keep_their_heights() {
    let path = file(CARS);
    let city = keys(json!({
        "groups": ["units", "cars"],
        "groups.units.mobility": {"model": "static", "positions": [[100, 10, 6], [800, 10, 6]]},
        "groups.cars.mobility": {"model": "file", "file": path.to_str()},
        "traffic": {"from": ["cars"], "to": ["units"], "start": [5, 5]},
    }));
    let world = city.world();
    let names: Vec<_> = world.nodes.iter().map(|node| node.name.as_str()).collect();
    assert_eq!(names, ["units.0", "units.1", "a", "b", "c"]);
    assert_eq!(place(&world, 1, 50.0), [800.0, 10.0, 6.0]);
    assert_eq!(place(&world, 2, 50.0), [450.0, 0.0, 3.0]);
    assert_eq!(switches(&world, 0), []);
    let spans = |world: World| -> Vec<_> {
        world
            .flows
            .iter()
            .map(|it| (it.source, it.start, it.stop))
            .collect()
    };
    assert_eq!(
        spans(world),
        [(2, 5.0, 150.0), (3, 5.0, 195.0), (4, 150.0, 195.0)]
    );
    let always = city.with(json!({"traffic.while_present": false}));
    assert_eq!(
        spans(always.world()),
        [2, 3, 4].map(|car| (car, 5.0, 195.0))
    );
    let miscounted = city.with(json!({"groups.cars.count": 4}));
    assert_key_refused(&miscounted, "groups.cars.count", "3 as in mobility.file");
}

#[test]
fn a_file_with_one_node_is_a_group_but_no_network() {
    let path = file("t,id,x,y,z\n0,ferry,0,0,40\n200,ferry,1000,0,40\n");
    assert_refused(&moving_as(&path), None, "needs 2 nodes");
    let ferry = drones_and_base().with(json!({
        "groups": ["drones", "ferry"],
        "groups.ferry.mobility": {"model": "file", "file": path.to_str()},
        "traffic.to": ["ferry"],
    }));
    assert_eq!(place(&ferry.world(), 19, 100.0), [500.0, 0.0, 40.0]);
    assert_eq!(examine(&ferry).class_sizes, [19]);
}

#[test]
fn a_group_that_never_meets_another_draws_a_warning() {
    let near = drones_and_base().with(json!({"radio.propagation": "friis"}));
    assert_warned(&examine(&near).inputs.warnings, &[]);
    let far = near.with(json!({"groups.drones.origin": [5000, 0]}));
    assert_warned(
        &examine(&far).inputs.warnings,
        &["group drones", "group base"],
    );
}

#[test]
fn a_group_s_run_stays_when_another_group_comes_before_or_after_it() {
    for model in [
        "random-waypoint",
        "static",
        "gauss-markov",
        "rpgm",
        "manhattan",
    ] {
        let alike = keys(json!({
            "mobility.model": model, "failures.share": 0.3, "traffic.flows": 0,
            "groups.a.count": 12, "groups.b.count": 12,
            "attack": {"kind": "blackhole", "group": "a", "share": 0.25},
        }));
        let world = |groups: &[&str]| {
            alike
                .with(json!({"groups": groups}))
                .scenario()
                .world(3)
                .unwrap()
        };
        let (alone, first, second) = (world(&["a"]), world(&["a", "b"]), world(&["b", "a"]));
        assert_eq!(members(&first, 0), alone.nodes, "{model}");
        assert_eq!(members(&second, 1), alone.nodes, "{model}");
        assert_eq!(first.attackers, alone.attackers);
        assert!(
            second
                .attackers
                .iter()
                .map(|node| node - 12)
                .eq(alone.attackers)
        );
        assert_ne!(first.nodes[0].track, first.nodes[12].track, "{model}");
    }
}
