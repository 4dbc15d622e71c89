//! A world as ns-2 files, so that another simulator can replay it.

use crate::{Flow, FlowKind, Gaps, Place, World};
use std::io::{self, Write};

impl World {
    /// Writes positions, moves and switches in the form of `setdest`. A move that changes the height
    /// has a third coordinate, which ns-2 itself does not read.
    pub fn write_ns2_movements(&self, mut out: impl Write) -> io::Result<()> {
        for (number, node) in self.nodes.iter().enumerate() {
            let name = format!("$node_({number})");
            let (start, places) = (node.track.place_at(0.0), node.track.places());
            for (axis, value) in [("X_", start.x), ("Y_", start.y), ("Z_", start.z)] {
                writeln!(out, "{name} set {axis} {value}")?;
            }
            for ((at, from), (arrival, to)) in places.clone().zip(places.skip(1)) {
                let (distance, climbs) = (from.distance(to), from.z != to.z);
                if arrival == at {
                    let axes = [("X_", to.x), ("Y_", to.y), ("Z_", to.z)];
                    for (axis, value) in &axes[..2 + usize::from(climbs)] {
                        writeln!(out, "$ns_ at {at} \"{name} set {axis} {value}\"")?;
                    }
                } else if distance > 0.0 {
                    let Place { x, y, z } = to;
                    let height = if climbs {
                        format!(" {z}")
                    } else {
                        String::new()
                    };
                    let speed = distance / (arrival - at);
                    writeln!(
                        out,
                        "$ns_ at {at} \"{name} setdest {x} {y}{height} {speed}\""
                    )?;
                }
            }
            for switch in &node.switches {
                let state = if switch.on { "on" } else { "off" };
                writeln!(out, "$ns_ at {} \"{name} {state}\"", switch.time)?;
            }
        }
        Ok(())
    }

    /// Writes the flows in the form of `cbrgen`. ns-2 draws its own gaps for a jittered flow.
    ///
    /// Fails for traffic that such a file cannot express. It names no transport but TCP.
    pub fn write_ns2_traffic(&self, mut out: impl Write) -> io::Result<()> {
        let can_write = |flow: &Flow| match flow.kind {
            FlowKind::Udp(pace) => matches!(pace.gaps, Gaps::Constant | Gaps::Jittered),
            FlowKind::Ftp { .. } => true,
        };
        let has_other_kinds = !self.exchanges.is_empty() || !self.broadcasts.is_empty();
        if has_other_kinds || !self.flows.iter().all(can_write) {
            let message = "an ns-2 traffic file can hold only CBR, and FTP over TCP";
            return Err(io::Error::new(io::ErrorKind::Unsupported, message));
        }
        let mut flows = self.flows.iter().enumerate();
        flows.try_for_each(|(number, flow)| write_flow(&mut out, number, flow))
    }
}

fn write_flow(out: &mut impl Write, number: usize, flow: &Flow) -> io::Result<()> {
    let (agent, app) = (format!("agent_({number})"), format!("app_({number})"));
    let (sender, sink, class) = match flow.kind {
        FlowKind::Udp(_) => ("UDP", "Null", "Traffic/CBR"),
        FlowKind::Ftp { .. } => ("TCP", "TCPSink", "FTP"),
    };
    let ends = format!(
        "{sender} $node_({}) {sink} $node_({})",
        flow.source, flow.destination
    );
    writeln!(out, "set {agent} [$ns_ create-connection {ends} {number}]")?;
    writeln!(out, "set {app} [${agent} attach-app {class}]")?;
    writeln!(out, "${agent} set packetSize_ {}", flow.packet_size)?;
    match flow.kind {
        FlowKind::Udp(pace) => {
            writeln!(out, "${app} set packetSize_ {}", flow.packet_size)?;
            writeln!(out, "${app} set interval_ {}", pace.interval)?;
            writeln!(
                out,
                "${app} set random_ {}",
                u8::from(pace.gaps == Gaps::Jittered)
            )?;
        }
        FlowKind::Ftp { window } => {
            writeln!(out, "${agent} set window_ {}", window.unwrap_or(10_000))?;
        }
    }
    if let Some(count) = flow.max_packets {
        writeln!(out, "${app} set maxpkts_ {count}")?;
    }
    writeln!(out, "$ns_ at {} \"${app} start\"", flow.start)?;
    writeln!(out, "$ns_ at {} \"${app} stop\"", flow.stop)
}
