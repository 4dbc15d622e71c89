//! ns-3's channel carries just the links that the link model has.

use crate::link_table::rows;
use crate::*;

#[test]
fn a_link_ends_where_the_budget_does() {
    for radio in [
        json!({"tx_power": 10, "sensitivity": -80}),
        json!({"tx_power": 0, "sensitivity": -99, "rate": 1e6, "frequency": 2.4e9}),
        json!({"standard": "802.11a", "rate": 54e6, "propagation": "friis", "sensitivity": -72}),
        json!({"standard": "802.11g", "propagation": "log-distance", "sensitivity": -92, "antenna_gain": 3}),
        json!({"standard": "802.11p", "sensitivity": -89, "rts_cts": true, "antenna_gain": -4}),
        json!({"standard": "802.11n", "sensitivity": -90, "rate_manager": "ideal"}),
    ] {
        let range = keys(json!({"radio": radio})).scenario().usual_range();
        for (metres, share) in [(range - 0.01, 1.0), (range + 0.01, 0.0)] {
            let outcome = run(
                "ns3-aodv",
                &line(&[0.0, metres]).with(json!({"radio": radio})),
            );
            let found = ["pdr", "reachable"].map(|name| outcome.scalars[name]);
            assert_eq!(found, [share; 2], "{radio} over {metres} m");
        }
    }
}

#[test]
fn the_channel_loses_what_the_link_model_says() {
    for propagation in ["two-ray-ground", "friis", "log-distance"] {
        for metres in [0.2, 7.0, 80.0, 240.0] {
            let radio = json!({"propagation": propagation, "tx_power": 40, "antenna_gain": 2});
            let settings = line(&[0.0, metres]).with(json!({"radio": radio}));
            let expected = 44.0 - settings.scenario().path_loss().over(metres);
            let found = rows("oracle", settings)[0][3];
            assert!(
                (found - expected).abs() < 0.001,
                "{propagation} {metres}: {found}"
            );
        }
    }
}

/// The mast reaches 500 m, and the others 250 m. Node 1 hears it, but can answer only by node 2.
fn mast() -> Keys {
    keys(json!({
        "duration": 5,
        "radio": {"range": 250},
        "mobility.model": "static",
        "groups": ["mast", "field"],
        "groups.mast": {"mobility.positions": [[0, 0]], "radio.range": 500},
        "groups.field.mobility.positions": [[400, 0], [200, 0]],
        "traffic": {"start": [1, 1], "stop": 4},
    }))
}

#[test]
fn a_one_way_link_carries_broadcasts_and_no_unicast() {
    let unicast = mast().with(json!({"traffic.pairs": [[0, 1]]}));
    for protocol in ["oracle", "aodv", "lean-aodv"] {
        let outcome = run(protocol, &unicast);
        assert_scalars(&outcome, &[("reachable", 1.0)]);
        assert!(protocol != "oracle" || outcome.scalars["pdr"] == 1.0);
        assert!(outcome.get("hops").is_none_or(|hops| hops == 2.0));
    }
    let without_relay = json!({"groups.field.mobility.positions": [[400, 0]]});
    let outcome = run("ns3-aodv", &unicast.with(without_relay.clone()));
    assert_scalars(&outcome, &[("reachable", 0.0), ("delivered", 0.0)]);
    for (from, to, share) in [
        ("mast", "neighbours", 1.0),
        ("mast", "everyone", 1.0),
        ("field", "everyone", 0.0),
    ] {
        let class = json!({"flows": ["news"], "flows.news": {"from": [from], "to": [to]}});
        let outcome = run("oracle", &mast().with(without_relay.clone()).with(class));
        assert_scalars(&outcome, &[("news.pdr", share), ("news.reachable", share)]);
    }
}

#[test]
fn an_antenna_lengthens_a_link_in_both_directions() {
    // 12.04 dB double the range under the fourth power of the distance.
    let radio = json!({"range": null, "antenna_gain": 12.05});
    let field = json!([[500, 0], [0, 501]]);
    let settings =
        mast().with(json!({"groups.mast.radio": radio, "groups.field.mobility.positions": field}));
    for (pair, share) in [([0, 1], 1.0), ([1, 0], 1.0), ([0, 2], 0.0), ([2, 0], 0.0)] {
        let outcome = run("ns3-aodv", &settings.with(json!({"traffic.pairs": [pair]})));
        assert_scalars(&outcome, &[("pdr", share), ("reachable", share)]);
    }
}

#[test]
fn each_group_has_its_own_queue() {
    let burst = json!({"packets_per_second": 100_000, "stop": 1.000_795});
    let settings = mast().with(json!({"groups.mast.radio.queue_length": 7, "traffic": burst}));
    for (pair, kept) in [([0, 2], 7.0), ([2, 0], 50.0)] {
        let outcome = run("oracle", &settings.with(json!({"traffic.pairs": [pair]})));
        assert_scalars(&outcome, &[("delivered", kept)]);
    }
}

#[test]
fn a_driver_changes_what_is_read_and_not_what_is_received() {
    let exact = line(&[0.0, 249.9]).with(json!({"duration": 60, "traffic.stop": 60}));
    let signals = |radio: Json| {
        let settings = exact.with(json!({"radio": radio}));
        assert_eq!(run("aodv", &settings), run("aodv", &exact));
        Vec::from_iter(rows("aodv", settings).iter().map(|row| row[3]))
    };
    let truth = 24.5 - 40.0 * (249.9_f64 / 1.5).log10();
    assert!(
        signals(json!({"signal_step": 2}))
            .iter()
            .all(|&dbm| dbm == -64.0)
    );
    let errors = Vec::from_iter(
        signals(json!({"signal_noise": 3}))
            .iter()
            .map(|dbm| dbm - truth),
    );
    let mean = |power| errors.iter().map(|it| it.powi(power)).sum::<f64>() / errors.len() as f64;
    assert!(
        mean(1).abs() < 1.0 && (mean(2).sqrt() - 3.0).abs() < 0.7,
        "{errors:?}"
    );

    let noisy = restless().with(json!({"radio.signal_noise": 3}));
    assert_ne!(run("lean-aodv", &noisy), run("lean-aodv", &restless()));
}
