use manet_report::terminal_table;
use manet_scenario::metrics::METRICS;
use manet_scenario::outcome::{NodeOutcome, Role, Series};

use crate::synthetic::{numbers, study};
use crate::{Folder, keeping, measured, printed};

#[test]
fn runs_have_the_promised_columns_and_exact_values() {
    let mut results = keeping(
        study(&["b", "a"], &[numbers("traffic.flows", "", 2)], 2),
        &[],
        &[],
    );
    results.runs[0]
        .outcome
        .scalars
        .insert("reachable".into(), 0.1 + 0.2);
    let rows = Folder::of(&results).rows("runs.csv");
    let promised = "sent delivered pdr reachable delay_mean_ms goodput_kbps control_packets \
                    control_bytes discoveries lost_no_route";
    for column in promised
        .split(' ')
        .chain(METRICS.iter().map(|metric| metric.name))
    {
        assert_eq!(rows[1][column], "", "{column}");
    }
    assert_eq!(rows[0]["reachable"].parse(), Ok(0.1 + 0.2));
    let order: Vec<String> = rows
        .iter()
        .map(|row| {
            ["traffic.flows", "protocol", "run"]
                .map(|c| &*row[c])
                .concat()
        })
        .collect();
    assert_eq!(
        order,
        [
            "10b1", "10b2", "10a1", "10a2", "20b1", "20b2", "20a1", "20a2"
        ]
    );
}

#[test]
fn a_metric_that_only_stored_runs_know_is_kept() {
    let folder = Folder::of(&measured("retired", &[("a", &[1.0, 3.0])]));
    assert_eq!(folder.rows("runs.csv")[1]["retired"], "3");
    assert_eq!(folder.row("summary.csv", "a", "retired")["mean"], "2");
}

#[test]
fn series_and_nodes_have_a_row_per_observation() {
    let mut results = measured("sent", &[("a", &[1.0])]);
    let outcome = &mut results.runs[0].outcome;
    let delays = vec![Some(5.0), None, Some(7.5), Some(1.0)];
    outcome.series = Series {
        step_s: 0.1,
        values: [("delay_mean_ms".into(), delays)].into(),
    };
    let role = Role::Source;
    let node = NodeOutcome {
        group: "cars".into(),
        name: "veh7".into(),
        role,
        sent: 4,
        received: 2,
        energy_j: 1.5,
        ..NodeOutcome::default()
    };
    outcome.nodes = vec![
        node,
        NodeOutcome {
            death_s: Some(9.0),
            ..NodeOutcome::default()
        },
    ];
    let folder = Folder::of(&results);
    let series = folder.rows("series.csv");
    let series: Vec<[&str; 2]> = series
        .iter()
        .map(|row| [&*row["time_s"], &row["delay_mean_ms"]])
        .collect();
    assert_eq!(
        series,
        [["0", "5"], ["0.1", ""], ["0.2", "7.5"], ["0.3", "1"]]
    );
    assert_eq!(
        folder.text("nodes.csv"),
        "protocol,run,node,role,sent,received,relayed,energy_j,death_s,group,name\n\
         a,1,0,source,4,2,0,1.5,,cars,veh7\na,1,1,relay,0,0,0,0,9,,\n"
    );
}

#[test]
fn losses_are_averaged_over_runs_as_delivery_is() {
    let mut results = measured("sent", &[("a", &[100.0, 1000.0])]);
    for (run, pdr, no_route, ttl) in [(0, 0.5, 40.0, 10.0), (1, 0.9, 0.0, 100.0)] {
        let values = [
            ("pdr", pdr),
            ("lost_no_route", no_route),
            ("lost_ttl", ttl),
            ("lost_dead_node", 0.0),
        ];
        results.runs[run]
            .outcome
            .scalars
            .extend(values.map(|(name, value)| (name.into(), value)));
    }
    let text = printed(&results);
    assert!(
        text.contains("a 2 70.00 ±") && text.contains("a 30.00 20.00 10.00 Warning"),
        "{text}"
    );
}

#[test]
fn rounding_hides_no_difference() {
    let text = printed(&measured("pdr", &[("a", &[1.0]), ("b", &[0.9949])]));
    assert!(
        text.contains("a 1 100.00 b 1 99.49") && text.contains("b 1 -0.51"),
        "{text}"
    );
    let text = printed(&measured(
        "delay_mean_ms",
        &[("a", &[1234.0]), ("b", &[0.04])],
    ));
    assert!(text.contains("a 1 1,234.00 b 1 0.04"), "{text}");
}

#[test]
fn the_terminal_stays_within_100_columns() {
    let long = "a label that goes on ".repeat(9);
    let labels = [
        "dispersity-aomdv",
        "b",
        "c",
        "d",
        "e",
        "f",
        "g",
        "h",
        "i",
        &long,
    ];
    let text = terminal_table(&study(&labels, &[numbers(&"key".repeat(50), "m", 21)], 2)).unwrap();
    assert_eq!(text.lines().find(|line| line.chars().count() > 100), None);
    assert!(text.contains("See summary.csv for 1 more point."));
}
