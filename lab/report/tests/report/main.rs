//! The report as its users meet it: results go in, files and text come out.

mod claims_get_findings;
mod claims_get_verdicts;
mod classes_are_kept_apart;
mod figures_show_the_data;
mod intervals_match_known_values;
mod labels_stay_text;
mod names_are_short;
mod readers_are_warned;
mod rewriting_a_folder;
mod synthetic;
mod tables_are_tidy;
mod the_answer_comes_first;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use manet_report::{Results, Run, RunId};
use manet_scenario::outcome::Outcome;
use tempfile::TempDir;

/// A study without a sweep in which each protocol has one value of `metric` per run.
fn measured(metric: &str, protocols: &[(&str, &[f64])]) -> Results {
    let mut results = Results {
        points: vec![vec![]],
        ..Results::default()
    };
    for (protocol, (label, values)) in protocols.iter().enumerate() {
        results.protocols.push(label.to_string());
        results.planned_runs = values.len().max(results.planned_runs);
        for (run, &value) in (1..).zip(*values) {
            let outcome = Outcome {
                scalars: [(metric.into(), value)].into(),
                ..Outcome::default()
            };
            results.runs.push(Run {
                id: RunId {
                    point: 0,
                    protocol,
                    run,
                },
                outcome,
            });
        }
    }
    results
}

/// Keeps only what is named, as every further figure costs time.
fn keeping(mut results: Results, scalars: &[&str], series: &[&str]) -> Results {
    for run in &mut results.runs {
        run.outcome
            .scalars
            .retain(|name, _| scalars.contains(&name.as_str()));
        run.outcome
            .series
            .values
            .retain(|name, _| series.contains(&name.as_str()));
        run.outcome.nodes.clear();
    }
    Results {
        network: None,
        ..results
    }
}

struct Folder(TempDir);

impl Folder {
    fn of(results: &Results) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        manet_report::write(results, folder.0.path()).unwrap();
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn rows(&self, name: &str) -> Vec<BTreeMap<String, String>> {
        let mut reader = csv::Reader::from_path(self.path(name)).unwrap();
        reader.deserialize().map(Result::unwrap).collect()
    }

    fn row(&self, name: &str, protocol: &str, metric: &str) -> BTreeMap<String, String> {
        let mut rows = self.rows(name).into_iter();
        rows.find(|row| row["protocol"] == protocol && row["metric"] == metric)
            .unwrap()
    }

    /// The name and the bytes of every file.
    fn files(&self) -> BTreeMap<String, Vec<u8>> {
        let entries = ["", "figures"]
            .into_iter()
            .flat_map(|dir| fs::read_dir(self.path(dir)).unwrap());
        let paths = entries
            .map(|entry| entry.unwrap().path())
            .filter(|path| path.is_file());
        let name = |path: &Path| {
            path.strip_prefix(self.0.path())
                .unwrap()
                .display()
                .to_string()
        };
        paths
            .map(|path| (name(&path), fs::read(&path).unwrap()))
            .collect()
    }

    fn figures(&self) -> Vec<String> {
        let stem = |name: String| {
            Some(
                name.strip_prefix("figures/")?
                    .strip_suffix(".svg")?
                    .to_owned(),
            )
        };
        self.files().into_keys().filter_map(stem).collect()
    }

    /// Each text of a figure with the position of its middle.
    fn words(&self, figure: &str) -> Vec<(String, [f64; 2])> {
        let svg = self.text(&format!("figures/{figure}.svg"));
        let document = roxmltree::Document::parse(&svg).unwrap();
        let word = |node: roxmltree::Node| {
            let [x, y, length] = ["x", "y", "textLength"]
                .map(|name| node.attribute(name).unwrap().parse::<f64>().unwrap());
            let turned = node.has_attribute("transform");
            let middle = if turned {
                [x - 2.8, y - length / 2.0]
            } else {
                [x + length / 2.0, y - 2.8]
            };
            (node.text().unwrap().to_owned(), middle)
        };
        document
            .descendants()
            .filter(|node| node.has_tag_name("text"))
            .map(word)
            .collect()
    }

    fn shows(&self, figure: &str, text: &str) -> bool {
        self.words(figure).iter().any(|word| word.0 == text)
    }
}

/// The terminal's text on one line, with single blanks.
fn printed(results: &Results) -> String {
    manet_report::terminal_table(results)
        .unwrap()
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}
