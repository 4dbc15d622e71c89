//! What the router has yet to tell its host.

use std::collections::VecDeque;

use crate::host::{Neighbour, Output};
use crate::wire::GeoHeader;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Outputs {
    queue: VecDeque<Output>,
    /// One for each `Forward` in the queue, in a family that has headers.
    headers: VecDeque<Option<GeoHeader>>,
    polled_header: Option<GeoHeader>,
    recall: Option<Neighbour>,
}

impl Outputs {
    pub fn push(&mut self, output: Output) {
        self.queue.push_back(output);
    }

    pub fn push_with_header(&mut self, forward: Output, header: Option<GeoHeader>) {
        self.headers.push_back(header);
        self.push(forward);
    }

    pub fn poll(&mut self) -> Option<Output> {
        let output = self.queue.pop_front()?;
        if matches!(output, Output::Forward { .. }) {
            self.polled_header = self.headers.pop_front().flatten();
        }
        Some(output)
    }

    /// The header of the `Forward` that was polled last.
    pub fn header(&self) -> Option<GeoHeader> {
        self.polled_header
    }

    /// Asks the host to return the packets that it has queued for `neighbour`.
    pub fn recall(&mut self, neighbour: Neighbour) {
        self.recall = Some(neighbour);
    }

    pub fn take_recall(&mut self) -> Option<Neighbour> {
        self.recall.take()
    }
}
