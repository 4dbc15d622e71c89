//! `runs.csv` has the same bytes however a study is run. `slurm.sh` adds Slurm to these ways.

use crate::support::{Desk, assert_has, eventually};
use std::fs::File;
use std::sync::LazyLock;

/// `runs.csv` of an undisturbed study with one job, and the id of one of its simulations.
static REFERENCE: LazyLock<(String, String)> = LazyLock::new(|| {
    let desk = Desk::new();
    desk.succeed("run study.toml --out out --jobs 1");
    let delivered = desk.column("out/runs.csv", "delivered");
    assert_eq!(delivered.len(), 8);
    assert!(delivered.iter().any(|count| *count != delivered[0]));
    let id = desk.list("out/records/runs")[0].replace("out/records/runs/", "");
    (desk.read("out/runs.csv"), id.replace(".json", ""))
});

#[test]
fn with_two_jobs_and_whatever_the_environment_tells_ns3() {
    let desk = Desk::new();
    let mut command = desk.command("run study.toml --out out --jobs 2");
    command.env(
        "NS_ATTRIBUTE_DEFAULT",
        "ns3::aodv::RoutingProtocol::EnableHello=false",
    );
    assert!(command.output().unwrap().status.success());
    assert_eq!(desk.read("out/runs.csv"), REFERENCE.0);
}

#[test]
fn in_shards_that_are_merged() {
    let desk = Desk::new();
    for (shard, rows) in [(1, 3), (2, 3), (3, 2)] {
        desk.succeed(&format!("run study.toml --out {shard} --shard {shard}/3"));
        assert_eq!(desk.column(&format!("{shard}/runs.csv"), "run").len(), rows);
    }
    desk.succeed("report all --merge 1 2 3");
    assert_eq!(desk.read("all/runs.csv"), REFERENCE.0);
}

#[test]
fn when_shards_and_a_whole_run_share_a_folder_at_once() {
    let desk = Desk::new();
    let start = |shard| desk.start(&format!("run study.toml --out out --shard {shard}"));
    for mut process in ["1/2", "2/2", "1/1"].map(start) {
        assert!(process.0.wait().unwrap().success());
    }
    assert_eq!(desk.read("out/runs.csv"), REFERENCE.0);
    assert_eq!(desk.list("out/records/work"), [""; 0]);
}

#[test]
fn after_a_kill_and_a_resume() {
    let desk = Desk::new();
    // While this claim is held the study cannot end, so the kill always comes in its midst.
    let claim = format!("out/records/work/{}.lock", REFERENCE.1);
    desk.write(&claim, "");
    let claim = File::open(desk.path(&claim)).unwrap();
    claim.lock().unwrap();
    let process = desk.start("run study.toml --out out --jobs 2");
    eventually(|| (desk.list("out/records/runs").len() >= 2).then_some(()));
    drop((process, claim));

    let stored = desk.list("out/records/runs").len();
    assert!(stored < 8);
    let resumed = desk.succeed("run study.toml --out out");
    assert_has(&resumed.err, &format!("{stored} already stored"));
    assert_eq!(desk.read("out/runs.csv"), REFERENCE.0);
}
