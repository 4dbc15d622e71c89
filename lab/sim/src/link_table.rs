//! The table for offline training: what nodes measured of their links, and how long those lasted.

use std::collections::BTreeMap;
use std::io::{self, Write};

use manet_core::idea::Observations;
use manet_core::{Neighbour, Time};
use manet_scenario::World;
use manet_scenario::link::LinkModel;

use crate::seconds;

const HEADER: &str = "time_s,node,neighbour,signal_dbm,mean_signal_dbm,signal_trend,age,\
acknowledged,failed,overheard,dx,dy,dz,dvx,dvy,dvz,lasted_s,broke";
/// A link gets a row for its first frame in each such span.
const ROW_SPAN_NS: i64 = 1_000_000_000;
/// A link that is broken for less than this may go unnoticed.
const STEP_S: f64 = 0.05;
const BISECTIONS: u32 = 10;

/// The node that measures, and its neighbour.
type Pair = [u32; 2];

pub(crate) struct LinkTable {
    observations: Vec<Observations>,
    last_spans: BTreeMap<Pair, i64>,
    /// By node, the times at which it went off, in their order.
    ends: Vec<Vec<f64>>,
    rows: Vec<Row>,
}

struct Row {
    time: f64,
    pair: Pair,
    readings: [f32; 4],
    counts: [u32; 3],
}

fn neighbour(node: u32) -> Neighbour {
    Neighbour {
        address: node.into(),
        interface: 1,
    }
}

impl LinkTable {
    pub fn new(nodes: usize) -> Self {
        Self {
            observations: vec![Observations::default(); nodes],
            last_spans: BTreeMap::new(),
            ends: vec![Vec::new(); nodes],
            rows: Vec::new(),
        }
    }

    pub fn heard(&mut self, pair @ [node, from]: Pair, dbm: f64, overheard: bool, now: i64) {
        let (observations, at) = (
            &mut self.observations[node as usize],
            Time::from_nanos(now as u64),
        );
        observations.frame(at, neighbour(from), dbm, overheard);
        let span = now / ROW_SPAN_NS;
        if self.last_spans.insert(pair, span) == Some(span) {
            return;
        }
        let link = observations.readings(at, neighbour(from));
        self.rows.extend(link.signal.map(|signal| {
            Row {
                time: seconds(now),
                pair,
                readings: [
                    signal.dbm,
                    signal.mean_dbm,
                    signal.trend,
                    link.age.as_secs_f64(),
                ]
                .map(|value| value as f32),
                counts: [link.acknowledged, link.failed, link.overheard],
            }
        }));
    }

    pub fn used(&mut self, [node, to]: Pair, acknowledged: bool, now: i64) {
        let observations = &mut self.observations[node as usize];
        if acknowledged {
            observations.acknowledged(Time::from_nanos(now as u64), neighbour(to));
        } else {
            observations.failed(neighbour(to));
        }
    }

    pub fn went_off(&mut self, node: u32, now: i64) {
        self.ends[node as usize].push(seconds(now));
    }

    pub fn write(&self, world: &World, links: &LinkModel, file: &mut impl Write) -> io::Result<()> {
        writeln!(file, "{HEADER}")?;
        let mut known_ends = BTreeMap::<Pair, f64>::new();
        for &Row {
            time,
            pair,
            readings,
            counts,
        } in &self.rows
        {
            let end = known_ends.entry(pair).or_insert(f64::NEG_INFINITY);
            if *end < time {
                *end = self.end_of(world, links, pair, time);
            }
            write!(file, "{time:.6},{},{}", pair[0], pair[1])?;
            readings
                .iter()
                .try_for_each(|value| write!(file, ",{value:.3}"))?;
            counts
                .iter()
                .try_for_each(|count| write!(file, ",{count}"))?;
            let [own, other] = pair.map(|node| motion(world, node, time));
            (0..own.len()).try_for_each(|part| write!(file, ",{:.2}", other[part] - own[part]))?;
            writeln!(
                file,
                ",{:.3},{}",
                *end - time,
                u8::from(*end < world.duration)
            )?;
        }
        Ok(())
    }

    /// When the node next fails to hear its neighbour, or one goes off; at the latest when the run ends.
    fn end_of(&self, world: &World, links: &LinkModel, pair: Pair, start: f64) -> f64 {
        let ends = pair.iter().flat_map(|&node| &self.ends[node as usize]);
        let limit = ends
            .copied()
            .filter(|&end| end >= start)
            .fold(world.duration, f64::min);
        let is_near = |time| {
            let [to, from] = pair.map(|it| (it, world.nodes[it as usize].track.place_at(time)));
            links.reaches(from, to)
        };
        let (mut near, mut far) = (start, start);
        while is_near(far) {
            if far >= limit {
                return limit;
            }
            (near, far) = (far, limit.min(far + STEP_S));
        }
        for _ in 0..BISECTIONS {
            let middle = near.midpoint(far);
            *(if is_near(middle) { &mut near } else { &mut far }) = middle;
        }
        near
    }
}

fn motion(world: &World, node: u32, time: f64) -> [f64; 6] {
    let track = &world.nodes[node as usize].track;
    let (at, [vx, vy, vz]) = (track.place_at(time), track.velocity_in_space_at(time));
    [at.x, at.y, at.z, vx, vy, vz]
}
