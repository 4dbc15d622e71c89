//! The parameter values that the engine reads on every event, resolved once.

use std::time::Duration;

use super::base::Base;
use super::mechanisms::Mechanisms;
use super::node_view::LoadSettings;
use super::parameters::*;
use crate::config::Values;
use crate::host::{Interface, Needs};
use crate::node::parameters::*;

/// What a protocol's extensions need of the engine.
#[derive(Clone, Copy, Default)]
pub(crate) struct Options {
    /// The readings that the host must give.
    pub needs: Needs,
    /// The longest that a relay delays a RREQ on purpose. Searches wait longer by it.
    pub delay_per_hop: Duration,
    /// The hook `on_new_request` is called.
    pub reports_new_requests: bool,
    /// Links have costs, so a neighbour that is merely heard gets no route.
    pub prices_links: bool,
    /// Packets are recalled from the host's queue, and go back to the front of the buffer.
    pub recalls_packets: bool,
    /// Routes get shorter by themselves, so a repair that makes one longer sends no RERR.
    pub shortens_routes: bool,
}

pub(crate) struct Settings {
    pub mechanisms: Mechanisms,
    pub options: Options,
    pub base: Base,
    pub load: LoadSettings,
    pub detection: Detection,
    pub link_failure_limit: u32,
    pub hello_interval: Duration,
    pub allowed_hello_loss: u32,
    pub ttl_start: u8,
    pub ttl_increment: u8,
    pub ttl_threshold: u8,
    pub timeout_buffer: u32,
    pub net_diameter: u8,
    pub rreq_retries: u32,
    pub rreq_rate_limit: u32,
    pub rerr_rate_limit: u32,
    pub node_traversal_time: Duration,
    pub next_hop_wait: Duration,
    pub net_traversal_time: Duration,
    pub path_discovery_time: Duration,
    pub blacklist_timeout: Duration,
    pub active_route_timeout: Duration,
    pub my_route_timeout: Duration,
    pub delete_period: Duration,
    pub max_queue_len: usize,
    pub max_queue_time: Duration,
    pub max_resends: u32,
    pub return_packets: bool,
    pub reply_ack: bool,
    pub gratuitous_reply: bool,
    pub destination_only: bool,
    pub enable_broadcast: bool,
    pub max_jitter: Duration,
}

impl Settings {
    pub fn new(config: &Values, mechanisms: Mechanisms, options: Options) -> Self {
        Self {
            base: Base::new(config, mechanisms.multipath.is_some()),
            mechanisms,
            options,
            load: LoadSettings::new(config),
            detection: detection(config),
            link_failure_limit: config.count(&LINK_FAILURE_LIMIT),
            hello_interval: config.span(&HELLO_INTERVAL),
            allowed_hello_loss: config.count(&ALLOWED_HELLO_LOSS),
            ttl_start: config.count(&TTL_START) as u8,
            ttl_increment: config.count(&TTL_INCREMENT) as u8,
            ttl_threshold: config.count(&TTL_THRESHOLD) as u8,
            timeout_buffer: config.count(&TIMEOUT_BUFFER),
            net_diameter: config.count(&NET_DIAMETER) as u8,
            rreq_retries: config.count(&RREQ_RETRIES),
            rreq_rate_limit: config.count(&RREQ_RATE_LIMIT),
            rerr_rate_limit: config.count(&RERR_RATE_LIMIT),
            node_traversal_time: config.span(&NODE_TRAVERSAL_TIME),
            next_hop_wait: config.span(&NEXT_HOP_WAIT),
            net_traversal_time: config.span(&NET_TRAVERSAL_TIME),
            path_discovery_time: config.span(&PATH_DISCOVERY_TIME),
            blacklist_timeout: config.span(&BLACK_LIST_TIMEOUT),
            active_route_timeout: config.span(&ACTIVE_ROUTE_TIMEOUT),
            my_route_timeout: config.span(&MY_ROUTE_TIMEOUT),
            delete_period: config.span(&DELETE_PERIOD),
            max_queue_len: config.count(&MAX_QUEUE_LEN) as usize,
            max_queue_time: config.span(&MAX_QUEUE_TIME),
            max_resends: config.count(&MAX_RESENDS),
            return_packets: config.flag(&RETURN_PACKETS),
            reply_ack: config.flag(&REPLY_ACK),
            gratuitous_reply: config.flag(&GRATUITOUS_REPLY),
            destination_only: config.flag(&DESTINATION_ONLY),
            enable_broadcast: config.flag(&ENABLE_BROADCAST),
            max_jitter: config.span(&MAX_JITTER),
        }
    }

    pub fn trusts_mac(&self, interface: &Interface) -> bool {
        self.detection.trusts_mac(interface.mac_feedback)
    }

    pub fn relies_on_hellos(&self, interface: &Interface) -> bool {
        self.detection.relies_on_hellos(interface.mac_feedback)
    }

    /// The silence after which a link counts as broken (RFC 3561 section 6.9).
    pub fn hello_timeout(&self) -> Duration {
        self.hello_interval * self.allowed_hello_loss
    }

    /// The wait for a reply from the whole network (section 6.3). It stops growing once it would
    /// outlast the packets in the buffer.
    pub fn back_off(&self, retries: u32) -> Duration {
        let first = self.net_traversal_time;
        let doubled = first.saturating_mul(2u32.saturating_pow(retries));
        doubled.min(self.max_queue_time.max(first))
    }

    /// The most that the protocol's own waits add to a search of that radius.
    pub fn deliberate_delay(&self, hops: u8) -> Duration {
        let at_destination = self.mechanisms.scoring.steering_delay();
        at_destination.unwrap_or_default() + self.options.delay_per_hop * hops.into()
    }

    /// The longest that a request can be under way.
    pub fn longest_request_transit(&self) -> Duration {
        let jitters = self.max_jitter * self.net_diameter.into();
        self.net_traversal_time + self.deliberate_delay(self.net_diameter) + jitters
    }

    /// How long copies of a data packet may go on arriving: it can wait for a route more than once.
    pub fn packet_memory(&self) -> Duration {
        2 * self.max_queue_time.max(self.path_discovery_time)
    }
}
