use crate::support::{Desk, assert_has};

const SMALL: &str = "run study.toml --out out --set protocols=aodv --set traffic.flows=1";

fn two_nodes(distance: u32) -> String {
    format!("0 0 0\n0 {distance} 0\n")
}

#[test]
fn only_what_is_new_is_simulated() {
    let desk = Desk::new();
    for (change, expected) in [
        ("--set runs=1", "1 simulation to run, 0 already"),
        ("--set runs=2", "1 simulation to run, 1 already"),
        (
            "--set duration=0.1min --set title=Other",
            "0 simulations to run, 2 already",
        ),
        (
            "--set 'protocols={name=\"aodv\",label=\"x\"}'",
            "0 simulations to run, 2 already",
        ),
        (
            "--set sweep.traffic.flows=1,2",
            "2 simulations to run, 2 already",
        ),
    ] {
        assert_has(&desk.succeed(&format!("{SMALL} {change}")).err, expected);
    }
}

#[test]
fn other_settings_are_neither_mixed_in_nor_destroyed() {
    let desk = Desk::new();
    desk.succeed(SMALL);
    let (first, id) = (
        desk.read("out/runs.csv"),
        desk.read("out/records/current-study"),
    );
    for change in ["radio.range=10m", "parameters.ttl_start=5", "seed=2"] {
        let answer = desk.succeed(&format!("{SMALL} --set {change}"));
        assert_has(&answer.err, "2 simulations to run, 0 already");
        assert_has(&answer.err, "earlier study is kept");
        assert_eq!(desk.column("out/runs.csv", "run"), ["1", "2"]);
        assert_ne!(desk.read("out/runs.csv"), first);
    }
    desk.succeed(&format!("report out --study {id}"));
    assert_eq!(desk.read("out/runs.csv"), first);
}

#[test]
fn an_input_file_counts_by_its_contents() {
    let desk = Desk::new();
    let study = "protocols = 'aodv'\nruns = 1\nduration = '5s'\ntraffic.flows = 1\n";
    desk.write("in/s.toml", format!("{study}mobility.file = 'moves'"));
    for (moves, to_run, pdr) in [
        (two_nodes(100), "1 simulation to", "1"),
        (two_nodes(900), "1 simulation to", "0"),
        (
            two_nodes(100).replace('\n', "\r\n"),
            "0 simulations to",
            "1",
        ),
    ] {
        desk.write("in/moves", moves);
        assert_has(&desk.succeed("run in/s.toml").err, to_run);
        assert_eq!(desk.column("results/s/runs.csv", "pdr"), [pdr]);
    }

    std::fs::remove_dir_all(desk.path("in")).unwrap();
    std::fs::rename(desk.path("results/s"), desk.path("moved")).unwrap();
    std::fs::remove_file(desk.path("moved/runs.csv")).unwrap();
    desk.succeed("report moved");
    assert_eq!(desk.column("moved/runs.csv", "pdr"), ["1"]);
    for record in desk.list("moved/records/runs") {
        assert_has(
            &desk.succeed(&format!("repeat {record}")).err,
            "equals the stored",
        );
    }
}

#[test]
fn a_protocol_that_a_sweep_does_not_reach_is_simulated_once() {
    let desk = Desk::new();
    let flags = "--set runs=1 --set traffic.flows=1 --set sweep.parameters.ttl_start=1,3,5";
    let answer = desk.succeed(&format!("run study.toml --out out {flags}"));
    assert_has(&answer.err, "4 simulations to run");
    let column = desk.column("out/runs.csv", "parameters.ttl_start");
    assert_eq!(column, ["1", "1", "3", "3", "5", "5"]);
}

#[test]
fn a_record_holds_its_resolved_settings_and_versions() {
    let desk = Desk::new();
    desk.succeed(&format!(
        "{SMALL} --set runs=1 --set parameters.node_traversal_time=0.02s"
    ));
    let text = desk.read(&desk.list("out/records/runs")[0]);
    let record: serde_json::Value = serde_json::from_str(&text).unwrap();
    assert_eq!(record["format"], 2);
    assert_eq!(record["code"]["manet"], env!("CARGO_PKG_VERSION"));
    assert_eq!(record["code"]["ns3"], manet_sim::ns3_version());
    assert_eq!(record["settings"]["keys"]["radio.range"], 250.0);
    assert_eq!(record["resolved_parameters"]["NetTraversalTime"], "1.4s");
}
