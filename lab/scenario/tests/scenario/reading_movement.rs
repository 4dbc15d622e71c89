use crate::support::*;
use manet_scenario::{InputChecker, World};

/// Four lines that put node 0 at the origin and node 1 beside it.
const PAIR: &str =
    "$node_(0) set X_ 0\n$node_(0) set Y_ 0\n$node_(1) set X_ 9\n$node_(1) set Y_ 0\n";

const SUMO: &str = r#"$node_(0) set X_ -1.6
$node_(0) set Y_ -20.0
$node_(0) set Z_ 0
$ns_ at 0.0 "$node_(0) setdest -1.6 -20.0 0.00"
$ns_ at 1.0 "$node_(0) setdest -1.6 -22.0 2.00"
$node_(1) set X_ 40.0
$node_(1) set Y_ 1.6
$node_(1) set Z_ 0
$ns_ at 3.0 "$node_(1) setdest 40.0 1.6 0.00"
$ns_ at 4.0 "$node_(1) setdest 37.0 1.6 3.00"
$node_(2) set X_ 0.0
$node_(2) set Y_ 0.0
$node_(2) set Z_ 0
$ns_ at 700.0 "$node_(2) setdest 0.0 0.0 0.00"
"#;

const SUMO_ACTIVITY: &str = r#"$ns_ at 0.0 "$g(0) start"; # SUMO-ID: bus "7"
$ns_ at 30.0 "$g(0) stop"; # SUMO-ID: bus "7"
$ns_ at 3.0 "$g(1) start"; # SUMO-ID: car
$ns_ at 0 "$g(1) stop"; # SUMO-ID: car
$ns_ at 700.0 "$g(2) start"; # SUMO-ID: late
$ns_ at 701.0 "$g(2) stop"; # SUMO-ID: late
"#;

fn read(text: &str) -> World {
    moving_as(&file(text)).world()
}

#[test]
fn setdest_files_may_be_in_any_order() {
    let world = read(&format!(
        r#"# nodes: 2
set god_ [God instance]
$ns_ at 150.0 "$node_(0) setdest 30.0 1040.0 10.0"
$ns_ at 20.0 "$node_(0) setdest 30.0 40.0 0.000000000000"
$ns_ at 2.5 "$god_ set-dist 0 1 16777215"
$ns_ at 10.0 "$node_(0) setdest 30.0 40.0 10.0"
$god_ set-dist 0 1 1
$ns_ at 250.0 "$node_(0) setdest 0 0 1"
{PAIR}"#
    ));
    let places = [
        (10.0, 0.0, 0.0),
        (12.5, 15.0, 20.0),
        (150.0, 30.0, 40.0),
        (200.0, 30.0, 540.0),
    ];
    assert_passes(&world, 0, &places);
    assert_eq!(world.nodes[0].track.waypoints().last().unwrap().time, 200.0);
    assert_eq!(world.node_count(), 2);
}

#[test]
fn a_move_ends_the_one_before_it() {
    let world = read(&format!(
        r#"{PAIR}$ns_ at 0 "$node_(0) setdest 100 0 1"
$ns_ at 10 "$node_(0) setdest 500 500 9"
$ns_ at 10 "$node_(0) setdest 10 100 2"
$ns_ at 20 "$node_(0) setdest 999 999 0"
"#
    ));
    assert_passes(
        &world,
        0,
        &[(10.0, 10.0, 0.0), (15.0, 10.0, 10.0), (99.0, 10.0, 20.0)],
    );
}

#[test]
fn scripts_have_more_ways_to_say_it() {
    let world = read(&format!(
        r#"{PAIR}$node_(0) random-motion 0 ;# no "surprises
$ns at 1 "$node_(0) setdest 100 0 0.0 10" ;# with a height
$ns at 5 {{$node(0) set X_ 700; $node(0) set Y_ 8e1}}
	$ns_  at  9  $node_(0) setdest 700 0 20
$ns_ at 3 "$node_(1) switch OFF"; $ns_ at 4 "$node_(1) switch ON"
$ns_ at 8 "$node_(1) off"
"#
    ));
    let places = [
        (4.5, 35.0, 0.0),
        (5.0, 700.0, 80.0),
        (9.0, 700.0, 80.0),
        (10.0, 700.0, 60.0),
    ];
    assert_passes(&world, 0, &places);
    assert_eq!(
        switches(&world, 1),
        [(3.0, false), (4.0, true), (8.0, false)]
    );
}

#[test]
fn bonnmotions_two_forms_give_the_same_places() {
    let exported = format!(
        r#"{PAIR}$ns_ at 2.0 "$node_(1) setdest 9.0 80.0 8.0"
# $ns_ at 12.0 "$node_(1) setdest 9.0 80.0 0.0"
$ns_ at 100.0 "$node_(1) setdest 309.0 80.0 1.0""#
    );
    let native = "0.0 0.0 0.0\n2.0 9.0 0.0 12.0 9.0 80.0 100.0 9.0 80.0 4.0E2 309.0 80.0";
    let with_heights = "#3D\n0 0 0 1.5\n2 9 0 1.5 12 9 80 1.5 100 9 80 1.5 400 309 80 1.5\n";
    for text in [&exported, native, with_heights] {
        let places = [
            (1.0, 9.0, 0.0),
            (7.0, 9.0, 40.0),
            (50.0, 9.0, 80.0),
            (200.0, 109.0, 80.0),
        ];
        assert_passes(&read(text), 1, &places);
    }
}

#[test]
fn vehicles_are_on_only_while_the_activity_file_has_them() {
    let (movements, activity) = (file(SUMO), file(SUMO_ACTIVITY));
    let warnings = examine(&moving_as(&movements)).inputs.warnings;
    assert!(warnings[0].contains("mobility.activity_file"));

    let both = with_activity(&movements, &activity);
    let (world, examined) = (both.world(), examine(&both));
    let inputs = &examined.inputs;
    assert_passes(&world, 0, &[(1.5, -1.6, -21.0)]);
    assert_passes(&world, 1, &[(0.0, 40.0, 1.6), (4.5, 38.5, 1.6)]);
    assert_eq!(switches(&world, 0), [(30.0, false)]);
    assert_eq!(switches(&world, 1), [(0.0, false), (3.0, true)]);
    assert_eq!(switches(&world, 2), [(0.0, false)]);
    assert!(
        world
            .flows
            .iter()
            .all(|flow| flow.source + flow.destination == 1)
    );
    assert_eq!((examined.node_count(), inputs.files.len()), (3, 2));
    assert_warned(&inputs.warnings, &["movement ends at"]);
    assert_eq!(world.node_count(), 3);
}

#[test]
fn an_activity_file_of_other_vehicles_is_refused() {
    let (pair, trio, activity) = (file(PAIR), file(SUMO), file(SUMO_ACTIVITY));

    assert_refused(&with_activity(&pair, &activity), Some(5), "needs node 2");
    assert_refused(&with_activity(&pair, &trio), Some(1), "$g(N) start");
    let partial = file("$ns_ at 0 \"$g(0) start\"");
    assert_refused(
        &with_activity(&pair, &partial),
        None,
        "node 1 of the movement file never starts",
    );
}

#[test]
fn a_file_that_counts_from_one_keeps_its_numbers() {
    let world = read(&PAIR.replace("(0)", "(2)"));
    assert_passes(&world, 1, &[(0.0, 9.0, 0.0)]);
    assert_eq!(switches(&world, 0), [(0.0, false)]);
    assert!(
        world
            .flows
            .iter()
            .all(|flow| flow.source + flow.destination == 3)
    );
}

#[test]
fn numbers_that_a_file_leaves_out_are_nodes_that_are_off() {
    let world = read(&PAIR.replace("(0)", "(3)"));
    let is_on: Vec<bool> = world.nodes.iter().map(|node| node.is_on_at(1.0)).collect();
    assert_eq!(is_on, [false, true, false, true]);
    assert!(world.flows.iter().all(|f| f.source + f.destination == 4));
}

#[test]
fn a_move_too_quick_to_see_places_the_node() {
    let world = read(&format!(
        "{PAIR}$ns_ at 0.0 \"$n1 setdest 700 800 1000000000.0\""
    ));
    assert_eq!(place(&world, 1, 0.0), [700.0, 800.0, 0.0]);
}

#[test]
fn heights_are_read_in_both_forms() {
    let commands = format!(
        r#"{PAIR}$node_(1) set Z_ 30
$ns_ at 0 "$node_(1) setdest 49 0 60 5"
$ns_ at 10 "$node_(1) setdest 49 20 2"
$ns_ at 30 "$node_(1) set Z_ 5""#
    );
    let native = "#3D\n0 0 0 0\n0 9 0 30 10 49 0 60 20 49 20 60 30 49 20 60 30 49 20 5";
    for text in [&commands, native] {
        let world = read(text);
        assert_eq!(place(&world, 1, 5.0), [29.0, 0.0, 45.0]);
        assert_eq!(place(&world, 1, 15.0), [49.0, 10.0, 60.0]);
        assert_eq!(place(&world, 1, 30.0), [49.0, 20.0, 5.0]);

        let mut written = Vec::new();
        world.write_ns2_movements(&mut written).unwrap();
        assert_eq!(traced(written, |_| {}).nodes, world.nodes);
    }
}

#[test]
fn nodes_that_are_all_at_one_height_are_on_the_ground() {
    let raised = read(&format!("{PAIR}$node_(0) set Z_ 1.5\n$node_(1) set Z_ 1.5"));
    assert_eq!(raised, read(PAIR));
}

#[test]
fn skipping_shifts_moves_and_switches() {
    let skip = |reading: &mut manet_scenario::model::Reading| reading.skip = 1.7e9;
    let world = traced("1700000000 0 0\n1700000000 40 0 1700000020 240 0", skip);
    assert_eq!(place(&world, 1, 5.0), [90.0, 0.0, 0.0]);

    let script = r#"$ns_ at 0 "$node_(0) setdest 1000 0 1"
$ns_ at 50 "$node_(1) off"; $ns_ at 60 "$node_(1) on"
$ns_ at 290 "$node_(1) off"; $ns_ at 310 "$node_(1) on"
$ns_ at 450 "$node_(0) setdest 450 99 1""#;
    let world = traced(format!("{PAIR}{script}"), |reading| reading.skip = 300.0);
    assert_passes(&world, 0, &[(0.0, 300.0, 0.0), (160.0, 450.0, 10.0)]);
    assert_eq!(switches(&world, 1), [(0.0, false), (10.0, true)]);
}

#[test]
fn a_bad_ns2_line_is_refused_with_its_number_and_advice() {
    for (line, advice) in [
        (
            r#"$ns_ at 1 "$node_(0) setdset 1 2 3""#,
            "did you mean `setdest`",
        ),
        ("$node_(0) set x_ 1", "did you mean `X_`"),
        (r#"$ns_ at 1 "$node_(0) setdest 1 2""#, "setdest X Y SPEED"),
        (r#"$ns_ at 1 "$node_(0) setdest 1 2 3"#, "closing \""),
        (r#"$ns_ at 1,5 "$node_(0) setdest 1 2 3""#, "decimal point"),
        (r#"$ns_ at -1 "$node_(0) setdest 1 2 3""#, "no valid time"),
        (
            r#"$ns_ at 900 "$node_(0) setdest 1 2 -3""#,
            "no valid speed",
        ),
        (
            r#"$ns_ at 1 "$node_(0) setdest nan 2 3""#,
            "no valid coordinate",
        ),
        (r#"$ns_ at $t "$node_(0) setdest 1 2 3""#, "not evaluated"),
        (
            r#"$ns_ at 1 "$node_(2) setdest 1 2 3""#,
            "node 2 has no position",
        ),
        ("$node_(7) set X_ 1", "node 7 has no position"),
        (r#"$ns_ at 1 "$node_(2) off""#, "needs node 2"),
        ("set stop 200", "whole ns-2 script"),
        (
            "set ns [new Simulator]",
            "keep only the lines with `set X_`",
        ),
        ("$ns run", "whole ns-2 script"),
        ("$node_(10000) set X_ 1", "limit of 10000 nodes"),
        (
            "$node_(99999999999999999999) set X_ 1",
            "limit of 10000 nodes",
        ),
        ("$node_($i) set X_ 1", "is no node"),
        ("$node_(0) random-motion 1", "not understood"),
        ("source other.tcl", "Tcl program"),
        ("set udp [new Agent/UDP]", "traffic.file"),
        (r#"$ns_ at 0 "$g(0) start""#, "mobility.activity_file"),
    ] {
        assert_refused(
            &moving_as(&file(format!("{PAIR}{line}\n"))),
            Some(5),
            advice,
        );
    }
}

#[test]
fn a_leg_too_short_for_the_clock_is_a_jump() {
    let world = read("0 0 0 1e-320 5 5\n0 1 1\n0 2 2\n0 3 3");
    let track = &world.nodes[0].track;
    assert_eq!(track.velocity_at(0.0), [0.0, 0.0]);
    assert_eq!(track.position_at(0.0).x, 5.0);
}

#[test]
fn a_bad_bonnmotion_line_is_refused_with_its_number_and_advice() {
    for (line, advice) in [
        ("0 1 2 10 5", "ends inside a waypoint"),
        ("0 1 2 500 1 2 400 1 2", "goes back from 500 to 400"),
        ("0,1,2", "spaces between"),
    ] {
        assert_refused(&moving_as(&file(format!("0 0 0\n{line}"))), Some(2), advice);
    }
    assert_refused(
        &moving_as(&file("0 0 0\n".repeat(10_001))),
        Some(10_001),
        "10000 nodes",
    );
    assert_refused(&moving_as(&file("# nothing\n")), None, "needs 2 nodes");
}

#[test]
fn a_checker_reads_a_file_once() {
    let movements = file(PAIR);
    let (mut checker, keys) = (InputChecker::default(), moving_as(&movements));
    let mut inputs = |keys: &Keys| checker.examine(&keys.scenario(), 1).unwrap().inputs;
    let first = inputs(&keys);
    movements.close().unwrap();
    let shorter = keys.with(json!({"duration": 20}));
    assert_eq!(inputs(&shorter), first);
    assert_refused(&shorter, None, "cannot be read");
}
