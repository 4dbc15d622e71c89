use crate::support::{Desk, assert_has};

const SMALL: &str = "run study.toml --out out --set protocols=aodv --set traffic.flows=1";

#[test]
fn a_folder_with_someone_elses_results_is_refused() {
    let desk = Desk::new();
    desk.write("out/runs.csv", "mine");
    let answer = desk.ask(SMALL);
    assert_eq!(answer.status, 1);
    assert_has(&answer.err, "runs.csv that manet did not write");
    assert_eq!(desk.list("out"), ["out/runs.csv"]);
    assert_eq!(desk.read("out/runs.csv"), "mine");
}

#[test]
fn other_files_are_left_alone() {
    let desk = Desk::new();
    let foreign = [
        "out/notes.txt",
        "out/records/runs/mine.json",
        "out/records/work/mine",
    ];
    foreign.iter().for_each(|name| desk.write(name, "mine"));
    desk.succeed(SMALL);
    assert_eq!(foreign.map(|name| desk.read(name)), ["mine"; 3]);
}

#[test]
fn a_damaged_or_misplaced_record_is_left_out_and_made_again() {
    let desk = Desk::new();
    desk.succeed(SMALL);
    let (whole, records) = (desk.read("out/runs.csv"), desk.list("out/records/runs"));
    for damage in [&desk.read(&records[1])[..100], &desk.read(&records[0])] {
        desk.write(&records[1], damage);
        assert_has(&desk.succeed("report out").err, "is left out");
        assert_eq!(desk.column("out/runs.csv", "run"), ["1"]);
        assert_has(&desk.succeed(SMALL).err, "1 simulation to run");
        assert_eq!(desk.read("out/runs.csv"), whole);
    }
}

#[test]
fn a_record_of_a_later_format_is_refused_and_kept() {
    let desk = Desk::new();
    desk.succeed(SMALL);
    let record = &desk.list("out/records/runs")[0];
    desk.write(record, "{\"format\": 3}");
    for command in [SMALL, "report out"] {
        assert_has(&desk.ask(command).err, "use a newer manet");
    }
    assert_eq!(desk.read(record), "{\"format\": 3}");
}

#[test]
fn labels_cannot_steer_where_traces_go() {
    let desk = Desk::new();
    let label = "--set 'protocols={name=\"aodv\",label=\"../../$(x) é\"}'";
    desk.succeed(&format!(
        "{SMALL} {label} --set runs=1 --set output.pcap=true"
    ));
    assert_eq!(desk.list("."), ["./out", "./study.toml"]);
    let traces = desk.list("out/traces");
    assert_eq!(traces.len(), 1);
    assert!(traces[0].starts_with("out/traces/x-run-1-"), "{traces:?}");
    assert_eq!(desk.list(&traces[0]).len(), 6);
}
