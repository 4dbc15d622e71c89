//! The core's protocols and parameters, for C++.

use std::collections::BTreeMap;

use manet_core::{Config, Kind, Parameter, Value, parameters, protocols};

use crate::bridge::{self, ValueType};

pub(crate) fn list_protocols() -> Vec<String> {
    protocols().iter().map(|p| p.name.to_owned()).collect()
}

pub(crate) fn list_parameters() -> Vec<bridge::Parameter> {
    let names = protocols().iter().map(|protocol| protocol.name);
    let configs: Vec<_> = names.filter_map(|name| Config::new(name).ok()).collect();
    let parameters = parameters().into_iter();
    parameters.map(|p| describe(p, &configs)).collect()
}

fn describe(parameter: &Parameter, configs: &[Config]) -> bridge::Parameter {
    let defaults: Vec<(&str, Value)> = configs
        .iter()
        .filter_map(|config| Some((config.protocol().name, config.value(parameter.name)?)))
        .collect();
    let (_, usual) = defaults[0];
    let allowed = parameter.allowed();
    let mut help = format!("{}. It is {allowed}.", parameter.help);
    if defaults.len() < configs.len() {
        let owners: Vec<_> = defaults.iter().map(|(protocol, _)| *protocol).collect();
        help += &format!(" Only in {}.", owners.join(", "));
    }
    if let Some(formula) = parameter.formula() {
        help += &format!(" Unless set: {formula}.");
    }
    let mut unusual = BTreeMap::<_, Vec<_>>::new();
    for (protocol, value) in defaults.iter().filter(|(_, value)| *value != usual) {
        unusual
            .entry(value.to_string())
            .or_default()
            .push(*protocol);
    }
    for (value, protocols) in unusual {
        help += &format!(" The default is {value} in {}.", protocols.join(", "));
    }
    bridge::Parameter {
        name: parameter.name.to_owned(),
        help,
        allowed,
        value_type: match parameter.kind {
            Kind::Flag => ValueType::Flag,
            Kind::Count { .. } => ValueType::Count,
            Kind::Real { .. } => ValueType::Real,
            Kind::Span { .. } => ValueType::Span,
            Kind::Choice(_) => ValueType::Choice,
        },
        default_value: ns3_text(usual),
    }
}

/// Text that ns-3 reads back exactly.
pub(crate) fn ns3_text(value: Value) -> String {
    match value {
        Value::Span(span) => format!("{}ns", span.as_nanos()),
        other => other.to_string(),
    }
}
