//! Tables that an eager reader would misread.

use crate::logs::*;
use crate::support::*;

const TIMES: [f64; 3] = [0.0, 21.7, 60.0];

/// Two drones, whose rows `row` makes from the drone, the time and the place.
fn two(header: &str, row: impl Fn(usize, f64, [f64; 3]) -> String) -> String {
    let [first, second] = [0, 1].map(|drone| rows(drone, 0.0, |t, p| row(drone, t, p)));
    let lines = first.lines().zip(second.lines());
    format!("{header}\n")
        + &lines
            .map(|(a, b)| format!("{a}\n{b}\n"))
            .collect::<String>()
}

fn in_degrees(header: &str, row: impl Fn(usize, f64, [f64; 2], f64) -> String) -> String {
    two(header, |drone, t, p| row(drone, t, degrees(p), p[2]))
}

fn scaled(header: &str, time: f64, length: f64) -> String {
    two(header, |d, t, p| {
        format!(
            "{d},{},{}",
            t * time,
            p.map(|it| (it * length).to_string()).join(",")
        )
    })
}

#[test]
fn headings_units_and_signs_of_real_logs_are_read() {
    for text in [
        in_degrees(
            "time,id,lat,lon,alt\n0,0,0,0,0\n0,1,,,",
            |d, t, [a, o], z| format!("{t},{d},{a},{o},{z}"),
        ),
        in_degrees("TimeUS,SysID,Lat,Lng,Alt", |d, t, [a, o], z| {
            format!("{},{d},{a},{o},{z}", (t + 44.0) * 1e6)
        }),
        in_degrees(
            "id,time(millisecond),datetime(utc),latitude,longitude,ele",
            |d, t, [a, o], z| {
                format!(
                    "{d},{},2024-03-01 {},{a},{o},{z}",
                    t * 1e3 + 5e3 * d as f64,
                    &clock(t)[..8]
                )
            },
        ),
        in_degrees(
            "id,timestamp,latitude_deg,longitude_deg,altitude_msl_m",
            |d, t, [a, o], z| format!("{d},{},{a},{o},{z}", (NOON + t) * 1e6),
        ),
        in_degrees("id,time,lat,lon,alt", |d, t, [a, o], z| {
            format!("{d},{t},{:.0},{:.0},{}", a * 1e7, o * 1e7, z * 1e3)
        }),
        in_degrees("id,TIME,LATITUDE,LONGITUDE,HEIGHT", |d, t, [a, o], z| {
            format!("{d},{},{a}°,{o}E,{} ft", clock(t), z / 0.3048)
        }),
        in_degrees(
            "uav,Lcl Date,Lcl Time,gpsLat,NS,gpsLon,EW,AltMSL",
            |d, t, [a, o], z| {
                let [a, o] = [a, o].map(|it| it.trunc() * 100.0 + it.fract() * 60.0);
                format!("{d},2024-03-01,{},{a},N,{o},E,{z}", clock(t))
            },
        ),
        in_degrees(
            "id,time,lat_rad,lon_rad,z\n0,5,0.8,0.1,0",
            |d, t, [a, o], z| format!("{d},{},{},{},{z}", NOON + t, a.to_radians(), o.to_radians()),
        ),
        in_degrees("id,TIMEMS,lat,lon,gpsaltft", |d, t, [a, o], z| {
            format!("{d},{},{a},{o},{}", t * 1e3, z / 0.3048)
        }),
        in_degrees("id,time,ms,lat,lon,hMSL", |d, t, [a, o], z| {
            format!("{d},{},{},{a},{o},{z}", &clock(t)[..8], t.fract() * 1e3)
        }),
        in_degrees(
            "id,t,lat,lon,alt,satellites\n0,0,45.001,7,0,0\n1,0,-999,-999,0,9",
            |d, t, [a, o], z| format!("{d},{t},{a},{o},{z},8"),
        ),
        two("id,t,easting,northing,z\n0,9,0,0,0", |d, t, [x, y, z]| {
            format!("{d},{t},{},{},{z}", x + 4e5, y + 5e6)
        }),
        two("id,t,x,y,z,valid\n0,9,1,1,1,false", |d, t, [x, y, z]| {
            format!("{d},{t},{x},{y},{z},true")
        }),
        scaled("id,time_cs,x_in,y_in,z_in", 100.0, 1.0 / 0.0254),
        two("id,time,north,east,down", |d, t, [x, y, z]| {
            format!("{d},{t},{y},{x},{}", -z)
        }),
        two("id,time,x,y,z", |d, t, [x, y, z]| {
            format!("{d},{} ms,{x},{y},{z}", t * 1e3)
        }),
        two(
            "robot,header.stamp.sec,header.stamp.nanosec,pose.position.x,pose.position.y,pose.position.z,pose.orientation.z",
            |d, t, [x, y, z]| {
                format!(
                    "{d},{},{},{x},{y},{z},{t}",
                    NOON + t.floor(),
                    t.fract() * 1e9
                )
            },
        ),
    ] {
        println!("{}", &text[..200]);
        let (_folder, keys) = table(&text);
        assert_follows(&keys.world(), &TIMES, flight);
        assert_warned(&examine(&keys).inputs.warnings, &[]);
    }
}

#[test]
fn a_doubt_is_refused_and_its_advice_gives_the_right_places() {
    for (text, doubt) in [
        (
            scaled("id,timestamp,x,y,z", 1e6, 1.0),
            "mobility.time_unit = \"1us\"",
        ),
        (
            two("id,time,x,y,z", |d, t, [x, y, z]| {
                format!("{d},{},{x},{y},{z}", (t + 33.0) * 1e6)
            }),
            "mobility.skip = \"33s\"",
        ),
        (
            two("id,t,north,east,d", |d, t, [x, y, z]| {
                format!("{d},{t},{y},{x},{}", -z)
            }),
            "down=d",
        ),
        (
            two("id,t,x,y,z,units", |d, t, p| {
                format!(
                    "{d},{t},{},cm",
                    p.map(|it| (it * 100.0).to_string()).join(",")
                )
            }),
            "`units` gives a unit",
        ),
        (
            in_degrees("id,t,lat,lon,alt,alt_unit", |d, t, [a, o], z| {
                format!("{d},{t},{a},{o},{},FT", z / 0.3048)
            }),
            "z_ft=alt",
        ),
        (
            in_degrees("id,t,lat,lon,alt", |d, t, [a, o], z| {
                format!("{d},{t},{},{},{z}", a.to_radians(), o.to_radians())
            }),
            "radians",
        ),
        (
            in_degrees("id,t,x,y,lat,lon,alt", |d, t, [a, o], z| {
                format!("{d},{t},{},{t},{a},{o},{z}", 4.0 * t)
            }),
            "other distances",
        ),
        (
            scaled("id,t,x,y,korkeus [m]", 1.0, 1.0),
            "looks like a height",
        ),
        (scaled("id,t,ekf.x,ekf.y,z", 1.0, 1.0), "x=ekf.x"),
        (
            scaled("id,time,x,y,z", 1e3, 1.0),
            "mobility.time_unit = \"1ms\"",
        ),
        (
            scaled("id,sample_time,x,y,z", 1.0, 1.0),
            "`sample_time` looks like a time",
        ),
        (
            two("id,Uhr,x,y,z", |d, t, [x, y, z]| {
                format!("{d},{},{x},{y},{z}", clock(t))
            }),
            "`Uhr` looks like a time",
        ),
        (
            scaled("id,t,x,y,fused_alt", 1.0, 1.0),
            "`fused_alt` looks like a height",
        ),
        (
            scaled("Kennung,t,x,y,z", 1.0, 1.0),
            "`Kennung` looks like an id",
        ),
        (
            two("id,vehicle_id,t,x,y,z", |d, t, [x, y, z]| {
                format!("{},{d},{t},{x},{y},{z}", 4.0 * t + d as f64)
            }),
            "id=vehicle_id",
        ),
        (
            two("id,tail,t,x,y,z", |d, t, [x, y, z]| {
                format!("{},{d},{t},{x},{y},{z}", 4.0 * t + d as f64)
            }),
            "each would be a node at rest",
        ),
        (
            in_degrees("id,t,y,x,z", |d, t, [a, o], z| {
                format!("{d},{t},{a},{o},{z}")
            }),
            "look like degrees",
        ),
        (
            in_degrees("id,t,lat,lon,z_m", |d, t, p, z| {
                let [a, o] = p.map(|it| it.trunc() * 100.0 + it.fract() * 60.0);
                format!("{d},{t},{a},{o},{z}")
            }),
            "degrees and minutes",
        ),
        (
            in_degrees("id,t,lat,lon,height", |d, t, [a, o], z| {
                format!("{d},{t},{a},{o},{}", z * 1e3)
            }),
            "could be in m, cm, mm or ft",
        ),
        (
            two("id,time,x,y,z", |d, t, [x, y, z]| {
                format!("{d},{},{x},{y},{z}", clock(t).replace(':', ""))
            }),
            "without colons",
        ),
    ] {
        let (_folder, keys) = table(&text);
        let message = refusal(&keys).message;
        assert!(message.contains(doubt), "{message}");
        assert_follows(&as_advised(&keys, &message).world(), &TIMES, flight);
    }
}

#[test]
fn a_unit_that_the_study_or_the_header_gives_is_never_dropped() {
    for (text, names) in [
        (
            scaled(
                "Vehicle_ID,Global_Time,Local_X,Local_Y,Local_Z",
                1.0,
                1.0 / 0.3048,
            ),
            "x_ft=Local_X,y_ft=Local_Y,z_ft=Local_Z",
        ),
        (
            scaled("who,when_ms,east_cm,north_cm,up_cm", 1e3, 100.0),
            "id,time,x,y,z",
        ),
        (
            scaled("a,b,c,d,e\n-,ms,km,km,km", 1e3, 1e-3),
            "id,time,x,y,z",
        ),
        (
            scaled("a,b,c,d,e\n-,ms,km,km,km", 1e3, 1e-3),
            "id=a,time=b,x=c,y=d,z=e",
        ),
        (scaled("", 1e6, 1e3), "id,time_us,x_mm,y_mm,z_mm"),
    ] {
        let (_folder, keys) = table(&text);
        let keys =
            keys.with(json!({"mobility.table_columns": names.split(',').collect::<Vec<_>>()}));
        assert_follows(&keys.world(), &TIMES, flight);
    }
    assert_trace_refused(
        &scaled("id,t,x,y,alt (fathoms)", 1.0, 1.0),
        Some(1),
        &["`alt (fathoms)` looks like a height"],
    );
    assert_trace_refused_as(
        &scaled("id,t,x [px],y [px],z", 1.0, 1.0),
        columns("id,time,x,y,z"),
        None,
        &["the unit `px`"],
    );
    assert_trace_refused_as(
        &scaled("id,t,x,y,alt [100 ft]", 1.0, 1.0),
        columns("id,time,x,y,z"),
        None,
        &["the unit `100 ft`"],
    );
    let overruled = examined(&scaled("id,t_ms,x,y,z", 10.0, 1.0), |it| {
        it.time_unit = Some(0.1)
    });
    assert!(overruled.inputs.warnings[0].contains("as mobility.time_unit says, and not in ms"));
}

#[test]
fn a_lesser_doubt_draws_a_warning_whose_advice_gives_the_right_places() {
    for (text, doubt) in [
        (
            two("id,t,x,y,z", |d, t, [x, y, z]| {
                format!("{d},{t},{x},{y},{}", -z)
            }),
            "`z` is negative",
        ),
        (
            scaled("id,t,x,y,korkeus", 1.0, 1.0),
            "`korkeus` is not known",
        ),
        (
            scaled("id,t,x_ft,y_ft,z", 1.0, 1.0 / 0.3048),
            "`z` has no unit",
        ),
        (
            scaled("# A 5 km flight, in feet\nid,t,x,y,z", 1.0, 1.0 / 0.3048),
            "name a unit",
        ),
    ] {
        let (_folder, keys) = table(&text);
        let warnings = examine(&keys).inputs.warnings;
        assert!(warnings[0].contains(doubt), "{warnings:?}");
        let keys = as_advised(&keys, &warnings[0]);
        assert_follows(&keys.world(), &TIMES, flight);
        assert_warned(&examine(&keys).inputs.warnings, &[]);
    }
}

#[test]
fn south_and_west_may_stand_in_the_heading_or_beside_the_number() {
    let signed = traced("id,lat,lon\na,-33,-70\nb,-33.001,-70.002\n", |_| {});
    for text in [
        "id,Latitude (S),lon_west\na,33,70\nb,33.001,70.002\n",
        "id,lat,NS,lon,EW\na,33,South,70,west\nb,33.001,South,70.002,west\n",
    ] {
        assert_eq!(traced(text, |_| {}), signed);
    }
    let unused = examined("id,x,sign,y\na,5,-,0\nb,5,+,9\n", |_| {});
    assert_warned(&unused.inputs.warnings, &["`sign` looks like a sign"]);
}

#[test]
fn a_height_that_marks_a_missing_one_is_left_out() {
    let text = in_degrees("id,t,lat,lon,alt", |d, t, [a, o], z| {
        format!("{d},{t},{a},{o},{}", if t == 21.5 { -9999.0 } else { z })
    });
    let (_folder, keys) = table(&text);
    assert_follows(&keys.world(), &TIMES, flight);
    assert_warned(
        &examine(&keys).inputs.warnings,
        &["are left out (2 in all)"],
    );
}

#[test]
fn rows_of_a_track_never_become_nodes_at_rest_in_silence() {
    let timed = two("wer,wann,x,y", |d, t, [x, y, _]| {
        format!("u{d},{t},{x},{y}")
    });
    assert_trace_refused(&timed, Some(1), &["could be `wann`"]);
    let untimed = rows(0, 0.0, |t, [x, y, _]| format!("{x},{}", y * t / 60.0));
    assert_warned(
        &examined(&format!("x,y\n{untimed}"), |_| {}).inputs.warnings,
        &["like a track"],
    );
    let split = "id,hour,min,seconds,x,y\na,9,0,50,0,0\nb,9,0,50,9,0\na,9,1,10,5,0\n";
    assert_trace_refused(split, Some(1), &["split over `hour`, `min`"]);
}

#[test]
fn what_nothing_real_does_is_refused() {
    let (_folder, fast) = table(&scaled("id,t,x,y,z", 1.0, 1000.0));
    assert_refused(&fast, None, "raise mobility.speed_limit");
    assert_eq!(
        fast.with(json!({"mobility.speed_limit": 8000}))
            .world()
            .node_count(),
        2
    );
    let shared = two("id,t,x,y", |d, t, [x, y, _]| {
        format!("a,{},{x},{y}", 2.0 * t + d as f64 / 2.0)
    });
    assert_trace_refused(&format!("{shared}b,0,0,0\n"), None, &["jump to and fro"]);
    let moved = two("id,t,x,y", |d, t, [x, y, _]| {
        format!("{d},{t},{},{y}", if t < 30.0 { x } else { x + 5e4 })
    });
    assert_trace_refused(&moved, None, &["leaps by 50002 m"]);
    let one = "Lcl Date,Lcl Time,Latitude,Longitude\n2024-03-01,10:00:00,45,7\n2024-03-01,10:00:30,45.001,7\n";
    assert_trace_refused(one, None, &["track of one node", "mobility.files"]);
}

#[test]
fn what_is_merely_unusual_is_read() {
    for (text, nodes) in [
        (
            "t,id,lat,lon,alt\n0,0,45,7,0\n0,1,45.00002,7.00002,0\n60,0,45.000001,7,9\n60,1,45.000021,7.00002,9\n",
            2,
        ),
        ("t,id,x,y\n20,0,0,0\n20,1,9,0\n70,0,90,0\n70,1,99,0\n", 2),
        ("id,lat,lon\n0,0,0\n1,0.001,0\n", 2),
        (
            "t,id,x,y\n0,0,0,0\n0,1,9,0\n86400,0,86400,0\n86400,1,86409,0\n",
            2,
        ),
        (
            "name,x,y,max_height,timezone\na,0,0,5,1\nb,9,0,6,2\nc,9,9,7,3\n",
            3,
        ),
    ] {
        let (_folder, keys) = table(text);
        let examined = examine(&keys);
        assert_eq!(examined.node_count(), nodes);
        assert_warned(&examined.inputs.warnings, &[]);
    }
}

#[test]
fn ids_that_are_whole_numbers_or_nearly_the_same_are_noticed() {
    let text: String = (0..12)
        .map(|id| format!("0.0e+00 {:.3e} {id}00 0\n", f64::from(id)))
        .collect();
    let world = traced(text, columns("time,id,x,y"));
    assert!((0..12).all(|id| place(&world, id, 0.0)[0] == 100.0 * id as f64));
    assert_warned(
        &examined("id,x,y\nkite,0,0\nKite,9,9\n", |_| {})
            .inputs
            .warnings,
        &["`Kite` and `kite` are two nodes"],
    );
    let empty = examined("id,lat,lon,alt\n-,-,-,-\na,45,7,\nb,45,7.001,\n", |_| {});
    assert_warned(
        &empty.inputs.warnings,
        &["never have a fix, and are left out: `-`", "`alt` is empty"],
    );
    let stray = examined("id,x,y\na,0,0\nb,9,9\nc,99,9\nd,70000,9\n", |_| {});
    assert_warned(&stray.inputs.warnings, &["from most others: `d`"]);
}
