use crate::support::{Desk, TINY, assert_has, repository};
use manet::study::Study;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;

type Row = BTreeMap<String, String>;

fn paper_files() -> Vec<PathBuf> {
    let entries = fs::read_dir(repository("examples/papers")).unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn rows(path: PathBuf) -> Vec<Row> {
    let mut reader = csv::Reader::from_path(path).unwrap();
    reader.deserialize().map(Result::unwrap).collect()
}

fn file_stem_of(figure: &str) -> String {
    figure.to_lowercase().replace(' ', "-")
}

/// Runs all of `paper`, shrunk by `flags`, and expects the paper's own figures of these numbers.
fn reproduces(paper: &str, flags: &str, numbers: &[u32]) {
    let desk = Desk::new();
    let brief =
        "--quick --set runs=2 --set duration=3s --set traffic.start=0.5s --set traffic.stop=2s";
    let answer = desk.succeed(&format!("reproduce {paper} {brief} {flags} --out out"));
    // The 3 km range that MD-AODV's paper prints needs 5 kW, in each of its four settings.
    let expected = if paper == "md-aodv" { 4 } else { 0 };
    for text in ["warning", "warning: The nodes radiate 67 dBm"] {
        assert_eq!(answer.err.matches(text).count(), expected, "{}", answer.err);
    }
    let (page, mut claims) = (
        desk.read("out/report.html"),
        rows(desk.path("out/claims.csv")).into_iter(),
    );
    let mut drawn = BTreeSet::new();
    for path in paper_files() {
        let declared = Study::open(&path, vec![]).unwrap().paper;
        if declared.name != paper {
            continue;
        }
        let folder = path.file_stem().unwrap().to_str().unwrap();
        for figure in &declared.figures {
            let name = file_stem_of(&figure.name);
            let svg = desk.read(&format!("out/figures/{folder}-{name}.svg"));
            assert_has(&svg, "Quick: fewer and shorter runs");
            assert_has(
                &desk.read(&format!("out/{folder}/figures/{name}.svg")),
                "Quick",
            );
            assert_has(&page, &format!("download=\"{folder}-{name}.pdf"));
            let number = figure.name.strip_prefix("Figure ");
            drawn.extend(number.map(|n| n.trim_end_matches(['a', 'b']).parse::<u32>().unwrap()));
        }
        assert!(!declared.claims.is_empty());
        for claim in &declared.claims {
            let row = claims.next().unwrap();
            assert_eq!((&*row["paper"], &row["claim"]), (paper, &claim.text));
            assert_eq!(row["setting"], format!("{} (quick)", declared.setting));
            assert_ne!(row["n"], "0", "{row:?}");
            assert_follows_from_its_interval(&row);
        }
    }
    assert_eq!(claims.next(), None);
    assert_eq!(Vec::from_iter(drawn), numbers);
    assert!(
        rows(desk.path("out/runs.csv"))
            .iter()
            .all(|run| run["lost_unexplained"] == "0")
    );
}

#[track_caller]
fn assert_follows_from_its_interval(row: &Row) {
    let words: Vec<&str> = row["claimed"].split(' ').collect();
    let (least, most) = match words[..] {
        ["higher", ..] => (0.0, f64::INFINITY),
        ["lower", ..] => (f64::NEG_INFINITY, 0.0),
        _ => (words[0].parse().unwrap(), words[2].parse().unwrap()),
    };
    let verdict = match (row["low"].parse::<f64>(), row["high"].parse::<f64>()) {
        (Ok(low), Ok(high)) if low > least && high < most => "holds",
        (Ok(low), Ok(high)) if high < least || low > most => "contradicted",
        _ => "inconclusive",
    };
    assert_eq!(row["verdict"], verdict, "{row:?}");
}

#[test]
fn md_aodv_runs_at_a_tiny_size() {
    reproduces(
        "md-aodv",
        "--set nodes.count=8 --set traffic.flows=3 --set output.sample_interval=1s",
        &[5, 6],
    );
}

#[test]
fn dispersity_aomdv_runs_at_a_tiny_size() {
    reproduces(
        "dispersity-aomdv",
        "--set nodes.count=8 --set nodes.area=200,100",
        &[4, 5],
    );
}

#[test]
fn am_aodv_runs_at_a_tiny_size() {
    // The claims name the point of 80 nodes, so the area shrinks and the nodes stay.
    let flags = "--set nodes.area=600,600 --set traffic.packets_per_second=1 --set traffic.flows=2";
    reproduces("am-aodv", flags, &[4, 5, 6, 7, 8, 9]);
}

#[test]
fn congestion_aodv_runs_at_a_tiny_size() {
    reproduces(
        "congestion-aodv",
        "--set nodes.area=700,700 --set traffic.stop=0.7s",
        &[3, 4, 5],
    );
}

#[test]
fn fr_aodv_runs_at_a_tiny_size() {
    let flags = "--set nodes.count=12 --set traffic.servers=3 --set nodes.area=300,100";
    reproduces("fr-aodv", flags, &[2, 3, 4, 5]);
}

#[test]
fn every_value_of_a_scenario_is_marked_as_printed_or_assumed() {
    for path in paper_files() {
        let text = fs::read_to_string(&path).unwrap();
        let from_runs_on = &text[text.find("\nruns =").unwrap()..text.find("\n[quick]").unwrap()];
        for line in from_runs_on.lines().filter(|line| line.contains(" = ")) {
            assert!(
                line.contains("# printed: ") || line.contains("# assumed"),
                "{path:?}: {line}"
            );
        }
        assert!(Study::open(&path, vec![]).unwrap().runs >= 10);
    }
}

#[test]
fn the_published_pages_show_every_declared_figure_and_the_finding_of_every_row() {
    let mut published = rows(repository("docs/results/papers/claims.csv")).into_iter();
    for path in paper_files() {
        let Study { paper, runs, .. } = Study::open(&path, vec![]).unwrap();
        let page = repository(&format!("docs/results/papers/{}.md", paper.name));
        let page = fs::read_to_string(page).unwrap();
        let study = path.file_stem().unwrap().to_str().unwrap();
        for figure in &paper.figures {
            let name = file_stem_of(&figure.name);
            for ending in [""]
                .into_iter()
                .chain(figure.against.map(|_| "-difference"))
            {
                let file = format!("figures/{study}-{name}{ending}.svg");
                assert_has(&page, &file);
                assert!(repository("docs/results/papers").join(file).is_file());
            }
        }
        for claim in &paper.claims {
            let row = published.next().unwrap();
            assert_eq!(
                [&row["setting"], &row["claim"], &row["case"], &row["n"]],
                [&paper.setting, &claim.text, &claim.case, &runs.to_string()]
            );
            assert_follows_from_its_interval(&row);
            let table = &page[page.find(&format!("\n### {}\n", claim.text)).unwrap()..];
            let start = format!("| {} | {} |", paper.setting, claim.case).replace("|  |", "| |");
            let line = table.lines().find(|line| line.starts_with(&start)).unwrap();
            let has_unequal_memory = paper.name == "congestion-aodv"
                && row["metric"] == "loss_ratio"
                && (paper.setting == "printed" || claim.case.ends_with("semi-tcp-rts"));
            let finding = match has_unequal_memory {
                true => "withdrawn: unequal memory",
                false => &row["finding"],
            };
            assert!(line.ends_with(&format!("| {finding} |")), "{line}");
        }
    }
    assert_eq!(published.next(), None);
}

#[test]
fn every_published_claim_is_settled_somewhere() {
    let published = rows(repository("docs/results/papers/claims.csv"));
    let is_settled = |row: &Row| !["open", "untestable"].contains(&&*row["finding"]);
    for row in &published {
        let mut same = published
            .iter()
            .filter(|other| other["claim"] == row["claim"]);
        assert!(same.any(is_settled), "{}", row["claim"]);
    }
}

#[test]
fn at_most_a_tenth_of_the_published_rows_are_open() {
    let published = rows(repository("docs/results/papers/claims.csv"));
    let open = published.iter().filter(|row| row["finding"] == "open");
    assert!(10 * open.count() <= published.len());
}

fn desk_with_own_paper() -> Desk {
    let desk = Desk::new();
    let claim = "[[claims]]\ntext = 'Quiet'\nmetric = 'control_packets'\nprotocol = 'aodv'\n\
                 is = 'lower'\nagainst = 'ns3-aodv'\n";
    desk.write("first.toml", format!("paper = 'mine'\n{TINY}{claim}"));
    let second = TINY.replace("\"traffic.flows\" = [1, 2]", "seed = [5]");
    desk.write("second.toml", format!("paper = 'mine'\n{second}{claim}"));
    desk
}

#[test]
fn a_folder_gathers_the_studies_of_several_commands_and_reports_again() {
    let desk = desk_with_own_paper();
    desk.succeed("reproduce second.toml --out out");
    assert_has(
        &desk.succeed("reproduce first.toml --out out").out,
        "== mine: second ==",
    );
    assert_eq!(
        desk.column("out/claims.csv", "setting"),
        ["first", "second"]
    );
    assert_eq!(
        desk.column("out/runs.csv", "seed"),
        [&[""; 8][..], &["5"; 4]].concat()
    );
    let before = desk.read("out/claims.csv");
    fs::remove_file(desk.path("out/claims.csv")).unwrap();
    desk.succeed("report out");
    assert_eq!(desk.read("out/claims.csv"), before);
    assert_has(
        &desk.succeed("reproduce first.toml --out out").err,
        "0 simulations to run",
    );
    assert_has(
        &desk.ask("run first.toml --out out").err,
        "holds the results of `manet reproduce`",
    );
    assert_has(
        &desk.ask("reproduce first.toml --out out/first").err,
        "a single study",
    );
}

#[test]
fn a_wrong_name_is_refused_before_anything_runs() {
    let desk = desk_with_own_paper();
    desk.write("figures.toml", TINY);
    desk.write("taken/claims.csv", "mine");
    for (line, advice) in [
        ("first.toml mdaodv", "did you mean md-aodv?"),
        ("first.toml third.toml", "third.toml"),
        (
            "first.toml first.toml",
            "two of the studies are named first",
        ),
        ("figures.toml", "rename the file"),
        ("first.toml --quick", "needs a [quick] section"),
    ] {
        let answer = desk.ask(&format!("reproduce {line} --out out"));
        assert_has(&answer.err, advice);
        assert_eq!((answer.status, desk.path("out").exists()), (2, false));
    }
    assert_has(
        &desk.ask("reproduce first.toml --out taken").err,
        "did not write",
    );
    assert_eq!(desk.read("taken/claims.csv"), "mine");
}
