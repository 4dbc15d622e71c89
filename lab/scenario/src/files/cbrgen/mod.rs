//! ns-2's traffic commands, as cbrgen and scripts write them.
//!
//! A file makes agents and applications and wires them up by name, in any order. Where it leaves
//! a value out, ns-2's default applies.

mod object;

use super::switches::Switches;
use super::tcl::{self, Command};
use super::values;
use crate::limits::MAX_FLOWS;
use crate::text::{self, quote};
use crate::{FileError, Flow, FlowKind, Gaps, Pace, Switch};
use object::{Class, Object};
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
    pub flows: Vec<Listing>,
    pub switches: Switches,
    pub warnings: Vec<String>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Listing {
    /// Where its application is made.
    pub line: u64,
    /// Without a stop it has an infinite one. The class and the seed of its gaps are still open.
    pub flow: Flow,
    /// The most bytes that the agent puts into one packet.
    agent_size: u32,
}

impl Listing {
    /// The sizes of the packets into which the agent splits each of the application's.
    pub fn pieces(&self) -> impl Iterator<Item = u32> {
        let (whole, most) = (self.flow.packet_size, self.agent_size);
        (0..whole)
            .step_by(most as usize)
            .map(move |sent| most.min(whole - sent))
    }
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
            // An Agent/CBR that never starts is another one's sink.
            let is_source = object.class == Class::CbrAgent && !object.switches.is_empty();
            if is_source || matches!(object.class, Class::Cbr | Class::Ftp) {
                let refused = |message| FileError::new(path, Some(object.line), message);
                let listing = reader.listing(object).map_err(refused)?;
                for warning in surprises(object, &listing) {
                    note(&mut reader.warnings, object.line, warning);
                }
                let mut sent = 0;
                for (start, stop) in object.periods() {
                    let mut flow = Flow {
                        start,
                        stop,
                        ..listing.flow
                    };
                    // ns-2 counts over all periods, and sends a packet before it looks at the count.
                    if let (FlowKind::Udp(pace), Some(most)) = (flow.kind, flow.max_packets) {
                        let left = most.saturating_sub(sent).max(1);
                        sent += left.min(((stop - start) / pace.interval).ceil() as u64);
                        flow.max_packets = Some(left);
                    }
                    flows.push(Listing { flow, ..listing });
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
            warnings: reader
                .warnings
                .into_iter()
                .map(|(line, text)| format!("line {line}: {text}"))
                .collect(),
        })
    }
}

/// Where ns-2 does not send what a file seems to say.
fn surprises(application: &Object, listing: &Listing) -> Vec<String> {
    let (size, most) = (listing.flow.packet_size, listing.agent_size);
    let (interval, written) = application.interval();
    let slowed = written.map(|written| {
        format!(
            "packets come every {interval:.4} s and not every {written} s, as in ns-2, where \
             interval_ fixes the bit rate; set packetSize_ first if that is not meant"
        )
    });
    let split = (size > most).then(|| {
        format!(
            "each {size} bytes are sent in packets of at most {most}, as in ns-2; raise the UDP \
             agent's packetSize_ if that is not meant"
        )
    });
    slowed.into_iter().chain(split).collect()
}

/// Keeps the first few different warnings, each with the first line that draws it.
fn note(warnings: &mut Vec<(u64, String)>, line: u64, warning: String) {
    if warnings.len() < 10 && warnings.iter().all(|(_, known)| *known != warning) {
        warnings.push((line, warning));
    }
}

#[derive(Default)]
struct Reader {
    line: u64,
    objects: Vec<Object>,
    /// What `CLASS set` has made of each class's defaults.
    templates: Vec<Object>,
    warnings: Vec<(u64, String)>,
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
            (
                None,
                &[
                    "Application/Traffic/CBR",
                    "set",
                    name @ ("interval_" | "packet_size_"),
                    _,
                ],
            ) => {
                let warning = format!("ns-2 ignores {name} on a class, and so it is here");
                note(&mut self.warnings, self.line, warning);
            }
            (None, &["Agent/CBR", "set", name, _]) => {
                let warning =
                    format!("ns-2 ignores {name} on the class Agent/CBR, and so it is here");
                note(&mut self.warnings, self.line, warning);
            }
            (None, &[name, "set", variable, value]) => {
                let object = match Class::named(name).filter(|_| name.contains('/')) {
                    Some(class) => template(&mut self.templates, class),
                    None => self.find(name).map(|index| &mut self.objects[index])?,
                };
                let warn = |warning| note(&mut self.warnings, self.line, warning);
                if !object.set(variable, value, warn)? {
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
        let mut object = template(&mut self.templates, class).clone();
        (object.line, object.node, object.link) = (self.line, node, link);
        self.objects.push(object);
        within_flow_limit(self.objects.len(), 3)?;
        Ok(self.objects.len() - 1)
    }

    fn find(&self, word: &str) -> Result<usize, String> {
        let name = word
            .strip_prefix('$')
            .map(|name| name.trim_matches(['{', '}']));
        let object = name.and_then(|name| self.names.get(name));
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
            object if matches!(object.class, Class::Cbr | Class::CbrAgent | Class::Ftp) => {
                Ok(object)
            }
            _ => Err(format!(
                "{} is an agent; name a CBR or FTP application",
                quote(word)
            )),
        }
    }

    /// The flow of `application`, but for its times.
    fn listing(&self, application: &Object) -> Result<Listing, String> {
        let linked = |object: &Object| object.link.map(|index| &self.objects[index]);
        let own = (application.class == Class::CbrAgent).then_some(application);
        let sender = own
            .or(linked(application))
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
            (Class::Cbr, Class::Udp) | (Class::CbrAgent, _) => {
                let mut pace = Pace::constant(application.interval().0);
                if application.random {
                    pace.gaps = Gaps::Jittered;
                }
                (application.packet_size(), FlowKind::Udp(pace))
            }
            (Class::Ftp, Class::Tcp) => {
                let window = sender.window.or(Some(20));
                (sender.packet_size(), FlowKind::Ftp { window })
            }
            (Class::Cbr, Class::Tcp) => {
                return Err(
                    "CBR over TCP is not supported; attach this application to an \
                            Agent/UDP, or make it an Application/FTP"
                        .into(),
                );
            }
            _ => {
                return Err(format!(
                    "this application's agent does not fit; expected {EXPECTED}"
                ));
            }
        };
        let flow = Flow {
            class: 0,
            source,
            destination,
            start: 0.0,
            stop: f64::INFINITY,
            packet_size,
            max_packets: application.max_packets,
            kind,
        };
        Ok(Listing {
            line: application.line,
            flow,
            agent_size: sender.packet_size(),
        })
    }
}

fn template(templates: &mut Vec<Object>, class: Class) -> &mut Object {
    let index = templates
        .iter()
        .position(|object| object.class == class)
        .unwrap_or_else(|| {
            templates.push(Object::new(class));
            templates.len() - 1
        });
    &mut templates[index]
}

fn within_flow_limit(count: usize, per_flow: usize) -> Result<(), String> {
    if count > per_flow * MAX_FLOWS as usize {
        return Err(format!("this is past the limit of {MAX_FLOWS} flows"));
    }
    Ok(())
}
