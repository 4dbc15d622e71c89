//! The quick bounds, for every on-demand protocol in the registry.

use manet_core::{Config, Family, Router, protocols};
use manet_model_check::{Bound, DEEP, DETOURS, GATEWAYS, Milestone, QUICK, check};

#[test]
fn routes_form_and_break_and_never_loop() {
    let on_demand = protocols()
        .iter()
        .filter(|p| p.family() == Family::OnDemand);
    for name in on_demand.map(|protocol| protocol.name) {
        let mut reached = Vec::new();
        for bound in QUICK {
            let verdict = check(name, &bound.parse().unwrap()).unwrap();
            if let Some(steps) = verdict.steps_to_loop {
                panic!("{name} loops within {bound}:\n{steps}");
            }
            assert!(
                verdict.reached.contains(&Milestone::Relayed),
                "{name} finds no route within {bound}"
            );
            reached.extend(verdict.reached);
        }

        let config = Config::new(name).unwrap();
        let labels = Router::new(&config, 0).unwrap().labels_packets();
        for (milestone, expected) in [
            (Milestone::Delivered, true),
            (Milestone::Invalid, true),
            (Milestone::Spare, config.has("MaxPaths")),
            (Milestone::Superseded, labels),
        ] {
            let found = reached.contains(&milestone);
            assert_eq!(found, expected, "{name}: {milestone:?}");
        }
    }
}

#[test]
fn no_detour_makes_a_loop() {
    for bound in DETOURS {
        let verdict = check("lean-aodv", &bound.parse().unwrap()).unwrap();
        assert_eq!(verdict.steps_to_loop, None, "{bound}");
        let without = format!("{bound} detours=0").parse().unwrap();
        assert!(verdict.states > 2 * check("lean-aodv", &without).unwrap().states);
    }
}

#[test]
fn blocking_a_relay_makes_no_loop() {
    // Node 1 searches twice. With no fault and no timeout, only a block can end a route.
    let bound = "nodes=3 links=01,12 packets=0>2,1>2,1>x RequestLimit=1";
    let verdict = check("trust-aodv", &bound.parse().unwrap()).unwrap();
    assert_eq!(verdict.steps_to_loop, None);
    assert!(verdict.reached.contains(&Milestone::Invalid));
}

#[test]
fn packets_pass_gateways_and_no_route_loops() {
    for (name, bound) in ["aodv", "aomdv", "lean-aodv", "trust-aodv"]
        .iter()
        .flat_map(|name| GATEWAYS.iter().map(move |it| (name, it)))
    {
        let verdict = check(name, &bound.parse().unwrap()).unwrap();
        assert_eq!(verdict.steps_to_loop, None, "{name}: {bound}");
        assert!(
            verdict.reached.contains(&Milestone::Delivered),
            "{name}: {bound}"
        );
    }
}

#[test]
fn the_deep_bounds_are_well_formed_and_faulty_ones_are_refused() {
    assert!(DEEP.iter().all(|bound| bound.parse::<Bound>().is_ok()));
    for (bound, advice) in [
        ("nodes=9 packets=0>1", "2 to 5 nodes"),
        ("nodes=3", "1 to 8 packets"),
        ("nodes=3 packets=0>3", "numbered 0 to 2"),
        ("nodes=3 packets=0>1 links=0x", "numbered 0 to 2"),
        ("nodes=3 packets=0>o", "needs gateways"),
        ("nodes=3 packets=0>o gateways=3", "numbered 0 to 2"),
        ("nodes=3 packets=0>1 MaxPath=2", "cannot read \"MaxPath=2\""),
    ] {
        let error = bound.parse::<Bound>().unwrap_err();
        assert!(error.contains(advice), "{error}");
    }
}
