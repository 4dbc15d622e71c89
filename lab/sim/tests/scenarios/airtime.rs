//! Airtime by purpose, and what `lean-aodv` saves of it.

use crate::*;

#[test]
fn a_packet_s_frames_take_as_long_as_the_standard_says() {
    let outcome = run("oracle", &line(&[0.0, 200.0, 400.0]));
    // A preamble of 192 µs, then 512 bytes and 64 of headers at 2 Mb/s, or an ACK of 14 at 1 Mb/s.
    let frames = 2.0 * outcome.scalars["sent"];
    for (name, microseconds) in [
        ("airtime_needed_s", 192.0 + 576.0 * 4.0),
        ("airtime_other_s", 192.0 + 14.0 * 8.0),
        ("airtime_s", 2800.0),
    ] {
        let found = outcome.scalars[name] * 1e6 / frames;
        assert!((found - microseconds).abs() < 0.01, "{name}: {found}");
    }
}

#[test]
fn lean_aodv_wastes_less_than_aodv_on_any_radio() {
    let settings = restless().with(json!({
        "duration": 20,
        "nodes.count": 25,
        "nodes.area": [900, 300],
        "mobility.speed": [15, 30],
    }));
    let with_rts = on(Standard::G, settings.clone()).with(json!({"radio.rts_cts": true}));
    for scenario in [on(Standard::N, settings.clone()), with_rts, settings] {
        let [plain, lean] = ["aodv", "lean-aodv"].map(|name| run(name, &scenario).scalars);
        assert!(lean["pdr"] >= 0.99 && lean["takeovers"] > 0.0, "{lean:?}");
        for waste in ["airtime_floods_s", "airtime_departed_s"] {
            assert!(
                lean[waste] < 0.6 * plain[waste],
                "{waste}: {lean:?} {plain:?}"
            );
        }
    }
}
