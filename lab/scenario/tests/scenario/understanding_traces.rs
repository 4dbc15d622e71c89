use crate::support::*;
use manet_scenario::InputChecker;
use manet_scenario::model::Presence;

fn warnings(text: &str) -> Vec<String> {
    examined(text, |_| {}).inputs.warnings
}

#[test]
fn a_trace_is_summed_up() {
    let table = "t,car,x,y,lane\n0,a,0,0,1\n0,b,0,100,1\n0,c,0,900,1\n\
                 200,a,400,0,1\n200,b,400,100,1\n400,c,2000,900,1\n400,a,400,0,1\n400,b,400,100,1\n";
    let examined = examined(table, |_| {});
    let expected = [
        "A table, with time from `t`, id from `car`, x from `x`, y from `y`. Not used: `lane`",
        "3 nodes. They are numbered from 0, in the order of their ids: `a`, `b`, `c`",
        "They stay within 1000 x 900 m, all at one height",
        "They move from 0 to 400 s, and the run covers 0 to 200 s",
        "A moving node has 3 m/s on average, and at most 5 m/s",
        "On average 3 nodes are on with 0.667 neighbours each, and a path joins 33 % of the pairs",
    ];
    assert_eq!(examined.traces[0].1, expected);
    assert_warned(&examined.inputs.warnings, &[]);
}

#[test]
fn movement_that_does_not_fit_the_run_draws_a_warning() {
    let late = "0 0 0\n0 9 0 900 9 0 950 99 0";
    assert_warned(
        &warnings(late),
        &["first move comes at 900 s, after its end"],
    );
    assert!(warnings(late)[0].contains("mobility.skip = \"900s\""));
    assert_warned(&examined(late, |r| r.skip = 780.0).inputs.warnings, &[]);
    assert_warned(
        &examined(late, |r| r.skip = 950.0).inputs.warnings,
        &["nobody moves after"],
    );
    assert_warned(
        &warnings("0 0 0\n0 9 0 900 9 0"),
        &["nobody moves, although"],
    );
    assert_warned(
        &warnings("0 0 0\n0 9 0 30 99 0"),
        &["movement ends at 30 s"],
    );
    assert_warned(&warnings("0 0 0\n0 900 0"), &["no two nodes"]);
    assert_warned(
        &warnings("0 0 0\n0 9 0 199 9 0 200 9000 0"),
        &["check the units"],
    );
    assert_warned(
        &warnings("t,id,x,y\n0,0,0,0\n0,0,9,9\n0,1,9,9"),
        &["(1 in all) give a node a second place"],
    );
}

#[test]
fn a_run_that_outlasts_its_vehicles_draws_a_warning() {
    let activity = file(
        ["0", "1"]
            .map(|n| format!("$ns_ at 0 \"$g({n}) start\"\n$ns_ at 12 \"$g({n}) stop\"\n"))
            .concat(),
    );
    let movements = file("0 0 0\n0 90 0");
    let (mut checker, leaving) = (
        InputChecker::default(),
        with_activity(&movements, &activity),
    );
    let mut warnings = |keys: &Keys| {
        checker
            .examine(&keys.scenario(), 1)
            .unwrap()
            .inputs
            .warnings
    };
    assert_warned(&warnings(&leaving), &["all nodes have left at 12 s"]);
    assert_warned(&warnings(&leaving.with(json!({"duration": 13}))), &[]);
}

#[test]
fn two_ray_ground_draws_a_warning_in_the_air() {
    assert_warned(
        &warnings("#3D\n0 0 0 10\n0 90 0 70"),
        &["differ by up to 60 m"],
    );
    assert_warned(&warnings("#3D\n0 0 0 10\n0 90 0 15"), &[]);
    let high = keys(json!({"nodes.area": [1500, 300, 300]}));
    assert_warned(
        &examine(&high).inputs.warnings,
        &["radio.propagation = \"friis\""],
    );
    let free_space = high.with(json!({"radio.propagation": "friis"}));
    assert_warned(&examine(&free_space).inputs.warnings, &[]);
}

#[test]
fn a_warning_names_the_nodes_that_are_never_on() {
    let table = "t,id,x,y\n0,a,0,0\n0,b,9,0\n0,mast,5,5\n0,tower,7,7\n300,a,90,0\n300,b,99,0\n";
    let listed = examined(table, |it| it.presence = Some(Presence::Listed));
    assert_warned(
        &listed.inputs.warnings,
        &["never on, as each is listed for one instant only: `mast`, `tower`."],
    );
}
