//! Heights, standards and movement files, from the study's keys to the results.

use crate::support::{Desk, assert_has};
use manet::study::Study;
use std::path::Path;

const PAIR: &str = "protocols = ['oracle']\nruns = 1\nduration = '4s'\ntraffic.pairs = [[0, 1]]\n";

pub fn parse(rest: &str) -> Result<Study, String> {
    let text = format!("protocols = ['aodv']\n{rest}");
    Study::parse(&text, Path::new("s.toml"), vec![]).map_err(|error| error.to_string())
}

#[test]
fn the_keys_are_read_and_written_back() {
    for (rest, written) in [
        (
            "nodes.area = ['1km', '1km', '300m']",
            "area = [\"1000m\", \"1000m\", \"300m\"]",
        ),
        (
            "mobility.positions = [[0, 0, 5], [9, 9, 7]]",
            "positions = [[0, 0, 5], [9, 9, 7]]",
        ),
        (
            "mobility.model = 'RPGM'\nmobility.group_size = 3",
            "model = \"rpgm\"",
        ),
        ("mobility.model = 'manhattan'", "block_length = \"200m\""),
        ("radio.standard = '802.11p'", "rate = \"6Mbps\""),
        (
            "radio.standard = '802.11n'\nradio.band = '5 GHz'",
            "band = \"5GHz\"",
        ),
        ("radio.rate_manager = 'aarf'", "rate_manager = \"aarf\""),
        (
            "[mobility]\nfile = 'a.csv'\ntable_columns = ['x', '-', 'y']\nskip = '1min'\nday_first = false",
            "skip = \"60s\"\ntable_columns = [\"x\", \"-\", \"y\"]\nday_first = false",
        ),
    ] {
        let study = parse(rest).unwrap();
        assert_has(&study.resolved(), written);
        let again = Study::parse(&study.resolved(), Path::new("s.toml"), vec![]).unwrap();
        assert_eq!(again.points[0].scenario, study.points[0].scenario);
        assert_eq!(study.warnings(), [""; 0]);
    }
}

#[test]
fn each_standard_of_a_sweep_has_its_own_usual_rate() {
    let study = parse("[sweep]\n'radio.standard' = ['802.11b', '802.11a', '802.11n']").unwrap();
    let rates: Vec<f64> = study.points.iter().map(|p| p.scenario.radio.rate).collect();
    assert_eq!(rates, [2e6, 6e6, 6.5e6]);
}

#[test]
fn what_does_not_go_together_is_refused_at_its_line() {
    for (rest, advice) in [
        (
            "radio.standard = '802.11g'\nradio.rate = '11Mbps'",
            "48 or 54 Mbps, the rates of 802.11g",
        ),
        (
            "radio.standard = '802.11n'\nradio.rate_manager = 'arf'",
            "constant, minstrel or ideal",
        ),
        (
            "radio.standard = '802.11p'\nradio.rate_manager = 'ideal'",
            "arf, aarf or minstrel",
        ),
        (
            "radio.rts_cts = true\nradio.rate_manager = 'minstrel'",
            "never gives up an unanswered RTS",
        ),
        (
            "traffic.kind = 'ftp'\ntraffic.transport = 'semi-tcp-rts'\nradio.standard = '802.11n'",
            "without QoS",
        ),
        (
            "radio.standard = '802.11a'\nradio.rate = '54Mbps'\nradio.tx_power = '20dBm'",
            "at least 25 dBm",
        ),
        ("nodes.area = ['1m', '1m', '1m', '1m']", "[x, y, height]"),
        ("nodes.area = ['1m', '1m', '-1m']", "from 1 to"),
        (
            "mobility.positions = [[0, 0, 5], [9, 9]]",
            "a height for each position",
        ),
        (
            "mobility.model = 'rpgm'\nmobility.group_size = 0",
            "from 1 to",
        ),
        (
            "mobility.model = 'manhattan'\nmobility.turn_share = 2",
            "from 0 to 1",
        ),
        (
            "mobility.file = 'a.csv'\nmobility.table_columns = ['time', 'x']",
            "x and y",
        ),
    ] {
        let message = parse(rest).unwrap_err();
        assert_has(&message, &format!("s.toml:{}: ", 1 + rest.lines().count()));
        assert_has(&message, advice);
    }
}

#[test]
fn a_key_without_effect_is_pointed_out() {
    for (rest, warning) in [
        (
            "mobility.model = 'grid'\nnodes.area = ['9m', '9m', '9m']",
            "the height in nodes.area has no effect",
        ),
        ("radio.band = '5GHz'", "radio.band has no effect"),
        (
            "radio.rate_manager = 'arf'\nradio.rate = '1Mbps'",
            "radio.rate has no effect",
        ),
        (
            "mobility.group_size = 3",
            "mobility.group_size has no effect",
        ),
        ("mobility.skip = '5s'", "mobility.skip has no effect"),
    ] {
        assert_has(&parse(rest).unwrap().warnings().concat(), warning);
    }
}

#[test]
fn plan_says_what_it_understood_of_a_trace_and_what_does_not_fit() {
    let desk = Desk::new();
    desk.write("pair.toml", PAIR);
    desk.write(
        "late.csv",
        "t,id,x,y\n0,a,0,0\n0,b,90,0\n50,b,90,0\n60,b,990,0\n60,a,0,0\n",
    );
    let answer = desk.succeed("plan pair.toml --set mobility.file=late.csv");
    assert_has(
        &answer.out,
        "#   They move from 50 to 60 s, and the run covers 0 to 4 s.",
    );
    assert_has(&answer.err, "mobility.skip = \"50s\"");

    // The link breaks after 1.78 s.
    let flags = "--set mobility.skip=50 --set traffic.start=0 --set traffic.stop=4";
    desk.succeed(&format!(
        "run pair.toml --set mobility.file=late.csv {flags} --out r"
    ));
    assert_eq!(desk.column("r/runs.csv", "delivered"), ["8"]);
}

#[test]
fn the_picture_of_the_network_counts_heights_and_shows_them() {
    let desk = Desk::new();
    desk.write(
        "pair.toml",
        format!("{PAIR}mobility.positions = [[0, 0, 0], [9, 0, 200], [0, 9, 400]]"),
    );
    let answer = desk.succeed("run pair.toml --out r");
    assert_has(
        &answer.err,
        "two-ray ground describes antennas near flat ground",
    );
    assert_has(&desk.read("r/report.html"), "3 nodes and 2 links");
    assert!(desk.path("r/figures/network-side.svg").exists());

    desk.succeed("run pair.toml --set 'mobility.positions=[[0, 0], [9, 0], [0, 9]]' --out r");
    assert_has(&desk.read("r/report.html"), "3 nodes and 3 links");
    assert!(!desk.path("r/figures/network-side.svg").exists());
}

#[test]
fn compare_takes_a_height_and_refuses_what_dsr_cannot_carry() {
    let desk = Desk::new();
    let small = "--runs 1 --duration 2 --flows 1 --protocols ns3-dsr --out r";
    let answer = desk.succeed(&format!("compare {small} --nodes 4 --area 0.2x0.2x0.1km"));
    assert_has(&(answer.out + &answer.err), "in 200 x 200 x 100 m");
    let answer = desk.ask(&format!("compare {small} --nodes 300"));
    assert_has(&answer.err, "ns3-dsr can address 256 nodes");
    assert_ne!(answer.status, 0);
}
