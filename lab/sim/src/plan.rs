//! Describes a scenario to the C++ side.

use std::fs;
use std::path::Path;

use manet_core::attack::{DEFAULT_DROP_SHARE, DEFAULT_INCREMENT, DEFAULT_REQUESTS_PER_SECOND};
use manet_scenario::model::{Behaviour, Output, Thresholds, Transport};
use manet_scenario::{FlowKind, Node, Scenario, World};

use crate::bridge::{AttackPlan, BackPressurePlan, Plan, RoutingPlan, SwitchPlan, TransferPlan};
use crate::{Error, Traces, nanoseconds, radio, traffic};

/// ns-3's default send buffer.
const WINDOW_BYTES: u32 = 128 << 10;
/// Leaves room for a receive window of twice the size within TCP's limit of 1 GiB.
const MAX_WINDOW_BYTES: u32 = 256 << 20;

pub(crate) fn plan(
    scenario: &Scenario,
    world: &World,
    routing: RoutingPlan,
    run: u32,
    traces: Option<Traces<'_>>,
) -> Result<Plan, Error> {
    let radio = radio::plan(scenario, world, crate::NS3_MINOR)?;
    let (pcap_files, netanim_file) = match traces {
        Some(Traces { dir, .. }) => trace_files(&scenario.output, world.node_count(), dir)?,
        None => Default::default(),
    };
    let has_battery = |node: &Node| scenario.groups[node.group].battery.energy.is_some();
    Ok(Plan {
        duration_ns: nanoseconds(world.duration),
        seed: scenario.run.seed,
        run: run.into(),
        nodes: world.node_count(),
        radio,
        routing,
        batteries: world.nodes.iter().map(has_battery).collect(),
        switches: switches(world),
        transfers: transfers(world, scenario),
        back_pressure: back_pressure(scenario),
        stock_scheduler: scenario.radio.stock_channel,
        pcap_files,
        netanim_file,
        links: scenario.output.links && traces.is_some(),
        observations: scenario.output.observations && traces.is_some(),
        attack: attack(scenario, world),
    })
}

fn attack(scenario: &Scenario, world: &World) -> AttackPlan {
    let attack = scenario.attack.clone().unwrap_or_default();
    let mut plan = AttackPlan {
        nodes: world.attackers.clone(),
        kind: attack.behaviour.name().to_owned(),
        start_ns: nanoseconds(attack.start),
        stop_ns: nanoseconds(attack.stop.unwrap_or(world.duration + 1.0)),
        increment: DEFAULT_INCREMENT,
        drop_share: DEFAULT_DROP_SHARE,
        requests_per_second: DEFAULT_REQUESTS_PER_SECOND,
    };
    match attack.behaviour {
        Behaviour::Blackhole(it) => plan.increment = it.increment,
        Behaviour::Grayhole(it) => plan.drop_share = it.drop_share,
        Behaviour::Flooding(it) => plan.requests_per_second = it.requests_per_second,
    }
    plan
}

fn back_pressure(scenario: &Scenario) -> BackPressurePlan {
    const PAUSE_IN_FRAMES: i64 = 10;
    let (pressure, unused) = (scenario.back_pressure(), Thresholds::default());
    let (thresholds, segment_size) = pressure.unwrap_or((&unused, 0));
    BackPressurePlan {
        is_on: pressure.is_some(),
        own_threshold: thresholds.own_threshold,
        relay_threshold: thresholds.relay_threshold,
        pause_ns: PAUSE_IN_FRAMES * radio::airtime_ns(scenario, segment_size),
    }
}

fn switches(world: &World) -> Vec<SwitchPlan> {
    let by_node = (0..).zip(&world.nodes).flat_map(|(node, details)| {
        details.switches.iter().map(move |switch| SwitchPlan {
            node,
            at_ns: nanoseconds(switch.time),
            on: switch.on,
        })
    });
    by_node.collect()
}

fn transfers(world: &World, scenario: &Scenario) -> Vec<TransferPlan> {
    let transfers = (0..).zip(&world.flows).filter_map(|(number, flow)| {
        let FlowKind::Ftp { window } = flow.kind else {
            return None;
        };
        let transport = scenario.classes[flow.class].traffic.kind.transport();
        let size = flow.packet_size;
        let window = window.unwrap_or(WINDOW_BYTES / size);
        Some(TransferPlan {
            flow: number,
            source: flow.source,
            destination: flow.destination,
            start_ns: nanoseconds(flow.start),
            stop_ns: nanoseconds(flow.stop),
            segment_size: size,
            segment_airtime_ns: radio::airtime_ns(scenario, size),
            max_segments: flow.max_packets.unwrap_or(u64::MAX),
            window: window.clamp(1, MAX_WINDOW_BYTES / size),
            semi_tcp: transport != Some(&Transport::Tcp),
            type_of_service: traffic::type_of_service(scenario, flow.class),
        })
    });
    transfers.collect()
}

/// Creates the files that `output` asks for, since ns-3 aborts on one that it cannot open.
fn trace_files(output: &Output, nodes: u32, dir: &Path) -> Result<(Vec<String>, String), Error> {
    let mut open_files = Vec::new();
    let mut create = |name: String| {
        let path = dir.join(name);
        let text = path.to_str().map(str::to_owned);
        let text = text.ok_or_else(|| std::io::Error::other("the path is not UTF-8"));
        let created = text.and_then(|text| {
            fs::create_dir_all(dir)?;
            // ns-3 will hold them all open at once, too.
            open_files.push(fs::File::create(&path)?);
            Ok(text)
        });
        created.map_err(|source| Error::TraceFile { path, source })
    };
    let captured = 0..if output.pcap { nodes } else { 0 };
    let pcap = captured.map(|node| create(format!("node-{node}.pcap")));
    let pcap = pcap.collect::<Result<_, _>>()?;
    let netanim = output.netanim.then(|| create("netanim.xml".to_owned()));
    Ok((pcap, netanim.transpose()?.unwrap_or_default()))
}
