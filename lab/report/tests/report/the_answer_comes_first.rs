//! Who leads, on made-up results whose truth is known.

use manet_report::{Description, Results, Run, RunId, replay_flags};
use manet_scenario::outcome::Outcome;
use manet_scenario::paper::Claimed;

use crate::claims_get_verdicts::claim;
use crate::synthetic::numbers;
use crate::{Folder, measured, printed};

/// What all protocols share in a run. It is far larger than the differences between them.
const SHARED: [f64; 5] = [-0.2, 0.1, 0.0, -0.1, 0.2];
/// What differs by chance. Each protocol has these in another order.
const CHANCE: [f64; 5] = [0.001, -0.002, 0.0, 0.002, -0.001];

/// Each point has the mean of each of the `metrics` for the protocols a, b, c and so on.
fn made_up(metrics: &[&str], points: &[&[&[f64]]]) -> Results {
    let (key, values) = numbers("traffic.flows", "", points.len() as u32);
    let mut results = Results {
        protocols: ["a", "b", "c", "d"][..points[0][0].len()]
            .iter()
            .map(|&it| it.into())
            .collect(),
        sweep: vec![key],
        points: values.into_iter().map(|value| vec![value]).collect(),
        planned_runs: SHARED.len(),
        ..Results::default()
    };
    for (point, means) in points.iter().enumerate() {
        for (protocol, run) in (0..means[0].len()).flat_map(|it| (0..5).map(move |run| (it, run))) {
            let noise = 1.0 + SHARED[run] + CHANCE[(run + protocol) % 5];
            let values = metrics.iter().zip(*means);
            let scalars = values.map(|(&name, means)| (name.into(), means[protocol] * noise));
            results.runs.push(Run {
                id: RunId {
                    point,
                    protocol,
                    run: run as u64 + 1,
                },
                outcome: Outcome {
                    scalars: scalars.collect(),
                    ..Outcome::default()
                },
            });
        }
    }
    results
}

/// The page must open with it, and the terminal end with it.
#[track_caller]
fn assert_answers(results: &Results, sentences: &str) {
    let text = printed(results);
    assert!(
        text.split_once("In short").unwrap().1.contains(sentences),
        "{text}"
    );
    let page = Folder::of(results).text("report.html").replace("&lt;", "<");
    assert!(page.split_once("</header>").unwrap().0.contains(sentences));
}

#[test]
fn a_clear_leader_is_found_though_it_is_not_first_and_the_intervals_overlap() {
    assert_answers(
        &made_up(&["pdr"], &[&[&[0.5, 0.79, 0.8, 0.6]]]),
        "c leads with 80.00 %, ahead of b (79.00 %); that is very sure (p < 0.001).",
    );
}

#[test]
fn a_tie_is_called_one() {
    assert_answers(
        &made_up(&["pdr"], &[&[&[0.5, 0.8, 0.8002]]]),
        "The runs cannot tell c (80.02 %) and b (80.00 %) apart. c is ahead of a;",
    );
    let same: &[f64] = &[1.0; 5];
    assert_answers(
        &measured("pdr", &[("a", same), ("b", same)]),
        "a and b are equal, with 100.00 %.",
    );
    assert_answers(
        &measured("pdr", &[("a", &[0.5]), ("b", &[0.9])]),
        "One run cannot tell b (90.00 %) and a (50.00 %) apart.",
    );
}

#[test]
fn a_lead_must_survive_the_correction_for_all_pairs() {
    // The differences 1 to 5 give t = 4.243 with 4 degrees of freedom, and so p = 0.0132.
    let (best, other): (&[f64], &[f64]) = (&[9.0, 8.0, 7.0, 6.0, 5.0], &[10.0; 5]);
    let among = |others: &[&'static str]| {
        let others = others.iter().map(|&label| (label, other));
        measured(
            "control_packets",
            &[("a", best)].into_iter().chain(others).collect::<Vec<_>>(),
        )
    };
    assert_answers(
        &among(&["b"]),
        "a leads with 7.0, ahead of b (10.0); that is fairly sure (p = 0.014).",
    );
    assert_answers(&among(&["b", "c"]), "(p = 0.040)");
    assert_answers(
        &among(&["b", "c", "d"]),
        "The runs cannot tell a (7.0), b (10.0), c",
    );
}

#[test]
fn a_leader_may_change_along_a_sweep() {
    let sweep = made_up(
        &["pdr"],
        &[
            &[&[0.8, 0.6]],
            &[&[0.7, 0.7]],
            &[&[0.4, 0.6]],
            &[&[0.2, 0.5]],
        ],
    );
    assert_answers(
        &sweep,
        "The leader changes along the sweep. a leads at Flows = 10, with 80.00 %; that is very sure \
         (p < 0.001). b leads at Flows = 30 and 40, with 50.00 to 60.00 %; that is very sure \
         (p < 0.001). The runs cannot tell a and b apart at Flows = 20.",
    );
    assert_answers(
        &made_up(&["pdr"], &[&[&[0.5, 0.6]], &[&[0.4, 0.7]]]),
        "b leads at both points, with 60.00 to 70.00 %",
    );
}

#[test]
fn a_tie_may_last_along_a_sweep() {
    let tie: &[&[f64]] = &[&[0.7, 0.7]];
    assert_answers(
        &made_up(&["pdr"], &[tie; 2]),
        "cannot tell a and b apart at either point.",
    );
    assert_answers(
        &made_up(&["pdr"], &[tie; 3]),
        "apart at any of the 3 points.",
    );
}

#[test]
fn ties_of_different_protocols_are_told_together() {
    assert_answers(
        &made_up(
            &["pdr"],
            &[&[&[0.7, 0.7, 0.5, 0.2]], &[&[0.7, 0.5, 0.7, 0.2]]],
        ),
        "The runs cannot tell who leads at either point. a is among the best at each. d is behind at each.",
    );
}

#[test]
fn a_low_delay_does_not_lead_if_little_is_delivered() {
    let metrics = ["pdr", "delay_mean_ms"];
    assert_answers(
        &made_up(&metrics, &[&[&[0.8, 0.3, 0.8], &[200.0, 5.0, 100.0]]]),
        "c leads with 100.0 ms, ahead of a (200.0 ms); that is very sure (p < 0.001). b (5.0 ms) is lower, \
         but delivers too little to be ranked: 30.00 % against 80.00 %.",
    );
    assert_answers(
        &made_up(&metrics, &[&[&[0.8, 0.76], &[200.0, 100.0]]]),
        "b leads with 100 ms, ahead of a (200 ms); that is very sure (p < 0.001). But a delivers more.",
    );
}

#[test]
fn a_bound_is_described_and_not_ranked() {
    let mut results = made_up(&["pdr"], &[&[&[0.6, 0.8, 0.7]]]);
    results.descriptions = vec![Description::default(); 3];
    results.descriptions[1].is_bound = true;
    assert_answers(&results, "c leads with 70.00 %, ahead of a");
    assert_answers(&results, "No real protocol knows what b knows");
}

#[test]
fn a_protocol_that_never_searches_is_not_better_at_it() {
    let results = measured(
        "discoveries",
        &[("a", &[8.0, 9.0, 10.0]), ("olsr", &[0.0; 3])],
    );
    assert!(
        printed(&results).contains("olsr 3 - "),
        "{}",
        printed(&results)
    );
    assert!(
        !Folder::of(&results)
            .text("report.html")
            .contains(">better<")
    );
}

#[test]
fn rows_that_repeat_are_counted_once() {
    let mut results = made_up(&["pdr"], &[&[&[0.5, 0.6]], &[&[0.5, 0.7]]]);
    results.repeats.insert((1, 0), (0, 0));
    let page = Folder::of(&results).text("report.html");
    assert!(page.contains("15 finished runs") && page.contains("The rows of a repeat"));
    assert!(!page.contains("unfinished"));
}

#[test]
fn losses_are_explained_on_one_scale_and_their_shares_are_in_the_summary() {
    let mut results = made_up(&["lost_ttl"], &[&[&[2.0]], &[&[60.0]]]);
    for run in &mut results.runs {
        run.outcome
            .scalars
            .insert("sent".into(), 100.0 * run.id.run as f64);
    }
    let folder = Folder::of(&results);
    let page = folder.text("report.html");
    assert!(page.contains("allowed number of hops") && !page.contains("grayhole"));
    let ticks = |point| {
        let words = folder.words(&format!("losses-point-{point}")).into_iter();
        words
            .filter(|it| it.0.parse::<f64>().is_ok())
            .collect::<Vec<_>>()
    };
    assert!(ticks(1).len() > 2 && ticks(1) == ticks(2));
    let share: f64 = folder.row("summary.csv", "a", "share_lost_ttl")["mean"]
        .parse()
        .unwrap();
    assert!(
        page.contains(&format!("<b>{:.2}</b>", 100.0 * share)) && (share - 0.00859).abs() < 1e-5,
        "{share}"
    );
}

#[test]
fn the_replay_is_suggested_where_nodes_attack() {
    let names = ["attackers", "loss_ratio"];
    let results = made_up(
        &names,
        &[&[&[0.0], &[0.3]], &[&[2.0], &[0.2]], &[&[1.0], &[0.1]]],
    );
    assert_eq!(replay_flags(&results), " --point 2");
}

#[test]
fn a_collection_says_once_that_it_is_quick_and_names_its_papers() {
    let mut results = measured("pdr", &[("a", &[0.5, 0.6]), ("b", &[0.7, 0.61])]);
    results.paper.is_quick = true;
    results.paper.claims = vec![claim("pdr", Claimed::Higher { by: None })];
    results.presentation.citation = "Doe (2020): A Title".into();
    let folder = Folder(tempfile::tempdir().unwrap());
    let members = [("one", &results), ("two", &results)];
    let text = manet_report::write_collection(&members, folder.0.path()).unwrap();
    let page = folder.text("report.html");
    for text in [&text, &page] {
        assert!(text.contains("from quick runs: 2 open") && !text.contains("settle"));
        assert_eq!(
            ["Do not cite", "Too few runs"].map(|it| text.matches(it).count()),
            [1, 1]
        );
    }
    assert!(page.contains("(quick)</h1>") && page.contains("#paper-1\">Doe (2020): A Title"));
    assert!(!page.contains("inconclusive"));
}
