//! What passes between the C++ shim and Rust. C++ calls; Rust never calls back.
//!
//! Times are nanoseconds and addresses are numbers in host order. Zero stands for "none" among
//! addresses, and among interfaces, where it is ns-3's loopback.

pub(crate) use ffi::*;

use crate::engine::{Engine, new_engine};
use crate::label::{ends_of_message, read_label};
use crate::log::{set_log_level, take_log};
use crate::parameters::{list_parameters, list_protocols, wire_constants};
use crate::villain::{Villain, new_villain};

#[cxx::bridge(namespace = "ns3::manet::ffi")]
mod ffi {
    enum ValueType {
        Flag,
        Count,
        Real,
        Span,
        Choice,
    }

    struct Parameter {
        name: String,
        help: String,
        allowed: String,
        value_type: ValueType,
        /// Its default in the first protocol that has it, as ns-3 reads values.
        default_value: String,
    }

    struct WireConstants {
        port: u16,
        forged_ttl: u8,
    }

    #[derive(Clone, Copy)]
    struct Neighbour {
        address: u32,
        interface: u32,
    }

    /// What stands between a data packet's IP header and its payload: the label of a copy, or the
    /// positions of a geographic protocol.
    #[derive(Clone, Copy)]
    struct Label {
        present: bool,
        /// The IP protocol of the packet with the label, and without.
        outer_protocol: u8,
        inner_protocol: u8,
        length: u8,
        /// The most that it can grow to on the way.
        room: u8,
        bytes: [u8; 50],
    }

    struct DataPacket {
        id: u64,
        mark: u32,
        source: u32,
        destination: u32,
        protocol: u8,
        identification: u16,
        fragment_offset: u16,
        ttl: u8,
        type_of_service: u8,
        label: Label,
        /// Where the destination is, if the protocol needs to be told.
        has_location: bool,
        location: [f64; 3],
    }

    struct Interface {
        id: u32,
        address: u32,
        prefix_length: u8,
        mac_feedback: bool,
    }

    struct Subnet {
        address: u32,
        prefix_length: u8,
    }

    enum Side {
        Inside,
        Outside,
        Unknown,
    }

    struct Needs {
        queue: bool,
        battery: bool,
        position: bool,
        velocity: bool,
        frames: bool,
        locations: bool,
        packets: bool,
        collisions: bool,
    }

    struct Ends {
        source: u32,
        destination: u32,
    }

    struct Verdict {
        node: u32,
        is_trusted: bool,
    }

    struct Attack {
        start: u64,
        /// Zero for never.
        stop: u64,
        increment: u32,
        drop_share: f64,
        requests_per_second: f64,
        seed: u64,
    }

    /// What an attacker does about a routing message.
    struct Reaction {
        swallows: bool,
        /// For the message's sender; empty if there is none.
        answer: Vec<u8>,
    }

    struct Readings {
        queue_length: u32,
        queue_capacity: u32,
        battery: f64,
        position: [f64; 3],
        velocity: [f64; 3],
        network_size: u32,
    }

    /// How often a mechanism has acted.
    struct Act {
        name: String,
        count: u64,
    }

    enum LogLevel {
        Off,
        Debug,
        Trace,
    }

    /// The variants of the core's `Output`.
    enum Action {
        Nothing,
        Control,
        Forward,
        Rebroadcast,
        Deliver,
        Release,
        Drop,
        ControlDropped,
        RouteChanged,
        Discovery,
    }

    /// The core's `Output`, flattened: each action fills the fields that its variant has.
    struct Output {
        action: Action,
        packet: u64,
        neighbour: Neighbour,
        destination: u32,
        label: Label,
        ttl: u8,
        hops: u8,
        paths: u32,
        has_twin: bool,
        kind: ControlKind,
        reason: DropReason,
        event: DiscoveryEvent,
    }

    #[namespace = "ns3::manet"]
    #[repr(u8)]
    enum ControlKind {
        Request,
        Reply,
        Error,
        Ack,
        Hello,
        KeepAlive,
        Congestion,
    }

    #[namespace = "ns3::manet"]
    #[repr(u8)]
    enum DiscoveryEvent {
        Started,
        RepairStarted,
        Found,
        Failed,
    }

    #[namespace = "ns3::manet"]
    #[repr(u8)]
    enum DropReason {
        NoRoute,
        BufferTimeout,
        BufferFull,
        RetryLimit,
        TtlExpired,
        InterfaceDown,
        Duplicate,
    }

    #[namespace = "ns3::manet"]
    extern "C++" {
        include!("ns3/manet-events.h");

        type ControlKind;
        type DiscoveryEvent;
        type DropReason;
    }

    extern "Rust" {
        fn list_protocols() -> Vec<String>;
        fn list_parameters() -> Vec<Parameter>;
        fn wire_constants() -> WireConstants;
        fn read_label(ip_protocol: u8, payload: &[u8]) -> Label;
        fn ends_of_message(packet_start: &[u8]) -> Ends;
        fn set_log_level(level: LogLevel);
        fn take_log() -> Vec<String>;

        type Engine;

        fn new_engine(protocol: &CxxString) -> Result<Box<Engine>>;
        fn protocol(self: &Engine) -> &'static str;
        fn has(self: &Engine, name: &CxxString) -> bool;
        fn set(self: &mut Engine, name: &CxxString, text: &CxxString) -> Result<()>;
        fn get(self: &Engine, name: &CxxString) -> String;
        fn idle_settings(self: &Engine, mac_feedback: &[u8]) -> Vec<String>;
        fn start(self: &mut Engine, seed: u64) -> Result<()>;

        fn needs(self: &Engine) -> Needs;
        fn set_readings(self: &mut Engine, readings: &Readings);
        fn interface_up(self: &mut Engine, now: u64, interface: &Interface, aliases: &[u32]);
        fn interface_down(self: &mut Engine, now: u64, interface: u32);
        fn forget_interface(self: &mut Engine, now: u64, interface: u32);
        fn set_outside(self: &mut Engine, announced: &[Subnet], attached: &[Subnet]);
        fn reboot(self: &mut Engine, now: u64);
        fn handle_control(self: &mut Engine, now: u64, from: Neighbour, ttl: u8, bytes: &[u8]);
        fn handle_own(self: &mut Engine, now: u64, packet: &DataPacket, bound_to: u32);
        fn handle_received(self: &mut Engine, now: u64, packet: &DataPacket, from: Neighbour);
        fn handle_outside(self: &mut Engine, now: u64, packet: &DataPacket);
        fn handle_returned_data(self: &mut Engine, now: u64, to: Neighbour, packet: &DataPacket);
        fn handle_failed_data(self: &mut Engine, now: u64, to: Neighbour, packet: &DataPacket);
        fn handle_failed_frame(self: &mut Engine, now: u64, to: Neighbour, control: &[u8]);
        fn handle_link_success(self: &mut Engine, now: u64, to: Neighbour);
        fn handle_frame(self: &mut Engine, now: u64, from: Neighbour, dbm: f64, overheard: bool);
        fn handle_overheard(self: &mut Engine, now: u64, from: Neighbour, start: &[u8]);
        fn handle_garbled_frame(self: &mut Engine, now: u64);
        fn handle_acknowledgement(
            self: &mut Engine,
            now: u64,
            by: Neighbour,
            dbm: f64,
            start: &[u8],
        );
        fn handle_timeout(self: &mut Engine, now: u64);

        fn poll_output(self: &mut Engine) -> Output;
        fn output_bytes(self: &Engine) -> &[u8];
        fn take_recall(self: &mut Engine) -> Neighbour;
        fn take_verdict(self: &mut Engine) -> Verdict;
        fn deadline(self: &Engine) -> u64;

        fn source_address(self: &Engine, destination: u32, bound_to: u32) -> u32;
        fn next_hop(self: &Engine, now: u64, destination: u32, bound_to: u32) -> u32;
        fn side_of(self: &Engine, now: u64, address: u32) -> Side;
        fn has_lost(self: &Engine, neighbour: Neighbour) -> bool;
        fn label_protocol(self: &Engine) -> u8;
        fn has_gateways(self: &Engine) -> bool;
        fn valid_paths(self: &Engine, now: u64) -> usize;
        fn acts(self: &Engine) -> Vec<Act>;
        fn state_size(self: &Engine) -> usize;
        fn table_text(self: &Engine, now: u64) -> String;
    }

    extern "Rust" {
        type Villain;

        fn new_villain(kind: &CxxString, attack: &Attack) -> Result<Box<Villain>>;
        fn drops(self: &mut Villain, now: u64) -> bool;
        fn react(self: &mut Villain, now: u64, own: u32, message: &[u8]) -> Reaction;
        fn deadline(self: &Villain) -> u64;
        fn flood(self: &mut Villain, now: u64, own: &Subnet) -> Vec<u8>;
    }
}
