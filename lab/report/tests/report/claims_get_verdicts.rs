use std::collections::BTreeMap;

use manet_report::{Results, Value};
use manet_scenario::outcome::{NodeOutcome, Role};
use manet_scenario::paper::{Claim, Claimed, Figure, Over, Side};

use crate::synthetic::{self, numbers};
use crate::{Folder, keeping, measured, printed};

const HIGHER: Claimed = Claimed::Higher { by: None };
const LOWER: Claimed = Claimed::Lower { by: None };

/// About the second protocol against the first, at the first point.
pub fn claim(metric: &str, claimed: Claimed) -> Claim {
    let side = |protocol| Side {
        protocol,
        metric: metric.into(),
    };
    Claim {
        text: "It is so".into(),
        subject: side(1),
        against: side(0),
        claimed,
        points: vec![0],
        more_than_at: vec![],
        case: String::new(),
        margin: None,
        requires: vec![],
        mechanism: None,
    }
}

fn judged(mut results: Results, claims: Vec<Claim>) -> Vec<BTreeMap<String, String>> {
    results.paper.claims = claims;
    Folder::of(&results).rows("claims.csv")
}

fn verdicts(old: &[f64], new: &[f64], claimed: &[Claimed]) -> Vec<String> {
    let claims = claimed.iter().map(|&c| claim("sent", c)).collect();
    let rows = judged(measured("sent", &[("old", old), ("new", new)]), claims);
    rows.iter().map(|row| row["verdict"].clone()).collect()
}

#[track_caller]
fn assert_measured(row: &BTreeMap<String, String>, expected: [f64; 3]) {
    for (column, expected) in ["measured", "low", "high"].into_iter().zip(expected) {
        let value: f64 = row[column].parse().unwrap();
        assert!((value - expected).abs() < 1e-3, "{column} in {row:?}");
    }
}

#[test]
fn the_side_of_the_interval_gives_each_of_the_three_verdicts() {
    let old = [10.0, 50.0, 90.0];
    let both = |new: &[f64]| verdicts(&old, new, &[HIGHER, LOWER]);
    // The two means' own intervals overlap widely; only pairing tells them apart.
    assert_eq!(both(&[14.0, 55.0, 96.0]), ["holds", "contradicted"]);
    assert_eq!(both(&[6.0, 45.0, 84.0]), ["contradicted", "holds"]);
    assert_eq!(both(&[11.0, 55.0, 99.0]), ["inconclusive"; 2]);
}

#[test]
fn equal_values_a_single_pair_and_no_pair_decide_nothing() {
    for new in [&[1.0, 2.0][..], &[500.0], &[]] {
        let claimed = [HIGHER, LOWER, Claimed::Ratio([1.0, 900.0])];
        assert_eq!(verdicts(&[1.0, 2.0], new, &claimed), ["inconclusive"; 3]);
    }
}

#[test]
fn a_claimed_size_stands_beside_the_measured_one_in_points_and_relative() {
    let mut results = measured(
        "pdr",
        &[("old", &[0.1, 0.5, 0.9]), ("new", &[0.14, 0.55, 0.96])],
    );
    results.paper.name = "a paper".into();
    results.paper.setting = "printed".into();
    results.paper.claims = vec![claim("pdr", Claimed::Higher { by: Some(0.15) })];
    let folder = Folder::of(&results);
    let header = "paper,setting,claim,claimed,measured,low,high,verdict,";
    let start = "\na paper,printed,It is so,higher by 15 %,";
    let text = folder.text("claims.csv");
    assert!(text.starts_with(header) && text.contains(start), "{text}");
    assert_measured(&folder.rows("claims.csv")[0], [0.05, 0.0252, 0.0748]);
    let sizes = "+5.00 points (+2.52 to +7.48), +10.0 %";
    assert!(printed(&results).contains(sizes), "{}", printed(&results));
    assert!(folder.text("report.html").contains(sizes));

    results.paper.claims.clear();
    manet_report::write(&results, &folder.path("")).unwrap();
    assert!(!folder.path("claims.csv").exists());
}

#[test]
fn a_ratio_has_fiellers_interval_and_all_three_verdicts() {
    let old = [10.0, 11.0, 9.0, 16.0, 12.0];
    let new = [90.0, 120.0, 100.0, 150.0, 110.0];
    let claims = [[5.0, 20.0], [0.8, 1.25], [12.0, 20.0], [9.0, 20.0]];
    let claims = claims.map(|bounds| claim("sent", Claimed::Ratio(bounds)));
    let rows = judged(
        measured("sent", &[("old", &old), ("new", &new)]),
        claims.into(),
    );
    // The ends were found by bisection, as the r at which the interval of new − r·old touches zero.
    assert_measured(&rows[0], [570.0 / 58.0, 8.80025, 11.22356]);
    let verdicts: Vec<&str> = rows.iter().map(|row| row["verdict"].as_str()).collect();
    assert_eq!(
        verdicts,
        ["holds", "contradicted", "contradicted", "inconclusive"]
    );
}

#[test]
fn a_ratio_to_what_may_be_zero_is_inconclusive() {
    let claimed = [Claimed::Ratio([5.0, 20.0])];
    for old in [[0.0, 0.0, 0.0], [0.0, 0.0, 30.0]] {
        assert_eq!(
            verdicts(&old, &[99.0, 100.0, 101.0], &claimed),
            ["inconclusive"]
        );
    }
}

/// Three runs at two points, in which the new protocol gains 4, 5 and 6, and then 10, 13 and 16.
fn two_points() -> Results {
    let old = ("old", &[10.0, 50.0, 90.0][..]);
    let mut results = measured("sent", &[old, ("new", &[14.0, 55.0, 96.0])]);
    let mut second = measured("sent", &[old, ("new", &[20.0, 63.0, 106.0])]).runs;
    second.iter_mut().for_each(|run| run.id.point = 1);
    results.runs.extend(second);
    let (key, values) = numbers("nodes.count", "", 2);
    results.sweep = vec![key];
    results.points = values.into_iter().map(|value| vec![value]).collect();
    results
}

#[test]
fn several_points_make_one_observation_per_run() {
    let overall = Claim {
        points: vec![0, 1],
        ..claim("sent", HIGHER)
    };
    let growing = Claim {
        points: vec![1],
        more_than_at: vec![0],
        ..claim("sent", HIGHER)
    };
    let rows = judged(two_points(), vec![overall, growing]);
    assert_eq!(rows[0]["n"], "3");
    assert_measured(&rows[0], [9.0, 4.0317, 13.9683]);
    assert_measured(&rows[1], [8.0, 3.0317, 12.9683]);
    assert_eq!(rows[1]["claimed"], "higher by more than elsewhere");
}

#[test]
fn a_claim_about_a_missing_point_is_refused() {
    let mut results = two_points();
    results.paper.claims = vec![Claim {
        points: vec![2],
        ..claim("sent", HIGHER)
    }];
    let error = manet_report::terminal_table(&results).unwrap_err();
    assert!(error.to_string().contains("a point that the study lacks"));
}

fn figure(name: &str, metric: &str, over: Over, protocols: &[usize]) -> Figure {
    Figure {
        name: name.into(),
        caption: String::new(),
        metric: metric.into(),
        over,
        protocols: protocols.into(),
        against: None,
    }
}

#[test]
fn a_declared_figure_has_its_name_its_protocols_and_the_mark_of_quick_runs() {
    let study = synthetic::study(&["a", "b", "c"], &[numbers("nodes.count", "", 2)], 2);
    let mut results = keeping(study, &["sent"], &[]);
    results.paper.is_quick = true;
    results.paper.figures = vec![
        figure("Figure 4", "sent", Over::Key(0), &[0, 2]),
        figure("图", "sent", Over::Protocol { point: 1 }, &[1]),
        figure("Figure 6", "hops", Over::Key(0), &[0]),
    ];
    let folder = Folder::of(&results);
    assert_eq!(folder.figures(), ["figure-4", "figure"]);
    let shown = |name| ["a", "b", "c"].map(|label| folder.shows(name, label));
    assert_eq!(shown("figure-4"), [true, false, true]);
    assert_eq!(shown("figure"), [false, true, false]);
    assert!(folder.shows("figure", "Nodes = 20"));
    assert!(folder.shows("figure-4", "Quick: fewer and shorter runs"));
    assert!(printed(&results).contains("Figure 6 is missing: no run has a value of hops"));
}

#[test]
fn a_figure_over_nodes_shows_the_value_that_it_names() {
    let mut results = measured("sent", &[("isk", &[1.0])]);
    let node = |role, sent, relayed| NodeOutcome {
        role,
        sent,
        relayed,
        ..NodeOutcome::default()
    };
    results.runs[0].outcome.nodes = vec![node(Role::Client, 99, 700), node(Role::Server, 99, 100)];
    results.paper.figures = vec![figure("fair", "fair_value", Over::Node { point: 0 }, &[0])];
    let folder = Folder::of(&results);
    assert!(folder.shows("fair", "Servers, then clients, each highest first"));
    assert!(folder.shows("fair", "7") && !folder.shows("fair", "700"));
}

#[test]
fn keys_that_move_together_share_one_panel() {
    let mut results = two_points();
    results.sweep.push(numbers("traffic.flows", "", 2).0);
    for (point, flows) in results.points.iter_mut().zip([4.0, 8.0]) {
        point.push(Value::Number(flows));
    }
    results.paper.figures = vec![figure("both", "sent", Over::Key(0), &[0, 1])];
    let words = Folder::of(&results).words("both");
    assert!(
        words.iter().all(|word| !word.0.contains("Flows")),
        "{words:?}"
    );
}

#[test]
fn a_caption_of_ones_own_still_says_that_runs_are_left_out() {
    let mut results = measured("first_death_s", &[("a", &[1.0, 2.0, 3.0])]);
    results.runs[0].outcome.scalars.clear();
    results.paper.figures = vec![Figure {
        caption: "Lifetime.".into(),
        ..figure("F", "first_death_s", Over::Protocol { point: 0 }, &[0])
    }];
    let caption = "F. Lifetime. First empty battery: the means leave out 1 run without a value.";
    assert!(Folder::of(&results).text("report.html").contains(caption));
}

#[test]
fn a_collection_prints_the_warnings_of_a_study_without_claims() {
    let results = measured("sent", &[("a", &[1.0])]);
    let dir = tempfile::tempdir().unwrap();
    let text = manet_report::write_collection(&[("one", &results)], dir.path()).unwrap();
    assert!(text.contains("Warning: Too few runs"), "{text}");
}
