//! Studies with several groups, several classes, and a file for each run.

use crate::support::{Desk, assert_has};
use manet::study::{Entry, Study};
use std::path::Path;

/// A line of three cars that ends at a base, with a class of each sort.
const SITE: &str = "protocols = ['aodv', 'oracle']
runs = 2
duration = '6s'
[traffic]
start = '1s'
stop = '5s'
[groups.cars]
mobility.positions = [[0, 0], [200, 0], [400, 0]]
[groups.base]
mobility.positions = [[600, 0]]
[flows.reports]
from = 'cars'
to = 'base'
packets_per_second = 1
[flows.video]
from = 'cars.1'
to = 'base'
priority = true
[flows.alarm]
from = 'base'
to = 'everyone'
packets_per_second = 1
";

fn read(text: &str, flags: &[&str]) -> Result<Study, String> {
    let flags = flags
        .iter()
        .map(|flag| Entry::from_assignment(flag).unwrap());
    let study = Study::parse(text, Path::new("s.toml"), flags.collect());
    let checked = study.and_then(|study| study.check_inputs().map(|_| study));
    checked.map_err(|error| error.to_string())
}

fn desk_with(text: &str) -> Desk {
    let desk = Desk::new();
    desk.write("study.toml", text);
    desk
}

/// Two nodes `metres` apart, and a third that drives between them.
fn trace(metres: u32) -> String {
    format!(
        "time,id,x,y\n0,west,0,0\n0,east,{metres},0\n0,bus,100,0\n9,west,0,0\n9,east,{metres},0\n9,bus,190,0\n"
    )
}

#[test]
fn classes_flows_and_names_reach_the_tables_the_figures_and_the_claims() {
    let declared = "[output]\npackets = true
        [[figures]]\nname = 'Video'\nmetric = 'video.pdr'\nover = 'time'
        [[claims]]\ntext = 'Slower'\nmetric = 'video.delay_p95_ms'\nprotocol = 'aodv'
        against = 'oracle'\nis = 'higher'\nrequires = [{ metric = 'alarm.pdr', above = 0.1 }]";
    let desk = desk_with(&format!("{SITE}{declared}"));
    let answer = desk.succeed("run study.toml --out out");
    assert_has(&answer.out, "cars, nodes 0 to 2");
    assert_has(&answer.out, "alarm");
    let first =
        |file: &str, name, rows| desk.column(&format!("out/{file}.csv"), name)[..rows].join(" ");
    assert_eq!(first("nodes", "group", 4), "cars cars cars base");
    assert_eq!(first("nodes", "name", 4), "cars.0 cars.1 cars.2 base");
    assert_eq!(
        first("flows", "class", 5),
        "reports reports reports video alarm"
    );
    assert_eq!(first("flows", "source", 5), "0 1 2 1 3");
    assert_eq!(first("flows", "destination", 5), "3 3 3 3 everyone");
    assert_eq!(first("flows", "sent", 5), "4 4 4 16 4");
    assert_eq!(first("flows", "intended", 5), "4 4 4 16 12");
    assert_eq!(first("runs", "sent", 4), "28 28 28 28");
    assert_eq!(first("runs", "video.sent", 4), "16 16 16 16");
    assert_eq!(first("claims", "metric", 1), "video.delay_p95_ms");
    assert_eq!(first("claims", "n", 1), "2");
    for figure in ["video", "video-delay-distribution"] {
        assert!(
            desk.path(&format!("out/figures/{figure}.svg")).is_file(),
            "{figure}"
        );
    }
    let packets = format!("{}/packets.csv", desk.list("out/traces")[0]);
    assert_eq!(desk.column(&packets, "fate").len(), 28 + 12);
    desk.succeed("replay out");
    assert_has(&desk.read("out/replay.html"), "cars.2");
}

#[test]
fn a_mistake_in_a_group_or_a_class_is_refused_with_its_line_and_cause() {
    let cases = [
        (
            "from = 'cars'",
            "from = 'carz'",
            "s.toml:12: flows.reports.from is `carz`",
            "did you mean `cars`?",
        ),
        (
            "from = 'cars.1'",
            "from = 'base'",
            "s.toml:17: flows.video.to is base",
            "has a flow",
        ),
        (
            "from = 'cars.1'",
            "from = 4",
            "s.toml:16: flows.video.from is node 4",
            "0 to 3",
        ),
        (
            "priority = true",
            "count = 0",
            "s.toml:18: the class video is empty",
            "",
        ),
        (
            "priority = true",
            "[flows.bare]",
            "s.toml:18: the class bare is empty",
            "",
        ),
        (
            "priority = true",
            "priorty = true",
            "s.toml:18: unknown key",
            "flows.video.priority?",
        ),
        (
            "to = 'everyone'",
            "to = 'everyone'\nkind = 'ftp'",
            "s.toml:21:",
            "ftp cannot be broadcast",
        ),
        (
            "mobility.positions = [[600, 0]]",
            "speed = '1m/s'",
            "s.toml:10: unknown key",
            "groups.base.mobility.speed?",
        ),
        (
            "mobility.positions = [[600, 0]]",
            "mobility.model = 'grid'",
            "s.toml:10: groups.base.count is not set",
            "",
        ),
        (
            "[traffic]",
            "[nodes]\ncount = 4\n[traffic]",
            "s.toml:5: nodes.count is 4",
            "its own count",
        ),
        (
            "stop = '5s'",
            "stop = '7s'",
            "s.toml:6: traffic.stop is 7 s",
            "",
        ),
        (
            "stop = '5s'",
            "file = 'flows.tcl'",
            "s.toml:6: traffic.file",
            "a class without from",
        ),
        (
            "[groups.base]",
            "[groups.everyone]",
            "s.toml:10: groups.everyone is a name that is taken",
            "",
        ),
        (
            "runs = 2",
            "sweep.'groups.car.count' = [3]",
            "s.toml:2: the study has no [groups.car]",
            "cars?",
        ),
        (
            "runs = 2",
            "attack = { kind = 'grayhole', group = 'car' }",
            "s.toml:2: attack.group is car",
            "cars, base",
        ),
    ];
    for (old, new, start, advice) in cases {
        let error = read(&SITE.replace(old, new), &[]).unwrap_err();
        assert!(
            error.starts_with(start) && error.contains(advice),
            "{new}: {error}"
        );
    }
    let misspelt = read(SITE, &["flows.vidoe.packet_size=99"]).unwrap_err();
    assert_has(&misspelt, "did you mean video?");
}

#[test]
fn every_key_of_a_group_or_a_class_can_be_set_and_swept_without_changing_their_order() {
    let flags = [
        "groups.cars.mobility.positions=[[0,0],[9,0],[99,0]]",
        "sweep.flows.reports.count=0,2",
        "sweep.flows.video.to=base,neighbours",
        "sweep.groups.base.battery.energy=none,5J",
        "flows.extra.from=0",
    ];
    let study = read(SITE, &flags).unwrap();
    assert_eq!(study.points.len(), 8);
    let last = &study.points[7].scenario;
    let classes: Vec<_> = last.classes.iter().map(|class| &class.name).collect();
    assert_eq!(classes, ["reports", "video", "alarm", "extra"]);
    assert_eq!(last.groups[0].name, "cars");
    assert_eq!(
        [0, 1].map(|group| last.groups[group].battery.energy),
        [None, Some(5.0)]
    );
    assert!(last.classes[1].audience().is_some());
    assert_has(&study.warnings().join("\n"), "adds the class extra");
    let again = read(&study.resolved(), &[]).unwrap();
    for (point, again) in study.points.iter().zip(&again.points) {
        assert_eq!(point.scenario, again.scenario);
    }
}

#[test]
fn a_default_that_no_group_or_class_takes_has_no_effect() {
    let idle = "[mobility]\nspeed = '3m/s'\n[failures]\ndowntime = '1s'\n[traffic]\nflows = 3";
    let warnings = read(&SITE.replace("[traffic]", idle), &[])
        .unwrap()
        .warnings();
    let expected = [
        (5, "mobility.speed"),
        (7, "failures.downtime"),
        (9, "traffic.flows"),
    ];
    assert_eq!(
        warnings,
        expected.map(|(line, key)| format!("s.toml:{line}: {key} has no effect in this scenario"))
    );
    assert!(read(SITE, &[]).unwrap().warnings().is_empty());
    let alone = read("protocols = 'aodv'\ntraffic.priority = true", &[]).unwrap();
    assert_has(&alone.warnings()[0], "traffic.priority has no effect");
}

#[test]
fn each_run_reads_its_own_file_and_only_a_changed_one_is_run_again() {
    let desk = desk_with(
        "protocols = 'oracle'\nruns = 3\nduration = '5s'\n[mobility]\nfile = 'trace-{run}.csv'
         [traffic]\npairs = [['west', 'east']]",
    );
    desk.write("trace-1.csv", trace(200));
    desk.write("trace-2.csv", trace(340));
    let refused = desk.ask("run study.toml --out out");
    assert_has(
        &refused.err,
        "study.toml:5: mobility.file of run 3: trace-3.csv: cannot be read",
    );
    assert!(refused.status == 2 && !desk.path("out").exists());

    desk.write("trace-3.csv", trace(900));
    let answer = desk.succeed("run study.toml --out out");
    assert!(!answer.out.contains("All runs"), "{}", answer.out);
    assert_eq!(desk.column("out/runs.csv", "hops"), ["1", "2", ""]);
    assert_eq!(
        desk.column("out/nodes.csv", "name")[..3],
        ["bus", "east", "west"]
    );

    desk.write("trace-3.csv", trace(200));
    let answer = desk.succeed("run study.toml --out out");
    assert_has(&answer.err, "1 simulation to run, 2 already stored");
    assert_has(&answer.err, "some runs have the same files");
    assert_eq!(desk.column("out/runs.csv", "hops"), ["1", "2", "1"]);
}

#[test]
fn runs_that_share_their_movement_say_what_the_intervals_cover() {
    let desk =
        desk_with("protocols = 'oracle'\nruns = 2\nduration = '5s'\nmobility.file = 'one.csv'");
    desk.write("one.csv", trace(300));
    assert_has(
        &desk.succeed("run study.toml --out out").out,
        "All runs share their movement",
    );
    assert_has(
        &desk.read("out/report.html"),
        "hold for that movement alone",
    );
    assert_has(&read(SITE, &[]).unwrap().notes()[0], "that layout alone");
    assert!(read("protocols = 'aodv'", &[]).unwrap().notes().is_empty());
}

#[test]
fn mpr_flooding_without_a_flood_is_pointed_out() {
    for (to, notes) in [("neighbours", 1), ("everyone", 0)] {
        let text = format!(
            "protocols = 'olsr'\nparameters.olsr.mpr_flooding = true\n[flows.b]\nfrom = 0\nto = '{to}'"
        );
        let found = read(&text, &[]).unwrap().notes();
        let is_meant = |it: &&String| it.starts_with("mpr_flooding has no effect");
        assert_eq!(found.iter().filter(is_meant).count(), notes, "{found:?}");
    }
}

#[test]
fn flows_that_start_before_olsr_has_routes_draw_a_warning_whose_advice_works() {
    let desk = desk_with(
        "protocols = 'ns3-olsr'\nruns = 1\nduration = '20s'\nnodes.count = 12
         mobility = { model = 'grid', columns = 6, spacing = '200m' }\ntraffic.packets_per_second = 1",
    );
    let advice = "Set traffic.start = [\"12s\", \"14s\"].";
    assert_has(&desk.succeed("plan study.toml").err, advice);
    desk.succeed("run study.toml --out early");
    assert_has(&desk.read("early/report.html"), "needs about 12 s");
    assert_ne!(desk.column("early/runs.csv", "lost_no_route"), ["0"]);
    let late = desk.succeed("run study.toml --out late --set traffic.start=12s,14s");
    assert!(!late.err.contains("needs about"));
    assert_eq!(desk.column("late/runs.csv", "lost_no_route"), ["0"]);
    let quick =
        "--set parameters.ns3-olsr.hello_interval=0.5s --set parameters.ns3-olsr.tc_interval=1s";
    assert_has(
        &desk.succeed(&format!("plan study.toml {quick}")).err,
        "needs about 2.5 s",
    );
}
