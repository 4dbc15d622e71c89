//! The names of all that a run measures. `docs/reference/metrics.md` defines each.

/// Which way a metric should move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Better {
    /// More is better.
    Higher,
    /// Less is better.
    Lower,
    /// It describes the run and ranks nothing.
    Neither,
}

/// A measured quantity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Metric {
    /// The column in `runs.csv`.
    pub name: &'static str,
    /// The caption of an axis, without the unit.
    pub label: &'static str,
    /// Empty for a share from 0 to 1, an index or a plain count.
    pub unit: &'static str,
    /// Which way it should move.
    pub better: Better,
}

impl Metric {
    /// The entry of [`METRICS`] called `name`.
    pub fn named(name: &str) -> Option<&'static Metric> {
        METRICS.iter().find(|metric| metric.name == name)
    }

    /// The cause, if this metric counts lost packets. All such metrics together add up to
    /// `sent` minus `delivered`.
    pub fn loss_cause(&self) -> Option<&'static str> {
        self.name.strip_prefix("lost_")
    }
}

macro_rules! catalogue {
    ($($name:literal $label:literal $unit:literal $better:ident,)*) => {
        &[$(Metric { name: $name, label: $label, unit: $unit, better: Better::$better }),*]
    };
}

/// Every scalar, in the order of the columns of `runs.csv`.
pub const METRICS: &[Metric] = catalogue![
    "sent" "Packets sent" "" Neither,
    "delivered" "Packets delivered" "" Higher,
    "pdr" "Delivery ratio" "" Higher,
    "loss_ratio" "Loss ratio" "" Lower,
    "reachable" "Reachable share" "" Neither,
    "delay_mean_ms" "Mean delay" "ms" Lower,
    "delay_median_ms" "Median delay" "ms" Lower,
    "delay_p95_ms" "95th percentile of delay" "ms" Lower,
    "jitter_ms" "Jitter" "ms" Lower,
    "goodput_kbps" "Goodput" "kb/s" Higher,
    "throughput_kbps" "Throughput of all copies" "kb/s" Higher,
    "hops" "Mean hops" "" Lower,
    "data_transmissions" "Data transmissions" "" Neither,
    "duplicates" "Duplicates delivered" "" Lower,
    "retransmissions" "TCP retransmissions" "" Lower,
    "control_packets" "Control packets" "" Lower,
    "control_bytes" "Control traffic" "bytes" Lower,
    "routing_load" "Control packets per delivered packet" "" Lower,
    "control_packets_rreq" "Route requests" "" Lower,
    "control_packets_rrep" "Route replies" "" Lower,
    "control_packets_rerr" "Route errors" "" Lower,
    "control_packets_hello" "HELLO packets" "" Lower,
    "control_packets_other" "Other control packets" "" Lower,
    "control_bytes_rreq" "Route request traffic" "bytes" Lower,
    "control_bytes_rrep" "Route reply traffic" "bytes" Lower,
    "control_bytes_rerr" "Route error traffic" "bytes" Lower,
    "control_bytes_hello" "HELLO traffic" "bytes" Lower,
    "control_bytes_other" "Other control traffic" "bytes" Lower,
    "congestion_notices" "Congestion notices" "" Neither,
    "discoveries" "Route discoveries" "" Lower,
    "local_repairs" "Local repairs" "" Neither,
    "valid_paths" "Valid paths in the network" "" Higher,
    "energy_j" "Energy used" "J" Lower,
    "first_death_s" "First empty battery" "s" Higher,
    "deaths" "Empty batteries" "" Lower,
    "jain_sent" "Jain's index of packets sent" "" Higher,
    "jain_received" "Jain's index of packets received" "" Higher,
    "jain_relayed" "Jain's index of packets relayed" "" Higher,
    "server_relayed" "Packets relayed per server" "" Neither,
    "client_relayed" "Packets relayed per client" "" Neither,
    "relayed_gap" "Gap in relaying between servers and clients" "" Lower,
    "server_fair_value" "Fair value of a server" "" Neither,
    "client_fair_value" "Fair value of a client" "" Neither,
    "fair_value_sd" "Spread of fair values" "" Lower,
    "lost_no_route" "No route" "" Lower,
    "lost_buffer_timeout" "Buffer timeout" "" Lower,
    "lost_buffer_overflow" "Buffer overflow" "" Lower,
    "lost_queue_overflow" "Queue overflow" "" Lower,
    "lost_retry_limit" "Retry limit" "" Lower,
    "lost_ttl" "TTL expired" "" Lower,
    "lost_loop" "Looped back to the source" "" Lower,
    "lost_dead_node" "Dead node" "" Lower,
    "lost_false_duplicate" "Taken for a duplicate" "" Lower,
    "lost_in_flight" "Still in flight" "" Lower,
    "lost_unexplained" "Unexplained" "" Lower,
    "flow_paths" "Paths per flow" "" Higher,
    "spares_taken" "Moves to a spare path" "" Neither,
    "extra_copies" "Copies sent beside the first" "" Neither,
    "source_resends" "Packets that their source repeated" "" Neither,
    "declined_requests" "Requests that a loaded relay discarded" "" Neither,
    "busy_holds" "Requests delayed by a relay with a queue" "" Neither,
    "later_request_copies" "Later copies of a request that counted" "" Neither,
    "steered_replies" "Replies steered off the first way back" "" Neither,
    "held_back" "Packets held back from a congested route" "" Neither,
    "refused_frames" "Frames that a congested relay refused" "" Neither,
    "handover_calls" "Calls for a handover" "" Neither,
    "takeovers" "Offers to take a route over" "" Neither,
    "shortcuts" "Shortcuts offered" "" Neither,
    "spared_requests" "Requests that a relay left to others" "" Neither,
    "jain_flows" "Jain's index of the flows' goodput" "" Higher,
    "airtime_s" "Airtime" "s" Lower,
    "airtime_needed_s" "Airtime of data on the hops that it needed" "s" Neither,
    "airtime_detours_s" "Airtime of detours" "s" Lower,
    "airtime_resent_s" "Airtime of resent, returned and copied data" "s" Lower,
    "airtime_departed_s" "Airtime of retries to nodes that have left" "s" Lower,
    "airtime_retries_s" "Airtime of other retries" "s" Lower,
    "airtime_floods_s" "Airtime of broadcast requests" "s" Lower,
    "airtime_routing_s" "Airtime of other routing messages" "s" Lower,
    "airtime_other_s" "Airtime of acknowledgements, RTS and CTS" "s" Neither,
    "lost_attacker" "Attacker" "" Lower,
    "attackers" "Attackers" "" Neither,
    "attackers_found" "Attackers found" "" Higher,
    "detection_time_s" "Time to detection" "s" Lower,
    "honest_accused" "Honest nodes accused" "" Lower,
    "honest_distrusted" "Honest nodes distrusted at the end" "" Lower,
    "airtime_broadcast_s" "Airtime of broadcast data" "s" Neither,
];

/// Every time series.
pub const SERIES: &[Metric] = catalogue![
    "goodput_kbps" "Goodput" "kb/s" Higher,
    "throughput_kbps" "Throughput of all copies" "kb/s" Higher,
    "pdr" "Delivery ratio" "" Higher,
    "delay_mean_ms" "Mean delay" "ms" Lower,
    "valid_paths" "Valid paths in the network" "" Higher,
    "routing_entries" "Entries in routing tables and caches" "" Lower,
    "alive_nodes" "Nodes alive" "" Higher,
    "control_packets_per_s" "Control packets" "1/s" Lower,
    "flow_paths" "Paths per flow" "" Higher,
];

/// What can be drawn for each node.
pub const NODE_METRICS: &[Metric] = catalogue![
    "sent" "Packets sent" "" Neither,
    "received" "Packets received" "" Neither,
    "relayed" "Packets relayed" "" Neither,
    "energy_j" "Energy used" "J" Lower,
    "fair_value" "Fair value" "" Neither,
];

/// The metrics of [`METRICS`] that each class of traffic has too, as `CLASS.METRIC`. So do all
/// causes of loss.
const SHARED_WITH_CLASSES: [&str; 16] = [
    "sent",
    "delivered",
    "pdr",
    "loss_ratio",
    "reachable",
    "delay_mean_ms",
    "delay_median_ms",
    "delay_p95_ms",
    "jitter_ms",
    "goodput_kbps",
    "throughput_kbps",
    "hops",
    "data_transmissions",
    "duplicates",
    "retransmissions",
    "jain_flows",
];

/// What only classes have. Broadcasts alone are lost to these causes.
const OF_CLASSES_ALONE: &[Metric] = catalogue![
    "intended" "Intended receivers" "" Neither,
    "frames_per_packet" "Frames per packet" "" Lower,
    "lost_on_air" "Collision or fading" "" Lower,
    "lost_not_reached" "No sender in range" "" Lower,
];

/// The scalars of a class of traffic, without the class's name.
pub fn class_metrics() -> impl Iterator<Item = &'static Metric> + Clone {
    let is_shared = |metric: &&Metric| {
        SHARED_WITH_CLASSES.contains(&metric.name) || metric.loss_cause().is_some()
    };
    METRICS.iter().filter(is_shared).chain(OF_CLASSES_ALONE)
}

/// The time series of a class of traffic, without the class's name.
pub fn class_series() -> impl Iterator<Item = &'static Metric> + Clone {
    let names = ["goodput_kbps", "pdr", "delay_mean_ms"];
    SERIES
        .iter()
        .filter(move |series| names.contains(&series.name))
}

/// The class, if any, and the metric in a name such as `video.pdr`.
pub fn split_class(name: &str) -> (Option<&str>, &str) {
    match name.split_once('.') {
        Some((class, metric)) => (Some(class), metric),
        None => (None, name),
    }
}
