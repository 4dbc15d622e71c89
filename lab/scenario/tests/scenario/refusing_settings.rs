use crate::support::*;
use manet_scenario::Settings;
use manet_scenario::settings::{Battery, Failure, MobilityModel, TrafficKind};

type Change = fn(&mut Settings);

#[test]
fn the_message_has_the_key_the_value_and_what_is_allowed() {
    let error = settings(|s| s.radio.rate = 3e6).validate().unwrap_err();
    let expected = "radio.rate is 3 Mbps, but must be 1, 2, 5.5 or 11 Mbps, the rates of 802.11b";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn each_impossible_value_is_refused_by_its_key() {
    let cases: &[(&str, Change)] = &[
        ("duration", |s| s.duration = f64::NAN),
        ("duration", |s| s.duration = f64::INFINITY),
        ("duration", |s| {
            (s.duration, s.nodes.area) = (1e6, [1.0, 1.0])
        }),
        ("seed", |s| s.seed = 0),
        ("nodes.count", |s| s.nodes.count = 1),
        ("nodes.count", |s| s.nodes.count = 10_001),
        ("nodes.area", |s| s.nodes.area[1] = 0.0),
        ("mobility.speed", |s| s.mobility.speed = [20.0, 1.0]),
        ("mobility.speed", |s| s.mobility.speed = [0.0, 20.0]),
        ("mobility.pause", |s| s.mobility.pause[0] = -1.0),
        ("mobility.move_time", |s| s.mobility.move_time = Some(0.0)),
        ("mobility.alpha", |s| {
            (s.mobility.model, s.mobility.alpha) = (MobilityModel::GaussMarkov, 1.1)
        }),
        ("mobility.positions", |s| {
            (s.mobility.model, s.mobility.positions) = (MobilityModel::Static, vec![[0.0; 2]])
        }),
        ("mobility.file", |s| s.mobility.model = MobilityModel::File),
        ("mobility.activity_file", |s| {
            s.mobility.activity_file = Some("a".into())
        }),
        ("radio.range", |s| s.radio.range = -250.0),
        ("radio.carrier_sense_range", |s| {
            s.radio.carrier_sense_range = Some(249.0)
        }),
        ("radio.nakagami_m", |s| s.radio.nakagami_m = Some(0.0)),
        ("radio.queue_length", |s| s.radio.queue_length = 0),
        ("traffic.file", |s| s.traffic.kind = TrafficKind::File),
        ("traffic.file", |s| s.traffic.file = Some("a".into())),
        ("traffic.flows", |s| s.traffic.flows = 10_001),
        ("traffic.pairs", |s| s.traffic.pairs = vec![[1, 1]]),
        ("traffic.pairs", |s| s.traffic.pairs = vec![[1, 50]]),
        ("traffic.packet_size", |s| s.traffic.packet_size = 0),
        ("traffic.packets_per_second", |s| {
            s.traffic.packets_per_second = 0.0
        }),
        ("traffic.packets_per_second", |s| {
            s.traffic.packets_per_second = 1e5
        }),
        ("traffic.start", |s| s.traffic.start = Some([0.0, 196.0])),
        ("traffic.stop", |s| s.traffic.stop = Some(201.0)),
        ("traffic.servers", |s| {
            (s.traffic.kind, s.traffic.servers) = (TrafficKind::RequestResponse, Some(50))
        }),
        ("battery.energy", |s| {
            s.battery = Some(Battery {
                energy: 0.0,
                ..Battery::default()
            })
        }),
        ("failures.share", |s| s.failures.share = 30.0),
        ("failures.scheduled", |s| {
            s.failures.scheduled = vec![Failure {
                node: 50,
                time: 1.0,
            }]
        }),
        ("failures.scheduled", |s| {
            s.failures.scheduled = vec![Failure {
                node: 0,
                time: 201.0,
            }]
        }),
        ("output.sample_interval", |s| s.output.sample_interval = 0.0),
    ];
    for &(key, change) in cases {
        assert_eq!(
            settings(change).validate().map_err(|error| error.key),
            Err(key)
        );
    }
}

#[test]
fn carrier_sense_follows_the_range() {
    assert_eq!(Settings::default().radio.carrier_sense(), 550.0);
    assert_eq!(
        settings(|s| s.radio.range = 3000.0).radio.carrier_sense(),
        6600.0
    );
}
