//! Who may be near whom, without looking at every pair for every question.

use manet_scenario::{Node, Position, Track};

/// How long one set of lists serves.
const EPOCH_NS: i64 = 1_000_000_000;

/// For each node, the others that may come within a distance of it during the current second.
pub(crate) struct Neighbours {
    distance: f64,
    epoch: Option<i64>,
    lists: Vec<Vec<u32>>,
}

impl Neighbours {
    pub fn within(distance: f64) -> Self {
        Self {
            distance,
            epoch: None,
            lists: Vec::new(),
        }
    }

    /// Each list is in ascending order, and misses no node that is within the distance `now`.
    pub fn at(&mut self, nodes: &[Node], now: i64) -> &[Vec<u32>] {
        // Without a limit, the lists never change.
        let epoch = if self.distance.is_finite() {
            now / EPOCH_NS
        } else {
            0
        };
        if self.epoch != Some(epoch) {
            self.epoch = Some(epoch);
            let span = [epoch, epoch + 1].map(|epoch| crate::seconds(epoch * EPOCH_NS));
            self.rebuild(nodes, span);
        }
        &self.lists
    }

    fn rebuild(&mut self, nodes: &[Node], span: [f64; 2]) {
        let bounds = nodes.iter().map(|node| Bounds::of(&node.track, span));
        let mut by_left_edge: Vec<(u32, Bounds)> = (0..).zip(bounds).collect();
        by_left_edge.sort_by(|a, b| a.1.low.x.total_cmp(&b.1.low.x));
        self.lists.resize_with(nodes.len(), Vec::new);
        self.lists.iter_mut().for_each(Vec::clear);
        // The margin covers rounding in the positions.
        let reach = self.distance + 1e-3;
        for (index, (a, here)) in by_left_edge.iter().enumerate() {
            let rest = by_left_edge[index + 1..].iter();
            for (b, there) in rest.take_while(|(_, there)| there.low.x <= here.high.x + reach) {
                if here.squared_gap(there) <= reach * reach {
                    self.lists[*a as usize].push(*b);
                    self.lists[*b as usize].push(*a);
                }
            }
        }
        self.lists.iter_mut().for_each(|list| list.sort_unstable());
    }
}

/// The rectangle above which a node stays for a while, jumps included. Heights only add distance.
struct Bounds {
    low: Position,
    high: Position,
}

impl Bounds {
    fn of(track: &Track, [from, to]: [f64; 2]) -> Self {
        let waypoints = track.waypoints();
        let turns = waypoints[waypoints.partition_point(|w| w.time < from)..]
            .iter()
            .take_while(|waypoint| waypoint.time <= to)
            .map(|waypoint| waypoint.position());
        let (mut low, mut high) = (track.position_at(from), track.position_at(from));
        for Position { x, y } in turns.chain([track.position_at(to)]) {
            (low.x, low.y) = (low.x.min(x), low.y.min(y));
            (high.x, high.y) = (high.x.max(x), high.y.max(y));
        }
        Self { low, high }
    }

    fn squared_gap(&self, other: &Self) -> f64 {
        let x = (self.low.x - other.high.x).max(other.low.x - self.high.x);
        let y = (self.low.y - other.high.y).max(other.low.y - self.high.y);
        x.max(0.0).powi(2) + y.max(0.0).powi(2)
    }
}

#[cfg(test)]
mod tests {
    use manet_scenario::Scenario;
    use manet_scenario::model::Mobility;

    use super::*;

    #[test]
    fn no_near_pair_is_missed_even_when_nodes_race_or_jump() {
        let mut scenario = Scenario::default();
        if let Mobility::RandomWaypoint(model) = &mut scenario.groups[0].mobility {
            model.legs.speed = [100.0, 900.0];
        }
        let mut nodes = scenario.world(1).unwrap().nodes;
        let far = Position { x: 9e3, y: 9e3 };
        nodes[0].track = Track::starting_at(far);
        nodes[0].track.push(2.5, far);
        nodes[0].track.push(2.5, Position { x: 700.0, y: 150.0 });

        let mut neighbours = Neighbours::within(120.0);
        for now in (0..5_000_000_000).step_by(50_000_000) {
            let place = |node: usize| nodes[node].track.position_at(crate::seconds(now));
            for (a, list) in neighbours.at(&nodes, now).iter().enumerate() {
                assert!(list.is_sorted());
                for b in (0..nodes.len()).filter(|&b| b != a) {
                    assert!(place(a).distance(place(b)) > 120.0 || list.contains(&(b as u32)));
                }
            }
        }
        assert!(neighbours.at(&nodes, 0)[0].is_empty());
    }
}
