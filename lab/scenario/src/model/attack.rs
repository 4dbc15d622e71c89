//! Nodes that misbehave.

use super::NodeRef;
use crate::keys::{section, variants};
use manet_core::attack::{
    DEFAULT_DROP_SHARE, DEFAULT_INCREMENT, DEFAULT_REQUESTS_PER_SECOND, MAX_REQUESTS_PER_SECOND,
};

section! {
    pub struct Attack {
        [include behaviour: Behaviour]
        /// The share of the nodes that attack. A larger share has the same attackers, and more.
        share: f64 = 0.1, Share, limits 0 => 1, when |it, _| it.nodes.is_empty();
        /// Draw the attackers from this group alone, as a share of it.
        group: Option<String> = None, Optional(&Word), when |it, _| it.nodes.is_empty();
        /// The attackers, in place of a share.
        nodes: Vec<NodeRef> = Vec::new(), NodeList;
        /// The attackers are honest until then.
        start: f64 = 0.0, Quantity(Time);
        /// They are honest again from then on.
        stop: Option<f64> = None, Optional(&Quantity(Time));
    }
}

variants! {
    /// What the attackers do. Without it, nobody attacks.
    pub enum Behaviour by kind: Optional(&Choice(Behaviour::NAMES)); {
        /// Answers every request with a forged route, and drops all that it should relay.
        Blackhole(Blackhole) = "blackhole",
        /// Routes honestly, and drops a share of what it should relay.
        Grayhole(Grayhole) = "grayhole",
        /// Searches for nodes that do not exist.
        Flooding(Flooding) = "flooding",
    }
}

section! {
    pub struct Blackhole {
        /// What it adds to the sequence number that a request asks for.
        increment: u32 = DEFAULT_INCREMENT, Count;
    }
}

section! {
    pub struct Grayhole {
        /// The share of other nodes' packets that it drops.
        drop_share: f64 = DEFAULT_DROP_SHARE, Share, limits 0 => 1;
    }
}

section! {
    pub struct Flooding {
        /// Each attacker's requests for absent nodes.
        requests_per_second: f64 = DEFAULT_REQUESTS_PER_SECOND, Real, limits 0.001 => MAX_REQUESTS_PER_SECOND;
    }
}
