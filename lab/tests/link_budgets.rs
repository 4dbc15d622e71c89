//! What a user is told of the radio.

use crate::radios_and_traces::parse;
use crate::support::{Desk, assert_has};

#[test]
fn a_key_that_cannot_matter_and_a_power_that_cannot_be_are_pointed_out() {
    let overruled = "cannot change a link";
    for (rest, warning) in [
        ("sweep.'radio.tx_power' = ['10dBm', '20dBm']", overruled),
        ("sweep.'radio.frequency' = ['1GHz', '2GHz']", overruled),
        (
            "radio.propagation = 'log-distance'\nsweep.'radio.path_loss_exponent' = [2, 2.2]",
            overruled,
        ),
        ("radio.antenna_gain = '3dB'", overruled),
        (
            "radio.range = '1500m'",
            "radiate 55 dBm (320 W), but a real 802.11b radio",
        ),
        ("radio.tx_power = '5W'", "at most 36 dBm (4 W)"),
        (
            "radio.signal_step = '1dB'",
            "no protocol of the study reads the signal",
        ),
        (
            "radio.sensitivity = '-90dBm'",
            "radio.frequency = \"2.4GHz\"",
        ),
        (
            "radio = { sensitivity = '-110dBm', frequency = '2.4GHz' }",
            "No real 802.11b radio",
        ),
        (
            "radio.queue_length = 9\n[groups.a]\ncount = 2\nradio.queue_length = 5",
            "every group has its own",
        ),
        ("radio.shadowing_distance = '9m'", "has no effect"),
        (
            "radio = { sensitivity = '-80dBm', standard = '802.11g' }\nbattery.energy = '9J'\n\
             sweep.'radio.tx_power' = ['10dBm', '20dBm']",
            "sweep battery.send_power with it",
        ),
    ] {
        let warnings = parse(rest).unwrap().warnings();
        assert_eq!(warnings.len(), 1, "{rest}: {warnings:?}");
        assert_has(&warnings[0], warning);
    }
    let read = "radio.signal_step = '1dB'\noutput.links = true";
    assert!(parse(read).unwrap().warnings().is_empty());
}

#[test]
fn a_sweep_of_the_power_changes_the_links_and_each_range_is_stated() {
    let desk = Desk::new();
    desk.write(
        "study.toml",
        "protocols = ['aodv']\nruns = 1\nduration = '3s'\ntraffic.flows = 1\n\
         mobility.positions = [[0, 0], [300, 0]]\n\
         radio = { sensitivity = '-80dBm', propagation = 'friis', standard = '802.11g' }\n\
         sweep.'radio.tx_power' = ['1mW', '20dBm']",
    );
    let plan = desk.succeed("plan study.toml").out;
    desk.succeed("run study.toml --out r");
    assert_eq!(desk.column("r/runs.csv", "pdr"), ["0", "1"]);
    for text in [plan, desk.read("r/report.html")] {
        assert_has(
            &text,
            "send 0 dBm (1 mW) and receive down to -80 dBm: the range is 98.9 m",
        );
        assert_has(
            &text,
            "send 20 dBm (100 mW) and receive down to -80 dBm: the range is 989.1 m",
        );
    }
}

#[test]
fn a_plan_with_radios_and_buildings_reads_back_the_same() {
    let study = parse(
        "radio = { sensitivity = '-85dBm', shadowing = '4dB', frequency = '2.4GHz' }\n\
         [groups.cars]\ncount = 5\nmobility.model = 'manhattan'\nradio.range = '90m'\n\
         [groups.mast]\nmobility.positions = [[0, 0, 0], [9, 0, 6]]\nradio.antenna_gain = '6dBi'\n\
         [buildings]",
    )
    .unwrap();
    let again = manet::study::Study::parse(&study.resolved(), "s.toml".as_ref(), Vec::new());
    assert_eq!(again.unwrap().points[0].scenario, study.points[0].scenario);
    assert!(study.points[0].scenario.buildings.is_some());
}

#[test]
fn a_radio_that_does_not_go_together_is_refused_at_its_line() {
    for (rest, advice) in [
        (
            "radio.sensitivity = '-85dBm'\nradio.range = '200m'",
            "left out beside radio.sensitivity",
        ),
        (
            "[groups.a]\ncount = 2\nradio.standard = '802.11g'",
            "set it under [radio]",
        ),
        (
            "[groups.a]\ncount = 2\nradio.antena_gain = '3dB'",
            "did you mean groups.a.radio.antenna_gain?",
        ),
        ("radio.antenna_gain = '6dBm'", "dB"),
        ("[buildings]", "SUMO's polygons"),
    ] {
        let message = parse(rest).unwrap_err();
        assert_has(&message, &format!("s.toml:{}: ", 1 + rest.lines().count()));
        assert_has(&message, advice);
    }
}
