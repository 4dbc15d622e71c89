//! What a protocol may decide about a route's paths. None of it bears on loops.

use std::cmp::Ordering;

use super::Path;

pub(crate) trait Rules {
    /// `None` keeps one path.
    fn multipath(&self) -> Option<Multipath>;

    /// Orders paths, best first.
    fn compare(&self, a: &Path, b: &Path) -> Ordering;
}

/// How many paths a route keeps, and how they differ.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Multipath {
    pub max_paths: usize,
    pub max_extra_hops: u8,
    pub node_disjoint: bool,
    /// AOMDV's rule for disjoint paths. Without it, paths are kept for their scores alone.
    pub last_hops_differ: bool,
    /// Whether a new path may displace one that is held.
    pub replaces: bool,
    pub probes_spares: bool,
    /// Whether packets name the paths that they take.
    pub labels_packets: bool,
    /// Labelled copies stay on their paths when a newer sequence number clears the list.
    pub keeps_superseded: bool,
}
