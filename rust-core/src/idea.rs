//! Rules that keep state of their own. Each node has its own instance, which sees a read-only view
//! of the node. The built-in hop-by-hop protocols are such rules, and so are a user's ideas.
//!
//! This module serves the tool, and any release may change it.

#![allow(missing_docs)]

use std::fmt::Debug;
use std::hash::{Hash, Hasher};
use std::net::Ipv4Addr;
use std::ops::{Deref, DerefMut};
use std::time::Duration;

pub use crate::link::Observations;

use crate::finite::Finite;
use crate::host::{LinkReadings, Neighbour};
use crate::node::Node;
use crate::time::Time;
use crate::wire::{Beacon, Perimeter};

/// The most notes in a beacon.
pub const MAX_NOTES: usize = Beacon::MAX_NOTES;

/// The node itself.
#[derive(Clone, Copy, Debug)]
pub struct Own {
    pub address: Ipv4Addr,
    pub now: Time,
    pub position: [f64; 3],
    pub velocity: [f64; 3],
    pub queue_length: u32,
    pub queue_capacity: u32,
    pub battery: f64,
}

impl Own {
    pub(crate) fn of(node: &Node) -> Self {
        let (readings, first) = (node.readings.get(), node.interfaces.up().next());
        Self {
            address: first.map_or(Ipv4Addr::UNSPECIFIED, |interface| interface.address),
            now: node.now,
            position: readings.position,
            velocity: node.readings.motion().velocity.map(Finite::get),
            queue_length: readings.queue_length,
            queue_capacity: readings.queue_capacity,
            battery: readings.battery,
        }
    }
}

/// A route request, as a relay has received it.
#[derive(Clone, Copy, Debug)]
pub struct Search {
    pub source: Ipv4Addr,
    pub destination: Ipv4Addr,
    /// Of the way from the source to this node.
    pub hops: u8,
    pub cost: f64,
}

/// Chooses among routes. Whatever it answers, they stay free of loops.
pub trait OnDemandRule: Debug + Send + Sync {
    fn copy(&self) -> Box<dyn OnDemandRule>;

    /// What the link costs over which a request or a reply has just come. The route with the
    /// lowest sum wins. NaN and negative costs count as zero.
    fn link_cost(&mut self, own: &Own, link: &LinkReadings) -> f64;

    /// Whether the node passes a request on, or answers it for another.
    fn relays_request(&mut self, _own: &Own, _link: &LinkReadings, _search: &Search) -> bool {
        true
    }

    /// Whether routes may lead through a node whose evidence has changed. `None` leaves that to the
    /// limits of `trust-aodv`.
    fn trusts(&mut self, _own: &Own, _link: &LinkReadings) -> Option<bool> {
        None
    }
}

/// A number in a beacon, with its key.
pub type Note = (u32, Finite);

/// A neighbour whose beacon is still valid.
#[derive(Clone, Copy, Debug)]
pub struct Candidate<'a> {
    pub link: LinkReadings,
    pub notes: &'a [Note],
}

/// A data packet that needs its next hop.
#[derive(Clone, Copy, Debug)]
pub struct Trip {
    pub source: Ipv4Addr,
    pub destination: Ipv4Addr,
    /// Where the destination was when the packet set out, under a geographic protocol.
    pub destination_position: Option<[f64; 3]>,
    /// `None` where it starts, and after a failed hop.
    pub previous_hop: Option<Ipv4Addr>,
    /// The hops that it may still make.
    pub ttl: u8,
    pub(crate) previous_position: Option<[f64; 3]>,
    pub(crate) perimeter: Option<Perimeter>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Forward(Neighbour),
    /// Ask again after the next beacon.
    Wait,
    NoWay,
}

/// What became of a packet that was sent to a neighbour.
#[derive(Clone, Copy, Debug)]
pub struct Hop {
    pub neighbour: Neighbour,
    pub destination: Ipv4Addr,
    pub acknowledged: bool,
    /// In the queue and on the air.
    pub took: Duration,
}

/// Chooses a neighbour for each packet. Nothing but the packet's TTL ends a loop that it makes.
pub trait HopByHopRule: Debug + Send + Sync {
    fn copy(&self) -> Box<dyn HopByHopRule>;

    fn next_hop(&mut self, own: &Own, trip: &mut Trip, neighbours: &[Candidate]) -> Choice;

    /// What the next beacon carries, up to [`MAX_NOTES`].
    fn beacon(&mut self, _own: &Own, _neighbours: &[Candidate]) -> Vec<Note> {
        Vec::new()
    }

    /// What the node tells its neighbours at once, when it has chosen for a packet from one of them.
    fn feedback(&mut self, _destination: Ipv4Addr) -> Option<Note> {
        None
    }

    /// Feedback arrives here too.
    fn heard_beacon(&mut self, _own: &Own, _from: Neighbour, _notes: &[Note]) {}

    fn hop_done(&mut self, _own: &Own, _hop: &Hop) {}

    /// Whether the neighbours should get a beacon before its time. It says so once for each change.
    fn has_news(&mut self) -> bool {
        false
    }
}

/// A neighbour whose link OLSR has found to work in both directions.
#[derive(Clone, Debug)]
pub struct SymmetricNeighbour {
    pub link: LinkReadings,
    pub willingness: u8,
    /// The share of its latest routing packets that have arrived here.
    pub reception: f64,
    /// The same of this node's packets there. Only HELLOs with costs report it.
    pub reverse_reception: Option<f64>,
    /// The strict two-hop neighbours that it has a link to.
    pub reaches: Vec<Ipv4Addr>,
}

/// Makes the choices of OLSR. `None` leaves a choice to RFC 3626 and the parameters.
pub trait LinkStateRule: Debug + Send + Sync {
    fn copy(&self) -> Box<dyn LinkStateRule>;

    /// Whether [`link_cost`](Self::link_cost) is asked, and messages carry its answers.
    fn has_costs(&self) -> bool {
        false
    }

    /// What it costs to send to that neighbour. NaN and negative costs count as zero.
    fn link_cost(&mut self, _own: &Own, _neighbour: &SymmetricNeighbour) -> f64 {
        1.0
    }

    /// The multipoint relays, from among the neighbours that are willing.
    fn choose_relays(
        &mut self,
        _own: &Own,
        _neighbours: &[SymmetricNeighbour],
    ) -> Option<Vec<Neighbour>> {
        None
    }

    /// What the next HELLO says, from 0 to 7.
    fn choose_willingness(&mut self, _own: &Own) -> Option<u8> {
        None
    }
}

/// One node's instance of a user's idea.
#[derive(Debug)]
pub enum Idea {
    OnDemand(Box<dyn OnDemandRule>),
    HopByHop(Box<dyn HopByHopRule>),
    LinkState(Box<dyn LinkStateRule>),
}

/// A rule as part of a router's state. Two are equal if they print alike.
#[derive(Debug)]
pub(crate) struct Rule<T: ?Sized>(pub Box<T>);

impl Clone for Rule<dyn OnDemandRule> {
    fn clone(&self) -> Self {
        Self(self.0.copy())
    }
}

impl Clone for Rule<dyn HopByHopRule> {
    fn clone(&self) -> Self {
        Self(self.0.copy())
    }
}

impl Clone for Rule<dyn LinkStateRule> {
    fn clone(&self) -> Self {
        Self(self.0.copy())
    }
}

impl<T: Debug + ?Sized> PartialEq for Rule<T> {
    fn eq(&self, other: &Self) -> bool {
        format!("{self:?}") == format!("{other:?}")
    }
}

impl<T: Debug + ?Sized> Eq for Rule<T> {}

impl<T: Debug + ?Sized> Hash for Rule<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        format!("{self:?}").hash(state);
    }
}

impl<T: ?Sized> Deref for Rule<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: ?Sized> DerefMut for Rule<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}
