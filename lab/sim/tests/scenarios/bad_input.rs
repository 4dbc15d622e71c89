//! What would abort ns-3 is refused beforehand, by name.

use manet_sim::{Routing, baseline_parameters, check};

use crate::*;

#[test]
fn wrong_names_and_values_are_named_with_what_is_allowed() {
    for (protocol, parameter, expected) in [
        ("aodb", ("TtlStart", "1"), ["aodb", "aomdv", "oracle"]),
        ("aodv", ("TtlStart", "x"), ["TtlStart", "x", "1"]),
        ("oracle", ("TtlStart", "1"), ["oracle", "TtlStart", "none"]),
        (
            "ns3-aodv",
            ("Hello", "1s"),
            ["ns3-aodv", "`Hello`", "HelloInterval"],
        ),
        (
            "ns3-aodv",
            ("HelloInterval", "soon"),
            ["HelloInterval", "soon", "time"],
        ),
        (
            "ns3-aodv",
            ("HelloInterval", "0s"),
            ["HelloInterval", "0s", "1us"],
        ),
        (
            "ns3-aodv",
            ("TtlStart", "70000"),
            ["TtlStart", "70000", "65535"],
        ),
        ("ns3-aodv", ("TtlStart", "-1"), ["TtlStart", "-1", "whole"]),
        (
            "ns3-olsr",
            ("Willingness", "keen"),
            ["Willingness", "keen", "always"],
        ),
        (
            "ns3-dsdv",
            ("WeightedFactor", "NaN"),
            ["WeightedFactor", "NaN", "number"],
        ),
    ] {
        let message = check(&with(protocol, &[parameter]))
            .unwrap_err()
            .to_string();
        assert!(
            expected.iter().all(|word| message.contains(word)),
            "{message}"
        );
    }
}

#[test]
fn a_baseline_set_to_its_listed_defaults_behaves_as_unset() {
    let settings = line(&[0.0, 200.0, 400.0]);
    for name in ["ns3-aodv", "ns3-olsr", "ns3-dsdv"] {
        let listed = baseline_parameters(name).into_iter();
        let routing = Routing {
            name: name.to_owned(),
            parameters: listed.map(|p| (p.name, p.default)).collect(),
        };
        assert!(routing.parameters.len() >= 5);
        assert_eq!(run_with(&routing, &settings), run(name, &settings));
    }
}

#[test]
fn a_trace_folder_that_cannot_be_made_is_an_error() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let settings = line(&[0.0, 100.0]).with(json!({"output.pcap": true}));
    let (world, routing) = (settings.world(), Routing::new("oracle"));
    let result = manet_sim::simulate(
        &settings.scenario(),
        &world,
        &routing,
        1,
        Some(Traces::at(file.path())),
    );
    assert!(result.unwrap_err().to_string().contains("node-0.pcap"));
}
