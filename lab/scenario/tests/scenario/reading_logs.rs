use crate::logs::*;
use crate::support::*;
use manet_scenario::World;

const TIMES: [f64; 4] = [10.0, 12.3, 40.0, 59.0];

/// The logs of a drone that starts at `start`, and was switched on `boot` seconds before `NOON`.
type Writer = fn(usize, f64, f64) -> String;

fn micros(seconds: f64) -> i64 {
    (seconds * 1e6).round() as i64
}

fn e7(place: [f64; 3]) -> String {
    degrees(place)
        .map(|it| format!("{:.0}", it * 1e7))
        .join(",")
}

fn plain(place: [f64; 3]) -> String {
    degrees(place).map(|it| format!("{it:.8}")).join(",")
}

fn px4_gps(drone: usize, start: f64, boot: f64) -> String {
    "timestamp,time_utc_usec,device_id,lat,lon,alt,alt_ellipsoid,eph,fix_type\n\
     900000,0,77,0,0,-17000,0,99,0\n1100000,0,77,451000000,71000000,0,0,99,1\n"
        .to_owned()
        + &rows(drone, start, |t, p| {
            let mm = (p[2] * 1e3).round();
            format!(
                "{},{},0,{},{mm},{},1.5,3",
                micros(boot + t),
                micros(NOON + t),
                e7(p),
                mm + 48e3
            )
        })
}

fn px4_new_gps(drone: usize, start: f64, boot: f64) -> String {
    "timestamp,timestamp_sample,latitude_deg,longitude_deg,altitude_msl_m,altitude_ellipsoid_m,time_utc_usec,fix_type\n".to_owned()
        + &rows(drone, start, |t, p| format!("{},0,{},{},{},{},4", micros(boot + t), plain(p), p[2], p[2] + 48.0, micros(NOON + t)))
}

fn px4_global(drone: usize, start: f64, boot: f64) -> String {
    "timestamp,timestamp_sample,lat,lon,alt,alt_ellipsoid,delta_alt,terrain_alt\n".to_owned()
        + &rows(drone, start, |t, p| {
            format!("{0},{0},{1},{2},0,0,{t}", micros(boot + t), plain(p), p[2])
        })
}

fn px4_local(drone: usize, start: f64, boot: f64) -> String {
    let home = flight(drone, start);
    "timestamp,ref_lat,ref_lon,ref_alt,x,y,z,vx,xy_valid\n900000,nan,nan,nan,0.1,0.2,0,0,0\n950000,nan,nan,nan,0.1,0.2,0,0,1\n".to_owned()
        + &rows(drone, start, |t, p| {
            let [east, north, up] = [0, 1, 2].map(|axis| p[axis] - home[axis]);
            format!("{},{},{},{north},{east},{},1,1", micros(boot + t), plain(home), home[2], -up)
        })
}

/// Week 2303 began on 25 February 2024, and GPS is 18 s ahead.
fn gps_fields(t: f64, boot: f64, p: [f64; 3], receiver: u8) -> String {
    let millis = (5.0 * 86_400.0 + 36_018.0 + t) * 1e3;
    format!(
        "{},{receiver},3,{millis},2303,12,{},{}",
        micros(boot + t),
        plain(p),
        p[2]
    )
}

fn ardupilot_csv(drone: usize, start: f64, boot: f64) -> String {
    "timestamp,TimeUS,I,Status,GMS,GWk,NSats,Lat,Lng,Alt\n".to_owned()
        + &format!("{},1000000,0,1,0,0,0,0.0,0.0,0.0\n", NOON - boot + 1.0)
        + &rows(drone, start, |t, p| {
            let other = gps_fields(t, boot, [p[0] + 9.0, p[1], 0.0], 1);
            format!(
                "{0:.8},{other}\n{0:.8},{1}",
                NOON + t,
                gps_fields(t, boot, p, 0)
            )
        })
}

fn ardupilot_text(drone: usize, start: f64, boot: f64) -> String {
    "FMT, 128, 89, FMT, BBnNZ, Type,Length,Name,Format,Columns\n\
     FMT, 90, 51, GPS, QBBIHBLLe, TimeUS,I,Status,GMS,GWk,NSats,Lat,Lng,Alt\nMSG, 5,\"open quote\n"
        .to_owned()
        + &rows(drone, start, |t, p| {
            format!(
                "ATT, 1, 2\nGPS, {}",
                gps_fields(t, boot, p, 0).replace(',', ", ")
            )
        })
}

fn telemetry(drone: usize, start: f64, boot: f64) -> String {
    "timestamp,M.time_boot_ms,M.lat,M.lon,M.alt,M.relative_alt,M.vx\n"
        .replace("M.", "GLOBAL_POSITION_INT.")
        + &rows(drone, start, |t, p| {
            format!(
                "{:.8},{},{},{},{},0",
                NOON + t,
                (boot + t) * 1e3,
                e7(p),
                p[2] * 1e3,
                t * 500.0
            )
        })
}

fn airdata(drone: usize, start: f64, _: f64) -> String {
    "time(millisecond),datetime(utc),latitude,longitude,height_above_takeoff(feet),\
     ground_elevation_at_drone_location(feet),altitude_above_seaLevel(feet),max_altitude(feet),\
     xSpeed(mph),altitude(feet),message\n"
        .to_owned()
        + &rows(drone, start, |t, p| {
            let (millis, second) = ((t - start) * 1e3 + 100.0, &clock(t)[..8]);
            format!(
                "{millis},2024-03-01 {second},{},{t},1600,{},9,1,{t},\"wind, strong\"",
                plain(p),
                p[2] / 0.3048
            )
        })
}

fn garmin(drone: usize, start: f64, _: f64) -> String {
    "#airframe_info, log_version=\"1.00\"\n#yyy-mm-dd, hh:mm:ss, hh:mm, degrees, degrees, ft Baro, ft msl\n\
     Lcl Date, Lcl Time, UTCOfst, Latitude, Longitude, AltB, AltMSL\n2024-03-01, 09:58:00, +00:00, , , 7,\n".to_owned()
        + &rows(drone, start, |t, p| format!("2024-03-01, {}, +00:00, {}, {t}, {}", clock(t), plain(p), p[2] / 0.3048))
}

fn gpx(drone: usize, start: f64, _: f64) -> String {
    let points = rows(drone, start, |t, p| {
        let [lat, lon] = degrees(p);
        let height = if t == 12.0 {
            String::new()
        } else {
            format!("<ele>{}</ele>", p[2])
        };
        let time = clock(t).replacen("10", "11", 1);
        format!(
            "<trkpt lon='{lon}' lat='{lat}'>{height}<time>2024-03-01T{time}+01:00</time><extensions><a:time>9</a:time></extensions></trkpt>"
        )
    });
    format!(
        "<?xml version='1.0'?>\n<gpx><metadata><time>2020-01-01T00:00:00Z</time></metadata><wpt lat='1' lon='2'/>\n\
         <trk><name>a &amp; b</name><trkseg><trkpt lat='0' lon='0'/>{points}</trkseg></trk></gpx>"
    )
}

fn sentence(body: &str) -> String {
    format!(
        "${body}*{:02X}",
        body.bytes().fold(0, |sum, byte| sum ^ byte)
    )
}

fn nmea(drone: usize, start: f64, _: f64) -> String {
    let minutes = |angle: f64| format!("{}{:09.6}", angle.trunc(), angle.fract() * 60.0);
    format!(
        "0,M,,*47\n{}\n$GPGGA,100001,1000.0,N,01000.0,E,1,8,1,5,M,,M,,*00\n",
        sentence("GPRMC,,V,,,,,,,,,")
    ) + &rows(drone, start, |t, p| {
        let (time, [lat, lon]) = (clock(t).replace(':', ""), degrees(p).map(minutes));
        let bodies = [
            format!(
                "GNGGA,{time},{lat},N,00{lon},E,1,09,0.9,{},M,48.0,M,,",
                p[2]
            ),
            "GPGSV,1,1,01,07,40,083,46".to_owned(),
            format!("GNRMC,{time},A,{lat},N,00{lon},E,0.1,0.0,010324,,"),
        ];
        bodies.map(|it| sentence(&it)).join("\r\n")
    })
}

fn pair(first: Writer, second: Writer) -> Folder {
    Folder::with(&[
        ("uav9.log", &first(0, 0.0, 31.0)),
        ("uav10.log", &second(1, 7.5, 1400.25)),
    ])
}

fn names(world: &World) -> Vec<&str> {
    world.nodes.iter().map(|it| it.name.as_str()).collect()
}

#[test]
fn logs_with_dates_are_aligned_by_their_clocks() {
    let writers: [Writer; 9] = [
        px4_gps,
        px4_new_gps,
        ardupilot_csv,
        ardupilot_text,
        telemetry,
        airdata,
        garmin,
        gpx,
        nmea,
    ];
    for (index, writer) in writers.into_iter().enumerate() {
        for other in [writer, writers[(index + 1) % writers.len()]] {
            println!("writer {index}");
            let folder = pair(writer, other);
            let world = folder.keys().world();
            assert_eq!(names(&world), ["uav9", "uav10"]);
            assert_follows(&world, &TIMES, flight);
            assert_said(
                &folder.keys(),
                &["aligned by their clocks, and begin: `uav9` at 0.0 s, `uav10` at 7.5 s"],
            );
            assert_warned(
                &examine(&folder.keys()).inputs.warnings,
                &["2 of the 2 nodes begin late or end early"],
            );
        }
    }
}

#[test]
fn logs_that_count_from_boot_are_started_together() {
    let together = |node: usize, time| flight(node, time + 7.5 * node as f64);
    for writer in [px4_global as Writer, px4_local] {
        let folder = pair(writer, writer);
        assert_follows(&folder.keys().world(), &TIMES, together);
        assert_said(
            &folder.keys(),
            &["started together", "count from boot", "above sea level"],
        );
        assert_warned(&examine(&folder.keys()).inputs.warnings, &[]);
    }
    let mixed = pair(px4_global, gpx);
    assert_follows(&mixed.keys().world(), &TIMES, together);
    assert_warned(
        &examine(&mixed.keys()).inputs.warnings,
        &["the times of `uav9` are no dates"],
    );
    assert_refused(
        &mixed.keys().with(json!({"mobility.align": "clock"})),
        None,
        "no dates",
    );
}

#[test]
fn the_plan_tells_how_each_column_is_read_and_what_is_left_out() {
    assert_said(
        &pair(px4_gps, px4_gps).keys(),
        &[
            "Each log: A table of PX4, with time from `timestamp` (in µs), the clock from `time_utc_usec` (in µs), \
         lat from `lat` (in degrees × 10⁷), lon from `lon` (in degrees × 10⁷), z from `alt` (in mm), fix from `fix_type`",
            "Not used: `device_id`, `alt_ellipsoid`, `eph`",
            "Rows that are left out: 4 without a fix",
        ],
    );
    assert_said(
        &pair(ardupilot_csv, nmea).keys(),
        &[
            "`uav10`: NMEA, read from its sentences GGA, RMC",
            "121 of a second receiver, 1 with a wrong checksum, 2 without a fix",
        ],
    );
}

#[test]
fn local_positions_without_an_origin_point_up_and_draw_a_warning() {
    let log = |north| format!("timestamp,x,y,z\n5000000,0,0,0\n65000000,{north},30,-20\n");
    let folder = Folder::with(&[
        ("a_vehicle_local_position_0.csv", &log(60)),
        ("b_vehicle_local_position_0.csv", &log(90)),
    ]);
    assert_eq!(place(&folder.keys().world(), 1, 30.0), [15.0, 45.0, 10.0]);
    assert_warned(
        &examine(&folder.keys()).inputs.warnings,
        &["read as if it was one spot"],
    );
}

#[test]
fn plain_seconds_may_be_of_one_clock() {
    let log = |drone, start| {
        "t,x,y,z\n".to_owned() + &rows(drone, start, |t, [x, y, z]| format!("{t},{x},{y},{z}"))
    };
    let folder = Folder::with(&[("a", &log(0, 0.0)), ("b", &log(1, 5.0))]);
    let warnings = examine(&folder.keys()).inputs.warnings;
    assert_warned(&warnings, &["differ by up to 5.0 s"]);
    assert_follows(
        &as_advised(&folder.keys(), &warnings[0]).world(),
        &TIMES,
        flight,
    );
}

#[test]
fn flights_of_different_days_need_a_choice() {
    let folder = Folder::with(&[
        ("a.gpx", &gpx(0, 0.0, 0.0)),
        ("b.gpx", &gpx(1, 0.0, 0.0).replace("03-01", "03-02")),
    ]);
    let message = refusal(&folder.keys()).message;
    assert!(
        message.contains("`b` begins 86340 s after `a` has ended"),
        "{message}"
    );
    assert_follows(
        &as_advised(&folder.keys(), &message).world(),
        &TIMES,
        flight,
    );
}

#[test]
fn groups_of_logs_keep_their_distance_and_their_clocks() {
    let folder = Folder::with(&[
        ("a/one.csv", &airdata(0, 7.5, 0.0)),
        ("two.gpx", &gpx(1, 0.0, 0.0)),
    ]);
    let groups = keys(json!({
        "duration": 60, "groups": ["near", "far"], "mobility.model": "file",
        "groups.near.mobility.files": [folder.path("a")],
        "groups.far.mobility.file": folder.path("two.gpx"),
    }));
    assert_follows(&groups.world(), &TIMES, flight);
    let lowered = groups.with(json!({"mobility.ground_level": 500})).world();
    assert_near(place(&lowered, 1, 0.0)[2], 25.0, 1e-9);
}

#[test]
fn nodes_are_named_after_their_files_and_copies_keep_the_names() {
    let (first, second) = (gpx(0, 0.0, 0.0), gpx(1, 0.0, 0.0));
    for (paths, expected) in [
        (["b.1.gpx", "a.2"], ["b.1", "a.2"]),
        (["x.1/gps.gpx", "y/gps.gpx"], ["x.1_gps", "y_gps"]),
        (["a.gpx", "a.xml"], ["a_gpx", "a_xml"]),
    ] {
        let folder = Folder::with(&[(paths[0], &first), (paths[1], &second)]);
        let listed = folder
            .keys()
            .with(json!({"mobility.files": paths.map(|it| folder.path(it))}));
        assert_eq!(names(&listed.world()), expected);
        let files = examine(&listed).inputs.files.into_iter();
        let kept: Vec<String> = files.filter_map(|it| it.name).collect();
        let copies = Folder::with(&[(&kept[0], &first), (&kept[1], &second)]);
        let paths = [0, 1].map(|it| copies.path(&kept[it]));
        assert_eq!(
            copies.keys().with(json!({"mobility.files": paths})).world(),
            listed.world()
        );
    }
}

#[test]
fn a_pattern_is_expanded_for_each_run() {
    let log = gpx(0, 0.0, 0.0);
    let folder = Folder::with(&[
        ("1/a.gpx", &log),
        ("2/c.gpx", &log),
        ("2/b.gpx", &log),
        ("2/.b.gpx", ""),
        ("2/notes", ""),
    ]);
    let scenario = folder
        .keys()
        .with(json!({"mobility.files": [folder.path("{run}/*.gpx")]}))
        .scenario();
    assert_eq!(
        scenario.with_files_of(2).files(),
        ["2/b.gpx", "2/c.gpx"].map(|it| folder.path(it))
    );
    let missing = scenario.with_files_of(3).world(3).unwrap_err().to_string();
    assert!(missing.contains("3/*.gpx: no file matches"), "{missing}");
}

#[test]
fn what_is_no_log_of_one_node_is_refused() {
    let good = gpx(0, 0.0, 0.0);
    for (text, advice) in [
        (
            "time,id,lat,lon\n0,a,45,7\n0,b,45,7.1\n9,a,45,7\n9,b,45,7.1\n",
            "as mobility.file",
        ),
        ("0 0 0\n0 9 9\n", "one node's table"),
        ("time,x,y\n0,0,0\n9,9,9\n", "logs of one kind"),
        ("time,lat,lon\n0,0,0\n9,0,0\n", "2 without a fix"),
        ("", "empty"),
        (
            "timestamp,q[0],q[1]\n5,1,0\n6,1,0\n",
            "only those of vehicle_gps_position",
        ),
        (
            "<gpx><trk><trkseg><trkpt lat='45' lon='7'/></trkseg></trk></gpx>",
            "1 without a time",
        ),
        (
            "time,lat,lon,height_above_takeoff\n10:00:00,45,7,0\n10:00:09,45,7,9\n",
            "mobility.ground_level = \"510m\"",
        ),
        ("time,lat,lon\n10:00:00,-33,151\n", "too far apart"),
    ] {
        assert_refused(
            &Folder::with(&[("a", &good), ("b", text)]).keys(),
            None,
            advice,
        );
    }
    let folder = Folder::with(&[("a", &good)]);
    assert_refused(
        &folder
            .keys()
            .with(json!({"mobility.files": [folder.path("a"), folder.path("*")]})),
        None,
        "twice",
    );
    assert_key_refused(
        &folder.keys().with(json!({"mobility.file": "b"})),
        "mobility.file",
        "beside mobility.files",
    );
}

#[test]
fn a_wild_place_and_a_torn_last_row_are_left_out() {
    let log = px4_global(1, 0.0, 31.0).replacen(
        "\n51000000,",
        "\n50750000,0,45.3,7,9,0,0,0\n51000000,",
        1,
    ) + "91500000,0,45.0,7";
    let folder = Folder::with(&[("a", &px4_global(0, 0.0, 9.0)), ("b", &log)]);
    assert_follows(&folder.keys().world(), &[19.75, 60.0], flight);
    assert_said(
        &folder.keys(),
        &["1 far from all their neighbours, 1 that are cut short"],
    );
    assert_warned(
        &examine(&folder.keys()).inputs.warnings,
        &["in `b`, rows that a node could not reach within the 500 m/s"],
    );
}

#[test]
fn rows_that_share_a_whole_second_are_spread_over_it() {
    let log = |drone, start| {
        "time,lat,lon,alt\n".to_owned()
            + &rows(drone, start, |t, p| {
                format!("{},{},{}", &clock(t)[..8], plain(p), p[2])
            })
    };
    let folder = Folder::with(&[("a", &log(0, 0.0)), ("b", &log(1, 0.5))]);
    assert_follows(&folder.keys().world(), &[0.5, 12.3, 60.0], flight);
    assert_warned(&examine(&folder.keys()).inputs.warnings, &[]);
}

#[test]
fn nmea_without_dates_passes_midnight_in_any_hemisphere() {
    let fix = |time, minutes| {
        sentence(&format!(
            "GPGGA,{time},45{minutes},S,00700.0,W,1,8,1,5,M,,M,,"
        )) + "\n"
    };
    let folder = Folder::with(&[
        ("a", &(fix("235950", "00.0") + &fix("000050", "00.6"))),
        ("b", &(fix("000000", "00.0") + &fix("000050", "00.5"))),
    ]);
    let world = folder.keys().world();
    let southwards = |node, time| place(&world, 0, 0.0)[1] - place(&world, node, time)[1];
    assert_near(southwards(0, 60.0), 1111.32, 0.02);
    assert_near(southwards(1, 10.0), 0.0, 1e-6);
    assert_near(southwards(1, 60.0), 926.1, 0.02);
}

#[test]
fn a_long_log_gives_a_short_run_the_same_places() {
    let log = |north: f64| {
        let row = |t: i32| {
            format!(
                "{t},{},{}\n",
                north + f64::from(t % 701) * 1e-6,
                7.0 + f64::from(t % 997) * 1e-6
            )
        };
        "t,lat,lon\n".to_owned() + &(0..3000).map(row).collect::<String>()
    };
    let folder = Folder::with(&[("a", &log(45.0)), ("b", &log(45.001))]);
    let whole = folder.keys().with(json!({"duration": 3000})).world();
    let part = folder.keys().with(json!({"mobility.skip": 1500})).world();
    assert!(
        (0..60)
            .map(f64::from)
            .all(|time| place(&part, 1, time) == place(&whole, 1, time + 1500.0))
    );
}

#[test]
fn a_log_in_another_form_is_named_with_the_way_to_convert_it() {
    for (bytes, advice) in [
        (
            &b"ULog\x01\x12\x35\x01\0\0\0\0"[..],
            "ulog2csv -m vehicle_gps_position",
        ),
        (
            b"\xa3\x95\x80\x80\x59FMT\0BBnNZ\0",
            "--format csv --types GPS",
        ),
        (
            b"\0\x06\x12\x95\x1c\x2d\x08\0\xfd\x09\0\0",
            "--types GLOBAL_POSITION_INT",
        ),
        (b"\x0e\x10\0\0\0\0\0\0.FIT", "garmin_fit"),
        (b"PK\x03\x04\0\0doc.kml", "KML in a zip"),
        (b"PK\x03\x04\0\0xl/workbook.xml", "workbook"),
        (
            b"2024-03-01 10:00:00.00: GPS {TimeUS : 5, Lat : 45.0}\n",
            "--format csv --types GPS",
        ),
    ] {
        assert_refused(&moving_as(&file(bytes)), None, advice);
    }
    assert_trace_refused(
        "<?xml version='1.0'?>\n<kml/>",
        Some(2),
        &["this is KML", "gpsbabel"],
    );
}
