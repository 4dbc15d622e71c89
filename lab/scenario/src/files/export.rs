//! A world as ns-2 files, so that another simulator can replay it.

use crate::settings::Transport;
use crate::{Flow, FlowKind, World};
use std::io::{self, Write};

impl World {
    /// Writes positions, moves and switches in the form of `setdest`.
    pub fn write_ns2_movements(&self, mut out: impl Write) -> io::Result<()> {
        for (number, node) in self.nodes.iter().enumerate() {
            let name = format!("$node_({number})");
            let waypoints = node.track.waypoints();
            for (axis, value) in [("X_", waypoints[0].x), ("Y_", waypoints[0].y), ("Z_", 0.0)] {
                writeln!(out, "{name} set {axis} {value}")?;
            }
            for (from, to) in waypoints.iter().zip(&waypoints[1..]) {
                let (at, distance) = (from.time, from.position().distance(to.position()));
                if to.time == at {
                    writeln!(out, "$ns_ at {at} \"{name} set X_ {}\"", to.x)?;
                    writeln!(out, "$ns_ at {at} \"{name} set Y_ {}\"", to.y)?;
                } else if distance > 0.0 {
                    let speed = distance / (to.time - at);
                    writeln!(
                        out,
                        "$ns_ at {at} \"{name} setdest {} {} {speed}\"",
                        to.x, to.y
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
    /// Fails for exchanges and Semi-TCP, which such a file cannot express.
    pub fn write_ns2_traffic(&self, mut out: impl Write) -> io::Result<()> {
        let semi_tcp = |flow: &Flow| {
            matches!(
                flow.kind,
                FlowKind::Ftp {
                    transport: Transport::SemiTcp,
                    ..
                }
            )
        };
        if !self.exchanges.is_empty() || self.flows.iter().any(semi_tcp) {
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
        FlowKind::Cbr(_) => ("UDP", "Null", "Traffic/CBR"),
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
        FlowKind::Cbr(cbr) => {
            writeln!(out, "${app} set packetSize_ {}", flow.packet_size)?;
            writeln!(out, "${app} set interval_ {}", cbr.interval)?;
            writeln!(
                out,
                "${app} set random_ {}",
                u8::from(cbr.jitter_seed.is_some())
            )?;
        }
        FlowKind::Ftp { window, .. } => {
            writeln!(out, "${agent} set window_ {}", window.unwrap_or(10_000))?;
        }
    }
    if let Some(count) = flow.max_packets {
        writeln!(out, "${app} set maxpkts_ {count}")?;
    }
    writeln!(out, "$ns_ at {} \"${app} start\"", flow.start)?;
    writeln!(out, "$ns_ at {} \"${app} stop\"", flow.stop)
}
