//! One short run of each protocol, kept as text, so that a change in behaviour shows as a diff.

use std::collections::BTreeMap;
use std::path::Path;
use std::{env, fs};

use manet_scenario::Settings;
use manet_scenario::outcome::{METRICS, Outcome};
use manet_scenario::settings::Battery;

use crate::*;

const ACCEPT: &str = "MANET_ACCEPT_FINGERPRINTS";

/// A list of its own, so that a new metric changes no fingerprint.
const COLUMNS: [&str; 18] = [
    "sent",
    "delivered",
    "duplicates",
    "delay_mean_ms",
    "delay_p95_ms",
    "hops",
    "data_transmissions",
    "discoveries",
    "local_repairs",
    "valid_paths",
    "control_packets_rreq",
    "control_packets_rrep",
    "control_packets_rerr",
    "control_packets_hello",
    "control_packets_other",
    "control_bytes",
    "energy_j",
    "deaths",
];

/// Links break, relays fail and return, queues fill and batteries drain, so that each protocol's
/// own rules come into play.
fn scenario() -> Settings {
    let mut settings = restless();
    settings.nodes.count = 22;
    settings.nodes.area = [1600.0, 200.0];
    settings.traffic.flows = 5;
    settings.traffic.packets_per_second = 15.0;
    settings.radio.queue_length = 10;
    settings.failures.share = 0.2;
    settings.failures.downtime = Some(1.5);
    settings.battery = Some(Battery {
        energy: 3.5,
        ..Battery::default()
    });
    settings
}

fn fingerprint(outcome: &Outcome) -> String {
    let causes = METRICS.iter().filter(|m| m.loss_cause().is_some());
    let causes = causes.map(|cause| cause.name);
    let causes = causes.filter(|name| outcome.scalars[*name] > 0.0);
    let line = |name| {
        let value = (outcome.get(name)? * 1e6).round() / 1e6;
        Some(format!("{name} = {value}\n"))
    };
    let lines: String = COLUMNS.into_iter().chain(causes).filter_map(line).collect();
    let relayed: Vec<u64> = outcome.nodes.iter().map(|node| node.relayed).collect();
    format!("{lines}relayed by node = {relayed:?}\n")
}

/// The lines of `text` that `other` lacks. No line of a fingerprint occurs twice.
fn marked(sign: char, text: &str, other: &str) -> String {
    let missing = text.lines().filter(|&l| !other.lines().any(|o| o == l));
    missing.map(|line| format!("  {sign} {line}\n")).collect()
}

fn stored(folder: &Path) -> BTreeMap<String, String> {
    let paths = fs::read_dir(folder).unwrap().map(|e| e.unwrap().path());
    let texts = paths.filter(|path| path.extension().is_some_and(|e| e == "txt"));
    let named = texts.map(|path| {
        let name = path.file_stem().unwrap().to_str().unwrap();
        (name.to_owned(), fs::read_to_string(&path).unwrap())
    });
    named.collect()
}

#[test]
fn every_protocol_behaves_as_recorded() {
    let mut found = BTreeMap::new();
    for protocol in all_protocols() {
        let outcome = run(protocol, &scenario());
        assert!(outcome.scalars["delivered"] > 0.0, "{protocol}");
        if protocol == "aodv" {
            for sign_of_breaks in ["control_packets_rerr", "local_repairs"] {
                assert!(outcome.scalars[sign_of_breaks] > 0.0, "{sign_of_breaks}");
            }
        }
        found.insert(protocol.to_owned(), fingerprint(&outcome));
    }

    // Results differ between releases of ns-3.
    let release = format!("ns-{}", manet_sim::ns3_version());
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fingerprints");
    let folder = root.join(&release);
    let accept = format!("{ACCEPT}=1 cargo test -p manet-sim fingerprints");
    if env::var_os(ACCEPT).is_some_and(|value| value == "1") {
        fs::create_dir_all(&folder).unwrap();
        for name in stored(&folder).keys() {
            fs::remove_file(folder.join(format!("{name}.txt"))).unwrap();
        }
        for (name, text) in &found {
            fs::write(folder.join(format!("{name}.txt")), text).unwrap();
        }
    } else if !folder.exists() && release != "ns-3.37" {
        // Unlike eprintln, this gets past the test runner's capture.
        let notice = format!("no fingerprints to compare for {release}; `{accept}` records them\n");
        std::io::Write::write_all(&mut std::io::stderr(), notice.as_bytes()).unwrap();
        return;
    }

    let expected = stored(&folder);
    let names: std::collections::BTreeSet<_> = expected.keys().chain(found.keys()).collect();
    let mut changes = String::new();
    for name in names {
        let [old, new] = [&expected, &found].map(|all| all.get(name).map_or("", String::as_str));
        if old != new {
            changes += &format!("{name}\n{}{}", marked('-', old, new), marked('+', new, old));
        }
    }
    assert!(
        changes.is_empty(),
        "behaviour has changed:\n{changes}If that is meant, run `{accept}` and commit the diff."
    );
}
