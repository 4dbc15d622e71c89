//! The folders in `fixtures` stand for those that users have stored. Never write them anew.

use crate::support::{Answer, Desk, assert_has, repository};
use std::process::Command;

fn desk_with_old_folder(name: &str) -> Desk {
    let desk = Desk::new();
    let mut copy = Command::new("cp");
    copy.arg("-r")
        .arg(repository("lab/tests/fixtures").join(name));
    assert!(copy.arg(desk.path("old")).status().unwrap().success());
    desk
}

/// Deletes `file`, and expects a new report to bring back each of its columns unchanged.
#[track_caller]
fn report_restores(desk: &Desk, file: &str) -> Answer {
    let stored = desk.read(file);
    desk.write("stored.csv", &stored);
    std::fs::remove_file(desk.path(file)).unwrap();
    let answer = desk.succeed("report old");
    for name in stored.lines().next().unwrap().split(',') {
        assert_eq!(
            desk.column(file, name),
            desk.column("stored.csv", name),
            "{name}"
        );
    }
    answer
}

#[test]
fn a_folder_of_format_1_opens_whole() {
    let desk = desk_with_old_folder("format-1");
    let answer = report_restores(&desk, "old/runs.csv");
    assert_eq!(desk.column("old/runs.csv", "run").len(), 3);
    assert_has(&answer.out, "timed out");
    assert_has(&desk.read("old/report.html"), "A folder of format 1");
    assert_has(
        &desk.read("old/report.html"),
        "3 nodes that move as a file says",
    );
}

#[test]
fn a_folder_of_papers_of_format_1_opens_whole() {
    let desk = desk_with_old_folder("papers-format-1");
    report_restores(&desk, "old/claims.csv");
    assert_eq!(desk.column("old/runs.csv", "run").len(), 4);
    assert_has(&desk.read("old/figures/chain-figure-1.svg"), "Quick");
    desk.succeed("plan old/chain.toml");
}

#[test]
fn runs_made_with_the_endless_rts_open_with_a_warning() {
    const WARNING: &str = "The runs with RTS/CTS are invalid";
    let desk = desk_with_old_folder("endless-rts-format-1");
    assert_has(&report_restores(&desk, "old/runs.csv").out, WARNING);
    assert_has(&desk.read("old/report.html"), WARNING);
    let again = desk.succeed("run old/study.toml --out new");
    assert!(!again.out.contains(WARNING));

    let without_rts = desk_with_old_folder("format-1");
    assert!(!without_rts.succeed("report old").out.contains(WARNING));
}

#[test]
fn a_stored_run_of_format_1_can_be_repeated() {
    let desk = desk_with_old_folder("format-1");
    let answer = desk.succeed(&format!("repeat {}", desk.list("old/records/failed")[0]));
    assert_has(&answer.out, "pdr = ");
    assert_has(&answer.err, "warning: the study is of manet 0.1.0");
}

#[test]
fn runs_of_other_code_are_neither_reused_nor_merged_nor_destroyed() {
    let desk = desk_with_old_folder("format-1");
    desk.succeed("run old/study.toml --out new");
    assert_has(
        &desk.ask("report new --merge old").err,
        "it was run with manet 0.1.0",
    );
    let answer = desk.succeed("run old/study.toml --out old");
    assert_has(&answer.err, "4 simulations to run, 0 already stored");
    assert_eq!(desk.list("old/records/runs").len(), 3 + 4);
}

#[test]
fn a_folder_with_the_keys_that_format_1_gained_opens_whole_and_each_run_repeats() {
    let desk = desk_with_old_folder("later-keys-format-1");
    for file in ["runs", "claims", "nodes", "series"] {
        report_restores(&desk, &format!("old/{file}.csv"));
    }
    assert!(desk.path("old/figures/delay-difference.svg").is_file());
    desk.succeed("replay old --point 3");
    let records = desk.list("old/records/runs");
    assert_eq!(records.len(), 12);
    assert_each_repeats(&desk, &records);
}

#[test]
fn a_study_of_format_1_resumes_in_its_folder_and_keeps_the_earlier_runs() {
    let desk = desk_with_old_folder("later-keys-format-1");
    let earlier = desk.read("old/records/current-study");
    desk.write("stored.csv", desk.read("old/runs.csv"));
    desk.succeed("run old/study.toml --out old --shard 1/2");
    let rest = desk.succeed("run old/study.toml --out old");
    assert_has(&rest.err, "6 simulations to run, 6 already stored");
    desk.succeed(&format!("report old --study {earlier}"));
    assert_eq!(
        desk.column("old/runs.csv", "pdr"),
        desk.column("stored.csv", "pdr")
    );
}

#[test]
fn a_folder_of_format_1_runs_again_from_its_records_alone() {
    for (name, input, first) in [
        ("format-1", "chain.movements", "radio.range"),
        ("later-keys-format-1", "walk.csv", "mobility.file"),
    ] {
        let desk = desk_with_old_folder(name);
        let (original, values) = (
            desk.read(&format!("old/{input}")),
            desk.column("old/runs.csv", first),
        );
        for file in ["study.toml", input] {
            std::fs::remove_file(desk.path("old").join(file)).unwrap();
        }
        desk.succeed("run old");
        assert_eq!(desk.read(&format!("old/{input}")), original);
        assert!(desk.column("old/runs.csv", first).starts_with(&values));
    }
}

#[test]
fn a_folder_of_format_2_opens_whole_and_each_run_repeats() {
    let desk = desk_with_old_folder("format-2");
    for file in ["runs", "flows", "nodes"] {
        report_restores(&desk, &format!("old/{file}.csv"));
    }
    assert_each_repeats(&desk, &desk.list("old/records/runs"));
}

/// The fixtures were made with ns-3.37. Another release must simulate them, to other results.
fn assert_each_repeats(desk: &Desk, records: &[String]) {
    for record in records {
        let answer = desk.ask(&format!("repeat {record}"));
        assert_has(&answer.out, "pdr = ");
        if manet_sim::ns3_version() == "3.37" {
            assert_has(&answer.err, "This equals the stored result.");
        }
    }
}
