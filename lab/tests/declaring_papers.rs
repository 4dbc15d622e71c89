use crate::support::{Desk, TINY, assert_has, repository};
use manet::study::{Entry, Study};
use manet_scenario::paper::{Claimed, Over};
use std::path::Path;

const HEAD: &str =
    "protocols = ['aodv', 'aomdv']\nsweep.\"radio.range\" = ['100m', '200m', '1km']\n";
const CLAIM: &str = "[[claims]]\ntext = 'x'\nprotocol = 'aomdv'\nagainst = 'aodv'\n";
const FIGURE: &str = "[[figures]]\nname = 'x'\n";

fn read(rest: &str, flags: Vec<Entry>) -> Result<Study, String> {
    Study::parse(&format!("{HEAD}{rest}"), Path::new("s.toml"), flags).map_err(|e| e.to_string())
}

fn set(assignment: &str) -> Entry {
    Entry::from_assignment(assignment).unwrap()
}

#[test]
fn points_are_named_by_their_values_in_any_unit() {
    let rest = format!(
        "{CLAIM}metric = 'pdr'\nis = 'lower'\nby = '15%'\nat.radio.range = ['1000m', '0.1km']\n\
         more_than_at = {{ 'radio.range' = '200m' }}\n\
         {FIGURE}metric = 'pdr'\nover = 'time'\nat.radio.range = '200m'\nprotocols = 'aomdv'"
    );
    let study = read(&rest, vec![]).unwrap();
    let (claim, figure) = (&study.paper.claims[0], &study.paper.figures[0]);
    assert_eq!(
        (&claim.points, &claim.more_than_at),
        (&vec![0, 2], &vec![1])
    );
    assert_eq!(claim.claimed, Claimed::Lower { by: Some(0.15) });
    assert_eq!(
        (figure.over, &figure.protocols),
        (Over::Time { point: 1 }, &vec![1])
    );
    let again = Study::parse(&study.resolved(), Path::new("t.toml"), vec![]).unwrap();
    assert_eq!(again.paper, study.paper);
}

#[test]
fn a_faulty_declaration_is_refused_with_its_line() {
    let higher = format!("{CLAIM}metric = 'pdr'\nis = 'higher'\n");
    for (before, line, advice) in [
        ("", "[claims]", "write [[claims]] above each"),
        ("", "figures = 3", "write [[figures]] above each"),
        ("", "[[figures]]", "needs the key name"),
        ("", "[[claims]]", "needs the key text"),
        (FIGURE, "ovre = 'time'", "did you mean over?"),
        (FIGURE, "over = 'radio.rnage'", "did you mean radio.range?"),
        (FIGURE, "at = 'far'", "a table such as"),
        (
            FIGURE,
            "at.radio.range = '300m'",
            "no point with \"radio.range\" = \"300m\"",
        ),
        (FIGURE, "at.radio.range = 100", "with a unit"),
        (FIGURE, "at.radio.range = []", "at least one"),
        (
            &format!("{FIGURE}over = 'radio.range'\n"),
            "at.seed = 1",
            "must be left out",
        ),
        (
            &format!("{FIGURE}over = 'radio.range'\n"),
            "metric = 'hop'",
            "did you mean hops?",
        ),
        (
            &format!("{FIGURE}over = 'time'\nat.radio.range = '1km'\n"),
            "metric = 'hops'",
            "use one of",
        ),
        (CLAIM, "is = 'better'", "one of higher, lower"),
        (CLAIM, "ratio = [2, 1]", "two rising numbers"),
        (CLAIM, "by = '-5%'", "above zero"),
        (CLAIM, "by = 20", "a percentage such as"),
        (
            &format!("{CLAIM}ratio = [1, 2]\n"),
            "is = 'higher'",
            "left out beside ratio",
        ),
        (&higher, "against_metric = 'energy_j'", "in the unit of pdr"),
        (&higher, "more_than_at.radio.range = '1km'", "other points"),
        (
            &higher.replace("against = 'aodv'\n", ""),
            "against = 'adov'",
            "did you mean aodv?",
        ),
        ("[quick]\n", "rnus = 3", "did you mean runs?"),
    ] {
        let text = format!("{before}{line}");
        let message = read(&text, vec![]).expect_err(&text);
        assert_has(&message, &format!("s.toml:{}: ", 2 + text.lines().count()));
        assert_has(&message, advice);
    }
    let unplaced = read(&format!("{FIGURE}metric = 'pdr'"), vec![]).unwrap_err();
    assert_has(&unplaced, "needs one point of the sweep");
}

#[test]
fn a_claim_that_a_flag_makes_void_is_left_out_with_a_warning() {
    let rest = format!("{CLAIM}metric = 'pdr'\nis = 'higher'");
    let study = read(&rest, vec![set("protocols=aodv")]).unwrap();
    assert!(study.paper.claims.is_empty() && !study.resolved().contains("[[claims]]"));
    assert_has(&study.warnings()[0], "no protocol labelled aomdv");
    assert!(read(&rest.replace("pdr", "prd"), vec![set("runs=2")]).is_err());
}

#[test]
fn only_a_change_of_protocols_or_points_excuses_an_unknown_name() {
    let rest = format!("[quick]\nruns = 2\n{CLAIM}metric = 'pdr'\nis = 'higher'\n");
    for flag in [set("runs=2"), Entry::quick()] {
        let message = read(&rest.replace("'aodv'", "'adov'"), vec![flag]).unwrap_err();
        assert_has(&message, "did you mean aodv?");
    }
    let rest = format!("{rest}at.radio.range = '200m'");
    for flag in ["radio.range=50m", "sweep.radio.range=50m,60m"] {
        assert!(
            read(&rest, vec![set(flag)])
                .unwrap()
                .paper
                .claims
                .is_empty()
        );
    }
}

#[test]
fn quick_cannot_set_a_key_of_listed_points() {
    let text = "protocols = ['aodv']\n[[sweep]]\nnodes.count = 20\n[quick]\nnodes.count = 5";
    let error = Study::parse(text, Path::new("s.toml"), vec![]).unwrap_err();
    assert_eq!(error.to_string(), "s.toml:5: nodes.count is set twice");
}

#[test]
fn quick_results_have_a_folder_of_their_own() {
    let desk = Desk::new();
    let quick = "[quick]\nruns = 1\nduration = '1s'\ntraffic.flows = 1";
    desk.write("study.toml", format!("{TINY}{quick}"));
    desk.succeed("run study.toml --quick");
    assert_eq!(desk.list("results"), ["results/study-quick"]);
}

#[test]
fn quick_overrides_the_file_and_flags_override_quick() {
    let rest = "runs = 20\n[quick]\nruns = 3\nduration = '9s'\nsweep.\"radio.range\" = ['50m']";
    let size = |flags| {
        let study = read(rest, flags).unwrap();
        (
            study.runs,
            study.points.len(),
            study.points[0].scenario.run.duration,
            study.paper.setting,
        )
    };
    assert_eq!(size(vec![]), (20, 3, 200.0, "s".into()));
    assert_eq!(size(vec![Entry::quick()]), (3, 1, 9.0, "s (quick)".into()));
    assert_eq!(size(vec![Entry::quick(), set("runs=2")]).0, 2);
    assert_has(
        &read("", vec![Entry::quick()]).unwrap_err(),
        "needs a [quick] section",
    );
}

#[test]
fn the_sample_of_the_manual_is_valid() {
    let page = std::fs::read_to_string(repository("docs/how-to/own-paper.md")).unwrap();
    let sample = page
        .split("```toml\n")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    let study = Study::parse(sample, Path::new("s.toml"), vec![]).unwrap();
    assert_eq!(
        (study.paper.figures.len(), study.paper.claims.len()),
        (1, 4)
    );
}

#[test]
fn a_claim_is_split_by_a_swept_key_and_keeps_its_terms() {
    let rest = format!(
        "{CLAIM}metric = 'pdr'\nis = 'higher'\nat.radio.range = ['100m', '1km']\n\
         each = 'radio.range'\ncase = 'control'\nmargin = '2%'\nmechanism = 'spares_taken'\n\
         requires = [{{ metric = 'pdr', below = '95%' }}, {{ metric = 'sent', protocol = 'aomdv', above = 10 }}]\n\
         {FIGURE}metric = 'pdr'\nover = 'radio.range'\nagainst = 'aodv'"
    );
    let study = read(&rest, vec![]).unwrap();
    let rows = study.paper.claims.iter();
    let rows: Vec<_> = rows
        .map(|claim| (&claim.points[..], &*claim.case))
        .collect();
    assert_eq!(
        rows,
        [
            (&[0][..], "control, range = 100m"),
            (&[2], "control, range = 1km")
        ]
    );
    let terms = &study.paper.claims[1];
    assert_eq!(
        (terms.margin, terms.mechanism.as_deref()),
        (Some(0.02), Some("spares_taken"))
    );
    let bounds: Vec<_> = terms
        .requires
        .iter()
        .map(|it| (it.protocol, it.above, it.below))
        .collect();
    assert_eq!(bounds, [(0, None, Some(0.95)), (1, Some(10.0), None)]);
    assert_eq!(study.paper.figures[0].against, Some(0));
    let again = Study::parse(&study.resolved(), Path::new("t.toml"), vec![]).unwrap();
    assert_eq!(again.paper, study.paper);
}

#[test]
fn faulty_terms_are_refused_by_name() {
    for (line, advice) in [
        ("margin = 5", "a percentage such as"),
        ("mechanism = 'held_bak'", "did you mean held_back?"),
        ("each = 'nodes.count'", "nodes.count is not swept"),
        ("requires = 'pdr'", "a table such as"),
        ("requires = { metric = 'pdr' }", "a table such as"),
        ("requires = { below = 1 }", "a table such as"),
        (
            "requires = { metric = 'pdr', belw = 1 }",
            "did you mean below?",
        ),
        (
            "requires = { metric = 'pdr', above = 1, below = 0.5 }",
            "less than below",
        ),
    ] {
        let error = read(
            &format!("{CLAIM}metric = 'pdr'\nis = 'higher'\n{line}"),
            vec![],
        )
        .unwrap_err();
        assert_has(&error, advice);
        assert_has(&error, "s.toml:9");
    }
    let over_time =
        format!("{FIGURE}metric = 'pdr'\nover = 'time'\nat.radio.range = '1km'\nagainst = 'aodv'");
    assert_has(&read(&over_time, vec![]).unwrap_err(), "left out over time");
}
