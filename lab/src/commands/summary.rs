//! A scenario in a few lines.

use crate::counted;
use crate::study::joined;
use manet_scenario::model::{Class, Group, Mobility, TrafficKind};
use manet_scenario::{Examined, Scenario};

pub fn of(scenario: &Scenario, examined: &Examined) -> String {
    let (mut groups, mut classes, mut first) = (Vec::new(), Vec::new(), 0);
    for (group, &count) in scenario.groups.iter().zip(&examined.group_sizes) {
        let numbers = match count {
            1 => format!("node {first}"),
            _ => format!("nodes {first} to {}", first + count - 1),
        };
        groups.push(match scenario.has_plain_nodes() {
            true => format!("{count} nodes {}", movement(group)),
            false => format!("\n  {}, {numbers}: {}", group.name, movement(group)),
        });
        first += count;
    }
    for (class, &flows) in scenario.classes.iter().zip(&examined.class_sizes) {
        classes.push(match scenario.has_plain_traffic() {
            true => load(class, flows),
            false => format!("{}: {}", class.name, load(class, flows)),
        });
    }
    if !scenario.has_plain_nodes() {
        groups[0].insert_str(0, &format!("{first} nodes:"));
    }
    let attack = scenario.attack.as_ref().map_or(String::new(), |attack| {
        let attackers = counted(examined.attackers, "attacker");
        format!("; {attackers} ({})", attack.behaviour.name())
    });
    format!(
        "{} s; {};\n  {}{attack};\n  {}",
        scenario.run.duration,
        groups.join(";"),
        classes.join(";\n  "),
        scenario.describe_radio().join(".\n  ")
    )
}

/// The radio at each later point of a sweep, as far as it differs from that of the first.
pub fn of_other_radios(points: &[(String, &Scenario)]) -> String {
    const MOST: usize = 12;
    let mut seen = vec![points[0].1.describe_radio()];
    let mut text = String::new();
    for (name, scenario) in points {
        let radio = scenario.describe_radio();
        if seen.contains(&radio) {
            continue;
        } else if seen.len() > MOST {
            return text + "\nFurther points have yet other radios";
        }
        let changed = radio.iter().filter(|it| !seen[0].contains(it));
        let changed: Vec<&str> = changed.map(String::as_str).collect();
        text += &match changed.is_empty() {
            true => format!("\nAt {name}: {}", radio.join(". ")),
            false => format!("\nAt {name}: {}", changed.join(". ")),
        };
        seen.push(radio);
    }
    text
}

fn movement(group: &Group) -> String {
    let area = match group.space() {
        [x, y, 0.0] => format!("in {x} x {y} m"),
        [x, y, z] => format!("in {x} x {y} x {z} m"),
    };
    let moving = |how: &str, speeds: [f64; 2]| match speeds.map(|it| (it * 100.0).round() / 100.0) {
        [low, high] if low == high => format!("{area}, {how} at {low} m/s"),
        [low, high] => format!("{area}, {how} at {low} to {high} m/s"),
    };
    match &group.mobility {
        Mobility::Static(_) => "at rest".to_owned(),
        Mobility::Grid(_) => "on a grid".to_owned(),
        Mobility::RandomWaypoint(it) => moving("random waypoint", it.legs.speed),
        Mobility::GaussMarkov(it) => moving("Gauss-Markov", it.speed),
        Mobility::Rpgm(it) => moving(
            &format!("in groups of {}", it.group_size),
            it.centre.legs.speed,
        ),
        Mobility::Manhattan(it) => moving("on a grid of streets", it.legs.speed),
        Mobility::File(it) if it.file.is_none() => "that move as their logs say".to_owned(),
        Mobility::File(_) => "that move as a file says".to_owned(),
    }
}

fn load(class: &Class, flows: usize) -> String {
    let kind = &class.traffic.kind;
    let mut text = match kind {
        TrafficKind::Cbr(_) => counted(flows, "CBR flow"),
        TrafficKind::Poisson(_) => counted(flows, "Poisson flow"),
        TrafficKind::OnOff(_) => counted(flows, "on-off flow"),
        TrafficKind::Ftp(_) => counted(flows, "FTP flow"),
        TrafficKind::RequestResponse(_) => "requests and responses".to_owned(),
        TrafficKind::File(_) => "traffic from a file".to_owned(),
    };
    if let Some(datagrams) = kind.datagrams() {
        text += &format!(
            " of {} x {} bytes/s",
            datagrams.packets_per_second, datagrams.packet_size
        );
    }
    for (word, nodes) in kind
        .parties()
        .into_iter()
        .flat_map(|it| [("from", &it.from), ("to", &it.to)])
    {
        match nodes.len() {
            0 => {}
            1..=4 => text += &format!(" {word} {}", joined(nodes)),
            count => text += &format!(" {word} a list of {count}"),
        }
    }
    text + if class.traffic.priority {
        ", with priority"
    } else {
        ""
    }
}
