//! `manet bench` runs what it says and divides what it measured. No test here expects a speed.

use crate::support::{Desk, assert_has};

/// The numbers on the line with this label.
#[track_caller]
fn numbers(table: &str, label: &str) -> Vec<f64> {
    let start = format!("  {label}  ");
    let line = table.lines().find_map(|line| line.strip_prefix(&start));
    let cells = line.unwrap_or_else(|| panic!("no {label:?} in:\n{table}"));
    let number = |cell: &str| cell.parse().unwrap_or(f64::NAN);
    cells.split_whitespace().map(number).collect()
}

/// Allows for the rounding of CPU time, memory and counts, and of the ratios.
#[track_caller]
fn assert_ratios(table: &str, [ratios, over, under]: [&str; 3]) {
    let [ratios, over, under] = [ratios, over, under].map(|label| numbers(table, label));
    assert_eq!(ratios.len() + 1, over.len(), "{table}");
    for (column, error) in [0.005, 0.05, 0.5].into_iter().enumerate() {
        let low = (over[column] - error) / (under[column] + error) - 0.0005;
        let high = (over[column] + error) / (under[column] - error).max(0.0) + 0.0005;
        assert!((low..=high).contains(&ratios[column]), "{column}: {table}");
    }
}

#[test]
fn another_build_is_measured_in_the_same_run() {
    let desk = Desk::new();
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_manet"), desk.path("other")).unwrap();
    let flags = "bench --cases 8 --duration 4 --protocols aodv --baselines oracle --beside";
    let out = desk.succeed(&format!("{flags} other")).out;
    assert_ratios(&out, ["aodv / aodv [1]", "aodv", "aodv [1]"]);
    assert_ratios(&out, ["aodv / oracle [1]", "aodv", "oracle [1]"]);
    assert_eq!(numbers(&out, "aodv")[2], numbers(&out, "aodv [1]")[2]);
    assert_has(&desk.ask(&format!("{flags} absent")).err, "cannot start");
}

#[test]
fn protocols_stand_beside_both_baselines() {
    let desk = Desk::new();
    let out = desk.succeed("bench --cases 8 --duration 4").out;
    assert_has(&out, "8: 8 nodes in 268 x 268 m for 4 s");
    assert_has(&out, "start at 0.1 to 0.3 s and stop at 3.9 s");
    let stock = "ns3-aodv, stock channel";
    assert_ratios(&out, ["aodv / ns3-aodv", "aodv", stock]);
    assert_ratios(&out, ["aomdv / ns3-aodv", "aomdv", stock]);
    assert_ratios(&out, ["aodv / oracle", "aodv", "oracle"]);
    let megabytes = numbers(&out, "oracle")[1];
    assert!((5.0..2000.0).contains(&megabytes), "{out}");
    assert_eq!(desk.list("."), ["./study.toml"]);
}

#[test]
fn a_row_has_the_means_of_the_runs_that_a_study_would_make() {
    let desk = Desk::new();
    let flags = "--protocols aomdv --duration 2 --runs 2";
    let out = desk
        .succeed(&format!("bench --cases classic {flags} --baselines"))
        .out;
    desk.succeed(&format!(
        "compare {flags} --set traffic.start=0.05,0.15 --set traffic.stop=1.95 --out study"
    ));
    let mean = |name| {
        let cells = desk.column("study/runs.csv", name);
        cells.iter().map(|c| c.parse::<f64>().unwrap()).sum::<f64>() / 2.0
    };
    let row = numbers(&out, "aomdv");
    let frames = mean("data_transmissions") + mean("control_packets");
    assert!((row[2] - frames).abs() <= 0.5, "{frames}: {out}");
    assert!((row[3] - 100.0 * mean("pdr")).abs() <= 0.051, "{out}");
    assert!(!out.contains(" / "), "{out}");
}

#[test]
fn the_stock_channel_changes_only_the_cost() {
    let desk = Desk::new();
    let line = "bench --cases 8 --duration 2 --protocols aodv --baselines oracle";
    let fast = desk.succeed(line).out;
    let stock = desk.succeed(&format!("{line} --stock-channel")).out;
    for protocol in ["aodv", "oracle"] {
        let label = format!("{protocol}, stock channel");
        assert_eq!(numbers(&fast, protocol)[2..], numbers(&stock, &label)[2..]);
    }
}

#[test]
fn the_long_case_runs_ten_times_as_long() {
    let line = "bench --cases long --duration 0.5 --protocols aodv";
    let out = Desk::new().succeed(line).out;
    assert_ratios(&out, ["aodv, long / short", "aodv, 5 s", "aodv, 0.5 s"]);
    assert!(numbers(&out, "aodv, 5 s")[3] > 50.0, "{out}");
    assert!(!out.contains("oracle"), "{out}");
}

#[test]
fn bad_flags_are_refused_before_anything_runs() {
    let desk = Desk::new();
    for (flags, complaint) in [
        ("--protocols aodw", "did you mean aodv?"),
        ("--cases huge", "classic, long or a number of nodes"),
        ("--cases classic,1", "--cases 1: nodes.count"),
        ("--duration -3", "--duration -3: duration"),
        ("--runs 0", "--runs 0: runs"),
        ("--baselines aodv", "ns3-aodv, oracle"),
    ] {
        let answer = desk.ask(&format!("bench {flags}"));
        assert_eq!((answer.status, &*answer.out), (2, ""), "{flags}");
        assert_has(&answer.err, complaint);
    }
}
