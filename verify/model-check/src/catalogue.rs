//! Gives each different node state and frame a number, and remembers each step of a node.
//!
//! Millions of network states are made of some thousand node states. So a network state is a few
//! integers, and the router runs once for each of its states and events.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;

use manet_core::RouteView;

use crate::bound::Bound;
use crate::node::{Event, Frame, Node};

pub type NodeId = u32;
pub type FrameId = u32;

#[derive(Default)]
pub struct Catalogue {
    nodes: Numbered<Node>,
    frames: Numbered<Frame>,
    /// By node id.
    tables: Vec<Vec<RouteView>>,
    steps: HashMap<(NodeId, Event<FrameId>), Step>,
}

pub struct Step {
    pub node: NodeId,
    pub sent: Vec<FrameId>,
}

impl Catalogue {
    pub fn add(&mut self, node: Node) -> NodeId {
        let id = self.nodes.number(node);
        if id as usize == self.tables.len() {
            self.tables.push(self.node(id).routes());
        }
        id
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes.values[id as usize]
    }

    pub fn table(&self, id: NodeId) -> &[RouteView] {
        &self.tables[id as usize]
    }

    pub fn frame(&self, id: FrameId) -> &Frame {
        &self.frames.values[id as usize]
    }

    pub fn step(&mut self, id: NodeId, event: Event<FrameId>, bound: &Bound) -> &Step {
        if !self.steps.contains_key(&(id, event)) {
            let mut node = self.node(id).clone();
            let sent = node.handle(event.with_frame(|id| self.frame(id)), bound);
            let step = Step {
                node: self.add(node),
                sent: sent.into_iter().map(|f| self.frames.number(f)).collect(),
            };
            self.steps.insert((id, event), step);
        }
        &self.steps[&(id, event)]
    }
}

struct Numbered<T> {
    values: Vec<Arc<T>>,
    numbers: HashMap<Arc<T>, u32>,
}

impl<T> Default for Numbered<T> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            numbers: HashMap::new(),
        }
    }
}

impl<T: Eq + Hash> Numbered<T> {
    fn number(&mut self, value: T) -> u32 {
        let entry = self.numbers.entry(Arc::new(value));
        *entry.or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }
}
