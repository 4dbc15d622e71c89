//! `[attack]` in a study.

use crate::support::*;

const STUDY: &str = "protocols = ['aodv', 'ns3-dsdv', 'trust-aodv']
runs = 1
duration = '8s'
nodes = { count = 10, area = ['700m', '200m'] }
traffic.flows = 2
output.observations = true
attack.kind = 'blackhole'
sweep.'attack.share' = [0, '30%']
";

#[test]
fn attackers_are_swept_reported_and_observed() {
    let desk = Desk::new();
    desk.write("study.toml", STUDY);
    desk.succeed("run study.toml --out out");
    let attackers = desk.column("out/runs.csv", "attackers");
    assert_eq!(attackers, ["0", "0", "0", "3", "3", "3"]);
    let lost = desk.column("out/runs.csv", "lost_attacker");
    assert!(
        lost[0] == "0" && lost[3] != "0" && lost[5] == "0",
        "{lost:?}"
    );
    let report = desk.read("out/report.html");
    assert_has(&report, "There are no route requests in ns3-dsdv.");
    assert_has(&report, "Attackers found");
    for folder in desk.list("out/traces") {
        assert_has(
            &desk.read(&format!("{folder}/observations.csv")),
            "attacking\n",
        );
    }
}

#[test]
fn an_impossible_attack_is_refused_and_an_idle_key_is_named() {
    let desk = Desk::new();
    for (settings, advice) in [
        ("attack.kind=blakhole", "did you mean blackhole?"),
        ("attack.share=1", "honest nodes remain"),
        ("attack.nodes=2,2", "twice"),
        ("attack.nodes=6", "attack.nodes"),
        ("attack.start=3 --set attack.stop=2", "attack.stop"),
        ("attack.increment=2147483648", "counts as older"),
        ("protocols=ns3-dsr", "ns3-dsr"),
    ] {
        let kind = "--set attack.kind=blackhole";
        let answer = desk.ask(&format!("plan study.toml {kind} --set {settings}"));
        assert_eq!(answer.status, 2, "{settings}: {}", answer.err);
        assert_has(&answer.err, advice);
    }
    let without_kind = desk.ask("plan study.toml --set attack.share=0.2");
    assert_has(&without_kind.err, "attack.kind is missing");
    let idle =
        desk.succeed("plan study.toml --set attack.kind=flooding --set attack.drop_share=0.2");
    assert_has(&idle.err, "attack.drop_share has no effect");
}
