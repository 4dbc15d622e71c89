use std::fs::File;
use std::io::BufReader;

use base64::prelude::{BASE64_STANDARD, Engine};
use manet_report::{Network, Results, SweptKey, Value};
use manet_scenario::link::Outline;
use manet_scenario::outcome::{DELAY_SHARES, NodeOutcome, Series};
use manet_scenario::snapshot::Snapshot;

use crate::classes_are_kept_apart::class;
use crate::synthetic::{numbers, study};
use crate::{Folder, keeping, measured};

const FIRST_COLOUR: &str = "#0072b2";

/// Turns a figure's coordinate along `axis` back into a value, from two of its tick labels.
fn reading(
    folder: &Folder,
    figure: &str,
    axis: usize,
    ticks: [&str; 2],
) -> impl Fn(f64) -> f64 + use<> {
    let words = folder.words(figure);
    let [from, to] = ticks.map(|tick| words.iter().find(|word| word.0 == tick).unwrap().1[axis]);
    let [low, high] = ticks.map(|tick| tick.parse::<f64>().unwrap());
    move |place| (10.0 * (low + (place - from) / (to - from) * (high - low))).round() / 10.0
}

/// The corners of each of the first protocol's lines of the given width.
fn lines(folder: &Folder, figure: &str, width: &str) -> Vec<Vec<[f64; 2]>> {
    let svg = folder.text(&format!("figures/{figure}.svg"));
    let document = roxmltree::Document::parse(&svg).unwrap();
    let paths = document.descendants().filter(|node| {
        node.attribute("stroke") == Some(FIRST_COLOUR)
            && node.attribute("stroke-width") == Some(width)
    });
    let corners = |path: &str| {
        let numbers: Vec<f64> = path
            .split(['M', 'L', ' '])
            .filter_map(|n| n.parse().ok())
            .collect();
        numbers
            .chunks_exact(2)
            .map(|pair| [pair[0], pair[1]])
            .collect()
    };
    paths
        .map(|node| corners(node.attribute("d").unwrap()))
        .collect()
}

#[test]
fn a_whisker_spans_the_interval_in_the_unit_of_its_axis() {
    // 50 % with a standard error of 10 / √3 and t = 4.303.
    let folder = Folder::of(&measured("pdr", &[("a", &[0.4, 0.5, 0.6])]));
    assert!(folder.shows("pdr", "Delivery ratio (%)"));
    let value = reading(&folder, "pdr", 0, ["30", "70"]);
    let ends: Vec<f64> = lines(&folder, "pdr", "0.7")[0]
        .iter()
        .map(|at| value(at[0]))
        .collect();
    assert_eq!(ends, [25.2, 25.2, 74.8, 74.8, 25.2, 74.8]);

    // The PNG has the marker where the SVG has it.
    let file = BufReader::new(File::open(folder.path("figures/pdr.png")).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let image = reader.next_frame(&mut bytes).unwrap();
    let at = |text| {
        folder
            .words("pdr")
            .into_iter()
            .find(|word| word.0 == text)
            .unwrap()
            .1
    };
    let [x, y] = [at("50")[0], at("a")[1] - 1.5].map(|points| (points * 300.0 / 72.0) as usize);
    let start = y * image.line_size + x * image.color_type.samples();
    assert_eq!(
        (image.width, &bytes[start..start + 3]),
        (1050, &[0x00, 0x72, 0xb2][..])
    );
}

#[test]
fn a_whisker_ends_without_a_cap_at_the_last_possible_value() {
    let folder = Folder::of(&measured("pdr", &[("a", &[0.8, 0.9, 1.0])]));
    let value = reading(&folder, "pdr", 0, ["70", "100"]);
    let ends: Vec<f64> = lines(&folder, "pdr", "0.7")[0]
        .iter()
        .map(|at| value(at[0]))
        .collect();
    assert_eq!(ends, [65.2, 65.2, 65.2, 100.0]);
}

#[test]
fn a_curve_follows_rising_values_and_breaks_where_runs_are_missing() {
    let (key, _) = numbers("radio.range", "m", 0);
    let ranges = [500.0, 100.0, 400.0, 200.0, 300.0];
    let mut results = keeping(
        study(&["a"], &[(key, ranges.map(Value::Number).to_vec())], 1),
        &[],
        &[],
    );
    results.runs.pop();
    for run in &mut results.runs {
        run.outcome
            .scalars
            .insert("hops".into(), 6.0 - ranges[run.id.point] / 100.0);
    }
    let (folder, figure) = (Folder::of(&results), "hops-by-radio-range");
    assert!(folder.shows(figure, "Radio range (m)"));
    let x = reading(&folder, figure, 0, ["100", "500"]);
    let y = reading(&folder, figure, 1, ["1", "5"]);
    let curve = |line: &Vec<[f64; 2]>| {
        line.iter()
            .map(|at| (x(at[0]), y(at[1])))
            .collect::<Vec<_>>()
    };
    let curves: Vec<_> = lines(&folder, figure, "1").iter().map(curve).collect();
    assert_eq!(
        curves[..2],
        [[(100.0, 5.0), (200.0, 4.0)], [(400.0, 2.0), (500.0, 1.0)]]
    );
}

#[test]
fn series_and_nodes_are_averaged_over_runs() {
    let mut results = measured("sent", &[("a", &[1.0, 1.0])]);
    for (run, relayed) in results.runs.iter_mut().zip([[10, 50, 30], [50, 30, 10]]) {
        let values = [(
            "valid_paths".into(),
            vec![Some(100.0), Some(300.0), Some(200.0)],
        )]
        .into();
        run.outcome.series = Series {
            step_s: 2.0,
            values,
        };
        run.outcome.nodes = relayed
            .map(|relayed| NodeOutcome {
                relayed,
                ..Default::default()
            })
            .to_vec();
    }
    let folder = Folder::of(&results);
    let curve = |figure, xs, ys| {
        let (x, y) = (
            reading(&folder, figure, 0, xs),
            reading(&folder, figure, 1, ys),
        );
        lines(&folder, figure, "1")[0]
            .iter()
            .map(|at| (x(at[0]), y(at[1])))
            .collect::<Vec<_>>()
    };
    let over_time = curve("valid_paths-over-time", ["1", "5"], ["100", "300"]);
    assert_eq!(over_time, [(1.0, 100.0), (3.0, 300.0), (5.0, 200.0)]);
    assert_eq!(
        curve("relayed-by-node", ["1", "3"], ["10", "50"]),
        [(1.0, 50.0), (2.0, 30.0), (3.0, 10.0)]
    );
}

#[test]
fn each_swept_key_gets_an_axis_and_the_other_gets_panels() {
    let key = SweptKey {
        key: "mobility.model".into(),
        unit: String::new(),
    };
    let models = (
        key,
        ["static", "grid"]
            .map(|name| Value::Text(name.into()))
            .to_vec(),
    );
    let results = study(&["a"], &[models, numbers("nodes.count", "", 14)], 2);
    let folder = Folder::of(&keeping(results, &["pdr"], &[]));
    assert_eq!(
        folder.figures(),
        ["pdr-by-mobility-model", "pdr-by-nodes-count"]
    );
    assert!(folder.shows("pdr-by-nodes-count", "Mobility model = grid"));
    assert!(
        ["grid", "Nodes = 140"]
            .iter()
            .all(|text| folder.shows("pdr-by-mobility-model", text))
    );
    assert!(
        folder
            .text("report.html")
            .contains("It shows 24 of 28 points.")
    );
}

#[test]
fn the_report_holds_every_figure_and_fetches_nothing() {
    let folder = Folder::of(&study(&["a", "b"], &[], 3));
    let (html, files, figures) = (folder.text("report.html"), folder.files(), folder.figures());
    for kind in [
        "pdr",
        "pdr-difference",
        "pdr-over-time",
        "relayed-by-role",
        "losses",
        "network",
    ] {
        assert!(figures.iter().any(|figure| figure == kind), "{kind}");
    }
    assert_eq!(html.matches("<svg ").count(), figures.len());
    assert!(
        [" src=", "url(", "<link", "<script", " NaN", ">NaN"]
            .iter()
            .all(|text| !html.contains(text))
    );
    let mut offered = Vec::new();
    for link in html.split("<a ").skip(1) {
        let parts: Vec<&str> = link.split('"').collect();
        let (name, data) = (parts[1], parts[3].split_once(";base64,").unwrap().1);
        let file = files.get(name).or(files.get(&format!("figures/{name}")));
        assert!(BASE64_STANDARD.decode(data).ok().as_ref() == file, "{name}");
        offered.push(name);
    }
    for name in [
        "table.tex",
        "runs.csv",
        "nodes.csv",
        "pdr.png",
        "network.pdf",
    ] {
        assert!(offered.contains(&name), "{name}");
    }
    for figure in figures {
        let pdf = String::from_utf8_lossy(&files[&format!("figures/{figure}.pdf")]);
        assert!(
            pdf.contains("/FontFile2") && !pdf.contains("/Image"),
            "{figure}"
        );
    }
}

#[test]
fn the_page_of_a_long_sweep_leaves_out_the_file_that_does_not_fit() {
    let sweep = [numbers("traffic.flows", "", 3)];
    let page = Folder::of(&study(&["a", "b", "c", "d"], &sweep, 10)).text("report.html");
    assert!(page.len() < 3_000_000, "{}", page.len());
    assert!(page.contains("download=\"runs.csv\"") && page.contains("only in the result folder"));
}

#[test]
fn buildings_end_at_the_frame_and_a_one_way_link_points_to_its_receiver() {
    let block = |left, right| Outline {
        corners_m: vec![[left, 20.0], [right, 20.0], [right, 60.0], [left, 60.0]],
        height_m: 9.0,
    };
    let snapshot = Snapshot {
        links: Some(vec![(1, 0, false)]),
        buildings: Some(vec![block(40.0, 900.0), block(500.0, 600.0)]),
        positions_m: vec![[0.0, 0.0], [100.0, 0.0], [100.0, 100.0]],
        ..Snapshot::default()
    };
    let folder = Folder::of(&Results {
        network: Some(Network {
            snapshot,
            ..Network::default()
        }),
        ..Results::default()
    });
    let svg = folder.text("figures/network.svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let xs = |colour| -> Vec<f64> {
        let shape = document
            .descendants()
            .find(|it| it.attribute("fill") == Some(colour));
        let numbers = shape
            .unwrap()
            .attribute("d")
            .unwrap()
            .split(['M', 'L', 'Z', 'z', ' ']);
        numbers
            .filter_map(|it| it.parse().ok())
            .step_by(2)
            .collect()
    };
    let (building, head) = (xs("#e6dcc8"), xs("#009e73"));
    // The tip of the arrow lies just before the middle of the link, and so gives the scale.
    let middle = (head[0] + head[1]) / 2.0;
    let in_metres = |x: f64| 50.0 + 10.0 * (x - middle) / (middle - building[0]);
    assert!(
        head[0] < head[1] && building.len() == 4,
        "{head:?} {building:?}"
    );
    assert!((in_metres(building[1]) - 102.5).abs() < 0.5, "{building:?}");
    assert!(folder.shows("network", "Building") && folder.shows("network", "One-way link"));
}

#[test]
fn links_are_counted_in_any_layout() {
    let layouts = [
        (
            vec![[0.0, 0.0], [250.0, 0.0], [501.0, 0.0], [650.0, 200.0]],
            Some(vec![(0, 1, true), (2, 3, true)]),
            "4 nodes and 2 links",
        ),
        (
            vec![[-5.0, 0.0], [-5.0, 9e6]],
            Some(vec![]),
            "2 nodes and 0 links",
        ),
        (
            vec![[0.0, 0.0], [250.0, 0.0], [501.0, 0.0]],
            Some(vec![(0, 1, true), (2, 1, false)]),
            "2 links of up to 250 m, 1 of them one-way",
        ),
        (vec![[7.0, 7.0]], Some(vec![]), "1 node and 0 links"),
        (
            vec![[7.0, 7.0]; 200],
            None,
            "200 nodes, with too many links",
        ),
    ];
    for (positions_m, links, expected) in layouts {
        let snapshot = Snapshot {
            range_m: Some(250.0),
            links,
            positions_m,
            ..Snapshot::default()
        };
        let html = Folder::of(&Results {
            network: Some(Network {
                snapshot,
                ..Network::default()
            }),
            ..Results::default()
        })
        .text("report.html");
        assert!(
            html.contains(expected) && !html.contains(" NaN"),
            "{expected}"
        );
    }
}

#[test]
fn the_distribution_of_delay_is_the_mean_of_the_runs_on_a_logarithmic_axis() {
    let mut results = measured("sent", &[("a", &[1.0; 3])]);
    // One run spreads from 1 to 100 ms, one from 10 to 1,000 ms, and the third delivers nothing.
    for (run, least) in results.runs.iter_mut().zip([1.0, 10.0]) {
        let delays = DELAY_SHARES.map(|share| least * 100_f64.powf(share));
        run.outcome.delays.insert("traffic".into(), delays.into());
    }
    let (folder, figure) = (Folder::of(&results), "delay-distribution");
    let percent = reading(&folder, figure, 1, ["0", "80"]);
    let curve = &lines(&folder, figure, "1")[0];
    for (tick, expected) in [("1", 0.0), ("10", 25.0), ("100", 75.0), ("1,000", 100.0)] {
        // The labels of the other axis come first.
        let x = folder
            .words(figure)
            .iter()
            .rfind(|word| word.0 == tick)
            .unwrap()
            .1[0];
        let nearest = curve
            .iter()
            .min_by(|a, b| (a[0] - x).abs().total_cmp(&(b[0] - x).abs()));
        let shown = percent(nearest.unwrap()[1]);
        assert!((shown - expected).abs() < 1.5, "{shown} % at {tick} ms");
    }
}

#[test]
fn each_class_that_delivered_has_a_distribution_even_of_equal_delays() {
    let mut results = measured("sent", &[("a", &[1.0])]);
    results.classes = ["zero", "same", "lost"]
        .map(|name| class(name, false))
        .into();
    let delays = [("zero", 0.0), ("same", 3.0)]
        .map(|(name, ms)| (name.into(), vec![ms; DELAY_SHARES.len()]));
    results.runs[0].outcome.delays = delays.into();
    let folder = Folder::of(&results);
    assert_eq!(
        folder.figures(),
        ["same-delay-distribution", "zero-delay-distribution"]
    );
    assert!(folder.shows("same-delay-distribution", "3.0"));
    assert!(!folder.text("report.html").contains(" NaN"));
}

#[test]
fn the_network_names_its_groups_and_as_many_nodes_as_stay_legible() {
    for (cars, are_named) in [(12, true), (60, false)] {
        let mut snapshot = Snapshot::default();
        for node in 0..cars + 2 {
            let group = if node < cars { "cars" } else { "units" };
            snapshot
                .positions_m
                .push([node % 4, node / 4].map(|step| f64::from(100 * step)));
            snapshot.groups.push(group.into());
            snapshot.names.push(format!("{group}.{node}"));
        }
        let network = Some(Network {
            snapshot,
            ..Network::default()
        });
        let folder = Folder::of(&Results {
            network,
            ..Results::default()
        });
        for word in ["cars", "units", &format!("units.{cars}")] {
            assert!(folder.shows("network", word), "{word}");
        }
        assert_eq!(folder.shows("network", "cars.5"), are_named);
    }
}
