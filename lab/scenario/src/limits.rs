//! The bounds of what is accepted.

/// Nodes in a scenario.
pub const MAX_NODES: u32 = 10_000;
/// Ids in a table or an FCD file. Only those that are on during the run become nodes.
pub const MAX_IDS: usize = 200_000;
/// Groups of nodes, and classes of traffic.
pub const MAX_GROUPS: usize = 32;
pub const MAX_CLASSES: usize = 32;
/// Characters in the name of a group or a class.
pub const MAX_NAME_CHARS: usize = 32;
/// Flows of all classes together.
pub const MAX_FLOWS: u32 = 10_000;
/// Simulated seconds.
pub const MAX_DURATION: f64 = 1e6;
/// Seconds: the shortest span that a key may have.
pub const MIN_TIME: f64 = 0.001;
/// Metres: a side of the area, or the magnitude of a coordinate in a file.
pub const MAX_COORDINATE: f64 = 1e7;
/// Metres per second.
pub const MAX_SPEED: f64 = 1e4;
/// Metres of radio range.
pub const MAX_RANGE: f64 = 1e5;
/// Bytes of application data in a packet; IP fragments what exceeds a frame.
pub const MAX_PACKET_SIZE: u32 = 65_000;
/// Those of a broadcast, which with its 28 bytes of headers must fit one 802.11 frame.
pub const MAX_BROADCAST_SIZE: u32 = 2268;
/// The smallest packet has room for what identifies it.
pub const MIN_PACKET_SIZE: u32 = 16;
/// UDP packets that all classes offer in one run. A flood counts once for each receiver.
pub const MAX_PACKETS: u64 = 50_000_000;
/// Request-and-response exchanges in one run.
pub const MAX_EXCHANGES: u64 = 1_000_000;
/// Waypoints of all nodes together.
pub const MAX_WAYPOINTS: usize = 20_000_000;
/// Samples of a time series.
pub const MAX_SAMPLES: u32 = 100_000;
/// Bytes of an input file, after gunzip.
pub const MAX_FILE_BYTES: u64 = 256 << 20;
/// Bytes of all logs of a group, as they are stored.
pub const MAX_LOG_BYTES: u64 = 2 << 30;
/// Bytes of a line. BonnMotion's native form has a node's whole movement on one.
pub const MAX_LINE_BYTES: usize = 16 << 20;
