use std::collections::BTreeMap;

use crate::{Folder, measured, printed};

/// The two drugs of Student (1908), ten patients each.
const FIRST: [f64; 10] = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0];
const SECOND: [f64; 10] = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4];

#[track_caller]
fn assert_values(row: &BTreeMap<String, String>, expected: &[(&str, f64)]) {
    for &(column, value) in expected {
        let found: f64 = row[column].parse().unwrap();
        assert!(
            (found - value).abs() < 1e-5,
            "{column} is {found}, not {value}"
        );
    }
}

#[test]
fn the_margin_is_the_tabled_t_quantile_times_the_standard_error() {
    let quantiles = [
        (2, 12.706205),
        (3, 4.302653),
        (4, 3.182446),
        (5, 2.776445),
        (10, 2.262157),
        (30, 2.045230),
        (1000, 1.962341),
    ];
    for (n, t) in quantiles {
        // One value of n among zeros has a mean of 1 and a standard error of 1.
        let mut sample = vec![0.0; n];
        sample[0] = n as f64;
        let row = Folder::of(&measured("sent", &[("a", &sample)])).row("summary.csv", "a", "sent");
        let sd = (n as f64).sqrt();
        assert_values(
            &row,
            &[
                ("mean", 1.0),
                ("sd", sd),
                ("low", 1.0 - t),
                ("high", 1.0 + t),
            ],
        );
    }
}

#[test]
fn pairing_finds_a_difference_that_overlapping_intervals_hide() {
    let results = measured("goodput_kbps", &[("first", &FIRST), ("second", &SECOND)]);
    let folder = Folder::of(&results);
    let summary = |protocol| folder.row("summary.csv", protocol, "goodput_kbps");
    assert_values(&summary("first"), &[("mean", 0.75), ("high", 2.029780)]);
    assert_values(&summary("second"), &[("mean", 2.33), ("low", 0.897678)]);
    let row = folder.row("differences.csv", "second", "goodput_kbps");
    assert_values(
        &row,
        &[
            ("n", 10.0),
            ("low", 0.700114),
            ("high", 2.459886),
            ("relative", 1.58 / 0.75),
        ],
    );
    assert_eq!([&row["reference"], &row["finding"]], ["first", "higher"]);
    assert!(printed(&results).contains("second 10 +1.58 ± 0.88*"));
    assert!(
        folder
            .text("table.tex")
            .contains("$+1.58$ & ${}\\pm 0.88^{*}$")
    );
    assert!(folder.text("report.html").contains(">better</em> <b>+1.58"));
}

#[test]
fn a_finding_follows_the_interval_and_the_metric() {
    let protocols: [(&str, &[f64]); 5] = [
        ("base", &[10.0, 20.0, 30.0]),
        ("slow", &[15.0, 26.0, 37.0]),
        ("fast", &[8.0, 18.0, 27.5]),
        ("noisy", &[19.0, 17.0, 36.0]),
        ("same", &[10.0, 20.0, 30.0]),
    ];
    let folder = Folder::of(&measured("delay_mean_ms", &protocols));
    let findings: Vec<String> = folder
        .rows("differences.csv")
        .iter()
        .map(|r| r["finding"].clone())
        .collect();
    assert_eq!(
        findings,
        ["higher", "lower", "inconclusive", "inconclusive"]
    );
    let html = folder.text("report.html");
    assert!(html.contains(">worse</em> <b>+6.0<") && html.contains(">better</em> <b>−2.2<"));
    assert_eq!(html.matches("<em ").count(), 2);
}

#[test]
fn runs_are_paired_by_number_when_some_are_missing() {
    let mut results = measured(
        "sent",
        &[
            ("a", &[10.0, 20.0, 30.0, 40.0]),
            ("b", &[11.0, 500.0, 33.0, 900.0]),
        ],
    );
    results
        .runs
        .retain(|run| (run.id.protocol, run.id.run) != (0, 2));
    results.runs.last_mut().unwrap().outcome.scalars.clear();
    let row = Folder::of(&results).row("differences.csv", "b", "sent");
    assert_values(
        &row,
        &[
            ("n", 2.0),
            ("mean", 2.0),
            ("high", 14.706205),
            ("relative", 0.1),
        ],
    );
}

#[test]
fn one_run_has_no_interval_and_an_undefined_metric_no_mean() {
    let results = measured("pdr", &[("a", &[0.0]), ("b", &[0.5])]);
    let folder = Folder::of(&results);
    let fields = |file, metric, columns: [&str; 4]| {
        columns.map(|column| folder.row(file, "b", metric)[column].clone())
    };
    assert_eq!(
        fields("summary.csv", "pdr", ["mean", "sd", "low", "high"]),
        ["0.5", "", "", ""]
    );
    assert_eq!(
        fields("summary.csv", "hops", ["n", "mean", "low", "high"]),
        ["0", "", "", ""]
    );
    let difference = fields(
        "differences.csv",
        "pdr",
        ["mean", "low", "relative", "finding"],
    );
    assert_eq!(difference, ["0.5", "", "", "inconclusive"]);
    assert!(!printed(&results).contains('±'));
}
