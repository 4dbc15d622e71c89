//! From a folder of logs to a report and a replay.

use crate::support::*;
use std::fs;

/// A minute of PX4's GPS, `north` metres from the first drone.
fn log(north: u32, boot: u64) -> String {
    let row = |second: u64| {
        let (time, lat) = ((boot + second) * 1_000_000, 450_000_000 + 90 * north);
        format!(
            "{time},{},{lat},{},520000,1.5,3\n",
            (1_709_287_200 + second) * 1_000_000,
            70_000_000 + 300 * second
        )
    };
    "timestamp,time_utc_usec,lat,lon,alt,eph,fix_type\n1000,0,0,0,0,99,0\n".to_owned()
        + &(0..=60).map(row).collect::<String>()
}

#[test]
fn the_how_to_leads_from_a_folder_of_logs_to_a_replay() {
    let page = fs::read_to_string(repository("docs/how-to/flight-logs.md")).unwrap();
    let desk = Desk::new();
    for (name, north, boot) in [("red", 0, 30), ("green", 200, 700), ("blue", 400, 45)] {
        desk.write(&format!("logs/{name}.csv"), log(north, boot));
    }
    let study = page
        .split("```toml\n")
        .nth(1)
        .and_then(|it| it.split("```").next());
    desk.write("swarm.toml", study.unwrap());
    let plan = desk.succeed("plan swarm.toml").out;
    for words in [
        "z from `alt` (in mm)",
        "Not used: `eph`",
        "3 without a fix",
        "aligned by their clocks",
    ] {
        assert_has(&page, words);
        assert_has(&plan, words);
    }
    let commands: Vec<_> = page
        .lines()
        .filter_map(|it| it.strip_prefix("./manet "))
        .collect();
    for line in &commands {
        let shorter = if line.starts_with("run") {
            " --set runs=1 --set duration=15s"
        } else {
            ""
        };
        // What comes after the run reads the folder's own copies.
        if line.starts_with("replay") {
            fs::remove_dir_all(desk.path("logs")).unwrap();
        }
        desk.succeed(&format!("{line}{shorter}"));
    }
    assert_eq!(
        desk.column("results/swarm/nodes.csv", "name")[..3],
        ["blue", "green", "red"]
    );
    assert_has(&desk.read("results/swarm/report.html"), "3 without a fix");
    assert_has(&desk.read("results/swarm/replay.html"), "green");
}

#[test]
fn each_run_may_have_its_own_logs_and_only_a_changed_one_runs_again() {
    let desk = Desk::new();
    for (name, north) in [("1/a", 0), ("1/b", 100), ("2/c", 0), ("2/d", 900)] {
        desk.write(&format!("day{name}.csv"), log(north, 30));
    }
    desk.write(
        "logs.toml",
        "protocols = ['oracle']\nruns = 2\nduration = '15s'\nradio.propagation = 'friis'\n\
         traffic.flows = 1\ngroups.drones.mobility.files = 'day{run}/*.csv'\n",
    );
    desk.succeed("run logs.toml --out out");
    assert_eq!(desk.column("out/nodes.csv", "name"), ["a", "b", "c", "d"]);
    let delivers = || {
        desk.column("out/runs.csv", "delivered")
            .into_iter()
            .map(|it| it != "0")
    };
    assert!(delivers().eq([true, false]));
    desk.write("day2/d.csv", log(50, 30));
    desk.succeed("run logs.toml --out out");
    assert!(delivers().eq([true, true]));
    assert_eq!(desk.list("out/records/runs").len(), 3);
}
