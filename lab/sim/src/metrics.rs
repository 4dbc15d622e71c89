//! Turns the closed books of a run into its [`Outcome`].

use std::collections::BTreeMap;

use manet_scenario::outcome::{Destination, NodeOutcome, Outcome, Role, Series};
use manet_scenario::{Flow, Scenario, World};

use crate::broadcasts::BroadcastBooks;
use crate::control::ControlKind;
use crate::energy::Meter;
use crate::ledger::{Books, Fate, Packet};
use crate::statistics::{deviation, jain, mean, ratio};
use crate::summary::{Summary, kbps};
use crate::tally::Tally;
use crate::{seconds, traffic};

/// A run that is over.
pub(crate) struct Closed<'a> {
    pub scenario: &'a Scenario,
    pub world: &'a World,
    /// The world's unicast flows, and after them its requests and responses.
    pub flows: &'a [Flow],
    pub books: &'a Books,
    pub broadcasts: &'a BroadcastBooks,
    pub tally: &'a Tally,
}

/// A row of `flows.csv`.
struct Row {
    class: usize,
    source: u32,
    destination: Destination,
    summary: Summary,
}

/// The same packets by flow, by class and, if they are unicast, for the run.
#[derive(Default)]
struct Summaries {
    rows: Vec<Row>,
    classes: Vec<Summary>,
    unicast: Summary,
}

impl Summaries {
    fn add_row(&mut self, class: usize, source: u32, destination: Destination) -> usize {
        let summary = Summary::default();
        self.rows.push(Row {
            class,
            source,
            destination,
            summary,
        });
        self.rows.len() - 1
    }

    /// The summaries that the packets of a row count in.
    fn of_row(&mut self, row: usize) -> impl Iterator<Item = &mut Summary> {
        let row = &mut self.rows[row];
        let is_unicast = matches!(row.destination, Destination::Node(_));
        let wider = [
            Some(&mut self.classes[row.class]),
            is_unicast.then_some(&mut self.unicast),
        ];
        wider.into_iter().flatten().chain([&mut row.summary])
    }
}

impl Closed<'_> {
    pub fn outcome(&self, meters: &[Meter]) -> Outcome {
        let Summaries {
            mut rows,
            classes,
            mut unicast,
        } = self.summaries();
        let (mut scalars, mut delays) = (BTreeMap::new(), BTreeMap::new());
        let mut set = |name: &str, value: Option<f64>| {
            scalars.extend(value.map(|value| (name.to_owned(), value)));
        };
        let nodes = self.node_table(meters);
        unicast.sort();
        unicast.report(&mut set, /* is_class */ false);
        overhead(&mut set, unicast.delivered(), self.tally);
        per_node(&mut set, &nodes);
        per_role(&mut set, &nodes);
        for (class, mut summary) in self.scenario.classes.iter().zip(classes) {
            summary.sort();
            delays.extend(
                summary
                    .distribution_of_delay()
                    .map(|it| (class.name.clone(), it)),
            );
            if self.scenario.reports_classes() {
                let mut set = |name: &str, value| set(&format!("{}.{name}", class.name), value);
                summary.report(&mut set, /* is_class */ true);
            }
        }
        rows.sort_by_key(|row| row.class);
        let flow = |mut row: Row| {
            row.summary.sort();
            let class = &self.scenario.classes[row.class].name;
            row.summary.of_flow(class, row.source, row.destination)
        };
        let flows = rows.into_iter().map(flow).collect();
        Outcome {
            scalars,
            series: self.series(),
            nodes,
            flows,
            delays,
        }
    }

    /// The requests and responses of a class from one node to another share a row.
    fn summaries(&self) -> Summaries {
        let mut all = Summaries::default();
        all.classes
            .resize_with(self.scenario.classes.len(), Summary::default);
        let (mut row_of, mut shared) = (Vec::new(), BTreeMap::new());
        for (number, (flow, span)) in self
            .flows
            .iter()
            .zip(traffic::spans(self.world))
            .enumerate()
        {
            let is_steady = number < self.world.flows.len();
            let mut add_row =
                || all.add_row(flow.class, flow.source, Destination::Node(flow.destination));
            let row = match is_steady {
                true => add_row(),
                false => *shared
                    .entry((flow.class, flow.source, flow.destination))
                    .or_insert_with(add_row),
            };
            all.of_row(row)
                .for_each(|it| it.add_flow(self.tally.flows[number], span, is_steady));
            row_of.push(row);
        }
        for (packet, fate) in self.books {
            all.of_row(row_of[packet.flow as usize])
                .for_each(|it| it.add_receiver(packet, *fate));
        }
        let first = all.rows.len();
        for (flow, &counts) in self.world.broadcasts.iter().zip(&self.broadcasts.flows) {
            let row = all.add_row(
                flow.class,
                flow.source,
                Destination::Broadcast(flow.audience),
            );
            all.of_row(row)
                .for_each(|it| it.add_flow(counts, [flow.start, flow.stop], true));
        }
        for (packet, fate) in &self.broadcasts.receivers {
            all.of_row(first + packet.flow as usize)
                .for_each(|it| it.add_receiver(packet, *fate));
        }
        all
    }

    fn node_table(&self, meters: &[Meter]) -> Vec<NodeOutcome> {
        let node = |(number, role): (usize, Role)| {
            let (node, meter) = (&self.world.nodes[number], &meters[number]);
            NodeOutcome {
                group: self.scenario.groups[node.group].name.clone(),
                name: node.name.clone(),
                role,
                relayed: self.tally.relayed[number],
                energy_j: meter.used_joules(self.tally.end_ns),
                death_s: meter.emptied_s(),
                ..NodeOutcome::default()
            }
        };
        let roles = traffic::roles(self.world).into_iter();
        let mut nodes: Vec<NodeOutcome> = roles.enumerate().map(node).collect();
        for (packet, fate) in self.books {
            nodes[packet.source as usize].sent += 1;
            nodes[packet.destination as usize].received +=
                u64::from(fate.delay_ms(packet).is_some());
        }
        nodes
    }

    fn series(&self) -> Series {
        let tally = self.tally;
        let mut series = Series {
            step_s: seconds(tally.step_ns),
            ..Series::default()
        };
        let mut push = |name: String, value| series.values.entry(name).or_default().push(value);
        let cohorts = self.cohorts(self.books.iter());
        for (index, (interval, cohort)) in tally.intervals.iter().zip(cohorts).enumerate() {
            let (start, end) = tally.span_ns(index);
            let length = seconds(end - start);
            let control = interval.control_packets as f64;
            let others = [
                ("throughput_kbps", kbps(interval.arrived_bytes, length)),
                ("valid_paths", interval.valid_paths),
                ("flow_paths", flow_paths(tally, start, end)),
                ("routing_entries", interval.routing_entries),
                ("alive_nodes", Some(interval.alive_nodes as f64)),
                ("control_packets_per_s", ratio(control, length)),
            ];
            for (name, value) in cohort
                .values(interval.good_bytes, length)
                .into_iter()
                .chain(others)
            {
                push(name.to_owned(), value);
            }
        }
        let classes = self.scenario.classes.iter().enumerate();
        for (number, class) in classes.filter(|_| self.scenario.reports_classes()) {
            let unicast = self.books.iter();
            let unicast = unicast.filter(|it| self.flows[it.0.flow as usize].class == number);
            let broadcast = self.broadcasts.receivers.iter();
            let broadcast =
                broadcast.filter(|it| self.world.broadcasts[it.0.flow as usize].class == number);
            for (index, cohort) in self.cohorts(unicast.chain(broadcast)).iter().enumerate() {
                let (start, end) = tally.span_ns(index);
                let read = tally.class_bytes[number][index];
                for (name, value) in cohort.values(read, seconds(end - start)) {
                    push(format!("{}.{name}", class.name), value);
                }
            }
        }
        series
    }

    fn cohorts<'b>(&self, books: impl Iterator<Item = &'b (Packet, Fate)>) -> Vec<Cohort> {
        let mut cohorts = vec![Cohort::default(); self.tally.intervals.len()];
        for (packet, fate) in books {
            let cohort = &mut cohorts[self.tally.index_at(packet.sent_ns)];
            cohort.sent += 1.0;
            if let Some(delay) = fate.delay_ms(packet) {
                cohort.delivered += 1.0;
                cohort.delay_ms += delay;
            }
        }
        cohorts
    }
}

/// The packets that were sent in one interval.
#[derive(Clone, Default)]
struct Cohort {
    sent: f64,
    delivered: f64,
    delay_ms: f64,
}

impl Cohort {
    /// Applications read `good_bytes` during the interval, which lasts for `seconds`.
    fn values(&self, good_bytes: u64, seconds: f64) -> [(&'static str, Option<f64>); 3] {
        [
            ("goodput_kbps", kbps(good_bytes, seconds)),
            ("pdr", ratio(self.delivered, self.sent)),
            ("delay_mean_ms", ratio(self.delay_ms, self.delivered)),
        ]
    }
}

fn count(value: u64) -> Option<f64> {
    Some(value as f64)
}

fn overhead(set: &mut impl FnMut(&str, Option<f64>), delivered: u64, tally: &Tally) {
    let packets: u64 = tally.control_packets.iter().sum();
    set("control_packets", count(packets));
    set("control_bytes", count(tally.control_bytes.iter().sum()));
    for (kind, name) in ControlKind::ALL {
        let packets = tally.control_packets[kind as usize];
        set(&format!("control_packets_{name}"), count(packets));
        let bytes = tally.control_bytes[kind as usize];
        set(&format!("control_bytes_{name}"), count(bytes));
    }
    set("routing_load", ratio(packets as f64, delivered as f64));
    set("congestion_notices", count(tally.congestion_notices));
    set("discoveries", count(tally.discoveries));
    set("local_repairs", count(tally.local_repairs));
    let paths = tally.intervals.iter().filter_map(|i| i.valid_paths);
    set("valid_paths", mean(paths));
    set("flow_paths", flow_paths(tally, 0, tally.end_ns));
    set("refused_frames", tally.refused_frames.and_then(count));
    for (mechanism, &times) in &tally.counters {
        set(mechanism, count(times));
    }
}

fn flow_paths(tally: &Tally, from: i64, until: i64) -> Option<f64> {
    tally.flow_paths.as_ref()?.mean(from, until)
}

fn per_node(set: &mut impl FnMut(&str, Option<f64>), nodes: &[NodeOutcome]) {
    let deaths = || nodes.iter().filter_map(|node| node.death_s);
    set("energy_j", Some(nodes.iter().map(|n| n.energy_j).sum()));
    set("first_death_s", deaths().reduce(f64::min));
    set("deaths", Some(deaths().count() as f64));
    set("jain_sent", jain(nodes.iter().map(|n| n.sent)));
    set("jain_received", jain(nodes.iter().map(|n| n.received)));
    set("jain_relayed", jain(nodes.iter().map(|n| n.relayed)));
    set(
        "fair_value_sd",
        deviation(nodes.iter().map(NodeOutcome::fair_value)),
    );
}

fn per_role(set: &mut impl FnMut(&str, Option<f64>), nodes: &[NodeOutcome]) {
    let means = |value: fn(&NodeOutcome) -> f64| {
        [Role::Server, Role::Client]
            .map(|role| mean(nodes.iter().filter(|node| node.role == role).map(value)))
    };
    let [server, client] = means(|node| node.relayed as f64);
    set("server_relayed", server);
    set("client_relayed", client);
    set(
        "relayed_gap",
        server.zip(client).map(|(a, b)| (a - b).abs()),
    );
    let [server, client] = means(NodeOutcome::fair_value);
    set("server_fair_value", server);
    set("client_fair_value", client);
}
