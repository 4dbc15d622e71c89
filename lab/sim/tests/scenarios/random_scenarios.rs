//! Short scenarios with everything drawn at random end, and account for every packet.
//!
//! `MANET_SCENARIOS=0..200` runs more than one for each protocol, and `MANET_PROTOCOL=NAME` gives
//! them all to one. Add `--nocapture` to see which is running.

use manet_scenario::model::TrafficKind;

use crate::random_keys::Dice;
use crate::*;

fn scenario(number: u32, protocol: &str) -> Keys {
    let mut dice = Dice::new(number);
    let duration = dice.pick(&[5.0, 5.0, 5.0, 20.0]);
    loop {
        let standard = dice.pick(Standard::ALL);
        let manager = dice.pick(&["arf", "aarf", "minstrel", "ideal"]);
        let radio = dice.choose(json!({
            "standard": [standard],
            "band": ["2.4GHz", "5GHz"],
            "rate": standard.rates(),
            "rate_manager": ["constant", manager],
            "propagation": ["two-ray-ground", "friis", "log-distance"],
            "nakagami_m": [null, null, 1],
            "rts_cts": [false, false, true],
            "queue_length": [1, 5, 50],
        }));
        let mut settings = dice
            .scenario(duration)
            .with(json!({"seed": number + 1, "radio": radio}));
        if number % 2 == 1 {
            add_unequal_links(&mut settings, &mut dice);
        }
        let scenario = settings.scenario();
        for class in &scenario.classes {
            // A long run or a quick radio would move very many of TCP's segments.
            if matches!(class.traffic.kind, TrafficKind::Ftp(_)) {
                let first = if standard == Standard::B {
                    duration - 4.5
                } else {
                    duration - 1.5
                };
                settings.set(
                    &format!("flows.{}.start", class.name),
                    json!([first, first + 0.5]),
                );
            }
        }
        let fits = |world: World| {
            manet_sim::check_size(protocol, world.node_count(), world.largest_packet())
        };
        if can_run(&settings)
            && fits(settings.world())
                .and(manet_sim::check_attack(protocol, &scenario))
                .is_ok()
        {
            return settings;
        }
    }
}

fn add_unequal_links(settings: &mut Keys, dice: &mut Dice) {
    let scenario = settings.scenario();
    for group in &scenario.groups {
        let radio = dice.choose(json!({
            "tx_power": [14, 20, 26],
            "antenna_gain": [0, 0, 6],
            "sensitivity": [-82, -88],
            "queue_length": [1, 5, 50],
            "signal_step": [0, 1],
            "signal_noise": [0, 2],
        }));
        settings.set(&format!("groups.{}.radio", group.name), radio);
    }
    settings.set("radio.sensitivity", json!(-85));
    settings.set("radio.shadowing", json!(dice.pick(&[0, 6])));
}

#[test]
fn random_scenarios_account_for_every_packet() {
    let mut protocols = all_protocols();
    if let Ok(only) = std::env::var("MANET_PROTOCOL") {
        protocols.retain(|protocol| *protocol == only);
    }
    let numbers = match std::env::var("MANET_SCENARIOS") {
        Ok(range) => {
            let (from, to) = range.split_once("..").expect("a range such as 0..200");
            from.parse().unwrap()..to.parse().unwrap()
        }
        Err(_) => 0..protocols.len() as u32,
    };
    for number in numbers {
        let protocol = protocols[number as usize % protocols.len()];

        let mut routing = Routing::new(protocol);
        if number % 3 == 2
            && manet_core::Config::new(protocol).is_ok_and(|config| config.has("Base"))
        {
            routing = with(protocol, &[("Base", "textbook")]);
        }
        let settings = scenario(number, protocol);
        println!("scenario {number}: {protocol} {}", json!(settings.0));
        let (outcome, world) = (run_with(&routing, &settings), settings.world());
        let datagrams = world.flows.iter().map(|it| it.send_times().count());
        let broadcasts = world
            .broadcasts
            .iter()
            .map(|it| it.pace.times(it.start, it.stop).count());
        let sent: u64 = outcome.flows.iter().map(|it| it.sent).sum();
        assert!(sent >= datagrams.chain(broadcasts).sum::<usize>() as u64);
    }
}
