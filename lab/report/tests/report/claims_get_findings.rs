use std::collections::BTreeMap;

use manet_report::Results;
use manet_scenario::paper::{Claim, Claimed, Figure, Over, Precondition};

use crate::claims_get_verdicts::claim;
use crate::{Folder, measured};

const OLD: [f64; 4] = [100.0; 4];

/// The new protocol measures `centre`, with an interval of 1.84 times `spread` on either side.
fn tried(
    claimed: Claimed,
    centre: f64,
    spread: f64,
    set: impl FnOnce(&mut Claim),
) -> BTreeMap<String, String> {
    let new = [-1.0, 1.0, -1.0, 1.0].map(|side| centre + side * spread);
    let mut results = measured("retransmissions", &[("old", &OLD), ("new", &new)]);
    results.paper.claims = vec![claim("retransmissions", claimed)];
    set(&mut results.paper.claims[0]);
    Folder::of(&results).rows("claims.csv").remove(0)
}

#[test]
fn a_claimed_size_is_judged_in_either_direction() {
    for (gain, spread, finding, verdict) in [
        (30.0, 1.0, "confirmed", "holds"),
        (9.0, 1.0, "confirmed", "holds"),
        (8.0, 1.0, "smaller", "holds"),
        (1.0, 1.0, "no effect", "inconclusive"),
        (-1.0, 5.0, "no effect", "inconclusive"),
        (-2.0, 1.0, "reversed", "contradicted"),
        (5.0, 4.0, "open", "inconclusive"),
    ] {
        let by = Some(0.1);
        for (claimed, centre) in [
            (Claimed::Higher { by }, 100.0 + gain),
            (Claimed::Lower { by }, 100.0 - gain),
        ] {
            let row = tried(claimed, centre, spread, |_| {});
            assert_eq!(
                [&row["finding"], &row["verdict"]],
                [finding, verdict],
                "{gain}"
            );
        }
    }
}

#[test]
fn without_a_size_no_effect_needs_both_ends_within_the_margin() {
    let higher = Claimed::Higher { by: None };
    for (centre, spread, margin, finding) in [
        (101.0, 1.0, Some(0.03), "no effect"),
        (101.5, 1.0, Some(0.03), "open"),
        (98.5, 1.0, Some(0.03), "open"),
        (102.0, 0.1, Some(0.03), "confirmed"),
        (101.0, 1.0, None, "open"),
        (100.0, 0.0, None, "no effect"),
    ] {
        let row = tried(higher, centre, spread, |terms| terms.margin = margin);
        assert_eq!(row["finding"], finding, "{centre}");
    }
}

#[test]
fn a_ratio_outside_its_range_is_smaller_absent_or_reversed() {
    for (bounds, centre, finding) in [
        ([5.0, 20.0], 900.0, "confirmed"),
        ([5.0, 20.0], 270.0, "smaller"),
        ([5.0, 20.0], 101.0, "no effect"),
        ([5.0, 20.0], 50.0, "reversed"),
        ([5.0, 20.0], 3000.0, "reversed"),
        ([5.0, 20.0], 501.0, "open"),
        ([0.1, 0.5], 80.0, "smaller"),
        ([0.1, 0.5], 120.0, "reversed"),
        ([0.8, 1.25], 70.0, "reversed"),
    ] {
        let row = tried(Claimed::Ratio(bounds), centre, 1.0, |_| {});
        assert_eq!(row["finding"], finding, "{centre}");
    }
}

#[test]
fn an_open_claim_says_how_many_runs_would_settle_it() {
    let higher = Claimed::Higher { by: None };
    // A mean of 1 and a deviation of 2.31 need t / sqrt(n) below 0.433, which n = 23 first gives.
    let runs: u32 = tried(higher, 101.0, 2.0, |_| {})["runs_to_settle"]
        .parse()
        .unwrap();
    assert!((23..=25).contains(&runs), "{runs}");
    assert_eq!(tried(higher, 100.0, 2.0, |_| {})["runs_to_settle"], "");
    assert_eq!(tried(higher, 120.0, 2.0, |_| {})["runs_to_settle"], "");
}

#[test]
fn a_failed_precondition_or_an_idle_mechanism_makes_a_claim_untestable() {
    let lower = Claimed::Lower { by: None };
    for (below, finding) in [(100.0, "untestable"), (101.0, "confirmed")] {
        let mut needed = Precondition::default();
        (needed.metric, needed.below) = ("retransmissions".into(), Some(below));
        let row = tried(lower, 50.0, 1.0, |terms| terms.requires.push(needed));
        assert_eq!([&row["finding"], &row["verdict"]], [finding, "holds"]);
        assert_eq!(
            row["obstacle"].contains("of old is 100.0"),
            finding == "untestable"
        );
    }
    for (acts, finding) in [(0.0, "untestable"), (3.0, "confirmed")] {
        let row = tried(lower, acts, 0.0, |terms| {
            terms.mechanism = Some("retransmissions".into())
        });
        assert_eq!(
            [&row["finding"], &row["acted"]],
            [finding, &acts.to_string()]
        );
    }
}

fn with_figure(labels: [&str; 2]) -> Results {
    let mut results = measured("retransmissions", &labels.map(|label| (label, &OLD[..])));
    results.paper.figures.push(Figure {
        name: "F".into(),
        caption: String::new(),
        metric: "retransmissions".into(),
        over: Over::Protocol { point: 0 },
        protocols: vec![0, 1],
        against: None,
    });
    results
}

#[test]
fn a_figure_with_a_reference_is_drawn_as_differences_too() {
    let mut results = with_figure(["new", "old"]);
    results.paper.figures[0].against = Some(1);
    let folder = Folder::of(&results);
    assert!(
        folder
            .text("figures/f-difference.svg")
            .contains("difference from old")
    );
    assert!(folder.path("figures/f.svg").exists());
}

#[test]
fn a_protocol_keeps_its_colour_on_the_page_of_several_studies() {
    let mut studies = [with_figure(["a", "b"]), with_figure(["b", "c"])];
    studies[0].paper.figures[0].protocols = vec![1];
    studies[1].paper.figures[0].protocols = vec![0];
    let folder = Folder(tempfile::tempdir().unwrap());
    manet_report::write_collection(
        &[("one", &studies[0]), ("two", &studies[1])],
        folder.0.path(),
    )
    .unwrap();
    assert_eq!(
        folder.text("figures/one-f.svg"),
        folder.text("figures/two-f.svg")
    );
}
