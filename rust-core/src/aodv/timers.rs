//! Every timer of the family: when it is due, and what it sets off.

use super::context::Context;
use super::extension::Phase;
use super::outbox::Delayed;
use super::reply_cache::ReplyCache;
use super::request_cache::RequestCache;
use super::{answer, buffer, connectivity, rrep, tasks};
use crate::time::{Time, earlier};

/// Paths end exactly on time for every decision, but the host is woken for that only this often.
const EXPIRY_WAKE_NANOS: u64 = 100_000_000;

#[derive(Clone, Copy)]
enum Timer {
    /// A path ends.
    Routes,
    /// A HELLO or a RREP-ACK is overdue.
    Links,
    /// A packet has waited for `MaxQueueTime`.
    Buffer,
    /// The watchdog has news.
    Evidence,
    /// A search has had no reply.
    Discovery,
    /// A delayed message is due.
    Outbox,
    Hello,
    Extensions(Phase),
}

/// Timers that are due together fire in this order.
const TIMERS: [Timer; 10] = [
    Timer::Routes,
    Timer::Links,
    Timer::Buffer,
    Timer::Evidence,
    Timer::Extensions(Phase::BeforeDiscovery),
    Timer::Discovery,
    Timer::Extensions(Phase::AfterDiscovery),
    Timer::Outbox,
    Timer::Hello,
    Timer::Extensions(Phase::Last),
];

impl Timer {
    #[inline(always)]
    fn due(self, cx: &Context) -> Option<Time> {
        let (agent, node) = (&cx.agent, &cx.agent.node);
        match self {
            Self::Routes => agent.table.next_expiry().map(|expiry| {
                let ticks = expiry.as_nanos().div_ceil(EXPIRY_WAKE_NANOS);
                Time::from_nanos(ticks.saturating_mul(EXPIRY_WAKE_NANOS))
            }),
            Self::Links => node.links.next_check(),
            Self::Buffer => node.buffer.deadline(),
            Self::Evidence => node.observations.has_new_evidence().then_some(node.now),
            Self::Discovery => cx.discoveries.deadline(),
            Self::Outbox => agent.outbox.deadline(),
            Self::Hello if agent.is_waiting_after_reboot() => None,
            Self::Hello => agent.hellos.deadline(node, &agent.settings),
            Self::Extensions(phase) => cx.hooks.deadline(phase),
        }
    }

    fn fire(self, cx: &mut Context, requests: &mut RequestCache, replies: &mut ReplyCache) {
        let agent = &mut cx.agent;
        match self {
            // Every event begins by ending the paths whose time is up.
            Self::Routes => {}
            Self::Links => connectivity::check_links(cx),
            Self::Buffer => agent.node.expire_buffer(),
            Self::Evidence => tasks::weigh_evidence(cx),
            Self::Discovery => advance_discoveries(cx),
            Self::Outbox => send_delayed(cx, requests, replies),
            Self::Hello => agent
                .hellos
                .send_due(&mut agent.node, &agent.settings, agent.own.seq()),
            Self::Extensions(phase) => cx.hooks.fire_due_timers(agent, phase),
        }
    }
}

pub(super) fn deadline(cx: &Context) -> Option<Time> {
    TIMERS.iter().map(|timer| timer.due(cx)).fold(None, earlier)
}

pub(super) fn fire_due(cx: &mut Context, requests: &mut RequestCache, replies: &mut ReplyCache) {
    for timer in TIMERS {
        if timer.due(cx).is_some_and(|due| due <= cx.agent.node.now) {
            timer.fire(cx, requests, replies);
            tasks::run(cx);
        }
    }
}

fn advance_discoveries(cx: &mut Context) {
    while let Some(failure) = cx.discoveries.advance(&mut cx.agent, &mut cx.hooks) {
        let destination = failure.target.destination;
        if failure.was_repair {
            cx.errors.report_unreachable(&mut cx.agent, &[destination]);
            buffer::serve(cx, destination);
        } else {
            buffer::drop_all_for(cx, failure.target);
        }
    }
}

fn send_delayed(cx: &mut Context, requests: &mut RequestCache, replies: &mut ReplyCache) {
    while let Some(item) = cx.agent.outbox.take_due(cx.agent.node.now) {
        let agent = &mut cx.agent;
        match item {
            Delayed::Broadcast {
                interface,
                ttl,
                message,
            } => agent.broadcast_now(interface, ttl, &message),
            Delayed::Unicast(to, message) => agent.unicast(to, message),
            Delayed::Answer(request) if agent.table.best(request.originator).is_none() => {}
            Delayed::Answer(request) => {
                let record = requests.record(agent, &request);
                answer::along_all_paths(agent, record, &request);
            }
            Delayed::Reply(from, reply) => rrep::resume(cx, replies, from, &reply),
            Delayed::Flood(packet, address) => agent.node.flood(packet, address),
        }
    }
}
