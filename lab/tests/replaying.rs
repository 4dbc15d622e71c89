//! `manet replay`. The page itself is tested in a browser, by tests/browser.

use crate::support::*;

fn with_results() -> Desk {
    let desk = Desk::new();
    desk.succeed("run study.toml --out out");
    desk
}

#[test]
fn a_replay_repeats_exactly_and_leaves_the_results_alone() {
    let desk = with_results();
    assert_has(&desk.read("out/report.html"), "manet replay");
    let before = (desk.read("out/runs.csv"), desk.list("out/records/runs"));
    let said = desk.succeed("replay out --point 2 --run 2 --protocols ns3-aodv");
    assert!(!said.err.contains("warning"), "{}", said.err);
    let page = desk.read("out/replay.html");
    assert_has(&page, "Run 2, traffic.flows = 2");
    desk.succeed("replay out --point 2 --run 2 --protocols ns3-aodv");
    assert!(page == desk.read("out/replay.html"));
    assert_eq!(
        before,
        (desk.read("out/runs.csv"), desk.list("out/records/runs"))
    );
    desk.succeed("run study.toml --out out");
    assert!(desk.path("out/replay.html").exists());
    desk.succeed("run study.toml --out out --set runs=1 --set title=Another");
    assert!(!desk.path("out/replay.html").exists());
}

#[test]
fn a_wrong_choice_is_refused_and_a_foreign_page_is_kept() {
    let desk = with_results();
    for (flags, advice) in [
        ("out --point 3", "1 to 2"),
        ("out --run 0", "1 to 2"),
        ("out --protocols aovd", "did you mean aodv?"),
        ("out --protocols aodv,aodv,aodv", "one or two"),
        ("out --from 4 --until 2", "within the run's 6 s"),
        ("out --until 7", "within the run's 6 s"),
        ("out --from soon", "such as 30"),
    ] {
        let answer = desk.ask(&format!("replay {flags}"));
        assert_eq!(answer.status, 2, "{flags}: {}", answer.err);
        assert_has(&answer.err, advice);
    }
    desk.write("out/replay.html", "mine");
    assert_has(&desk.ask("replay out").err, "move it away");
    desk.succeed("run study.toml --out out --set runs=1");
    assert_eq!(desk.read("out/replay.html"), "mine");
}
