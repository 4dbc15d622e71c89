use crate::support::*;
use manet_scenario::World;
use manet_scenario::model::{Coordinates, Presence};

const FCD: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<!-- written by a test -->
<fcd-export xmlns:xsi="urn:example">
    <timestep time="0.00">
        <vehicle id="taxi" x="0.00" y="5.00" angle="90.00" speed="10.00" lane="a_0"/>
        <vehicle id="bus &amp; co" x="50.00" y="5.00"/>
    </timestep>
    <timestep time="10.00">
        <vehicle y="5.00" x="100.00" id="taxi"/>
        <vehicle id='bus &#38; co' x="60.00" y="5.00"></vehicle>
    </timestep>
    <timestep time="20.00">
        <vehicle id="taxi" x="200.00" y="5.00"/>
        <person id="taxi" x="7.00" y="7.00"/>
    </timestep>
    <timestep time="30.00">
        <vehicle id="bus &amp; co" x="900.00" y="5.00"/>
        <person id="taxi" x="8.00" y="7.00"/>
    </timestep>
    <timestep time="500.00">
        <person id="taxi" x="8.00" y="7.00"/>
        <vehicle id="late" x="0.00" y="0.00"/>
    </timestep>
</fcd-export>
"#;

fn read(text: &str) -> World {
    traced(text, |_| {})
}

#[test]
fn vehicles_enter_leave_and_return() {
    let world = read(FCD);
    assert_eq!(world.node_count(), 3);
    assert_eq!(switches(&world, 0), [(20.0, false), (30.0, true)]);
    assert_passes(
        &world,
        0,
        &[(5.0, 55.0, 5.0), (19.0, 60.0, 5.0), (30.0, 900.0, 5.0)],
    );
    assert_eq!(switches(&world, 1), [(30.0, false)]);
    assert_passes(&world, 1, &[(15.0, 150.0, 5.0)]);
    assert_eq!(switches(&world, 2), [(0.0, false), (20.0, true)]);

    let always = traced(FCD, |reading| reading.presence = Some(Presence::Always));
    assert!(always.node_count() == 4 && always.nodes.iter().all(|n| n.switches.is_empty()));
}

#[test]
fn other_ways_to_write_it_give_the_same_world() {
    for text in [
        FCD.replace('\n', ""),
        FCD.replace("\"30.00\"", "\"00:00:30\"")
            .replace("\"500.00\"", "\"0:00:08:20.00\""),
        FCD.replace(
            "<timestep time=\"10.00\">",
            "<timestep time=\"5\"/><timestep time=\"10.00\">",
        ),
        FCD.replace(" y=", " z=\"312.5\" y="),
    ] {
        assert_eq!(read(&text), read(FCD), "{text}");
    }
}

#[test]
fn its_csv_forms_give_the_same_world_as_its_xml() {
    let rows = [
        ("0", "taxi", 0, false),
        ("0", "bus & co", 50, false),
        ("10", "taxi", 100, false),
        ("10", "bus & co", 60, false),
        ("20", "taxi", 200, false),
        ("20", "taxi", 7, true),
        ("30", "bus & co", 900, false),
        ("30", "taxi", 8, true),
        ("500", "taxi", 8, true),
    ];
    let csv = |header: &str, vehicle: &str, person: &str| {
        let row = |(time, id, x, is_person): (&str, &str, i32, bool)| {
            let form = if is_person { person } else { vehicle };
            format!(
                "{time}.00;{}\n",
                form.replace('@', id).replace('X', &format!("{x}.00"))
            )
        };
        format!("{header}\n5.00;;;\n{}", rows.map(row).concat())
    };
    let own = "timestep_time;vehicle_id;vehicle_x;vehicle_y;vehicle_angle;vehicle_pos;vehicle_lane;vehicle_edge;vehicle_slope";
    let converted = "timestep_time;vehicle_id;vehicle_x;vehicle_y;person_id;person_x;person_y";
    for text in [
        csv(own, "@;X;5;0;0;a_0;;0", "@;X;7;0;0;;a;0"),
        csv(
            &own.replace("vehicle_", "").replace("timestep_", ""),
            "@;X;5;0;0;a_0;;0",
            "@;X;7;0;0;;a;0",
        ),
        csv(converted, "@;X;5;;;", ";;;@;X;7").replace(';', ","),
    ] {
        assert_eq!(read(&text), read(FCD), "{text}");
    }
    let unmarked = csv(
        "timestep_time;vehicle_id;vehicle_x;vehicle_y",
        "@;X;5",
        "@;X;7",
    );
    assert_trace_refused(&unmarked, Some(8), &["a person and a vehicle share it"]);
}

#[test]
fn its_options_are_read_from_the_metadata_and_checked() {
    let with = |option: &str| {
        let metadata = format!(
            "<metadata><sumoConfiguration><output>{option}</output></sumoConfiguration></metadata>"
        );
        FCD.replace(
            "<timestep time=\"0.00",
            &format!("{metadata}<timestep time=\"0.00"),
        )
    };
    assert_eq!(read(&with("<fcd-output value='a'/>")), read(FCD));
    let unprojected = with("<fcd-output.geo value='true'/>").replace("900.00", "90.00");
    assert_trace_refused(
        &unprojected,
        None,
        &["no projection", "mobility.coordinates = \"metres\""],
    );
    let world = traced(&unprojected, |it| {
        it.coordinates = Some(Coordinates::Metres)
    });
    assert_passes(&world, 1, &[(15.0, 150.0, 5.0)]);
}

#[test]
fn heights_and_degrees_are_read() {
    let pair = r#"<fcd-export><timestep time="0">
<vehicle id="a" x="7" y="45" z="3"/><vehicle id="b" x="7" y="45.01" z="9"/></timestep></fcd-export>"#;
    let world = read(&format!("<!-- <fcd-output.geo value=\"true\"/> -->{pair}"));
    let [a, b] = [0, 1].map(|node| place(&world, node, 100.0));
    assert_near(b[1] - a[1], 1111.32, 0.02);
    assert_eq!((a[2], b[2], switches(&world, 0)), (3.0, 9.0, vec![]));
}

#[test]
fn traffic_runs_while_both_its_ends_are_there() {
    let world = read(FCD);
    assert_eq!(world.flows.len(), 10);
    for flow in &world.flows {
        let ends = [flow.source, flow.destination];
        assert!(!ends.contains(&1) || flow.stop == 30.0, "{flow:?}");
        assert!(!ends.contains(&2) || flow.start == 20.0, "{flow:?}");
    }
    let path = file(FCD);
    let requests = json!({"traffic": {"kind": "request-response", "request_interval": 1}});
    let requests = moving_as(&path).with(requests);
    let impossible = |world: World| {
        let is_off = |node: u32, time| !world.nodes[node as usize].is_on_at(time);
        let exchanges = world.exchanges.iter();
        exchanges
            .filter(|e| is_off(e.client, e.time) || is_off(e.server, e.time))
            .count()
    };
    assert_eq!(impossible(requests.world()), 0);
    assert!(
        impossible(
            requests
                .with(json!({"traffic.while_present": false}))
                .world()
        ) > 0
    );
}

#[test]
fn a_run_can_begin_later() {
    let morning = FCD
        .replace("time=\"", "time=\"1:00:")
        .replace("1:00:500", "1:08:20");
    assert_trace_refused(
        &morning,
        None,
        &["enter from 3600 to 4100 s", "mobility.skip"],
    );
    assert_eq!(traced(&morning, |reading| reading.skip = 3600.0), read(FCD));
    let world = traced(FCD, |reading| reading.skip = 400.0);
    assert_eq!(switches(&world, 0), [(100.0, false)]);
    assert_eq!(switches(&world, 2), [(0.0, false), (100.0, true)]);
}

#[test]
fn damage_and_other_xml_are_named() {
    for (old, new, line, advice) in [
        ("</fcd-export>\n", "", 23, "ends before `</fcd-export>`"),
        ("x=\"50.00\" ", "", 6, "lacks its `id`, `x` or `y`"),
        ("\"50.00\"", "\"50,00\"", 6, "decimal point"),
        ("\"20.00\"", "\"9\"", 12, "goes back from 10 to 9"),
        (
            "<person id=\"taxi\" x=\"7",
            "<vehicle id=\"taxi\" x=\"7",
            14,
            "occurs twice",
        ),
        ("</vehicle>", "</car>", 10, "damaged"),
        ("<timestep time=\"0.00\"", "<timestep", 4, "no `time`"),
        ("<fcd-export", "<routes", 3, "an input of SUMO"),
        ("<fcd-export", "<anim", 3, "NetAnim"),
    ] {
        assert_trace_refused(&FCD.replace(old, new), Some(line), &[advice]);
    }
}
