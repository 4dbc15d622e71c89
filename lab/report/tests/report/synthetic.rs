//! Made-up studies with the shape of real ones.

use std::collections::BTreeMap;

use manet_report::{Network, Results, Run, RunId, SweptKey, Value};
use manet_scenario::metrics::{METRICS, SERIES};
use manet_scenario::outcome::{NodeOutcome, Outcome, Role, Series};
use manet_scenario::snapshot::Snapshot;

const NODES: usize = 50;
const STEPS: usize = 200;

/// A swept key with the values 10, 20, and so on.
pub fn numbers(key: &str, unit: &str, count: u32) -> (SweptKey, Vec<Value>) {
    let values = (1..=count)
        .map(|n| Value::Number(f64::from(10 * n)))
        .collect();
    (
        SweptKey {
            key: key.into(),
            unit: unit.into(),
        },
        values,
    )
}

/// Every combination of the swept values, with every metric in every run.
pub fn study(labels: &[&str], sweep: &[(SweptKey, Vec<Value>)], runs: u64) -> Results {
    let mut points = vec![vec![]];
    for (_, values) in sweep {
        let extended = |point: &Vec<Value>| -> Vec<Vec<Value>> {
            values
                .iter()
                .map(|value| [&point[..], std::slice::from_ref(value)].concat())
                .collect()
        };
        points = points.iter().flat_map(extended).collect();
    }
    let mut noise = Noise(1);
    let mut results = Results {
        title: "A made-up study".into(),
        protocols: labels.iter().map(|&label| label.into()).collect(),
        sweep: sweep.iter().map(|(key, _)| key.clone()).collect(),
        planned_runs: runs as usize,
        settings: format!("runs = {runs}\n\n[nodes]\ncount = {NODES}\n"),
        versions: vec![("manet".into(), "0.1.0".into())],
        network: Some(Network {
            caption: "run 1 at 100 s".into(),
            snapshot: Snapshot {
                area_m: [1500.0, 300.0],
                range_m: Some(250.0),
                links: Some((1..NODES).map(|node| (node - 1, node, true)).collect()),
                positions_m: (0..NODES)
                    .map(|_| [1500.0, 300.0].map(|m| m * noise.next()))
                    .collect(),
                flows: (0..10).map(|flow| (flow, flow + 10)).collect(),
                ..Snapshot::default()
            },
        }),
        ..Results::default()
    };
    for point in 0..points.len() {
        for protocol in 0..labels.len() {
            let load = 0.1 + (protocol * 5 % 14) as f64 / 14.0;
            let load = load * (1.0 + 2.0 * point as f64 / points.len() as f64);
            for run in 1..=runs {
                let outcome = outcome(load * (0.8 + 0.4 * noise.next()), &mut noise);
                results.runs.push(Run {
                    id: RunId {
                        point,
                        protocol,
                        run,
                    },
                    outcome,
                });
            }
        }
    }
    Results { points, ..results }
}

fn outcome(load: f64, noise: &mut Noise) -> Outcome {
    let mut scalars = BTreeMap::new();
    let mut lost = 0.0;
    for metric in METRICS
        .iter()
        .filter(|metric| metric.name != "lost_unexplained")
    {
        let mut value = 40.0 * load * (0.8 + 0.4 * noise.next());
        if metric.loss_cause().is_some() {
            value = (value * 10.0 * noise.next().powi(3)).round();
            lost += value;
        }
        scalars.insert(metric.name.to_owned(), value);
    }
    let sent = 7400.0;
    scalars.extend(
        [
            ("sent", sent),
            ("delivered", sent - lost),
            ("pdr", 1.0 - lost / sent),
            ("reachable", 1.0),
            ("control_packets", (6e4 * load).round()),
            ("control_bytes", (3e6 * load).round()),
            ("jain_relayed", 1.0 / (1.0 + load)),
        ]
        .map(|(name, value)| (name.to_owned(), value)),
    );
    let mut curve = |top: f64| -> Vec<Option<f64>> {
        let value = |step| top * (1.0 - 0.25 * load * noise.next()) * (step as f64 / 15.0).min(1.0);
        (0..STEPS).map(value).map(Some).collect()
    };
    let values = SERIES.iter().map(|s| {
        (
            s.name.into(),
            curve(if s.name == "pdr" { 1.0 } else { 160.0 }),
        )
    });
    let series = Series {
        step_s: 1.0,
        values: values.collect(),
    };
    let node = |index| NodeOutcome {
        role: if index % 4 == 0 {
            Role::Server
        } else {
            Role::Client
        },
        relayed: (1200.0 * noise.next().powf(1.0 + 2.0 * load)) as u64,
        energy_j: 200.0 * noise.next(),
        ..NodeOutcome::default()
    };
    Outcome {
        scalars,
        series,
        nodes: (0..NODES).map(node).collect(),
        ..Outcome::default()
    }
}

/// A linear congruential generator.
struct Noise(u64);

impl Noise {
    fn next(&mut self) -> f64 {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (self.0 >> 11) as f64 / (1_u64 << 53) as f64
    }
}
