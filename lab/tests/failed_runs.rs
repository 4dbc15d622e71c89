use crate::support::{Desk, ENDLESS, Running, assert_has, eventually};
use rustix::process::{Pid, Signal, kill_process};
use std::fs;

fn endless() -> String {
    format!("run study.toml --out 'my out' {}", ENDLESS.join(" "))
}

/// The state letter and the parent of a process.
fn status(pid: i32) -> Option<(String, u32)> {
    let stat = fs::read_to_string(format!("/proc/{pid}/stat")).ok()?;
    let mut fields = stat.rsplit(')').next()?.split_whitespace();
    Some((fields.next()?.to_owned(), fields.next()?.parse().ok()?))
}

/// The simulation's process, once it has loaded its request.
fn worker_of(tool: &Running) -> i32 {
    eventually(|| {
        let names = fs::read_dir("/proc").unwrap().flatten();
        let mut pids = names.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
        let pid: i32 = pids.find(|&pid| status(pid).is_some_and(|s| s.1 == tool.0.id()))?;
        let read = |file| fs::read_to_string(format!("/proc/{pid}/{file}")).ok();
        (read("cmdline")?.contains("worker") && read("comm")? == "manet\n").then_some(pid)
    })
}

#[test]
fn a_simulation_dies_with_the_tool() {
    let desk = Desk::new();
    let tool = desk.start(&endless());
    let worker = worker_of(&tool);
    drop(tool);
    eventually(|| status(worker).is_none_or(|s| s.0 == "Z").then_some(()));
    assert_eq!(desk.list("my out/records/runs"), [""; 0]);
}

#[test]
fn a_crash_is_reported_and_is_no_data() {
    let desk = Desk::new();
    let mut tool = desk.start(&endless());
    kill_process(Pid::from_raw(worker_of(&tool)).unwrap(), Signal::ABORT).unwrap();
    assert_eq!(tool.0.wait().unwrap().code(), Some(1));
    assert_has(&desk.read("my out/failures.csv"), "SIGABRT");
    assert_eq!(desk.column("my out/runs.csv", "run"), [""; 0]);
}

#[test]
fn a_timeout_is_reported_and_is_no_data() {
    let desk = Desk::new();
    let answer = desk.ask(&format!("{} --timeout 200ms", endless()));
    assert_eq!(answer.status, 1);
    assert_has(&answer.err, "ns3-aodv, run 1: timed out after 0.2 s");
    assert_eq!(desk.column("my out/runs.csv", "run"), [""; 0]);
}

#[test]
fn the_printed_command_repeats_a_failed_run_and_a_resume_replaces_it() {
    let desk = Desk::new();
    let run = "run study.toml --out \"it's $out\" --set=protocols=aodv --set=runs=1 \
               --set=traffic.flows=2";
    let answer = desk.ask(&format!("{run} --timeout 1ns"));
    assert_eq!(answer.status, 1);
    let command = answer
        .out
        .lines()
        .find(|line| line.contains(" repeat "))
        .unwrap();
    let shell = std::process::Command::new("sh")
        .args(["-c", command])
        .output();
    let repeated = String::from_utf8(shell.unwrap().stdout).unwrap();

    assert!(!desk.succeed(run).out.contains(" repeat "));
    let delivered = &desk.column("it's $out/runs.csv", "delivered")[0];
    assert_has(&repeated, &format!("\ndelivered = {delivered}\n"));
    assert_eq!(desk.list("it's $out/records/failed"), [""; 0]);
}
