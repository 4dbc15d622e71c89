//! A result folder holds its study and its inputs, and runs again without the originals.

use crate::support::{Desk, assert_has, repository};
use std::fs;

const SMALL: &str = "runs = 1\nduration = '3s'\ntraffic.flows = 1\n";

fn two_nodes(distance: u32) -> String {
    format!("0 0 0\n0 {distance} 0\n")
}

/// Moves `out` to a desk of its own, which stands for another machine.
fn sent_away(desk: Desk) -> Desk {
    let other = Desk::new();
    fs::rename(desk.path("out"), other.path("sent")).unwrap();
    other
}

#[test]
fn a_folder_runs_again_elsewhere_to_the_same_bytes_and_takes_more_runs() {
    let desk = Desk::new();
    let study = "protocols = ['aodv', '../ideas/trained.py']\nsweep.mobility.file = ['near.bm', 'maps/far.bm']\n\
                 [[claims]]\ntext = 'x'\nmetric = 'pdr'\nprotocol = 'aodv'\nagainst = 'trained.py'\nis = 'higher'\n\
                 at = { mobility.file = 'near.bm' }";
    desk.write("in/s.toml", format!("{SMALL}{study}"));
    desk.write("in/near.bm", two_nodes(100));
    desk.write("in/maps/far.bm", two_nodes(900));
    for name in ["trained.py", "risk_model.py", "risk.json"] {
        let example = fs::read(repository("examples/ideas").join(name)).unwrap();
        desk.write(&format!("ideas/{name}"), example);
    }
    desk.succeed("run in/s.toml --out out");
    let runs = desk.read("out/runs.csv");

    let desk = sent_away(desk);
    assert_eq!(desk.read("sent/maps/far.bm"), two_nodes(900));
    assert!(desk.path("sent/inputs/risk.json").is_file());
    let again = desk.succeed("run sent").err;
    assert_has(&again, "This runs the Python code");
    assert_has(&again, "0 simulations to run, 4 already stored");
    assert!(
        !again.contains("earlier study") && !again.contains("stays"),
        "{again}"
    );
    desk.succeed("run sent --out fresh");
    assert_eq!(desk.read("fresh/runs.csv"), runs);
    assert_has(
        &desk.succeed("run sent --set runs=2").err,
        "4 simulations to run, 4 already",
    );
    assert_has(&desk.read("sent/study.toml"), "runs = 2");
}

#[test]
fn flags_and_quick_runs_become_part_of_the_study() {
    let desk = Desk::new();
    desk.write("moves", two_nodes(100));
    desk.write(
        "quick.toml",
        "protocols = 'aodv'\nmobility.model = 'grid'\n[quick]\nruns = 1\nduration = '2s'",
    );
    let groups = "protocols = 'aodv'\nruns = 1\nduration = '2s'\n[groups.z]\nbattery = {}\ncount = 2\n\
                  [groups.a]\ncount = 3\n[flows.b]\nfrom = 0\nto = 4\n[report]\nabout = 'Why'";
    desk.write("groups.toml", groups);
    for (place, command) in [
        "compare --protocols aodv --nodes 4 --area 2x1km --speed 36km/h --flows 1 --duration 2 --runs 1 \
         --set sweep.radio.range=150,250 --set parameters.active_route_timeout=4",
        "run quick.toml --quick --set mobility.file=moves --set traffic.flows=1",
        "run groups.toml --set sweep.groups.z.count=2 --set groups.z.battery.energy=5",
    ]
    .into_iter()
    .enumerate()
    {
        desk.succeed(&format!("{command} --out {place}"));
        let read = || ["study.toml", "runs.csv"].map(|it| desk.read(&format!("{place}/{it}")));
        let before = read();
        assert_has(&desk.succeed(&format!("run {place}")).err, "0 simulations to run");
        assert_eq!(read()[1], before[1]);
        assert_eq!(read()[0].lines().count(), before[0].lines().count());
    }
    assert_has(&desk.read("1/report.html"), "<h1>quick (quick)</h1>");
    assert_has(&desk.read("1/report.html"), "Do not cite them");
}

#[test]
fn files_of_one_name_and_names_that_the_report_needs_get_places_of_their_own() {
    let desk = Desk::new();
    let sweep = "sweep.mobility.file = ['../x/m', '../y/m', 'nodes.csv', '../{run}/m']";
    desk.write("in/s.toml", format!("protocols = 'aodv'\n{SMALL}{sweep}"));
    for (name, distance) in [
        ("x/m", 100),
        ("y/m", 900),
        ("in/nodes.csv", 110),
        ("1/m", 910),
    ] {
        desk.write(name, two_nodes(distance));
    }
    desk.succeed("run in/s.toml --out out");
    let desk = sent_away(desk);
    desk.succeed("run sent --out fresh");
    assert_eq!(desk.column("fresh/runs.csv", "pdr"), ["1", "0", "1", "0"]);
}

#[test]
fn logs_keep_their_nodes_whether_a_pattern_a_folder_or_a_list_names_them() {
    let desk = Desk::new();
    let groups = [
        ("'*.csv'", ["in/a.csv", "in/b.csv"]),
        ("'../x/logs'", ["x/logs/c.csv", "x/logs/d.csv"]),
        ("'../y/logs/'", ["y/logs/e.csv", "y/logs/f.csv"]),
        (
            "['../g/gps.csv', '../h/gps.csv']",
            ["g/gps.csv", "h/gps.csv"],
        ),
        (
            "'day{run}/**/[ij].csv'",
            ["in/day1/i.csv", "in/day1/more/j.csv"],
        ),
    ];
    let mut study = format!("protocols = 'oracle'\n{SMALL}");
    for (group, (files, names)) in groups.iter().enumerate() {
        study += &format!("groups.g{group}.mobility.files = {files}\n");
        for (x, name) in names.iter().enumerate() {
            desk.write(
                name,
                format!("time,x,y\n0,{x}0,{group}0\n9,{x}5,{group}0\n"),
            );
        }
    }
    desk.write("in/s.toml", study);
    desk.succeed("run in/s.toml --out first");
    desk.succeed("report out --merge first");
    let desk = sent_away(desk);
    assert_has(&desk.succeed("run sent").err, "0 simulations to run");
    assert_eq!(
        desk.column("sent/nodes.csv", "name"),
        ["a", "b", "c", "d", "e", "f", "g_gps", "h_gps", "i", "j"]
    );
}

#[test]
fn copies_follow_the_current_study_and_what_a_user_wrote_stays() {
    let desk = Desk::new();
    desk.write("s.toml", format!("protocols = 'aodv'\n{SMALL}"));
    desk.write("a", two_nodes(100));
    desk.write("b", two_nodes(900));
    desk.write("out/b", "mine");
    desk.succeed("run s.toml --out out --set mobility.file=a");
    let first = desk.read("out/records/current-study");
    desk.succeed("run s.toml --out out --set mobility.file=b");
    assert!(!desk.path("out/a").exists());
    assert_eq!(
        [desk.read("out/b"), desk.read("out/inputs/b")],
        ["mine".into(), two_nodes(900)]
    );
    desk.succeed("report merged --merge out");
    assert_has(&desk.succeed("run merged").err, "0 simulations to run");
    desk.succeed(&format!("report out --study {first}"));
    assert_eq!(desk.read("out/a"), two_nodes(100));

    let edited = desk
        .read("out/study.toml")
        .replace("runs = 1", "runs = 2 # more");
    desk.write("out/study.toml", &edited);
    assert_has(
        &desk.succeed("run out").err,
        "1 simulation to run, 1 already",
    );
    assert_has(
        &desk
            .succeed("run s.toml --out out --set mobility.file=b")
            .err,
        "so it stays",
    );
    assert_eq!(
        [desk.read("out/study.toml"), desk.read("out/a")],
        [edited, two_nodes(100)]
    );
}

#[test]
fn another_folder_is_refused() {
    let answer = Desk::new().ask("run .");
    assert_eq!(answer.status, 2);
    assert_has(&answer.err, "not a result folder");
}
