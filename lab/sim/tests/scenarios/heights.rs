//! The radio, the oracle and reachability measure distance in space.

use manet_scenario::{Place, Track};

use crate::*;

#[test]
fn a_tower_of_nodes_is_a_chain() {
    let scenario = placed(&[-100.0, 100.0, 300.0, 500.0].map(|z| [0.0, 0.0, z]));
    for protocol in ["oracle", "aodv", "ns3-aodv"] {
        let outcome = run(protocol, &scenario);
        assert_scalars(&outcome, &[("pdr", 1.0), ("hops", 3.0), ("reachable", 1.0)]);
    }
}

#[test]
fn a_node_that_climbs_out_of_range_is_lost() {
    let settings = line(&[0.0, 150.0]);
    let mut world = settings.world();
    // It is 250 m away at a height of 200 m, after 2.6 s.
    world.nodes[1].track = Track::starting_in(Place::from([150.0, 0.0, 0.0]));
    world.nodes[1]
        .track
        .push_place(5.2, Place::from([150.0, 0.0, 400.0]));
    for protocol in ["oracle", "aodv", "ns3-aodv"] {
        let outcome = replay(&Routing::new(protocol), &settings, &world);
        assert_scalars(&outcome, &[("delivered", 7.0), ("reachable", 7.0 / 12.0)]);
    }
}
