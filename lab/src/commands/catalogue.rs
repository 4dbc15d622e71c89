//! `manet protocols`: the protocols and their parameters, as text or as a reference page.

use crate::study::idea::Idea;
use crate::study::protocols::{self, snake_case, summaries};
use crate::study::{Entry, joined};
use anyhow::Result;
use manet_core::{Config, Family, Parameter, Protocol};

const PAGE_HEAD: &str = "\
# Protocols and their parameters

`manet protocols --markdown` writes this page from the declarations in `rust-core`.

A [study](studies.md#protocol-parameters) sets a parameter by its key, and an ns-3 script by its
attribute name. A default with a formula in brackets follows the parameters in it, unless it is set.
`manet protocols NAME` shows one protocol's values, and the attributes of a baseline.
";

/// One parameter, over all protocols that have it.
struct Row {
    parameter: &'static Parameter,
    /// The default of the first of them, with the others where they differ.
    default: String,
    /// Their names, or nothing if every protocol has it.
    only: Option<String>,
}

fn default_of(parameter: &Parameter, protocol: &Protocol) -> Result<String> {
    let value = Config::new(protocol.name)?.value(parameter.name);
    Ok(value.map(|value| value.to_string()).unwrap_or_default())
}

fn names_of(protocols: &[&Protocol]) -> String {
    let on_demand = manet_core::protocols()
        .iter()
        .filter(|it| it.family() == Family::OnDemand);
    let names = || protocols.iter().map(|it| it.name);
    match names().eq(on_demand.map(|it| it.name)) {
        true => "on-demand protocols".to_owned(),
        false => joined(names()),
    }
}

fn rows(protocols: &[&Protocol]) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for parameter in manet_core::parameters() {
        let has = |p: &&&Protocol| p.parameters().iter().any(|p| p.name == parameter.name);
        let owners: Vec<&Protocol> = protocols.iter().filter(has).copied().collect();
        let mut groups: Vec<(String, Vec<&str>)> = Vec::new();
        for owner in &owners {
            let value = default_of(parameter, owner)?;
            match groups.iter_mut().find(|group| group.0 == value) {
                Some((_, names)) => names.push(owner.name),
                None => groups.push((value, vec![owner.name])),
            }
        }
        let Some(((usual, _), others)) = groups.split_first() else {
            continue;
        };
        let mut default = usual.clone();
        if let Some(formula) = parameter.formula() {
            default += &format!(" ({formula})");
        }
        for (value, names) in others {
            default += &format!("; {value} in {}", joined(names));
        }
        let only = (owners.len() < protocols.len()).then(|| names_of(&owners));
        rows.push(Row {
            parameter,
            default,
            only,
        });
    }
    Ok(rows)
}

fn rows_as_text(protocols: &[&Protocol]) -> Result<String> {
    let mut text = String::new();
    for Row {
        parameter,
        default,
        only,
    } in rows(protocols)?
    {
        let (key, name, help) = (parameter.key(), parameter.name, parameter.help);
        let only = only.map(|names| format!(" Only in {names}."));
        let (allowed, only) = (parameter.allowed(), only.unwrap_or_default());
        text +=
            &format!("  {key} ({name}): {default}\n      {help}\n      Takes {allowed}.{only}\n");
    }
    Ok(text)
}

/// All protocols and the parameters of ours, or else the parameters of each of `names`.
pub fn text(names: &[String]) -> Result<String> {
    let ours: Vec<&Protocol> = manet_core::protocols().iter().collect();
    let mut text = String::new();
    if names.is_empty() {
        text += "Protocols\n";
        for (name, summary) in summaries() {
            text += &format!("  {name:<17} {summary}\n");
        }
        text += "\nParameters, as study key (ns-3 attribute): default\n";
        text += &rows_as_text(&ours)?;
        text += "\n`manet protocols NAME` shows one protocol, or a baseline, with its own.";
    }
    for typed in names {
        let flag = Entry::from_flag("manet protocols", "protocols", typed);
        for contender in protocols::read_list(&flag.item)? {
            if let Some(idea) = &contender.idea {
                text += &idea_as_text(idea);
                continue;
            }
            let name = contender.name.as_str();
            let summary = summaries().into_iter().find(|entry| entry.0 == name);
            text += &format!("{name}: {}\n", summary.unwrap_or_default().1);
            match ours.iter().find(|protocol| protocol.name == name) {
                Some(protocol) => text += &rows_as_text(&[protocol])?,
                None => text += &baseline_as_text(name),
            }
            text += "\n";
        }
    }
    Ok(text)
}

fn idea_as_text(idea: &Idea) -> String {
    let (description, config) = (&idea.description, idea.description.config());
    let mut text = format!("{}: {}\n", idea.file_name(), description.summary);
    for name in idea.own_parameters() {
        text += &format!("  {name}: {}\n", description.attributes[name]);
    }
    for parameter in config.protocol().parameters() {
        let key = parameter.key();
        let usual = || config.value(&key).map(|value| value.to_string());
        let default = description
            .attributes
            .get(&key)
            .map(ToString::to_string)
            .or_else(usual);
        text += &format!(
            "  {key}: {}\n      {}\n",
            default.unwrap_or_default(),
            parameter.help
        );
    }
    text + "\n"
}

fn baseline_as_text(name: &str) -> String {
    let parameters = manet_sim::baseline_parameters(name).into_iter();
    let line = |p: manet_sim::Parameter| {
        let key = snake_case(&p.name);
        format!("  {key} ({}): {}\n      {}\n", p.name, p.default, p.help)
    };
    parameters.map(line).collect()
}

/// Leaves out the baselines' attributes, which depend on the release of ns-3.
pub fn markdown() -> Result<String> {
    let line = |cells: &[&str]| {
        let escape = |cell: &&str| cell.replace('|', "\\|").replace('*', "\\*");
        let cells: Vec<String> = cells.iter().map(escape).collect();
        format!("| {} |\n", cells.join(" | "))
    };
    let mut page = format!("{PAGE_HEAD}\n## Protocols\n\n| Name | What it is |\n|---|---|\n");
    for (name, summary) in summaries() {
        page += &line(&[&format!("`{name}`"), summary]);
    }
    page += "\n## Parameters\n\n";
    page += "| Key | Attribute | Default | Allowed | Protocols | Meaning |\n|---|---|---|---|---|---|\n";
    let ours: Vec<&Protocol> = manet_core::protocols().iter().collect();
    for Row {
        parameter,
        default,
        only,
    } in rows(&ours)?
    {
        let (key, name) = (
            format!("`{}`", parameter.key()),
            format!("`{}`", parameter.name),
        );
        let only = only.as_deref().unwrap_or("all");
        page += &line(&[
            &key,
            &name,
            &default,
            &parameter.allowed(),
            only,
            parameter.help,
        ]);
    }
    Ok(page)
}
