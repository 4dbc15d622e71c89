//! Where nodes are, and whether they work.

use super::Run;
use crate::bridge::Point;

/// Where nodes are.
impl Run {
    pub fn position(&self, node: u32, now: i64) -> Point {
        let manet_scenario::Place { x, y, z } = self.topology.position(node, now);
        Point { x, y, z }
    }

    pub fn velocity(&self, node: u32, now: i64) -> Point {
        let track = &self.topology.nodes()[node as usize].track;
        let [x, y, z] = track.velocity_in_space_at(crate::seconds(now));
        Point { x, y, z }
    }

    /// In ascending order, every node that can sense `node`'s frames, and some that cannot.
    pub fn within_earshot(&mut self, node: u32, now: i64) -> &[u32] {
        &self.earshot.at(self.topology.nodes(), now)[node as usize]
    }

    /// What buildings and shadowing take. Of a loss above `enough_db`, it only says that it is so.
    pub fn site_loss(&self, from: Point, to: Point, enough_db: f64) -> f64 {
        let [a, b] = [from, to].map(|Point { x, y, z }| [x, y, z].into());
        self.topology.links().site().loss(a, b, enough_db)
    }

    /// The oracle's choice, or -1.
    pub fn next_hop(&mut self, node: u32, destination: u32, now: i64) -> i64 {
        let hop = self.topology.next_hop(node, destination, now);
        hop.map_or(-1, i64::from)
    }
}

/// Whether they work.
impl Run {
    /// Returns whether the node is alive afterwards.
    pub fn switch_node(&mut self, node: u32, on: bool, now: i64) -> bool {
        let alive = self.meters[node as usize].switch(on, now);
        if let Some(links) = self.links.as_mut().filter(|_| !alive) {
            links.went_off(node, now);
        }
        self.film(|camera, now| camera.switch(node, alive, now));
        self.topology.set_alive(node, alive);
        alive
    }

    pub fn radio_worked(&mut self, node: u32, sending: bool, duration: i64) {
        self.meters[node as usize].worked(sending, duration);
    }

    pub fn remaining_joules(&self, node: u32, now: i64) -> f64 {
        self.meters[node as usize].remaining_joules(now)
    }

    pub fn battery_life_ns(&self, node: u32, now: i64) -> i64 {
        self.meters[node as usize].life_ns(now)
    }

    pub fn battery_emptied(&mut self, node: u32, now: i64) {
        self.meters[node as usize].emptied(now);
    }
}
