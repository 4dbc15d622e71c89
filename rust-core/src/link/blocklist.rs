//! The nodes that no route may lead through, and the changes that the host has yet to hear of.

use std::collections::{BTreeSet, VecDeque};
use std::net::Ipv4Addr;

use crate::host::Verdict;

/// A host that never asks must not make them pile up.
const MAX_VERDICTS: usize = 1024;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Blocklist {
    nodes: BTreeSet<Ipv4Addr>,
    verdicts: VecDeque<Verdict>,
}

impl Blocklist {
    pub fn contains(&self, node: Ipv4Addr) -> bool {
        self.nodes.contains(&node)
    }

    pub fn block(&mut self, node: Ipv4Addr) {
        self.nodes.insert(node);
        self.announce(node, false);
    }

    pub fn unblock(&mut self, node: Ipv4Addr) {
        self.nodes.remove(&node);
        self.announce(node, true);
    }

    pub fn unblock_all(&mut self) {
        while let Some(&node) = self.nodes.first() {
            self.unblock(node);
        }
    }

    pub fn take_verdict(&mut self) -> Option<Verdict> {
        self.verdicts.pop_front()
    }

    pub fn len(&self) -> usize {
        self.nodes.len() + self.verdicts.len()
    }

    fn announce(&mut self, node: Ipv4Addr, is_trusted: bool) {
        if self.verdicts.len() >= MAX_VERDICTS {
            self.verdicts.pop_front();
        }
        self.verdicts.push_back(Verdict { node, is_trusted });
    }
}
