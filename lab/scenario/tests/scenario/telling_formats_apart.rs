use crate::support::*;
use manet_scenario::model::Format;

#[test]
fn a_table_of_bare_numbers_is_not_bonnmotion() {
    let walker = "# time x y of one walker\n0 0 0\n20 15 0\n40 30 5\n";
    assert_trace_refused(
        walker,
        None,
        &["3 columns", "table_columns", "\"bonnmotion\""],
    );
    assert_trace_refused_as(walker, columns("time,x,y"), None, &["track of one node"]);
    assert_eq!(
        traced(walker, |r| r.format = Some(Format::BonnMotion)).node_count(),
        3
    );

    let rows = "0 0 0 0\n0 1 80 0\n5 0 30 0\n5 1 90 0\n";
    assert_trace_refused(
        rows,
        None,
        &["4 columns", "table_columns", "\"bonnmotion-3d\""],
    );
    assert_eq!(
        place(&traced(rows, columns("time,id,x,y")), 1, 2.5),
        [85.0, 0.0, 0.0]
    );

    // As waypoints of BonnMotion, both would be in order of time.
    assert_trace_refused("0 0 5 5 9 1\n1 0 6 5 9 1\n", None, &["6 columns"]);
    assert_trace_refused("0 1 5 5 9 1\n0 2 6 5 9 1\n", None, &["6 columns"]);
    assert_trace_refused(
        "0,0,5,5\n1,0,6,5\n",
        None,
        &["seems to be a table", "table_columns"],
    );
    assert_trace_refused("0 a 5 5\n1 b 6 5\n", None, &["seems to be a table"]);
}

#[test]
fn bonnmotion_at_rest_or_with_a_comment_is_no_table() {
    assert_eq!(
        traced("# time x y\n0.0 5 5\n0.0 9 9\n0.0 1 7\n", |_| {}).node_count(),
        3
    );
    assert_eq!(traced("0 5 5 9 6 6\n0 9 9 7 8 8\n", |_| {}).node_count(), 2);
}

#[test]
fn bonnmotion_that_may_have_heights_draws_a_warning() {
    let text = "0 10 10 50 80 20 10 5 160 30 10 5\n0 70 10 5 80 60 10 9 160 50 10 5\n";
    assert_trace_refused(text, Some(1), &["goes back", "bonnmotion-3d"]);
    let both = "0 10 10 5 4 20 10 15 160 30 10 15\n0 70 10 5 4 60 10 19 160 50 10 15\n";
    let is_doubted = |format| {
        let warnings = examined(both, |r| r.format = format).inputs.warnings;
        warnings
            .iter()
            .any(|w| w.contains("could also be `time x y z`; choose with mobility.format"))
    };
    assert!(is_doubted(None) && !is_doubted(Some(Format::BonnMotion)));
    let world = traced(both, |r| r.format = Some(Format::BonnMotion3d));
    assert_eq!(place(&world, 1, 2.0), [65.0, 10.0, 12.0]);
}

#[test]
fn a_refusal_says_what_the_file_seems_to_be() {
    for (text, advice) in [
        ("PK\x03\x04rest", "save it as CSV"),
        ("[{\"id\": 1}]", "JSON"),
        (
            "Zeit;Nr;Ost;Nord\n0;1;5;5\n0;2;9;9\n",
            "no header with x and y",
        ),
        ("model=RandomWaypoint\nnn=50\n", "begins no known format"),
    ] {
        assert_trace_refused(text, None, &[advice]);
    }
}

#[test]
fn a_key_for_another_format_says_that_it_has_no_effect() {
    let warnings = examined("0 0 0\n0 9 9\n", |r| r.time_unit = Some(0.1))
        .inputs
        .warnings;
    assert_warned(&warnings, &["mobility.time_unit has no effect"]);
}

#[test]
fn bonnmotions_disaster_area_has_a_status_in_each_waypoint() {
    let native = "0 5 5 0 10 25 5 2 30 25 5 1 40 25 45 0\n0 9 9 0 20 9 49 0\n";
    for text in [native.to_owned(), native.replace(' ', "\n")] {
        let world = traced(text, |_| {});
        assert_passes(&world, 0, &[(5.0, 15.0, 5.0), (35.0, 25.0, 25.0)]);
        assert_passes(&world, 1, &[(10.0, 9.0, 29.0)]);
        assert_eq!(switches(&world, 0), [(10.0, false), (30.0, true)]);
    }
    let export = "$n0 set X_ 5; $n0 set Y_ 5; $n1 set X_ 9; $n1 set Y_ 9\n$ns_ at 10 \"$n0 setdest 35 15 2.0 0.0\"";
    assert_trace_refused(export, None, &["DisasterArea", "native `.movements` file"]);
    assert_eq!(
        traced(export, |it| it.format = Some(Format::Ns2)).node_count(),
        2
    );
}
