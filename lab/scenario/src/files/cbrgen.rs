//! ns-2's traffic commands, as cbrgen and scripts write them.
//!
//! A file makes agents and applications and wires them up by name, in any order. Where it leaves
//! a value out, ns-2's default applies.

use super::switches::Switches;
use super::tcl::{self, Command};
use super::values;
use crate::limits::{MAX_FLOWS, MAX_PACKET_SIZE, MIN_PACKET_SIZE};
use crate::settings::Transport;
use crate::text::{self, quote};
use crate::{Cbr, FileError, Flow, FlowKind, Switch};
use std::collections::BTreeMap;
use std::path::Path;

const VOCABULARY: &[&str] = &[
    "set",
    "at",
    "$ns_",
    "attach-agent",
    "connect",
    "start",
    "stop",
    "packetSize_",
    "interval_",
    "rate_",
    "random_",
    "maxpkts_",
    "window_",
    "Agent/UDP",
    "Agent/Null",
    "Agent/TCP",
    "Agent/TCPSink",
    "Application/Traffic/CBR",
    "Application/FTP",
];
const EXPECTED: &str = "CBR over UDP or FTP over TCP, as cbrgen writes them";

#[derive(Debug, Clone)]
pub(super) struct Connections {
    pub sha256: String,
    /// Each with the line that made its application. A flow without a stop has an infinite one.
    /// The transport and the jitter seed are still to be chosen.
    pub flows: Vec<(u64, Flow)>,
    pub switches: Switches,
}

impl Connections {
    pub fn read(path: &Path) -> Result<Self, FileError> {
        let mut reader = Reader::default();
        let sha256 = text::for_each_line(path, |line, text| {
            reader.line = line;
            tcl::for_each_command(text, &mut |command| reader.read_command(&command))
        })?;
        let mut flows = Vec::new();
        for object in &reader.objects {
            if matches!(object.class, Class::Cbr | Class::Ftp) {
                let refused = |message| FileError::new(path, Some(object.line), message);
                let flow = reader.flow(object).map_err(refused)?;
                for (start, stop) in object.periods() {
                    flows.push((
                        object.line,
                        Flow {
                            start,
                            stop,
                            ..flow
                        },
                    ));
                }
            }
        }
        if flows.is_empty() {
            let message = format!("there is no flow; expected {EXPECTED}");
            return Err(FileError::new(path, None, message));
        }
        Ok(Self {
            sha256,
            flows,
            switches: reader.switches,
        })
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
enum Class {
    Udp,
    Tcp,
    #[default]
    Sink,
    Cbr,
    Ftp,
}

impl Class {
    /// All flavours of TCP are run as the scenario's transport.
    fn named(name: &str) -> Option<Self> {
        let name = name.strip_prefix("Agent/").unwrap_or(name);
        match name.strip_prefix("Application/").unwrap_or(name) {
            "Traffic/CBR" => Some(Class::Cbr),
            "FTP" => Some(Class::Ftp),
            "UDP" => Some(Class::Udp),
            "Null" | "LossMonitor" => Some(Class::Sink),
            name if name.split('/').next() == Some("TCPSink") => Some(Class::Sink),
            name if name.split('/').next() == Some("TCP") => Some(Class::Tcp),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
enum Pace {
    Interval(f64),
    BitsPerSecond(f64),
}

/// An agent or an application.
#[derive(Default)]
struct Object {
    class: Class,
    line: u64,
    node: Option<u32>,
    /// An application's agent, or the agent that an agent is connected to.
    link: Option<usize>,
    packet_size: Option<u32>,
    pace: Option<Pace>,
    random: bool,
    max_packets: Option<u64>,
    window: Option<u32>,
    switches: Vec<Switch>,
}

impl Object {
    /// Sets a variable, and says whether the object has it.
    fn set(&mut self, name: &str, value: &str) -> Result<bool, String> {
        let whole =
            |low: u32, high: u32| values::whole_number(value, name, low.into()..=high.into());
        match (self.class, name) {
            (Class::Cbr | Class::Tcp, "packetSize_" | "packet_size_") => {
                self.packet_size = Some(whole(MIN_PACKET_SIZE, MAX_PACKET_SIZE)? as u32);
            }
            (Class::Cbr, "interval_") => {
                self.pace = Some(Pace::Interval(values::number(value, name, 1e-5..=1e6)?));
            }
            (Class::Cbr, "rate_") => self.pace = Some(Pace::BitsPerSecond(bit_rate(value)?)),
            (Class::Cbr, "random_") => {
                self.random = value == "true" || value != "false" && whole(0, u32::MAX)? > 0;
            }
            (Class::Cbr | Class::Ftp, "maxpkts_") => self.max_packets = Some(whole(0, u32::MAX)?),
            (Class::Tcp, "window_") => self.window = Some(whole(1, 1_000_000)? as u32),
            // Labels for ns-2's traces, and sizes that shape no flow.
            (_, "class_" | "fid_" | "type_") | (Class::Udp | Class::Sink, "packetSize_") => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// From each start to the next stop.
    fn periods(&self) -> Vec<(f64, f64)> {
        let mut switches = self.switches.clone();
        switches.sort_by(|a, b| a.time.total_cmp(&b.time));
        switches.dedup_by_key(|switch| switch.on);
        let stop = |index: usize| switches.get(index + 1).map_or(f64::INFINITY, |s| s.time);
        let starts = switches.iter().enumerate().filter(|(_, switch)| switch.on);
        starts
            .map(|(index, switch)| (switch.time, stop(index)))
            .collect()
    }
}

/// ns-2's notation: `k` or `M` in either case, then `b` for bits or `B` for bytes.
fn bit_rate(word: &str) -> Result<f64, String> {
    let digits = word.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit = &word[digits.len()..];
    let (prefix, unit) = match unit.as_bytes().first() {
        Some(b'k' | b'K') => (1e3, &unit[1..]),
        Some(b'm' | b'M') => (1e6, &unit[1..]),
        _ => (1.0, unit),
    };
    let bits = match unit {
        "" | "b" | "bps" => 1.0,
        "B" | "Bps" => 8.0,
        _ => {
            return Err(format!(
                "{} is no valid rate_; write one as `64kb`",
                quote(word)
            ));
        }
    };
    Ok(values::number(digits, "rate_", 1e-6..=1e9)? * prefix * bits)
}

#[derive(Default)]
struct Reader {
    line: u64,
    objects: Vec<Object>,
    names: BTreeMap<String, usize>,
    starts_and_stops: u32,
    switches: Switches,
}

impl Reader {
    fn read_command(&mut self, command: &Command) -> Result<(), String> {
        let unknown = || Err(command.unknown(VOCABULARY, EXPECTED));
        match (command.at, command.words) {
            (at, &[name, verb @ ("start" | "stop")]) => {
                let (time, on) = (at.unwrap_or(0.0), verb == "start");
                self.application(name)?.switches.push(Switch { time, on });
                self.starts_and_stops += 1;
                within_flow_limit(self.starts_and_stops as usize, 2)?;
            }
            _ if self.switches.read(self.line, command)? => {}
            (_, [_, "setdest", ..] | [_, "set", "X_" | "Y_" | "Z_", _]) => {
                return Err("this describes movement; move it to a mobility.file".into());
            }
            (Some(_), [_, "set", ..]) => {
                return Err("a flow cannot change while it runs; stop it and start another".into());
            }
            (None, &["set", name, value]) if value.starts_with('[') && value.ends_with(']') => {
                tcl::split(&value[1..value.len() - 1], |words| {
                    let object = self.construct(words)?;
                    self.names.insert(name.to_owned(), object);
                    Ok(())
                })?;
            }
            (None, &[name, "set", variable, value]) => {
                let object = self.find(name)?;
                if !self.objects[object].set(variable, value)? {
                    return unknown();
                }
            }
            (None, &[ns, "attach-agent", node, agent]) if tcl::is_simulator(ns) => {
                let agent = self.find(agent)?;
                self.objects[agent].node = Some(values::node(node)?);
            }
            (None, &[ns, "connect", one, other]) if tcl::is_simulator(ns) => {
                let (one, other) = (self.find(one)?, self.find(other)?);
                self.objects[one].link = Some(other);
                self.objects[other].link = Some(one);
            }
            (None, &[name, "attach-agent", agent]) => {
                self.application(name)?.link = Some(self.find(agent)?);
            }
            _ => return unknown(),
        }
        Ok(())
    }

    fn construct(&mut self, words: &[&str]) -> Result<usize, String> {
        let unknown = || Command { at: None, words }.unknown(VOCABULARY, EXPECTED);
        let class = |name| Class::named(name).ok_or_else(unknown);
        match *words {
            ["new", name] => self.add(class(name)?, None, None),
            [agent, "attach-source" | "attach-app", name] => {
                self.add(class(name)?, None, Some(self.find(agent)?))
            }
            [
                _,
                "create-connection",
                sender,
                source,
                receiver,
                destination,
                _,
            ] => {
                let sink = self.add(class(receiver)?, Some(values::node(destination)?), None)?;
                self.add(class(sender)?, Some(values::node(source)?), Some(sink))
            }
            _ => Err(unknown()),
        }
    }

    fn add(
        &mut self,
        class: Class,
        node: Option<u32>,
        link: Option<usize>,
    ) -> Result<usize, String> {
        self.objects.push(Object {
            class,
            line: self.line,
            node,
            link,
            ..Object::default()
        });
        within_flow_limit(self.objects.len(), 3)?;
        Ok(self.objects.len() - 1)
    }

    fn find(&self, word: &str) -> Result<usize, String> {
        let object = word.strip_prefix('$').and_then(|name| self.names.get(name));
        object.copied().ok_or_else(|| {
            format!(
                "{} is not defined; make it first with `set NAME [new CLASS]`",
                quote(word)
            )
        })
    }

    fn application(&mut self, word: &str) -> Result<&mut Object, String> {
        let index = self.find(word)?;
        match &mut self.objects[index] {
            object if matches!(object.class, Class::Cbr | Class::Ftp) => Ok(object),
            _ => Err(format!(
                "{} is an agent; name a CBR or FTP application",
                quote(word)
            )),
        }
    }

    /// The flow of `application`, but for its times.
    fn flow(&self, application: &Object) -> Result<Flow, String> {
        let linked = |object: &Object| object.link.map(|index| &self.objects[index]);
        let sender = linked(application)
            .ok_or("this application has no agent; add `$APPLICATION attach-agent $AGENT`")?;
        let receiver = linked(sender)
            .ok_or("this application's agent is not connected; add `$ns_ connect $AGENT $SINK`")?;
        let (Some(source), Some(destination)) = (sender.node, receiver.node) else {
            let advice = "add `$ns_ attach-agent $node_(N) $AGENT`";
            return Err(format!("an agent of this flow is on no node; {advice}"));
        };
        if source == destination {
            return Err(format!(
                "this flow goes from node {source} to itself; change one end"
            ));
        }
        if !application.switches.iter().any(|switch| switch.on) {
            let advice = "add `$ns_ at TIME \"$APPLICATION start\"`";
            return Err(format!("this application never starts; {advice}"));
        }
        let (packet_size, kind) = match (application.class, sender.class) {
            (Class::Cbr, Class::Udp) => {
                let size = application.packet_size.unwrap_or(210);
                let interval = match application.pace.unwrap_or(Pace::BitsPerSecond(448e3)) {
                    Pace::Interval(seconds) => seconds,
                    Pace::BitsPerSecond(rate) => f64::from(size * 8) / rate,
                };
                let jitter_seed = application.random.then_some(0);
                (
                    size,
                    FlowKind::Cbr(Cbr {
                        interval,
                        jitter_seed,
                    }),
                )
            }
            (Class::Ftp, Class::Tcp) => {
                let (transport, window) = (Transport::Tcp, sender.window.or(Some(20)));
                (
                    sender.packet_size.unwrap_or(1000),
                    FlowKind::Ftp { transport, window },
                )
            }
            _ => {
                return Err(format!(
                    "this application's agent does not fit; expected {EXPECTED}"
                ));
            }
        };
        Ok(Flow {
            source,
            destination,
            start: 0.0,
            stop: f64::INFINITY,
            packet_size,
            max_packets: application.max_packets,
            kind,
        })
    }
}

fn within_flow_limit(count: usize, per_flow: usize) -> Result<(), String> {
    if count > per_flow * MAX_FLOWS as usize {
        return Err(format!("this is past the limit of {MAX_FLOWS} flows"));
    }
    Ok(())
}
