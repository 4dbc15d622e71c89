//! The parameter `Base`: whether the letter of the RFC and of AOMDV holds where this project's
//! protocols improve on it. This is the only place that makes the choice.

use super::parameters::{BASE, RETURN_PACKETS};
use crate::config::{Defaults, Value, Values};

/// On the textbook base, a packet that meets a break is lost.
pub(crate) const TEXTBOOK_DEFAULTS: Defaults = &[
    ("LinkFailureLimit", Value::Count(1)),
    ("MaxResends", Value::Count(0)),
    ("ReturnPackets", Value::Flag(false)),
    ("ReplyAck", Value::Flag(false)),
    ("MinRepairDistance", Value::Count(0)),
    ("ProbeSpares", Value::Flag(false)),
];

fn is_textbook(values: &Values) -> bool {
    values.choice(&BASE) == "textbook"
}

/// Gives `values` a protocol's defaults, and on the textbook base those that go with it.
pub(crate) fn apply_defaults(values: &mut Values, own: Defaults, on_textbook: Defaults) {
    values.set_defaults(&[own]);
    if is_textbook(values) {
        values.set_defaults(&[own, TEXTBOOK_DEFAULTS, on_textbook]);
    }
}

/// The rules in which the bases differ.
#[derive(Clone, Copy)]
pub(crate) struct Base {
    /// Section 6.6.2 lets a relay offer a route that leads through the nodes that ask for it.
    pub offers_routes_through_requesters: bool,
    /// Section 6.7 drops a RREP that updates no route, which leaves its originator without one.
    pub drops_unused_replies: bool,
    /// A RREP that repeats the route which the node holds counts as updating none.
    pub drops_repeated_replies: bool,
    /// Section 6.7 adds a precursor to the route to the next hop, and none to the reverse route.
    pub has_rfc_precursors: bool,
    /// Whoever sends data along a route becomes its precursor.
    pub learns_precursors_from_data: bool,
    /// Section 6.2 renews the reverse route even if the packet did not come along it.
    pub assumes_symmetric_routes: bool,
    /// Section 6.11 copies a RERR's sequence number into the table.
    pub stores_rerr_sequence: bool,
    /// Without MAC feedback, a link must be known to work both ways before it replaces a route.
    pub needs_two_way_links: bool,
    /// A packet from a route's own next hop means that this neighbour has no route.
    pub expects_returned_packets: bool,
    /// Packets that only queued behind a lost one are routed again, whatever `MaxResends` is.
    pub reroutes_queued_packets: bool,
    /// The destination looks for duplicates even among packets that this node would never repeat.
    pub always_filters_duplicates: bool,
    /// Packets without a route may not use the extra room that an extension gives the buffer.
    pub limits_packets_without_route: bool,
    /// AOMDV uses its paths in the order of their arrival, and not the shortest first.
    pub orders_paths_by_arrival: bool,
    /// Labelled copies stay on their paths when a newer sequence number clears the list.
    pub keeps_superseded_paths: bool,
    /// If relays may answer, an AOMDV destination raises its number for no RREQ (section 6.6.1).
    pub answers_with_present_sequence: bool,
}

impl Base {
    const MANET: Self = Self {
        offers_routes_through_requesters: false,
        drops_unused_replies: false,
        drops_repeated_replies: false,
        has_rfc_precursors: false,
        learns_precursors_from_data: true,
        assumes_symmetric_routes: false,
        stores_rerr_sequence: false,
        needs_two_way_links: true,
        expects_returned_packets: true,
        reroutes_queued_packets: false,
        always_filters_duplicates: true,
        limits_packets_without_route: true,
        orders_paths_by_arrival: false,
        keeps_superseded_paths: true,
        answers_with_present_sequence: false,
    };

    /// For the choices that only a multipath protocol makes.
    pub fn of_multipath(values: &Values) -> Self {
        Self::new(values, true)
    }

    pub fn new(values: &Values, is_multipath: bool) -> Self {
        if !is_textbook(values) {
            return Self::MANET;
        }
        Self {
            offers_routes_through_requesters: true,
            drops_unused_replies: true,
            drops_repeated_replies: !is_multipath,
            has_rfc_precursors: !is_multipath,
            learns_precursors_from_data: false,
            assumes_symmetric_routes: !is_multipath,
            stores_rerr_sequence: true,
            needs_two_way_links: false,
            expects_returned_packets: values.flag(&RETURN_PACKETS),
            reroutes_queued_packets: true,
            always_filters_duplicates: false,
            limits_packets_without_route: false,
            orders_paths_by_arrival: is_multipath,
            keeps_superseded_paths: false,
            answers_with_present_sequence: true,
        }
    }
}
