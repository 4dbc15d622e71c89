//! Ranges and powers against values worked by hand.

use crate::support::*;
use manet_scenario::link::LinkModel;
use manet_scenario::snapshot::Snapshot;

fn range(radio: Json) -> f64 {
    keys(json!({"radio": radio})).scenario().usual_range()
}

#[test]
fn the_range_follows_from_the_budget() {
    // Free space takes 40.052 dB in the first metre at 2.4 GHz, and 20 dB for each factor of ten.
    let friis =
        json!({"propagation": "friis", "frequency": 2.4e9, "tx_power": 20, "sensitivity": -80});
    assert_near(range(friis), 994.03, 0.01);
    // At 2,412 MHz the first metre takes 40.10 dB: 10 ^ ((108 - 40.10) / 26).
    let mut radio = json!({
        "standard": "802.11g", "propagation": "log-distance", "path_loss_exponent": 2.6,
        "tx_power": 20, "sensitivity": -88,
    });
    assert_near(range(radio.clone()), 408.83, 0.01);
    radio["antenna_gain"] = json!(13);
    assert_near(range(radio), 4088.26, 0.01);
    // Two rays from 1.5 m: 1.5 * 10 ^ (80 / 40). Up to 86 m it is free space at 914 MHz.
    assert_near(
        range(json!({"tx_power": 10, "sensitivity": -70})),
        150.0,
        0.01,
    );
    assert_near(
        range(json!({"tx_power": 10, "sensitivity": -50})),
        26.10,
        0.01,
    );
}

#[test]
fn a_range_sets_the_sensitivity_and_if_need_be_the_power() {
    let classic = keys(json!({})).scenario().usual_radio();
    assert_eq!(classic.send_dbm, 24.5);
    assert_near(classic.receive_dbm, -64.374, 0.001);
    // 2.2 times as far is 13.697 dB less.
    assert_near(classic.sense_dbm, -78.071, 0.001);
    let far = keys(json!({"radio.range": 1500})).scenario();
    assert_near(far.usual_radio().send_dbm, 55.0, 0.001);
    let (excess, warning) = far.excess_power().unwrap();
    assert!(
        (excess - 19.0).abs() < 0.001 && warning.contains("55 dBm (320 W)"),
        "{warning}"
    );
    assert_eq!(keys(json!({})).scenario().excess_power(), None);
}

fn unequal(own: Json) -> Keys {
    keys(json!({
        "radio": {"tx_power": 10, "sensitivity": -70},
        "mobility.model": "static",
        "groups": ["a", "b"],
        "groups.a": {"mobility.positions": [[0, 0]], "radio": own},
        "groups.b.mobility.positions": [[100, 0], [240, 0], [2000, 0]],
        "traffic.flows": 1,
    }))
}

#[test]
fn power_acts_on_sending_sensitivity_on_receiving_and_gain_on_both() {
    for (own, out, back, among) in [
        (json!({"tx_power": 50}), 1500.0, 150.0, 1500.0),
        (json!({"sensitivity": -110}), 150.0, 1500.0, 1500.0),
        (json!({"antenna_gain": 40}), 1500.0, 1500.0, 15_000.0),
        (json!({"range": 300}), 150.0, 300.0, 300.0),
    ] {
        let scenario = unequal(own).scenario();
        for ([from, to], expected) in [
            ([0, 1], out),
            ([1, 0], back),
            ([0, 0], among),
            ([1, 1], 150.0),
        ] {
            assert_near(scenario.range_between(from, to), expected, 0.01);
        }
    }
}

#[test]
fn the_picture_and_the_words_tell_of_one_way_links() {
    let keys = unequal(json!({"tx_power": 22}));
    let (scenario, world) = (keys.scenario(), keys.world());
    let mut snapshot = Snapshot::of(&scenario, &world);
    snapshot.links.as_mut().unwrap().sort_unstable();
    assert_eq!(
        snapshot.links.unwrap(),
        [(0, 1, true), (0, 2, false), (1, 2, true)]
    );
    assert_eq!(
        (snapshot.range_m, LinkModel::new(&scenario, &world).disc()),
        (None, None)
    );
    assert_eq!(
        scenario.describe_radio()[1..],
        [
            "The nodes of a send 22 dBm (160 mW) and receive down to -70 dBm: the range among them is 299.3 m",
            "The nodes of b send 10 dBm (10 mW) and receive down to -70 dBm: the range among them is 150 m",
            "The range from a to b is 299.3 m, but back it is 150 m, so some links are one-way",
        ]
    );
}

#[test]
fn a_budget_that_cannot_hold_is_refused() {
    for (radio, key, words) in [
        (
            json!({"range": 200, "sensitivity": -80}),
            "radio.range",
            "left out beside radio.sensitivity",
        ),
        (
            json!({"range": 350, "tx_power": 5}),
            "radio.tx_power",
            "at least 10 dBm",
        ),
        (
            json!({"tx_power": -40, "sensitivity": -20}),
            "radio.sensitivity",
            "at least 1 m",
        ),
        (json!({"sensitivity": 80}), "radio.sensitivity", "-150"),
        (json!({"frequency": 2400}), "radio.frequency", "MHz"),
        (
            json!({"sensitivity": -90, "carrier_sense_range": 300}),
            "radio.carrier_sense_range",
            " m",
        ),
    ] {
        assert_key_refused(&keys(json!({"radio": radio})), key, words);
    }
    let both = unequal(json!({"range": 200, "sensitivity": -80}));
    assert_key_refused(&both, "groups.a.radio.range", "groups.a.radio.sensitivity");
}
