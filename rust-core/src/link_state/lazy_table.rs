//! When the routing table is calculated.
//!
//! Section 10 calculates it after each change, which in a large network is many times a second.
//! Doing so only when it is asked for gives each packet the same route.

use std::sync::OnceLock;
use std::time::Duration;

use super::repositories::Repositories;
use super::routes::RoutingTable;
use crate::node::Node;
use crate::store::Unhashed;
use crate::time::Time;

/// The host learns of a changed route when a packet needs the table, or after this time.
const REPORT_DELAY: Duration = Duration::from_millis(500);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct LazyTable {
    /// As the host knows it.
    reported: RoutingTable,
    /// Set while `reported` is out of date.
    report_due: Option<Time>,
    /// What has been calculated for the host's questions since the last change.
    latest: Unhashed<OnceLock<RoutingTable>>,
}

impl LazyTable {
    pub fn on_change(&mut self, now: Time) {
        self.latest.take();
        self.report_due.get_or_insert(now + REPORT_DELAY);
    }

    /// The present table, for a question.
    pub fn get(&self, known: &Repositories, node: &Node) -> &RoutingTable {
        match self.report_due {
            Some(_) => self
                .latest
                .get_or_init(|| RoutingTable::new(known, &node.interfaces)),
            None => &self.reported,
        }
    }

    /// The present table, after telling the host what has changed.
    pub fn refresh(&mut self, known: &Repositories, node: &mut Node) -> &RoutingTable {
        if self.report_due.take().is_some() {
            let calculate = || RoutingTable::new(known, &node.interfaces);
            let table = self.latest.take().unwrap_or_else(calculate);
            self.reported.replace(table, node);
        }
        &self.reported
    }

    pub fn deadline(&self) -> Option<Time> {
        self.report_due
    }

    pub fn len(&self) -> usize {
        self.reported.len()
    }
}
