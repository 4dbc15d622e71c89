//! What a study's file and its plan bring to the report.

use crate::support::{Desk, TINY, assert_has, repository};

#[test]
fn the_first_screen_has_the_scenario_the_protocols_and_every_warning_of_the_plan() {
    let desk = Desk::new();
    desk.write("moves", "0 0 0\n0 100 0\n");
    desk.write(
        "idea.py",
        std::fs::read(repository("examples/ideas/link_lifetime.py")).unwrap(),
    );
    desk.write(
        "s.toml",
        "protocols = [{ name = 'aodv', ttl_start = 3 }, 'ns3-olsr', 'idea.py']\nruns = 2\nduration = '2s'\n\
         mobility = { file = 'moves', speed = '3m/s' }\ntraffic.flows = 1\n\
         sweep.parameters.aodv.active_route_timeout = ['1s', '2s']",
    );
    let plan = desk.succeed("plan s.toml");
    desk.succeed("run s.toml --out out");
    std::fs::remove_file(desk.path("out/report.html")).unwrap();
    desk.succeed("report out");
    let page = desk
        .read("out/report.html")
        .replace("&quot;", "\"")
        .replace("&#39;", "'");
    let first_screen = page.split_once("</header>").unwrap().0;
    let warnings: Vec<_> = plan
        .err
        .lines()
        .filter_map(|it| it.strip_prefix("warning: "))
        .collect();
    assert!(warnings.len() >= 2, "{warnings:?}");
    let facts = [
        "2 nodes that move as a file says",
        "<b>moves:</b>",
        "All runs share their movement",
        "RFC 3561 with additions",
        "ttl_start = 3",
        "The idea in idea.py",
        "8 finished runs",
        "The rows of ns3-olsr repeat",
    ];
    for text in warnings.into_iter().chain(facts) {
        assert_has(first_screen, text);
    }
    assert_has(
        &page,
        desk.read("idea.py")
            .lines()
            .find(|it| it.starts_with("class"))
            .unwrap(),
    );
}

#[test]
fn the_report_section_names_things_and_chooses_the_table() {
    let desk = Desk::new();
    let section = "[report]\naxes.traffic.flows = 'Load'\npoints = ['Light', 'Heavy']\n\
                   table_metrics = ['hops']\ntable_label = 'tab:load'";
    desk.write("study.toml", format!("{TINY}{section}"));
    desk.succeed("run study.toml --out out --set runs=1 --set protocols=aodv");
    desk.succeed("run out");
    for part in ["Heavy", "Mean hops", "\\label{tab:load}"] {
        assert_has(&desk.read("out/table.tex"), part);
    }
    assert_has(&desk.read("out/figures/pdr-by-traffic-flows.svg"), ">Load<");
    let changed = desk.succeed("plan study.toml --set sweep.traffic.flows=2,3");
    assert_has(&changed.err, "report.points is left out");

    for (setting, advice) in [
        ("points=One", "2 different names"),
        ("points.traffic.flows=A,A", "2 different names"),
        ("axes.radio.range=Range", "radio.range is not swept"),
        ("table_metrics=pdf", "did you mean pdr?"),
        ("table_label=a}b", "letters, digits"),
        ("abuot=x", "did you mean about?"),
    ] {
        let answer = desk.ask(&format!("plan study.toml --set report.{setting}"));
        assert_eq!(answer.status, 2, "{setting}");
        assert_has(&answer.err, advice);
    }
}
