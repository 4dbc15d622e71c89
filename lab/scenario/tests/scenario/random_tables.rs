//! Known tracks in random units, headings and orders are read right or refused, never misread.

use crate::logs::*;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use std::cell::Cell;

/// How a column is headed, and what it has for the true value.
#[derive(Clone, Debug)]
struct Column {
    heading: String,
    scale: f64,
    offset: f64,
    /// What follows each number.
    suffix: String,
}

#[derive(Clone, Debug)]
struct Table {
    /// `None` for a file for each node.
    id: Option<&'static str>,
    time: Column,
    /// 0 for numbers, 1 for dates and 2 for times of day.
    time_form: u8,
    in_degrees: bool,
    /// Of x, y and z.
    axes: [Column; 3],
    extras: Vec<&'static str>,
    order: Vec<usize>,
    row_order: u8,
    delimiter: &'static str,
    nodes: usize,
    step: f64,
    rows_before_fix: usize,
}

/// The unit stands in the heading, in one of several ways, or in the cells. Only those in `bare`
/// may go unsaid, since nothing in a file tells feet from metres.
fn column(
    names: Vec<&'static str>,
    units: Vec<(&'static str, f64)>,
    bare: Vec<f64>,
) -> impl Strategy<Value = Column> {
    (select(names), select(units), select(bare), 0..6).prop_map(
        |(name, (unit, size), bare, style)| Column {
            heading: match style {
                0 => format!("{name}_{unit}"),
                1 => format!("{name} ({unit})"),
                2 => format!("{}[{unit}]", name.to_uppercase()),
                _ => name.to_owned(),
            },
            scale: 1.0 / if style <= 3 { size } else { bare },
            offset: 0.0,
            suffix: if style == 3 {
                format!(" {unit}")
            } else {
                String::new()
            },
        },
    )
}

fn lengths(names: Vec<&'static str>) -> impl Strategy<Value = Column> {
    column(
        names,
        vec![
            ("m", 1.0),
            ("ft", 0.3048),
            ("cm", 0.01),
            ("mm", 1e-3),
            ("km", 1e3),
            ("feet", 0.3048),
        ],
        vec![1.0],
    )
}

fn axes() -> impl Strategy<Value = (bool, [Column; 3])> {
    let heights = lengths(vec![
        "z",
        "alt",
        "altitude",
        "gps_alt",
        "AltMSL",
        "height",
        "ekf_altitude",
        "down",
        "elevation",
        "baro alt",
        "hMSL",
        "vertical",
    ]);
    let heights = heights.prop_map(|it| Column {
        scale: if it.heading.to_lowercase().starts_with("down") {
            -it.scale
        } else {
            it.scale
        },
        ..it
    });
    let metres = (
        lengths(vec!["x", "pos_x", "east", "Easting", "position.x"]),
        lengths(vec!["y", "pos_y", "north", "Northing", "position.y"]),
    );
    let angles = vec![("deg", 1.0), ("rad", 1_f64.to_degrees()), ("degrees", 1.0)];
    let degrees = column(
        vec!["lon", "Longitude", "gps_lon", "gpsLongitude"],
        angles,
        vec![1.0, 1e-7],
    )
    .prop_map(|lon| {
        let heading = ["longitude", "Longitude", "LONGITUDE", "lon", "LON"]
            .iter()
            .zip(["latitude", "Latitude", "LATITUDE", "lat", "LAT"]);
        let heading = heading.fold(lon.heading.clone(), |text, (from, to)| {
            text.replace(from, to)
        });
        (lon.clone(), Column { heading, ..lon })
    });
    let places = prop_oneof![
        metres.prop_map(|it| (false, it)),
        degrees.prop_map(|it| (true, it))
    ];
    (places, heights).prop_map(|((in_degrees, (x, y)), z)| (in_degrees, [x, y, z]))
}

fn tables() -> impl Strategy<Value = Table> {
    let ids = vec![
        None,
        None,
        None,
        Some("id"),
        Some("SysID"),
        Some("drone_name"),
        Some("Kennung"),
        Some("callsign"),
    ];
    let names = vec![
        "time",
        "t",
        "timestamp",
        "gps_time",
        "elapsed",
        "Zeit",
        "stamp",
        "log time",
        "when",
    ];
    let units = vec![
        ("s", 1.0),
        ("ms", 1e-3),
        ("us", 1e-6),
        ("ns", 1e-9),
        ("min", 60.0),
        ("millisecond", 1e-3),
    ];
    let time = (
        column(names, units, vec![1.0, 1e-3, 1e-6, 1e-9]),
        select(vec![0.0, 0.0, NOON]),
    );
    let extras = proptest::sample::subsequence(
        vec![
            "row",
            "vel_x",
            "battery",
            "mode",
            "home_lat",
            "max_altitude",
        ],
        0..4,
    );
    let order = Just((0..9).collect::<Vec<usize>>()).prop_shuffle();
    let form = (
        select(vec![0, 0, 0, 1, 2]),
        0..3_u8,
        select(vec![",", ";", "\t"]),
    );
    let size = (2..5_usize, select(vec![0.5, 1.0, 5.0]), 0..3_usize);
    (select(ids), time, axes(), extras, order, form, size).prop_map(
        |(id, (time, offset), (in_degrees, axes), extras, order, form, size)| Table {
            id,
            time: Column { offset, ..time },
            time_form: form.0,
            in_degrees,
            axes,
            extras,
            order,
            row_order: form.1,
            delimiter: form.2,
            nodes: size.0,
            step: size.1,
            rows_before_fix: size.2 * usize::from(in_degrees),
        },
    )
}

impl Column {
    fn cell(&self, value: f64) -> String {
        let value = (value + self.offset) * self.scale;
        let decimals = if self.scale > 9e6 { 0 } else { 10 };
        format!("{value:.decimals$}{}", self.suffix)
    }
}

impl Table {
    fn line(
        &self,
        id: &str,
        time: &str,
        axes: [String; 3],
        extra: impl Fn(&str) -> String,
    ) -> String {
        let cells = self
            .id
            .map(|_| id.to_owned())
            .into_iter()
            .chain([time.to_owned()])
            .chain(axes);
        let cells: Vec<String> = cells
            .chain(self.extras.iter().map(|it| extra(it)))
            .collect();
        let ordered: Vec<&str> = self
            .order
            .iter()
            .filter_map(|&it| cells.get(it).map(String::as_str))
            .collect();
        ordered.join(self.delimiter) + "\n"
    }

    fn text(&self, nodes: std::ops::Range<usize>) -> String {
        let steps = (60.0 / self.step) as usize;
        let mut rows: Vec<(usize, usize)> = nodes
            .clone()
            .flat_map(|node| (0..=steps).map(move |it| (node, it)))
            .collect();
        match self.row_order {
            0 => rows.sort_by_key(|it| it.1),
            1 => rows.sort_by_key(|(node, step)| (node * 31 + step * 17) % 23),
            _ => {}
        }
        let unfixed = (0..self.rows_before_fix).map(|_| (nodes.start, 0, false));
        let rows = unfixed.chain(rows.into_iter().map(|(node, step)| (node, step, true)));
        let line = |(row, (node, step, has_fix)): (usize, (usize, usize, bool))| {
            let seconds = step as f64 * self.step;
            let mut place = flight(node, seconds);
            if self.in_degrees {
                [place[1], place[0]] = if has_fix { degrees(place) } else { [0.0; 2] };
            }
            let time = match self.time_form {
                0 => self.time.cell(seconds),
                1 => format!("2024-03-01T{}Z", clock(seconds)),
                _ => clock(seconds),
            };
            self.line(
                &format!("uav{node}"),
                &time,
                [0, 1, 2].map(|it| self.axes[it].cell(place[it])),
                |extra| match extra {
                    "row" => row.to_string(),
                    "mode" => ["auto", "hold"][step * 2 / (steps + 1)].to_owned(),
                    _ => format!("{:.2}", 90.0 - seconds / 7.0 - node as f64),
                },
            )
        };
        let headings = self.axes.clone().map(|it| it.heading);
        self.line(
            self.id.unwrap_or(""),
            &self.time.heading,
            headings,
            str::to_owned,
        ) + &rows.enumerate().map(line).collect::<String>()
    }
}

#[test]
fn known_tracks_are_read_right_or_refused() {
    let config = Config {
        failure_persistence: None,
        max_shrink_iters: 100,
        ..Config::default()
    };
    let cases = config.cases;
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let (at_once, advised) = (Cell::new(0), Cell::new(0));
    let outcome = runner.run(&tables(), |it| {
        let logs: Vec<_> = (0..it.nodes)
            .map(|node| (format!("uav{node}.csv"), it.text(node..node + 1)))
            .collect();
        let (_folder, mut keys) = match it.id {
            Some(_) => table(&it.text(0..it.nodes)),
            None => {
                let folder = Folder::with(
                    &logs
                        .iter()
                        .map(|it| (it.0.as_str(), it.1.as_str()))
                        .collect::<Vec<_>>(),
                );
                let keys = folder.keys();
                (folder, keys)
            }
        };
        // Whatever advice is followed, the result must be right too.
        for round in 0..5 {
            match keys.scenario().world(1) {
                Ok(world) => {
                    prop_assert_eq!(world.nodes.len(), it.nodes);
                    assert_follows(&world, &[0.0, 21.7, 60.0], flight);
                    let count = if round == 0 { &at_once } else { &advised };
                    count.set(count.get() + 1);
                    break;
                }
                Err(error)
                    if error.to_string().contains(" as in ")
                        || !error.to_string().contains(" = ") =>
                {
                    break;
                }
                Err(error) => keys = as_advised(&keys, &error.to_string()),
            }
        }
        Ok(())
    });
    outcome.unwrap();
    println!(
        "of {cases} tables, {} are read at once and {} as advised",
        at_once.get(),
        advised.get()
    );
    assert!(at_once.get() > cases / 3 && at_once.get() + advised.get() > cases * 3 / 4);
}
