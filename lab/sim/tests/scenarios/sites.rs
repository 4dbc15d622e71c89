//! Buildings and shadowing act on the channel, the oracle and the books alike.

use manet_scenario::link::LinkModel;

use crate::link_table::rows;
use crate::*;

/// A house of 20 m by 20 m stands between the first node and the last. The second sees both.
fn around_a_house(height: f64, act: impl FnOnce(Keys)) {
    let file = tempfile::NamedTempFile::new().unwrap();
    let house =
        r#"<additional><poly type="building" shape="40,-10 60,-10 60,10 40,10"/></additional>"#;
    std::fs::write(&file, house).unwrap();
    let places = [
        [0.0, 0.0, height],
        [50.0, 60.0, height],
        [100.0, 0.0, height],
    ];
    act(placed(&places).with(json!({"buildings.file": file.path(), "radio.propagation": "friis"})));
}

#[test]
fn packets_go_round_a_house_or_over_it() {
    for (height, hops) in [(0.0, 2.0), (19.0, 2.0), (21.0, 1.0)] {
        around_a_house(height, |settings| {
            for protocol in ["oracle", "aodv", "ns3-aodv"] {
                let expected = [("pdr", 1.0), ("hops", hops), ("airtime_detours_s", 0.0)];
                assert_scalars(&run(protocol, &settings), &expected);
            }
        });
    }
}

#[test]
fn a_house_takes_its_walls_and_its_metres_from_a_signal() {
    around_a_house(0.0, |settings| {
        let through = |walls: Json| {
            let rows = rows("oracle", settings.with(json!({"buildings": walls})));
            rows.iter().find(|row| row[1..3] == [2.0, 0.0]).unwrap()[3]
        };
        let open = through(json!({"wall_loss": 0, "loss_per_metre": 0}));
        let lost = open - through(json!({"wall_loss": 2, "loss_per_metre": 0.1}));
        assert!((lost - 6.0).abs() < 0.002, "{lost}");
    });
}

#[test]
fn shadowing_gives_each_protocol_the_links_of_the_link_model() {
    let mut seen = [0; 2];
    for seed in 1..=16 {
        let metres = if seed % 2 == 0 { 220.0 } else { 280.0 };
        let settings = line(&[0.0, metres]).with(json!({"seed": seed, "radio.shadowing": 8}));
        let world = settings.world();
        let ends = world.present_at(0.0);
        let is_link = LinkModel::new(&settings.scenario(), &world).joins(ends[0], ends[1]);
        for protocol in ["ns3-aodv", "aodv"] {
            let share = f64::from(is_link);
            assert_scalars(
                &run(protocol, &settings),
                &[("pdr", share), ("reachable", share)],
            );
        }
        if is_link != (metres < 250.0) {
            seen[usize::from(is_link)] += 1;
        }
    }
    assert!(seen[0] > 0 && seen[1] > 0, "{seen:?}");
}

#[test]
fn both_channels_give_the_same_results_in_a_city_of_unequal_radios() {
    let city = keys(json!({
        "duration": 4,
        "nodes.area": [400, 400],
        "mobility": {"model": "manhattan", "speed": [10, 20], "block_length": 100},
        "radio": {"tx_power": 15, "sensitivity": -80, "shadowing": 4, "signal_step": 1, "signal_noise": 1},
        "buildings.loss_per_metre": 0.2,
        "groups": ["cars", "vans", "masts"],
        "groups.cars.count": 10,
        "groups.vans": {"count": 4, "radio": {"tx_power": 22, "queue_length": 5}, "failures.share": 0.25},
        "groups.masts": {"mobility.model": "static", "mobility.positions": [[200, 200, 30]]},
        "groups.masts.radio": {"antenna_gain": 6, "sensitivity": -88},
        "flows": ["data", "safety"],
        "flows.data.count": 5,
        "flows.safety": {"from": ["cars"], "to": ["neighbours"]},
    }));
    for radio in [
        json!({"standard": "802.11p"}),
        json!({"standard": "802.11g", "rate_manager": "arf", "rts_cts": true}),
        json!({"nakagami_m": 1.5, "frequency": 2.4e9}),
    ] {
        let settings = city.with(json!({"radio": radio}));
        let quick = run("lean-aodv", &settings);
        assert_eq!(
            quick,
            run(
                "lean-aodv",
                &settings.with(json!({"radio.stock_channel": true}))
            ),
            "{radio}"
        );
        assert!(
            quick.scalars["delivered"] > 0.0 && quick.scalars["safety.delivered"] > 0.0,
            "{radio}"
        );
    }
}
