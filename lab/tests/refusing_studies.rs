use crate::support::assert_has;
use manet::study::{Entry, Study, key_names};
use std::path::Path;

fn refusal(text: &str) -> String {
    let study = Study::parse(text, Path::new("s.toml"), Vec::new());
    study.expect_err(text).to_string()
}

/// Each fault is on the last line of its text, which follows a list of protocols.
#[track_caller]
fn assert_refused(cases: &[(&str, &str)]) {
    for (text, advice) in cases {
        let message = refusal(&format!("protocols = ['aodv', 'ns3-olsr']\n{text}"));
        assert_has(&message, &format!("s.toml:{}: ", 1 + text.lines().count()));
        assert_has(&message, advice);
    }
}

#[test]
fn a_misspelt_or_misplaced_name_gets_a_suggestion() {
    assert_refused(&[
        ("duraton = '5s'", "did you mean duration?"),
        ("[mobilty]", "did you mean mobility?"),
        ("[radio]\n\nrnage = '5m'", "did you mean radio.range?"),
        ("[radio]\nflows = 3", "did you mean traffic.flows?"),
        ("[radio]\nruns = 3", "above the first [section]"),
        ("[nodes]\nxyzzy = 3", "one of count, area"),
        ("nodes = 50", "write [nodes]"),
        (
            "[mobility]\nmodel = 'random-waypiont'",
            "did you mean random-waypoint?",
        ),
        (
            "[sweep]\n'traffic.flow' = [1]",
            "did you mean traffic.flows?",
        ),
        ("[parameters]\nttl_strat = 1", "did you mean ttl_start?"),
        (
            "[parameters]\ntc_interval = '1s'",
            "set parameters.ns3-olsr.tc_interval",
        ),
        ("[parameters.aodb]\nttl_start = 1", "did you mean aodv?"),
        (
            "[parameters.ns3-olsr]\ntc_intervall = '1s'",
            "did you mean tc_interval?",
        ),
    ]);
    assert_has(
        &refusal("protocol = ['aodv']"),
        "s.toml:1: unknown key protocol; did you mean protocols?",
    );
    assert_has(
        &refusal("protocols = [\n'aodv',\n'aovd']"),
        "s.toml:3: unknown protocol \"aovd\" (did you mean aodv?)",
    );
}

#[test]
fn a_wrong_or_missing_unit_gets_a_suggestion() {
    assert_refused(&[
        ("duration = 200", "did you mean \"200s\"?"),
        ("duration = '3 minutes'", "did you mean \"3min\"?"),
        ("radio.range = '250s'", "a length with a unit (m, km)"),
        ("radio.rate = '2MBps'", "did you mean \"2Mbps\"?"),
        ("radio.range = '1,5km'", "decimals with a point"),
        (
            "mobility.speed = ['1m/s',\n'20kmh']",
            "did you mean \"20km/h\"?",
        ),
        ("parameters.hello_interval = 1000", "a time with a unit"),
    ]);
}

#[test]
fn an_impossible_value_is_named_with_what_is_allowed() {
    assert_refused(&[
        ("nodes.count = 2.5", "a whole number"),
        ("nodes.count = 10001", "from 2 to 10000"),
        ("runs = 0", "from 1 to"),
        ("radio.rate = '3Mbps'", "1, 2, 5.5 or 11 Mbps"),
        ("radio.tx_power = '999dBm'", "radio.tx_power is 999"),
        ("radio.rts_cts = 'yes'", "true or false"),
        ("mobility.alpha = nan", "a plain number"),
        ("mobility.speed = ['9m/s', '1m/s']", "lower value first"),
        ("parameters.ttl_start = 0", "from 1 to 255"),
        ("parameters.ns3-olsr.tc_interval = 'soon'", "a time"),
        ("[sweep]\n'nodes.count' = [5,\n1]", "nodes.count is 1"),
        ("title = \"a\\nb\"", "one line"),
        ("novelty = 1\nformat = 2", "needs a newer manet"),
    ]);
}

#[test]
fn broken_syntax_gets_a_hint() {
    assert_refused(&[
        ("duration = 200s", "need quotes"),
        ("duration = “200s”", "straight ones"),
        ("mobility.file = \"C:\\data\\x\"", "forward slashes"),
        ("runs: 5", "key = value"),
        ("```toml", "Markdown fences"),
    ]);
}

#[test]
fn what_is_ambiguous_is_refused() {
    assert_refused(&[
        ("'nodes.count' = 5\nnodes.count = 6", "set twice"),
        ("[parameters]\nttl_start = 1\nTtlStart = 2", "set twice"),
        ("sweep.duration = ['1min', '60s']", "twice"),
        ("sweep.runs = [1, 2]", "cannot be swept"),
        ("sweep.seed = []", "a list of values"),
        ("[[sweep]]\nseed = 1\n[[sweep]]", "the keys of the first"),
        ("[mobility]\nmodel = 'grid'\nfile = 'a'", "left out unless"),
    ]);
    assert_has(&refusal("protocols = ['aodv', 'aodv']"), "its own label");
    assert_has(&refusal(""), "protocols is missing");
}

#[test]
fn a_study_past_the_limits_is_refused_before_it_is_expanded() {
    let values: Vec<u32> = (2..902).collect();
    assert_refused(&[
        ("runs = 4000000000", "the limit is 100000"),
        (
            &format!("[sweep]\nseed = {values:?}\nnodes.count = {values:?}"),
            "810000 points",
        ),
        (&format!("seed = {}", "[".repeat(100_000)), "recurs"),
    ]);
}

#[test]
fn no_value_of_any_key_makes_the_reader_panic() {
    let values = [
        "",
        "0",
        "-1",
        "1e999",
        "nan",
        "1e308km",
        "é",
        "none",
        "true",
        "[]",
        "[[]]",
        "{}",
        "[{}]",
        "{a={}}",
        "[1,2,3]",
        "[[[[[[[x",
        "1979-05-27",
        "0s,0s",
    ];
    let odd = [
        "",
        ".",
        "sweep",
        "battery",
        "parameters",
        "parameters.",
        "parameters.aodv",
        "seed.x",
    ];
    let mut refused = 0;
    for key in key_names().chain(odd) {
        for (prefix, value) in ["", "sweep."].iter().flat_map(|p| values.map(|v| (p, v))) {
            let flag = Entry::from_assignment(&format!("{prefix}{key}={value}")).unwrap();
            match Study::parse("protocols = 'aodv'", Path::new("s"), vec![flag]) {
                Ok(study) => assert_has(&study.resolved(), "protocols = "),
                Err(_) => refused += 1,
            }
        }
    }
    assert!(refused > 1000);
}
