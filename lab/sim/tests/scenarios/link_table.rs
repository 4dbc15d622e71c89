//! The table of links says how long each really lasted.

use crate::*;

/// Time, node, neighbour, signal, trend, dx, dvx, lasted and broke.
pub fn rows(protocol: &str, mut scenario: Keys) -> Vec<[f64; 9]> {
    let (folder, routing) = (tempfile::tempdir().unwrap(), Routing::new(protocol));
    let without = run_with(&routing, &scenario);
    scenario = scenario.with(json!({"output.links": true}));
    assert_eq!(run_into(folder.path(), protocol, &scenario), without);
    let text = std::fs::read_to_string(folder.path().join("links.csv")).unwrap();
    let mut lines = text.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let header = lines.next().unwrap();
    let columns = [
        "time_s",
        "node",
        "neighbour",
        "signal_dbm",
        "signal_trend",
        "dx",
        "dvx",
        "lasted_s",
        "broke",
    ];
    let columns = columns.map(|name| header.iter().position(|&cell| cell == name).unwrap());
    lines
        .map(|cells| columns.map(|column| cells[column].parse().unwrap()))
        .collect()
}

#[test]
fn a_link_ends_where_the_range_does() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("apart.movements");
    std::fs::write(&file, "0 0 0 20 0 0\n0 100 0 20 500 0\n").unwrap();
    let settings = line(&[0.0, 100.0]).with(json!({
        "mobility.model": "file",
        "mobility.file": file,
        "duration": 10,
    }));
    for protocol in ["gpsr", "ns3-aodv"] {
        let rows = rows(protocol, settings.clone());
        assert!(
            (10..=16).contains(&rows.len()),
            "{protocol}: {}",
            rows.len()
        );
        for [time, node, _, _, trend, dx, dvx, lasted, broke] in rows {
            let sign = 1.0 - 2.0 * node;
            assert!((time + lasted - 7.5).abs() < 0.002 && broke == 1.0);
            assert!((sign * dx - 100.0 - 20.0 * time).abs() < 0.01 && sign * dvx == 20.0);
            assert!(
                time < 3.0 || (-3.5..-1.0).contains(&trend),
                "{trend} at {time}"
            );
        }
    }
}

#[test]
fn a_link_ends_with_a_failure_or_outlasts_the_run() {
    let settings =
        line(&[0.0, 100.0, 200.0]).with(json!({"failures.scheduled": [{"node": 1, "time": 3}]}));
    let rows = rows("gpsr", settings);
    assert!(rows.len() > 12);
    for [time, node, neighbour, .., lasted, broke] in rows {
        let expected = if node == 1.0 || neighbour == 1.0 {
            [3.0, 1.0]
        } else {
            [5.0, 0.0]
        };
        assert_eq!([((time + lasted) * 100.0).round() / 100.0, broke], expected);
    }
}
