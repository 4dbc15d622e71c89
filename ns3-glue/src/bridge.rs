//! What passes between the C++ shim and Rust. C++ calls; Rust never calls back.
//!
//! Times are nanoseconds and addresses are numbers in host order. Zero stands for "none" among
//! addresses, and among interfaces, where it is ns-3's loopback. A MAC address is a number too.

pub(crate) use ffi::*;

use crate::attacker::{AttackerHandle, attack_defaults, new_attacker};
use crate::engine::{Engine, new_engine};
use crate::label::{ends_of_message, read_label, udp_port};
use crate::log::{set_log_level, take_log};
use crate::mac::{AckMatcherHandle, FeedbackHandle, new_ack_matcher, new_feedback};
use crate::parameters::{list_parameters, list_protocols};
use crate::site::{
    BuildingsHandle, ShadowingHandle, new_buildings, new_shadowing, usual_shadowing_distance,
    usual_walls,
};
use crate::uplink::broadcast_address;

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
        own: Subnet,
        mac_feedback: bool,
    }

    #[derive(Clone, Copy)]
    struct Subnet {
        address: u32,
        prefix_length: u8,
    }

    /// These three are the types of the core's `uplink`.
    struct Uplinks {
        devices: Vec<Device>,
        excluded: Vec<u32>,
        networks: Vec<Subnet>,
        has_table: bool,
        table: Vec<StaticRoute>,
    }

    struct Device {
        interface: u32,
        is_up: bool,
        is_point_to_point: bool,
        subnets: Vec<Subnet>,
    }

    struct StaticRoute {
        network: Subnet,
        interface: u32,
        gateway: u32,
    }

    /// These five stand for the types of the core's `mac`.
    struct Attempt {
        is_rts: bool,
        is_counted_by_mac: bool,
        retry_limit: u32,
    }

    enum Discard {
        RetryLimit,
        Expired,
        ExpiredForLost,
        Other,
    }

    enum Fate {
        Failed,
        Returned,
        Dropped,
    }

    struct Withdrawal {
        neighbour: u64,
        frames: Frames,
    }

    enum Frames {
        All,
        Data,
        Failed,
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

    struct AttackDefaults {
        increment: u32,
        drop_share: f64,
        requests_per_second: f64,
    }

    /// A routing message of an attacker. Without `bytes` there is none.
    struct Forgery {
        port: u16,
        ttl: u8,
        bytes: Vec<u8>,
    }

    /// What an attacker does about a routing message.
    struct Reaction {
        /// The honest router does not get it.
        intercepts: bool,
        answer: Forgery,
        /// The answer is for all neighbours, and not only for the message's sender.
        broadcasts: bool,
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
    struct Counter {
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
        Other,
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
        fn read_label(ip_protocol: u8, payload: &[u8]) -> Label;
        fn ends_of_message(packet_start: &[u8], port: u16) -> Ends;
        fn udp_port(protocol: u8, fragment_offset: u16, payload_start: &[u8]) -> u16;
        fn broadcast_address(subnet: Subnet) -> u32;
        fn set_log_level(level: LogLevel);
        fn take_log() -> Vec<String>;

        type Engine;

        fn new_engine(protocol: &CxxString) -> Result<Box<Engine>>;
        fn protocol(self: &Engine) -> &'static str;
        fn port(self: &Engine) -> u16;
        fn has(self: &Engine, name: &CxxString) -> bool;
        fn set(self: &mut Engine, name: &CxxString, text: &CxxString) -> Result<()>;
        fn get(self: &Engine, name: &CxxString) -> String;
        fn idle_settings(self: &Engine, mac_feedback: &[u8], aggregates: bool) -> Vec<String>;
        fn start(self: &mut Engine, seed: u64) -> Result<()>;

        fn needs(self: &Engine) -> Needs;
        fn set_readings(self: &mut Engine, readings: &Readings);
        fn interface_up(self: &mut Engine, now: u64, interface: &Interface, aliases: &[u32]);
        fn interface_down(self: &mut Engine, now: u64, interface: u32);
        fn forget_interface(self: &mut Engine, now: u64, interface: u32);
        fn set_uplinks(self: &mut Engine, uplinks: &Uplinks);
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
        fn relays_broadcast_from(self: &Engine, sender: Neighbour) -> bool;
        fn has_gateways(self: &Engine) -> bool;
        fn valid_paths(self: &Engine, now: u64) -> usize;
        fn counters(self: &Engine) -> Vec<Counter>;
        fn state_size(self: &Engine) -> usize;
        fn table_text(self: &Engine, now: u64) -> String;
    }

    extern "Rust" {
        fn mistakes(self: &Uplinks) -> Vec<String>;
        fn may_use(self: &Uplinks, interface: u32, is_outside: bool) -> bool;
        fn next_hop(self: &Uplinks, destination: u32, is_outside: bool) -> Neighbour;
    }

    extern "Rust" {
        type FeedbackHandle;

        fn new_feedback(engine: &Engine, aggregates: bool) -> Box<FeedbackHandle>;
        fn configure(self: &mut FeedbackHandle, engine: &Engine);
        fn acknowledged(self: &mut FeedbackHandle, by: u64) -> bool;
        fn unanswered(self: &mut FeedbackHandle, now: u64, to: u64, attempt: &Attempt) -> bool;
        fn enqueued(self: &FeedbackHandle, to: u64) -> bool;
        fn awaits_answer(self: &FeedbackHandle) -> bool;
        fn overheard(self: &mut FeedbackHandle, now: u64, from: u64);
        fn discarded(self: &mut FeedbackHandle, now: u64, to: u64, why: Discard) -> Fate;
        fn recall(self: &mut FeedbackHandle, neighbour: u64);
        fn recall_data(self: &mut FeedbackHandle, neighbour: u64);
        fn recalled(self: &FeedbackHandle) -> Vec<u64>;
        fn end_recall(self: &mut FeedbackHandle, neighbour: u64);
        fn begin_sweep(self: &mut FeedbackHandle);
        fn next_withdrawal(self: &mut FeedbackHandle, now: u64, next: &mut Withdrawal) -> bool;

        type AckMatcherHandle;

        fn new_ack_matcher() -> Box<AckMatcherHandle>;
        fn data_frame(self: &mut AckMatcherHandle, from: u64, to: u64, end: u64);
        fn other_frame(self: &mut AckMatcherHandle);
        fn ack(self: &mut AckMatcherHandle, now: u64, receiver: u64, sender: &mut u64) -> bool;
    }

    struct Walls {
        height: f64,
        db_per_wall: f64,
        db_per_metre: f64,
    }

    extern "Rust" {
        type BuildingsHandle;

        fn usual_walls() -> Walls;
        fn new_buildings() -> Box<BuildingsHandle>;
        fn add(self: &mut BuildingsHandle, coordinates: &[f64], height: f64) -> Result<()>;
        fn add_file(self: &mut BuildingsHandle, path: &CxxString) -> Result<()>;
        fn loss(self: &BuildingsHandle, a: [f64; 3], b: [f64; 3], walls: &Walls) -> f64;

        type ShadowingHandle;

        fn usual_shadowing_distance() -> f64;
        fn new_shadowing(seed: u64) -> Box<ShadowingHandle>;
        fn loss(self: &ShadowingHandle, a: [f64; 3], b: [f64; 3], db: f64, metres: f64) -> f64;
    }

    extern "Rust" {
        type AttackerHandle;

        fn attack_defaults() -> AttackDefaults;
        fn new_attacker(kind: &CxxString, attack: &Attack) -> Result<Box<AttackerHandle>>;
        fn drops(self: &mut AttackerHandle, now: u64) -> bool;
        fn reads(self: &AttackerHandle, port: u16) -> bool;
        fn react(
            self: &mut AttackerHandle,
            now: u64,
            own: u32,
            port: u16,
            message: &[u8],
        ) -> Reaction;
        fn deadline(self: &AttackerHandle) -> u64;
        fn flood(self: &mut AttackerHandle, now: u64, own: Subnet) -> Forgery;
    }
}
