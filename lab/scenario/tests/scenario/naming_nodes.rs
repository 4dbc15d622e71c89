//! A study names nodes by number, by group, or by the names in a movement file.

use crate::support::*;
use tempfile::TempPath;

/// A table whose nodes are there throughout, and one called `late` that comes after the run.
fn table(ids: &[&str]) -> TempPath {
    let rows = ids.iter().map(|id| format!("0,{id},0,0\n400,{id},90,0\n"));
    file(format!(
        "t,id,x,y\n{}300,late,0,0\n400,late,0,0\n",
        String::from_iter(rows)
    ))
}

/// Node 0 is the base, and the cars and the buses follow.
fn town(cars: &TempPath, buses: &TempPath) -> Keys {
    keys(json!({
        "groups": ["base", "cars", "buses"],
        "groups.base.mobility": {"model": "static", "positions": [[0, 0]]},
        "mobility": {"model": "file", "presence": "listed"},
        "groups.cars.mobility.file": cars.to_str(),
        "groups.buses.mobility.file": buses.to_str(),
        "traffic.to": [0],
    }))
}

fn from(town: &Keys, node: Json) -> Keys {
    town.with(json!({"traffic.from": [node]}))
}

#[test]
fn a_name_alone_or_with_its_group_finds_its_node() {
    let (cars, buses) = (table(&["audi", "twin"]), table(&["line.7", "twin"]));
    let town = town(&cars, &buses);
    for (name, node) in [
        ("audi", 1),
        ("cars.audi", 1),
        ("cars.twin", 2),
        ("line.7", 3),
        ("buses.line.7", 3),
        ("buses.twin", 4),
    ] {
        assert_eq!(pairs(&from(&town, json!(name)).world()), [[node, 0]]);
    }
    let listed =
        town.with(json!({"traffic": {"to": [], "pairs": [["audi", "base"], [4, "audi"]]}}));
    assert_eq!(pairs(&listed.world()), [[1, 0], [4, 1]]);
}

#[test]
fn a_name_of_several_things_or_of_none_is_refused_with_advice() {
    let (cars, buses) = (table(&["audi", "twin"]), table(&["cars", "twin"]));
    let town = town(&cars, &buses);
    for (name, words) in [
        ("twin", "cars.twin"),
        ("cars", "buses.cars"),
        ("late", "on at some time"),
        ("cars.late", "on at some time"),
        ("aud", "did you mean `audi`"),
        ("busses", "did you mean `buses`"),
        ("buses.audi", "base, cars, buses"),
        ("", "base, cars, buses"),
    ] {
        assert_key_refused(&from(&town, json!(name)), "traffic.from", words);
    }
    let listed = town.with(json!({"traffic": {"to": [], "pairs": [["buses", "base"]]}}));
    assert_key_refused(&listed, "traffic.pairs", "one node");
}

#[test]
fn a_number_is_a_node_s_number_and_a_warning_says_if_it_is_another_s_id() {
    let (cars, buses) = (table(&["1", "2", "3"]), table(&["bus"]));
    let town = town(&cars, &buses).with(json!({"groups": ["base", "buses", "cars"]}));
    let numbered = from(&town, json!(2));
    assert_eq!(pairs(&numbered.world()), [[2, 0]]);
    assert_warned(
        &examine(&numbered).inputs.warnings,
        &["is node 3; for that one, write \"cars.2\""],
    );
    for name in ["cars.2", "2"] {
        let named = from(&town, json!(name));
        assert_eq!(pairs(&named.world()), [[3, 0]]);
        assert_warned(&examine(&named).inputs.warnings, &[]);
    }
}

#[test]
fn a_file_s_names_serve_without_groups() {
    let path = table(&["audi", "fiat", "opel"]);
    let named = moving_as(&path).with(json!({
        "traffic.pairs": [["opel", "audi"]],
        "attack": {"kind": "blackhole", "nodes": ["fiat"]},
        "failures.scheduled": [{"node": "late", "time": 9}],
    }));
    let world = named.world();
    assert_eq!(
        (pairs(&world), &world.attackers[..]),
        (vec![[3, 0]], &[1][..])
    );
    assert_eq!(switches(&world, 2), [(9.0, false)]);
}
