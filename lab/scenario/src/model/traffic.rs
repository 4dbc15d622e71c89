//! The classes of traffic: who sends what to whom.

use super::NodeRef;
use crate::keys::{section, variants};
use crate::limits::{MAX_DURATION, MAX_FLOWS, MAX_PACKET_SIZE, MIN_PACKET_SIZE, MIN_TIME};
use crate::outcome::Audience;
use std::path::PathBuf;

#[derive(Debug, Clone, PartialEq)]
pub struct Class {
    /// It also chooses the class's random numbers, so that no other class can change them.
    pub name: String,
    pub traffic: Traffic,
}

impl Class {
    /// The name of the only class of a study without `[flows]`.
    pub const PLAIN: &str = "traffic";

    /// Whom its packets are for, if they are broadcasts.
    pub fn audience(&self) -> Option<Audience> {
        self.traffic.kind.parties()?.audience()
    }
}

section! {
    pub struct Traffic {
        [include kind: TrafficKind]
        /// When the flows stop: by default 5 s before the end, or a tenth of a run under 50 s.
        stop: Option<f64> = None, Optional(&Quantity(Time));
        /// Its packets go ahead of those of other classes.
        priority: bool = false, Flag,
            when |_, scenario| scenario.can_prioritise();
    }
}

variants! {
    /// What is sent. `file` chooses `file`.
    pub enum TrafficKind by kind: Choice(TrafficKind::NAMES); {
        /// UDP packets at a constant rate.
        Cbr(Datagrams) = "cbr",
        /// UDP packets with exponential gaps.
        Poisson(Datagrams) = "poisson",
        /// Bursts of UDP packets at a constant rate.
        OnOff(OnOff) = "on-off",
        /// Bulk transfers that always have data to send.
        Ftp(Ftp) = "ftp",
        /// Clients ask random servers at random times, over UDP.
        RequestResponse(RequestResponse) = "request-response",
        /// As a file of ns-2's commands says.
        File(TrafficFile) = "file",
    }
}

impl TrafficKind {
    pub fn datagrams(&self) -> Option<&Datagrams> {
        match self {
            Self::Cbr(datagrams) | Self::Poisson(datagrams) => Some(datagrams),
            Self::OnOff(bursts) => Some(&bursts.datagrams),
            _ => None,
        }
    }

    pub fn ends(&self) -> Option<&Ends> {
        match self {
            Self::Ftp(ftp) => Some(&ftp.ends),
            _ => Some(&self.datagrams()?.ends),
        }
    }

    pub fn ends_mut(&mut self) -> Option<&mut Ends> {
        match self {
            Self::Cbr(datagrams) | Self::Poisson(datagrams) => Some(&mut datagrams.ends),
            Self::OnOff(bursts) => Some(&mut bursts.datagrams.ends),
            Self::Ftp(ftp) => Some(&mut ftp.ends),
            Self::RequestResponse(_) | Self::File(_) => None,
        }
    }

    pub fn parties(&self) -> Option<&Parties> {
        match self {
            Self::RequestResponse(exchanges) => Some(&exchanges.parties),
            _ => Some(&self.ends()?.parties),
        }
    }

    /// What carries its transfers, if it can have any.
    pub fn transport(&self) -> Option<&Transport> {
        match self {
            Self::Ftp(Ftp { transport, .. }) | Self::File(TrafficFile { transport, .. }) => {
                Some(transport)
            }
            _ => None,
        }
    }
}

section! {
    /// The nodes between which a class runs, and from when.
    pub struct Parties {
        /// The sources, or the clients: groups or nodes. By default all nodes.
        from: Vec<NodeRef> = Vec::new(), Party;
        /// The destinations, or the servers, likewise. `"neighbours"` or `"everyone"` makes the
        /// packets broadcasts.
        to: Vec<NodeRef> = Vec::new(), Party;
        /// When each flow starts: by default at 5 to 15 s, or in proportion in a run under 50 s.
        start: Option<[f64; 2]> = None, Optional(&Range(Time));
        /// A flow runs only while both its ends are there. By default it does where a table or an
        /// FCD file has nodes enter and leave.
        while_present: Option<bool> = None, Optional(&Flag),
            when |_, scenario| scenario.groups.iter().any(|g| g.mobility.file().is_some());
    }
}

impl Parties {
    /// Whether any node may send to any other.
    pub fn are_open(&self) -> bool {
        self.from.is_empty() && self.to.is_empty()
    }

    pub fn audience(&self) -> Option<Audience> {
        self.to.iter().find_map(|to| match to {
            NodeRef::Name(word) => Audience::named(word),
            NodeRef::Number(_) => None,
        })
    }
}

section! {
    /// How the ends of flows are chosen.
    pub struct Ends {
        [include parties: Parties]
        /// That many flows between random pairs; in a class the key is `count`. Without it there
        /// is one flow from each source, or from a single source one to each node of `to`. Without
        /// `from` and `to` there are 10.
        count: Option<u32> = None, Optional(&Count), limits 0 => MAX_FLOWS,
            when |it, _| it.pairs.is_empty();
        /// `[source, destination]` of each flow, in place of `from`, `to` and a count.
        pairs: Vec<[NodeRef; 2]> = Vec::new(), NodePairs;
    }
}

impl Ends {
    pub const USUAL_COUNT: u32 = 10;
}

section! {
    pub struct Datagrams {
        [include ends: Ends]
        /// The application's bytes in a packet.
        packet_size: u32 = 512, Bytes, limits MIN_PACKET_SIZE => MAX_PACKET_SIZE;
        /// The rate of each flow: for `poisson` its mean, and for `on-off` that while it is on.
        packets_per_second: f64 = 4.0, Real, limits 1e-6 => 1e5;
    }
}

section! {
    pub struct OnOff {
        [include datagrams: Datagrams]
        /// The mean of the exponential times for which a flow sends.
        on_time: f64 = 1.0, Quantity(Time), limits MIN_TIME => MAX_DURATION;
        /// The mean of the exponential times for which it is silent.
        off_time: f64 = 1.0, Quantity(Time), limits MIN_TIME => MAX_DURATION;
    }
}

section! {
    pub struct Ftp {
        [include ends: Ends]
        [include transport: Transport]
        /// The application's bytes in a segment.
        packet_size: u32 = 512, Bytes, limits MIN_PACKET_SIZE => MAX_PACKET_SIZE;
    }
}

variants! {
    /// What carries FTP, also that of a traffic file.
    pub enum Transport by transport: Choice(Transport::NAMES); {
        Tcp = "tcp",
        /// TCP without its congestion window (Cai, Jiang, Guan and Yu, 2013).
        SemiTcp = "semi-tcp",
        /// The same, and congested relays refuse their neighbours' RTS.
        SemiTcpRts(Thresholds) = "semi-tcp-rts",
    }
}

section! {
    pub struct Thresholds {
        /// A source stops sending when that many of its own packets are queued.
        own_threshold: u32 = 2, Count, limits 1 => 1_000_000;
        /// A relay is congested when that many packets of others are queued.
        relay_threshold: u32 = 4, Count, limits 1 => 1_000_000;
    }
}

section! {
    pub struct RequestResponse {
        [include parties: Parties]
        /// How many nodes of `to` are servers: by default all, or without `to` a quarter.
        servers: Option<u32> = None, Optional(&Count);
        /// The mean of the exponential times between one client's requests.
        request_interval: f64 = 20.0, Quantity(Time), limits MIN_TIME => MAX_DURATION;
        /// The share of the exchanges in which the server asks the client.
        server_requests: f64 = 0.0, Share, limits 0 => 1;
        /// The bytes of a request, which is one packet.
        request_size: u32 = 64, Bytes, limits MIN_PACKET_SIZE => MAX_PACKET_SIZE;
        /// The packets of a response.
        response_packets: u32 = 8, Count, limits 1 => 100_000;
        /// The bytes in each of them.
        packet_size: u32 = 512, Bytes, limits MIN_PACKET_SIZE => MAX_PACKET_SIZE;
        /// The rate at which they are sent.
        packets_per_second: f64 = 4.0, Real, limits 1e-6 => 1e5;
    }
}

section! {
    pub struct TrafficFile {
        [include transport: Transport]
        /// A file of ns-2's traffic commands. `{run}` in its path stands for the run's number.
        file: Option<PathBuf> = None, Optional(&Path);
    }
}
