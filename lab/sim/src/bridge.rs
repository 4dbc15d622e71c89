//! The boundary to the C++ scenario. C++ calls [`Run`] as things happen, and Rust asks
//! for nothing but the time meanwhile. Times are nanoseconds since the start of the run.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::run::Run;

pub(crate) use ffi::*;

/// ns-3 keeps global state and is not thread-safe: hold this during every call into it.
pub(crate) fn lock_ns3() -> MutexGuard<'static, ()> {
    static NS3: Mutex<()> = Mutex::new(());
    NS3.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cxx::bridge(namespace = "ns3::lab")]
mod ffi {
    /// Everything that C++ needs to build a scenario.
    struct Plan {
        duration_ns: i64,
        seed: u32,
        run: u64,
        nodes: u32,
        radio: RadioPlan,
        routing: RoutingPlan,
        /// By node, whether its energy is limited.
        batteries: Vec<bool>,
        switches: Vec<SwitchPlan>,
        transfers: Vec<TransferPlan>,
        back_pressure: BackPressurePlan,
        stock_scheduler: bool,
        /// One per node, or none.
        pcap_files: Vec<String>,
        /// Empty for none.
        netanim_file: String,
        /// Whether to report the frames for the table of links.
        links: bool,
        /// Whether to report the packets in them, for the table of observations.
        observations: bool,
        attack: AttackPlan,
    }

    #[derive(Clone)]
    struct AttackPlan {
        /// None without an attack.
        nodes: Vec<u32>,
        kind: String,
        start_ns: i64,
        stop_ns: i64,
        increment: u32,
        drop_share: f64,
        requests_per_second: f64,
    }

    /// A frame that goes on the air.
    struct Transmission {
        /// The node that it is for, or -1.
        to: i64,
        duration_ns: i64,
        has_payload: bool,
        is_retry: bool,
        is_rts: bool,
    }

    struct RadioPlan {
        path_loss: PathLoss,
        /// Zero for no fading.
        nakagami_m: f64,
        /// Whether there are buildings or shadowing.
        has_site: bool,
        /// By node.
        transceivers: Vec<TransceiverPlan>,
        /// By how many dB a preamble must exceed the noise and the interference.
        preamble_snr_db: f64,
        /// Whether the PHY loses the rates that 802.11g and n take over from 802.11b.
        is_ofdm_only: bool,
        standard: Standard,
        /// In the form of ns-3's attribute `ChannelSettings`.
        channel: String,
        /// ns-3's name of the rate of broadcasts, and without a manager of all data.
        mode: String,
        /// That of ACK, RTS and CTS.
        basic_mode: String,
        /// The type of the rate manager, or empty.
        manager: String,
        /// The standard's slot is lengthened to this.
        least_slot_us: u32,
        rts_cts: bool,
        stock_channel: bool,
    }

    #[derive(Clone, Copy)]
    struct TransceiverPlan {
        send_dbm: f64,
        gain_db: f64,
        /// The weakest frame that is decoded.
        receive_dbm: f64,
        /// The weakest signal that has any effect.
        sense_dbm: f64,
        noise_figure_db: f64,
        queue_length: u32,
    }

    enum Standard {
        A,
        B,
        G,
        N,
        P,
    }

    struct PathLoss {
        law: Law,
        exponent: f64,
        carrier_hz: f64,
        loss_at_1_m_db: f64,
        antenna_height_m: f64,
        /// Whether any node leaves the ground.
        has_heights: bool,
    }

    enum Law {
        TwoRayGround,
        Friis,
        LogDistance,
    }

    struct RoutingPlan {
        family: Family,
        /// The protocol's name, or for one of ns-3's own its type.
        name: String,
        settings: Vec<Setting>,
    }

    #[derive(Debug)]
    enum Family {
        Manet,
        Aodv,
        Olsr,
        Dsdv,
        Dsr,
        Oracle,
    }

    /// An ns-3 attribute and its value as text.
    struct Setting {
        name: String,
        value: String,
    }

    struct SwitchPlan {
        node: u32,
        at_ns: i64,
        on: bool,
    }

    struct TransferPlan {
        flow: u32,
        source: u32,
        destination: u32,
        start_ns: i64,
        stop_ns: i64,
        segment_size: u32,
        segment_airtime_ns: i64,
        max_segments: u64,
        /// The most segments that may be unacknowledged.
        window: u32,
        semi_tcp: bool,
        type_of_service: u8,
    }

    /// Semi-TCP's signalling between neighbours.
    struct BackPressurePlan {
        is_on: bool,
        own_threshold: u32,
        relay_threshold: u32,
        /// The longest wait after a refusal.
        pause_ns: i64,
    }

    /// When a node next sends a datagram of a flow. A negative time means never.
    struct Due {
        flow: u32,
        node: u32,
        at_ns: i64,
    }

    struct Datagram {
        id: u32,
        destination: u32,
        bytes: u32,
        source_alive: bool,
        type_of_service: u8,
        next: Due,
    }

    /// A frame with a broadcast, and when a node queues it. A negative time means never.
    struct BroadcastFrame {
        id: u32,
        source: u32,
        bytes: u32,
        type_of_service: u8,
        at_ns: i64,
    }

    struct BroadcastOffer {
        frame: BroadcastFrame,
        next: Due,
    }

    struct Point {
        x: f64,
        y: f64,
        z: f64,
    }

    /// Why a packet was not delivered.
    #[derive(Debug, PartialOrd, Ord)]
    enum Cause {
        NoRoute,
        BufferTimeout,
        BufferOverflow,
        QueueOverflow,
        RetryLimit,
        Ttl,
        Loop,
        DeadNode,
        FalseDuplicate,
        InFlight,
        Unexplained,
        Attacker,
        OnAir,
        NotReached,
    }

    /// What ns-3 says about an attribute.
    struct AttributeFacts {
        name: String,
        help: String,
        initial: String,
        value_type: String,
        allowed: String,
    }

    extern "Rust" {
        type Run;

        // Where nodes are.
        fn position(self: &Run, node: u32, now: i64) -> Point;
        fn velocity(self: &Run, node: u32, now: i64) -> Point;
        fn within_earshot(self: &mut Run, node: u32, now: i64) -> &[u32];
        fn site_loss(self: &Run, from: Point, to: Point, enough_db: f64) -> f64;
        fn next_hop(self: &mut Run, node: u32, destination: u32, now: i64) -> i64;

        // Whether they work.
        fn switch_node(self: &mut Run, node: u32, on: bool, now: i64) -> bool;
        fn radio_worked(self: &mut Run, node: u32, sending: bool, duration: i64);
        fn remaining_joules(self: &Run, node: u32, now: i64) -> f64;
        fn battery_life_ns(self: &Run, node: u32, now: i64) -> i64;
        fn battery_emptied(self: &mut Run, node: u32, now: i64);

        // What the applications do.
        fn first_datagrams(self: &mut Run) -> Vec<Due>;
        fn offer_datagram(self: &mut Run, flow: u32, now: i64) -> Datagram;
        fn offer_segment(self: &mut Run, flow: u32, bytes: u32, again: bool, now: i64) -> u32;
        fn type_of_service(self: &Run, id: u32) -> u8;
        fn held_at_source(self: &Run, flow: u32) -> u32;
        fn held_for_others(self: &Run, node: u32) -> u32;
        fn delivered(self: &mut Run, id: u32, now: i64) -> Due;
        fn stream_read(self: &mut Run, flow: u32, bytes: u32, now: i64);

        // What happens to each copy of a packet.
        fn queued(self: &mut Run, id: u32, node: u32);
        fn queue_dropped(self: &mut Run, id: u32, node: u32);
        fn queue_recalled(self: &mut Run, id: u32, node: u32);
        fn frame_started(self: &mut Run, id: u32, node: u32, bytes: u32);
        fn frame_acknowledged(self: &mut Run, node: u32);
        fn frame_refused(self: &mut Run, node: u32);
        fn frame_abandoned(self: &mut Run, node: u32, to: i64);
        fn received(self: &mut Run, id: u32, sender: u32, node: u32, bytes: u32, now: i64);
        fn dropped(self: &mut Run, id: u32, node: u32, cause: Cause);
        fn remains(self: &mut Run, id: u32, node: u32);
        fn frame_remains(self: &mut Run, node: u32);

        // What happens to broadcasts.
        fn first_broadcasts(self: &mut Run) -> Vec<Due>;
        fn offer_broadcast(self: &mut Run, flow: u32, now: i64) -> BroadcastOffer;
        fn broadcast_started(self: &mut Run, id: u32, node: u32);
        fn broadcast_dropped(self: &mut Run, id: u32, node: u32, now: i64);
        fn broadcast_remains(self: &mut Run, id: u32);
        fn broadcast_received(
            self: &mut Run,
            id: u32,
            node: u32,
            ttl: u8,
            hops: u16,
            now: i64,
        ) -> BroadcastFrame;

        // What goes on the air.
        fn bare_frame_started(self: &mut Run, node: u32);
        fn transmitted(self: &mut Run, node: u32, frame: &Transmission, now: i64);

        // What each node measures of its links.
        fn reading(self: &Run, node: u32, dbm: f64, now: i64) -> f64;
        fn packet_heard(self: &mut Run, node: u32, from: u32, start: &[u8], now: i64);
        fn packet_taken(self: &mut Run, node: u32, by: u32, dbm: f64, start: &[u8], now: i64);
        fn link_heard(self: &mut Run, node: u32, from: u32, dbm: f64, overheard: bool, now: i64);
        fn link_used(self: &mut Run, node: u32, to: u32, acknowledged: bool, now: i64);

        // What routing does.
        fn should_abort(self: &Run) -> bool;
        fn control_sent(self: &mut Run, node: u32, bytes: u32, broadcast: bool, datagram: &[u8]);
        fn dsr_control_sent(self: &mut Run, node: u32, bytes: u32, broadcast: bool, message: &[u8]);
        fn discovery_started(self: &mut Run, node: u32, repair: bool);
        fn route_changed(
            self: &mut Run,
            node: u32,
            destination: u32,
            hop: u32,
            hops: u32,
            paths: u32,
        );
        fn judged(self: &mut Run, node: u32, suspect: u32, is_trusted: bool);
        fn add_counter(self: &mut Run, mechanism: &str, times: u64);
        fn next_sample_ns(self: &Run) -> i64;
        fn sample(self: &mut Run, valid_paths: &[u32], entries: &[u32]);
    }

    unsafe extern "C++" {
        include!("scenario.h");

        /// Builds the scenario, runs it to its end and destroys it.
        #[cxx_name = "Simulate"]
        fn simulate(plan: &Plan, run: &mut Run) -> Result<()>;

        /// The time of the simulation that is under way.
        #[cxx_name = "SimulatedNs"]
        fn now() -> i64;

        /// The attributes of a type that ns-3 knows.
        #[cxx_name = "ListAttributes"]
        fn list_attributes(type_name: &str) -> Vec<AttributeFacts>;

        /// Whether a value is in range. ns-3 aborts on one that is not well formed.
        #[cxx_name = "AcceptsValue"]
        fn accepts_value(type_name: &str, attribute: &str, value: &str) -> bool;
    }
}
