use crate::support::{Desk, assert_has, repository};
use manet::study::{Entry, Shown, Study, key_names};
use manet_scenario::Scenario;
use manet_scenario::keys::Values;
use serde_json::{Value, json};
use std::path::Path;

fn with_flags(text: &str, flags: &[&str]) -> Study {
    let flags = flags
        .iter()
        .map(|flag| Entry::from_assignment(flag).unwrap());
    Study::parse(text, Path::new("dir/s.toml"), flags.collect()).unwrap()
}

fn study(rest: &str) -> Study {
    with_flags(&format!("protocols = ['aodv']\n{rest}"), &[])
}

fn scenario(rest: &str) -> Scenario {
    study(rest).points.remove(0).scenario
}

/// Null for a key that the scenario's models do not have.
fn value(scenario: &Scenario, key: &str) -> Value {
    Values::from(scenario.clone()).keys.remove(key).into()
}

#[track_caller]
fn assert_values(scenario: &Scenario, expected: Value) {
    for (key, expected) in expected.as_object().unwrap() {
        assert_eq!(value(scenario, key), *expected, "{key}");
    }
}

fn reference_page() -> String {
    let pages = ["studies", "keys", "groups-and-classes"];
    let read = |name| std::fs::read_to_string(repository(&format!("docs/reference/{name}.md")));
    pages.map(|name| read(name).unwrap()).concat()
}

#[test]
fn everything_but_the_protocols_has_a_default() {
    let study = study("");
    assert_eq!((study.title.as_str(), study.runs), ("s", 10));
    assert_eq!(study.points.len(), 1);
    assert_eq!(study.points[0].scenario, Scenario::default());
}

#[test]
fn quantities_are_converted_to_si_units() {
    let read = scenario(
        "duration = '2 min'
         nodes.area = ['1.5km', '300m']
         mobility = { speed = '36km/h', pause = [0, '1500ms'] }
         radio = { rate = '5500kb/s', tx_power = '30dBm' }
         traffic.packet_size = '64B'
         battery = { energy = '0.5Wh', idle_power = '50mW' }
         failures = { share = '25%', scheduled = [{ node = 3, time = '1min' }] }",
    );
    let expected = json!({
        "duration": 120.0, "nodes.area": [1500.0, 300.0],
        "mobility.speed": [10.0, 10.0], "mobility.pause": [0.0, 1.5],
        "radio.rate": 5.5e6, "radio.tx_power": 30.0, "traffic.packet_size": 64,
        "failures.share": 0.25, "failures.scheduled": [{"node": 3, "time": 60.0}],
        "battery.energy": 1800.0, "battery.idle_power": 0.05,
    });
    assert_values(&read, expected);
}

#[test]
fn some_keys_imply_others() {
    let read = scenario("mobility.file = 'a'\ntraffic.file = '/b'\n[battery]");
    let expected = json!({
        "mobility.model": "file", "traffic.kind": "file",
        "mobility.file": "dir/a", "traffic.file": "/b", "battery.energy": 200.0,
    });
    assert_values(&read, expected);
    let read = scenario("mobility.positions = [[0, 0], ['1km', 5]]");
    assert_values(&read, json!({"mobility.model": "static", "nodes.count": 2}));
}

#[test]
fn flags_override_the_file_and_its_sweep() {
    let text = "protocols = ['aodv']\nmobility.model = 'grid'\nsweep.seed = [1, 2]";
    let flags = [
        "seed=7",
        "duration=30",
        "mobility.file=a,b",
        "protocols=aodv,ns3-olsr",
    ];
    let study = with_flags(text, &flags);
    assert_eq!((study.points.len(), study.contenders.len()), (1, 2));
    let read = &study.points[0].scenario;
    assert_eq!((read.run.seed, read.run.duration), (7, 30.0));
    assert_eq!(value(read, "mobility.file"), "a,b");

    let study = with_flags(
        "protocols = 'aodv'\nmobility.file = 'a'",
        &["mobility.model=grid"],
    );
    assert!(study.points[0].scenario.files().is_empty());
    let study = with_flags(text, &["sweep.mobility.speed=[1m/s,5m/s],9m/s"]);
    assert_eq!(study.points[0].values[1], Shown::Text("1 to 5 m/s".into()));
    assert_eq!(study.points[1].values[1], Shown::Number(9.0));
}

#[test]
fn a_sweep_of_several_keys_gives_every_combination_in_the_order_written() {
    let study = study("[sweep]\n'radio.range' = ['0.1km', '200m']\nnodes.count = [5, 9]");
    assert_eq!(
        (&*study.sweep[0].key, &*study.sweep[0].unit),
        ("radio.range", "m")
    );
    let points = study.points.iter().map(|p| {
        (
            p.scenario.usual_range(),
            p.scenario.groups[0].nodes.count.unwrap(),
        )
    });
    assert_eq!(
        points.collect::<Vec<_>>(),
        [(100.0, 5), (100.0, 9), (200.0, 5), (200.0, 9)]
    );
    assert_eq!(
        study.points[1].values,
        [Shown::Number(100.0), Shown::Number(9.0)]
    );
}

#[test]
fn listed_points_move_their_keys_together() {
    let study = study("[[sweep]]\nseed = 1\nnodes.count = 5\n[[sweep]]\nnodes.count = 9\nseed = 2");
    let values: Vec<_> = study
        .points
        .iter()
        .map(|point| point.values.clone())
        .collect();
    assert_eq!(
        values,
        [[1.0, 5.0], [2.0, 9.0]].map(|point| point.map(Shown::Number))
    );
}

#[test]
fn the_most_specific_parameter_wins_and_baselines_take_only_their_own() {
    let study = with_flags(
        "protocols = ['aodv', { name = 'aodv', label = 'v1.5', TtlStart = 2 },
                      { name = 'aodv', label = 'c', ttl_start = 2 }, 'ns3-aodv']
         parameters.c.ttl_start = 3
         parameters.ns3-aodv.hello_interval = '500ms'
         sweep.parameters.ttl_start = [4, 5]",
        &["parameters.v1.5.net_diameter=9"],
    );
    let parameters = &study.points[1].parameters;
    let starts = parameters
        .iter()
        .map(|set| set.get("TtlStart").map(String::as_str));
    assert_eq!(
        starts.collect::<Vec<_>>(),
        [Some("5"), Some("2"), Some("3"), None]
    );
    assert_eq!(parameters[1]["NetDiameter"], "9");
    assert_eq!(parameters[3]["HelloInterval"], "0.5s");
    assert_eq!(study.warnings().len(), 2);
    assert_has(
        &study.warnings()[0],
        "parameters.ttl_start does not reach v1.5",
    );
}

#[test]
fn a_key_without_effect_is_pointed_out() {
    let study = study("[mobility]\nmodel = 'grid'\nspeed = '5m/s'\nspacing = '9m'");
    assert_eq!(
        study.warnings(),
        ["dir/s.toml:4: mobility.speed has no effect in this scenario"]
    );
}

#[test]
fn a_parameter_without_effect_is_pointed_out() {
    let idle = "[parameters]\nhello_interval = '2s'\n";
    let warnings = study(idle).warnings();
    assert_eq!(warnings.len(), 1);
    assert_has(&warnings[0], "aodv: HelloInterval has no effect");
    let swept = format!("{idle}[sweep]\n'parameters.link_failure' = ['mac', 'hello']");
    assert!(study(&swept).warnings().is_empty());
}

#[test]
fn the_samples_of_the_reference_are_valid_and_resolve_to_themselves() {
    let page = reference_page();
    let samples: Vec<&str> = page.split("```toml\n").skip(1).collect();
    assert!(samples.len() >= 6);
    for sample in samples {
        let sample = sample.split("```").next().unwrap();
        let first = match sample.contains("protocols =") {
            true => with_flags(sample, &[]),
            false => study(sample),
        };
        let second = with_flags(&first.resolved(), &[]);
        assert_eq!(first.points.len(), second.points.len());
        for (a, b) in first.points.iter().zip(&second.points) {
            assert_eq!((&a.scenario, &a.parameters), (&b.scenario, &b.parameters));
        }
        assert_eq!(first.resolved(), second.resolved());
    }
}

#[test]
fn every_setting_has_a_key_and_every_key_is_documented() {
    for setting in scenario("[battery]\n[attack]\nkind = 'grayhole'").settings() {
        assert!(
            key_names().any(|key| key == setting.name),
            "{}",
            setting.name
        );
    }
    let written = Desk::new().succeed("keys").out;
    let stored = std::fs::read_to_string(repository("docs/reference/keys.md")).unwrap();
    assert!(
        written == stored,
        "run ./manet keys > docs/reference/keys.md"
    );
    let page = reference_page();
    key_names().for_each(|key| assert_has(&page, &format!("| `{key}` |")));
}

#[test]
fn semi_tcp_with_back_pressure_is_read_written_back_and_checked() {
    let read = |rest: &str| {
        let text = format!("protocols = ['aodv']\n[traffic]\nkind = 'ftp'\n{rest}");
        Study::parse(&text, Path::new("s.toml"), Vec::new())
    };
    let study = read("transport = 'semi-tcp-rts'\nrelay_threshold = 7").unwrap();
    let scenario = &study.points[0].scenario;
    assert_eq!(scenario.back_pressure().unwrap().0.relay_threshold, 7);
    let again = Study::parse(&study.resolved(), Path::new("t.toml"), Vec::new()).unwrap();
    assert_eq!(again.points[0].scenario, *scenario);

    let idle = read("transport = 'semi-tcp'\nrelay_threshold = 7").unwrap();
    assert!(idle.points[0].scenario.back_pressure().is_none());
    assert!(idle.warnings()[0].contains("traffic.relay_threshold has no effect"));
    let error = read("transport = 'semi-tcp-rts'\nrelay_threshold = 48").unwrap_err();
    assert!(
        error.to_string().contains("more than 50, the sum of"),
        "{error}"
    );
}
