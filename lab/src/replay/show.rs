//! The data of a replay, in the form that `page/film.js` reads, and small enough for a browser.

use super::links;
use anyhow::{Result, bail};
use manet_scenario::link::LinkModel;
use manet_scenario::metrics::{METRICS, Metric};
use manet_scenario::outcome::{Destination, FlowOutcome};
use manet_scenario::{Scenario, Track, World};
use manet_sim::film::{Film, Journey, TICKS_PER_SECOND};
use serde_json::{Value as Json, json};
use std::collections::{BTreeMap, BTreeSet};

/// With the page around it, the file stays under 10 MB.
const MAX_BYTES: usize = 9_800_000;
/// Of the delivered packets and the floods, at least one in so many is kept.
const MAX_STRIDE: usize = 64;

pub struct Side {
    pub label: String,
    pub film: Film,
    /// Of the whole run.
    pub flows: Vec<FlowOutcome>,
}

/// A class by its place in the scenario, a source and a destination.
type Flow = (usize, u32, u32);

pub struct Show<'a> {
    fixed: Json,
    world: &'a World,
    model: LinkModel,
    span: [f64; 2],
    classes: Vec<String>,
    /// Sorted.
    flows: Vec<Flow>,
    sides: Vec<Side>,
    max_bytes: usize,
}

pub fn ticks(seconds: f64) -> i64 {
    (seconds * TICKS_PER_SECOND as f64).round() as i64
}

impl<'a> Show<'a> {
    pub fn new(
        [title, place]: [&str; 2],
        scenario: &Scenario,
        world: &'a World,
        span: [f64; 2],
        sides: Vec<Side>,
    ) -> Self {
        let attack = scenario.attack.clone().unwrap_or_default();
        let cause = |it: &Metric| json!([it.name, it.label, manet_report::explain_cause(it.name)]);
        let causes: Vec<_> = causes().map(cause).collect();
        let classes: Vec<String> = scenario.classes.iter().map(|it| it.name.clone()).collect();
        let of_side = |side: &Side| {
            let filmed = side.film.packets.iter().map(flow_of);
            filmed
                .chain(side.counts(&classes).into_keys())
                .collect::<Vec<_>>()
        };
        let flows = Vec::from_iter(sides.iter().flat_map(of_side).collect::<BTreeSet<_>>());
        let model = LinkModel::new(scenario, world);
        let fixed = json!({
            "title": title,
            "place": place,
            "ticksPerSecond": TICKS_PER_SECOND,
            "span": span,
            "duration": world.duration,
            "range": model.disc(),
            "buildings": world.site.outlines_within(world.bounds()),
            "causes": causes,
            "classes": classes,
            "flows": flows,
            "groups": scenario.groups.iter().map(|it| &it.name).collect::<Vec<_>>(),
            "nodeGroups": world.nodes.iter().map(|it| it.group).collect::<Vec<_>>(),
            "nodeNames": world.nodes.iter().map(|it| &it.name).collect::<Vec<_>>(),
            "attack": {
                "kind": scenario.attack.as_ref().map_or("", |it| it.behaviour.name()),
                "nodes": world.attackers,
                "span": [attack.start, attack.stop.unwrap_or(world.duration + 1.0)],
            },
        });
        Self {
            fixed,
            world,
            model,
            span,
            classes,
            flows,
            sides,
            max_bytes: MAX_BYTES,
        }
    }

    /// As JSON. Every loss is kept. What else had to go is added to `notes`, which the page shows.
    pub fn fitted(&mut self, notes: &mut Vec<String>) -> Result<String> {
        let strides = std::iter::successors(Some(1), |stride| Some(stride * 4));
        for stride in strides.take_while(|&stride| stride <= MAX_STRIDE) {
            let mut shown = notes.clone();
            shown.extend((stride > 1).then(|| format!(
                "The run is thinned to fit. It shows every loss, but only one in {stride} of the \
                 delivered packets and the routing messages, and no routing tables. \
                 A shorter span, with --from and --until, shows more."
            )));
            let text = self.data(stride, &shown).to_string();
            if text.len() <= self.max_bytes {
                *notes = shown;
                return Ok(text);
            }
        }
        let [from, until] = self.span;
        bail!(
            "this run is too large for a page of 10 MB, even when thinned; \
             choose a part of it, such as --from {from} --until {}",
            from + (until - from) / 10.0
        )
    }

    fn data(&self, stride: usize, notes: &[String]) -> Json {
        let least_gap = (stride - 1) as f64 / 4.0;
        let tracks = self
            .world
            .nodes
            .iter()
            .map(|node| track(&node.track, self.span, least_gap));
        let mut data = self.fixed.clone();
        data["tracks"] = tracks.collect();
        data["sides"] = self
            .sides
            .iter()
            .map(|side| self.side(side, stride))
            .collect();
        let step = links::step(self.world, self.span) * stride as f64;
        data["linkStep"] = json!(step);
        data["links"] = json!(flat(
            links::changes(&self.model, self.world, self.span, step).iter()
        ));
        data["notes"] = json!(notes);
        data
    }

    fn side(&self, side: &Side, stride: usize) -> Json {
        let film = &side.film;
        // Not every n-th, which would always hit the same few of the flows that take turns.
        let is_kept =
            |number: usize| (number.wrapping_mul(0x9e37_79b9) >> 16).is_multiple_of(stride);
        let packets = film.packets.iter().enumerate();
        let packets = packets.filter(|(number, packet)| packet.cause.is_some() || is_kept(*number));
        let counts = side.counts(&self.classes);
        let count = |flow| counts.get(flow).copied().unwrap_or_default();
        json!({
            "label": side.label,
            "counts": self.flows.iter().map(count).collect::<Vec<_>>(),
            "packets": packets.flat_map(|(_, packet)| journey(packet, &self.flows)).collect::<Vec<_>>(),
            "control": flat(film.control.iter().step_by(stride)),
            "breaks": flat(film.breaks.iter()),
            "queues": flat(film.queues.iter()),
            "switches": flat(film.switches.iter()),
            "routes": flat(film.routes.iter().filter(|_| stride == 1)),
            "verdicts": flat(film.verdicts.iter()),
        })
    }
}

fn causes() -> impl Iterator<Item = &'static Metric> {
    METRICS
        .iter()
        .filter(|metric| metric.loss_cause().is_some())
}

/// Ticks and decimetres of each turn.
fn track(track: &Track, [from, until]: [f64; 2], least_gap: f64) -> Vec<i64> {
    let mut times = vec![from];
    for (time, _) in track
        .places()
        .filter(|&(time, _)| from < time && time < until)
    {
        if time - times[times.len() - 1] >= least_gap {
            times.push(time);
        }
    }
    let point = |time| {
        let place = track.place_at(time);
        let [x, y, z] = [place.x, place.y, place.z].map(|metres| (metres * 10.0).round() as i64);
        [ticks(time), x, y, z]
    };
    times.into_iter().chain([until]).flat_map(point).collect()
}

/// All numbers in one list, with each event's time counted from that of the one before.
fn flat<'a, const N: usize>(events: impl Iterator<Item = &'a [i64; N]>) -> Vec<i64> {
    let mut before = 0;
    let relative = |&(mut event): &[i64; N]| {
        event[0] -= std::mem::replace(&mut before, event[0]);
        event
    };
    events.flat_map(relative).collect()
}

impl Side {
    /// The packets that each unicast flow sent and delivered.
    fn counts(&self, classes: &[String]) -> BTreeMap<Flow, [u64; 2]> {
        let mut counts: BTreeMap<Flow, [u64; 2]> = BTreeMap::new();
        for flow in &self.flows {
            let class = classes.iter().position(|name| *name == flow.class);
            if let (Some(class), Destination::Node(to)) = (class, flow.destination) {
                let [sent, delivered] = counts.entry((class, flow.source, to)).or_default();
                (*sent, *delivered) = (*sent + flow.sent, *delivered + flow.delivered);
            }
        }
        counts
    }
}

fn flow_of(packet: &Journey) -> Flow {
    (packet.class, packet.source, packet.destination)
}

/// Times count from the sending. The cause is a place among [`causes`], or -1.
fn journey(packet: &Journey, flows: &[Flow]) -> Vec<i64> {
    let cause = causes().position(|cause| Some(cause.name) == packet.cause.as_deref());
    let mut numbers = vec![
        packet.sent,
        flows.partition_point(|flow| *flow < flow_of(packet)) as i64,
        packet.ended - packet.sent,
        packet.node.into(),
        cause.map_or(-1, |place| place as i64),
    ];
    for hops in [&packet.hops, &packet.failures] {
        numbers.push(hops.len() as i64);
        numbers.extend(
            hops.iter()
                .flat_map(|&[time, from, to]| [time - packet.sent, from, to]),
        );
    }
    numbers
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_run_keeps_its_losses_and_one_too_large_is_refused_with_advice() {
        let scenario = Scenario::default();
        let world = scenario.world(1).unwrap();
        let packet = |number: i64| Journey {
            class: 0,
            source: 1,
            destination: 2,
            sent: number,
            ended: number + 9,
            node: 7777,
            cause: (number % 100 == 0).then(|| "lost_ttl".to_owned()),
            hops: Vec::new(),
            failures: Vec::new(),
        };
        let fitted = |max_bytes| {
            let film = Film {
                packets: (0..20_000).map(packet).collect(),
                ..Film::default()
            };
            let sides = vec![Side {
                label: "a".into(),
                film,
                flows: Vec::new(),
            }];
            let mut show = Show::new(["", ""], &scenario, &world, [0.0, 200.0], sides);
            show.max_bytes = max_bytes;
            let mut notes = Vec::new();
            show.fitted(&mut notes).map(|text| (text, notes))
        };
        assert!(fitted(MAX_BYTES).unwrap().1.is_empty());
        let (text, notes) = fitted(100_000).unwrap();
        assert!(
            text.len() <= 100_000 && notes[0].contains("one in 16"),
            "{notes:?}"
        );
        assert_eq!(text.matches(",7777,5,").count(), 200);
        let refusal = fitted(1000).unwrap_err().to_string();
        assert!(refusal.contains("--from 0 --until 20"), "{refusal}");
    }
}
