use crate::support::*;
use manet_scenario::World;
use manet_scenario::model::{Coordinates, DecimalMark, Presence};

const TABLE: &str = "time,id,x,y\n0,0,0.5,0\n0,1,1100,20\n10,0,50.5,0\n10,1,1100,-20\n";

fn read(text: &str) -> World {
    traced(text, |_| {})
}

/// `TABLE` with other times.
fn timed(heading: &str, first: &str, last: &str) -> String {
    let table = TABLE.replace("\n0,", &format!("\n{first},"));
    table
        .replace("\n10,", &format!("\n{last},"))
        .replace("time", heading)
}

#[test]
fn nodes_move_evenly_from_row_to_row() {
    let world = read(TABLE);
    assert_passes(
        &world,
        0,
        &[(0.0, 0.5, 0.0), (4.0, 20.5, 0.0), (99.0, 50.5, 0.0)],
    );
    assert_passes(&world, 1, &[(5.0, 1100.0, 0.0)]);
    assert!(world.nodes.iter().all(|node| node.switches.is_empty()));
}

#[test]
fn every_way_to_write_the_table_gives_the_same_world() {
    for text in [
        TABLE.replace(',', "\t"),
        TABLE.replace(',', "   "),
        TABLE.replace(',', "\t\t"),
        TABLE.replace(',', " | "),
        TABLE.replace(',', ", "),
        TABLE.replace('\n', ",,\r\n,,,\r\n"),
        format!("sep=;\n{}", TABLE.replace(',', ";").replace('.', ",")),
        TABLE.replace(',', ";").replace('.', ",").replace("1100", "1.100"),
        TABLE.replace("1100", "\"1,100.00\"").replace('-', "\u{2212}"),
        format!("Positions x y of our walk\n\n{TABLE}# the end\n"),
        format!("# {}", TABLE.replace(',', " ")),
        format!("{TABLE}time,id,x,y\n20,,,\n"),
        TABLE.replace("time,id,x,y", "\"Time (s)\",\"Node ID\",\"pos_x [m]\",\"Y\""),
        TABLE.replace(',', " ").replace("x y", "x (m) y (m)"),
        "y,note,x_km,bus_id,t\n-20,\"a,\nb\",1.1,b10,10\n0,,0.0505,b9,10\n20,,1.1,b10,0\n0,,0.0005,b9,0".into(),
        timed("time", "1700000000.25", "1700000010.25"),
        timed("time", "1700000000000", "1700000010000"),
        timed("time_ms", "0", "10000"),
        timed("time", "2024-02-29T23:59:55Z", "2024-03-01T01:00:05+01:00"),
        timed("timestamp", "2023-12-31 23:59:55.5", "2024-01-01 0:00:05.5"),
        timed("time", "20240229T100000", "20240229T100010"),
        timed("time", "1/2/2024 11:59:55 AM", "1/2/2024 12:00:05 PM"),
        timed("time", "31/1/2024 23:59:55", "1/2/2024 00:00:05"),
        timed("date,time", "01.02.2024,23:59:55", "02.02.2024,00:00:05"),
        timed("time", "4 Mar 2024 23:59:55", "05-Mar-24 00:00:05"),
        timed("time", "0", "10000").replacen('\n', "\n[ms],-,m,m\n", 1),
        timed("time", "08:59:58", "09:00:08"),
    ] {
        let mut world = read(&text);
        // Ids that are not the nodes' numbers stay as their names.
        for (node, id) in world.nodes.iter_mut().zip(["b9", "b10"]) {
            assert_eq!(std::mem::take(&mut node.name), if text.contains(id) { id } else { "" });
        }
        assert_eq!(world, read(TABLE), "{text}");
    }
}

#[test]
fn the_study_can_name_the_columns() {
    let bare = "0 0 7 0.5 0\n1 0 7 1100 20\n0 10 7 50.5 0\n1 10 7 1100 -20";
    assert_eq!(traced(bare, columns("id,time,-,x,y")), read(TABLE));
    assert_eq!(
        traced(
            bare.replace(' ', ";").replace('.', ","),
            columns("id,time,-,x,y")
        ),
        read(TABLE)
    );
    let foreign = TABLE.replace("time,id,x,y", "Zeit,Nr,x,y");
    assert_trace_refused(
        &foreign.replace("Nr", "id"),
        Some(1),
        &["looks like a time", "time=Zeit"],
    );
    assert_eq!(traced(&foreign, columns("time=Zeit,id=Nr")), read(TABLE));
    assert_eq!(traced(&foreign, columns("time,id,x,y")), read(TABLE));
    assert_trace_refused_as(&foreign, columns("time=Tag"), None, &["are not those of"]);
    let frames = traced(timed("time", "0", "250"), |reading| {
        reading.time_unit = Some(0.04)
    });
    assert_eq!(frames, read(TABLE));
    for wrong in ["time,id,x", "x,y,x", "x,y,speed", "x,y,time=t"] {
        let refusal = with_trace(bare, columns(wrong), |scenario| scenario.validate());
        assert_eq!(refusal.unwrap_err().key, "mobility.table_columns");
    }
}

#[test]
fn small_whole_ids_are_the_numbers_and_others_are_sorted() {
    let world = read("# id x y\n1 0 0\n2 70 0\n3 900 0\n");
    assert_eq!(switches(&world, 0), [(0.0, false)]);
    assert_eq!(
        [1, 2, 3].map(|node| place(&world, node, 0.0)[0]),
        [0.0, 70.0, 900.0]
    );
    for ids in [["uav10", "uav9"], ["9001", "9000"], ["b", "a"]] {
        let world = read(&format!("id,x,y,z\n{},1,0,5\n{},2,0,6\n", ids[0], ids[1]));
        assert_eq!(
            [place(&world, 0, 0.0), place(&world, 1, 0.0)],
            [[2.0, 0.0, 6.0], [1.0, 0.0, 5.0]]
        );
    }
    assert_eq!(read("x,y\n0,0\n5,5\n9,9\n").node_count(), 3);
    assert_eq!(
        traced(b"id,x,y\nM\xe4,0,0\nM\xf6,5,5\n", |_| {}).node_count(),
        2
    );
}

#[test]
fn degrees_become_metres() {
    let apart = |world: &World, node| {
        world.nodes[0]
            .track
            .place_at(0.0)
            .distance(place(world, node, 0.0).into())
    };
    // On WGS 84 at 45 degrees, a degree of latitude is 111,132 m and one of longitude 78,847 m.
    let table = "id,lat,lon\n0,45,7\n1,45.01,7\n2,45,7.01\n";
    let world = read(table);
    assert_near(apart(&world, 1), 1111.32, 0.02);
    assert_near(apart(&world, 2), 788.47, 0.02);
    assert!(place(&world, 1, 0.0)[1] > 0.0 && place(&world, 2, 0.0)[0] > 0.0);
    assert_near(
        apart(&read("id,lat,lon\n0,45,179.995\n1,45,-179.995\n"), 1),
        788.47,
        0.02,
    );

    let unmarked = table.replace("lat,lon", "y,x");
    assert_trace_refused(&unmarked, None, &["look like degrees"]);
    assert_eq!(
        traced(unmarked, |r| r.coordinates = Some(Coordinates::Degrees)),
        world
    );
    assert_trace_refused(
        "id,lat,lon\n0,116.4,39.9\n",
        Some(2),
        &["no longitude and latitude"],
    );
}

#[test]
fn the_study_says_whether_nodes_are_away_outside_their_rows() {
    let table = format!("{TABLE}5,2,9,9\n100,2,9,9\n");
    let warnings = examined(&table, |_| {}).inputs.warnings;
    assert!(warnings[0].contains("2 of the 3 nodes") && warnings[0].contains("\"listed\""));
    assert_eq!(switches(&read(&table), 0), []);
    let world = traced(&table, |reading| reading.presence = Some(Presence::Listed));
    assert_eq!(switches(&world, 0), [(10.0, false)]);
    assert_eq!(switches(&world, 2), [(0.0, false), (5.0, true)]);
}

#[test]
fn what_could_be_read_in_two_ways_needs_a_key() {
    let commas = "id;x;y\n0;1,250;0\n1;7;0\n";
    assert_trace_refused(
        commas,
        Some(2),
        &["three decimals", "a thousand", "decimal_mark"],
    );
    assert_trace_refused(&commas.replace(',', "."), Some(2), &["decimal_mark"]);
    for (mark, x) in [(DecimalMark::Comma, 1.25), (DecimalMark::Point, 1250.0)] {
        assert_eq!(
            place(&traced(commas, |r| r.decimal_mark = Some(mark)), 0, 0.0)[0],
            x
        );
    }
    let dates = timed("time", "1/2/2024 23:59:55", "2/2/2024 00:00:05");
    assert_trace_refused(&dates, Some(4), &["the day or with the month", "day_first"]);
    assert_eq!(
        traced(&dates, |reading| reading.day_first = Some(true)),
        read(TABLE)
    );
    let days = timed("time", "45000.5", "45000.500115740741");
    assert_trace_refused(&days, None, &["seconds", "count of days", "time_unit"]);
    assert_eq!(
        traced(&days, |reading| reading.time_unit = Some(86_400.0)),
        read(TABLE)
    );
    let two_times = timed("t,time", "5,0", "6,10");
    assert_trace_refused(
        &two_times,
        Some(1),
        &["both `t` and `time`", "table_columns"],
    );
    assert_eq!(traced(&two_times, columns("time=time")), read(TABLE));
}

#[test]
fn a_bad_row_is_refused_with_its_number_and_advice() {
    for (row, advice) in [
        ("20,0,1,5,2,5", "6 cells, but the table has 4"),
        ("20,0,,5", "has no x"),
        ("20,0,5", "has no y"),
        ("20,,1,5", "has no id"),
        (",0,1,5", "has no time"),
        ("#DIV/0!,0,1,5", "no valid time"),
        ("20,#N/A,1,5", "has no id"),
        ("20,0,NaN,5", "no valid x"),
        ("20,0,\"1,5\",5", "such as 12.5"),
        ("20,0,1e9,5", "within 10000000 m"),
        ("10:00:00,0,1,5", "no valid time"),
        ("20,0,1,\"5", "never closed"),
    ] {
        assert_trace_refused(&format!("{TABLE}\n{row}\n"), Some(7), &[advice]);
    }
    assert_trace_refused(
        &timed("time", "2024-02-30T10:00:00", "0"),
        Some(2),
        &["no valid time"],
    );
    let mixed = timed("time", "2024-02-01T10:00:00Z", "2024-02-01T10:00:10");
    assert_trace_refused(&mixed, Some(4), &["not written like the first"]);
    assert_trace_refused("time,x,y\n0,0,0\n5,9,9\n", None, &["track of one node"]);
    let crowd: String = (0..10_001).map(|id| format!("{id},0,0\n")).collect();
    assert_trace_refused(&format!("id,x,y\n{crowd}"), None, &["limit is 10000 nodes"]);
}
