//! Short studies whose results are on record, so that a change in behaviour shows as a diff.
//!
//! A record names the columns that it covers, so a new column changes no fingerprint.

use std::collections::BTreeMap;
use std::{env, fs};

use sha2::{Digest, Sha256};

use crate::support::*;

const ACCEPT: &str = "MANET_ACCEPT_FINGERPRINTS";
const TABLES: [&str; 3] = ["runs.csv", "nodes.csv", "series.csv"];
/// Written out beside the digests, to show how large a change is.
const SHOWN: [&str; 3] = ["delivered", "data_transmissions", "control_packets"];

type Row = BTreeMap<String, String>;

#[test]
fn every_protocol_under_breaks_and_failures() {
    let ours = manet_core::protocols().iter().map(|protocol| protocol.name);
    let baselines = ["ns3-aodv", "ns3-olsr", "ns3-dsdv", "oracle"];
    let all: Vec<_> = ours.chain(baselines).collect();
    compare("failures", &format!("--set protocols={}", all.join(",")));
}

#[test]
fn attacks_and_defences() {
    compare("attacks", "");
}

#[test]
fn fading_with_rts_cts() {
    compare("fading", "");
}

#[test]
fn tcp_and_semi_tcp() {
    compare("tcp", "");
}

fn compare(study: &str, flags: &str) {
    let desk = Desk::new();
    let folder = repository("lab/tests/fingerprints");
    desk.write(
        "study.toml",
        fs::read(folder.join(format!("{study}.toml"))).unwrap(),
    );
    for idea in ["strict_watchdog.py", "q_learning.py"] {
        desk.write(
            idea,
            fs::read(repository("examples/ideas").join(idea)).unwrap(),
        );
    }
    desk.succeed(&format!("run study.toml --out out {flags}"));

    // Results differ between releases of ns-3.
    let path = folder.join(format!("ns-{}-{study}.txt", manet_sim::ns3_version()));
    let accept = format!("`{ACCEPT}=1 cargo test -p manet fingerprints`");
    if env::var_os(ACCEPT).is_some() {
        let header = |table| {
            desk.read(&format!("out/{table}"))
                .lines()
                .next()
                .unwrap()
                .to_owned()
        };
        fs::write(&path, fingerprint(&desk, TABLES.map(header))).unwrap();
    }
    let recorded = fs::read_to_string(&path).unwrap_or_else(|_| {
        panic!(
            "Nothing is broken, but your release of ns-3 has no record to compare with: {}\n\
             Make it once, from unchanged sources (git stash sets your changes aside): {accept}",
            path.display()
        )
    });
    let mut lines = recorded.lines();
    let found = fingerprint(&desk, TABLES.map(|_| lines.next().unwrap().to_owned()));
    let only_in = |sign, text: &str, other: &str| -> String {
        let lines = text
            .lines()
            .filter(|&line| !other.lines().any(|it| it == line));
        lines.map(|line| format!("{sign} {line}\n")).collect()
    };
    assert!(
        found == recorded,
        "behaviour has changed:\n{}{}If that is meant, run {accept} and commit the diff.",
        only_in('-', &recorded, &found),
        only_in('+', &found, &recorded),
    );
}

/// The columns of each table, and then a line for each simulation.
fn fingerprint(desk: &Desk, headers: [String; 3]) -> String {
    let tables = TABLES.map(|table| {
        let mut reader = csv::Reader::from_path(desk.path(&format!("out/{table}"))).unwrap();
        reader
            .deserialize()
            .map(Result::unwrap)
            .collect::<Vec<Row>>()
    });
    let keys: Vec<_> = headers[0]
        .split(',')
        .take_while(|&name| name != "run")
        .collect();
    let name_of = |row: &Row| {
        keys.iter()
            .map(|&key| row[key].as_str())
            .collect::<Vec<_>>()
            .join(" ")
    };
    let mut text = headers.join("\n");
    for run in &tables[0] {
        text += &format!("\n{}:", name_of(run));
        for column in SHOWN {
            text += &format!(" {column} {},", run[column]);
        }
        text += " digests";
        for (rows, header) in tables.iter().zip(&headers) {
            let own = rows.iter().filter(|row| name_of(row) == name_of(run));
            let cells = own.flat_map(|row| header.split(',').map(|column| rounded(&row[column])));
            let digest = Sha256::digest(cells.collect::<Vec<_>>().join(","));
            text += &format!(" {:.8}", format!("{digest:x}"));
        }
    }
    text + "\n"
}

/// The last bits of a number may differ between maths libraries.
fn rounded(cell: &str) -> String {
    cell.parse()
        .map_or_else(|_| cell.to_owned(), |number: f64| format!("{number:.9e}"))
}
