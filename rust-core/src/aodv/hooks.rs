//! A node's extensions: calling them in order, and carrying out their commands.

use std::sync::Arc;

use super::advert;
use super::agent::Agent;
use super::command::{Command, Task};
use super::extension::{Extension, Hook, MakeExtension, Phase};
use super::settings::Options;
use super::view::View;
use crate::config::Values;
use crate::host::LinkReadings;
use crate::store::{PendingPacket, Unhashed};
use crate::time::{Time, earlier};
use crate::wire::Message;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Hooks {
    /// Those that are or have been switched on, in the protocol's order.
    slots: Vec<Slot>,
    makers: Unhashed<Arc<[MakeExtension]>>,
    tasks: Vec<Task>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Slot {
    /// Its place among the makers. A user's idea comes after them.
    place: usize,
    phase: Phase,
    extension: Box<dyn Extension>,
}

impl Slot {
    fn new(place: usize, extension: Box<dyn Extension>) -> Self {
        Self {
            place,
            phase: extension.phase(),
            extension,
        }
    }
}

impl Hooks {
    /// They take effect with [`configure`](Self::configure).
    pub fn new(makers: Vec<MakeExtension>, idea: Option<Box<dyn Extension>>) -> Self {
        Self {
            slots: Vec::from_iter(idea.map(|idea| Slot::new(makers.len(), idea))),
            makers: Unhashed(makers.into()),
            tasks: Vec::new(),
        }
    }

    pub fn configure(&mut self, values: &Values, options: &mut Options) {
        for slot in &mut self.slots {
            slot.extension.configure(values, options);
        }
        for (place, make) in self.makers.iter().enumerate() {
            if let Err(index) = self.slots.binary_search_by_key(&place, |slot| slot.place) {
                let mut extension = make();
                if extension.configure(values, options) {
                    self.slots.insert(index, Slot::new(place, extension));
                }
            }
        }
    }

    /// A user's idea keeps its state.
    pub fn reboot(&mut self, values: &Values) {
        for slot in &mut self.slots {
            if let Some(make) = self.makers.get(slot.place) {
                slot.extension = make();
                slot.extension.configure(values, &mut Options::default());
            }
        }
    }

    pub fn entries(&self) -> usize {
        self.slots.iter().map(|slot| slot.extension.entries()).sum()
    }

    /// The first answer to a question.
    pub fn ask<T>(
        &self,
        agent: &Agent,
        mut question: impl FnMut(&dyn Extension, View) -> Option<T>,
    ) -> Option<T> {
        let mut slots = self.slots.iter();
        slots.find_map(|slot| question(&*slot.extension, View::of(agent)))
    }

    /// Whether any extension says yes.
    pub fn any(&self, agent: &Agent, question: impl Fn(&dyn Extension, View) -> bool) -> bool {
        let answer = self.ask(agent, |extension, view| {
            question(extension, view).then_some(())
        });
        answer.is_some()
    }

    /// Calls a hook of each extension, until one gives a result.
    pub fn first<T>(
        &mut self,
        agent: &mut Agent,
        mut call: impl FnMut(&mut dyn Extension, &mut Hook) -> Option<T>,
    ) -> Option<T> {
        (0..self.slots.len()).find_map(|index| {
            self.call(agent, index, |slot, _, hook| {
                call(&mut *slot.extension, hook)
            })
        })
    }

    /// Calls a hook of each extension, until one says yes.
    pub fn until(
        &mut self,
        agent: &mut Agent,
        mut call: impl FnMut(&mut dyn Extension, &mut Hook) -> bool,
    ) -> bool {
        let result = self.first(agent, |extension, hook| call(extension, hook).then_some(()));
        result.is_some()
    }

    /// Calls a hook of every extension.
    pub fn each(&mut self, agent: &mut Agent, mut call: impl FnMut(&mut dyn Extension, &mut Hook)) {
        self.first(agent, |extension, hook| {
            call(extension, hook);
            None::<()>
        });
    }

    pub fn on_evidence(&mut self, agent: &mut Agent, link: &LinkReadings) {
        for index in 0..self.slots.len() {
            self.call(agent, index, |slot, later, hook| {
                let view = hook.view;
                let trusts = |slot: &mut Slot| slot.extension.trusts(view, link);
                slot.extension
                    .on_evidence(hook, link, &mut || later.iter_mut().find_map(trusts));
            });
        }
    }

    pub fn deadline(&self, phase: Phase) -> Option<Time> {
        let slots = self.slots.iter().filter(|slot| slot.phase == phase);
        slots
            .map(|slot| slot.extension.deadline())
            .fold(None, earlier)
    }

    pub fn fire_due_timers(&mut self, agent: &mut Agent, phase: Phase) {
        for index in 0..self.slots.len() {
            let slot = &self.slots[index];
            let is_due = |due| due <= agent.node.now;
            if slot.phase == phase && slot.extension.deadline().is_some_and(is_due) {
                self.call(agent, index, |slot, _, hook| slot.extension.on_timer(hook));
            }
        }
    }

    pub fn has_tasks(&self) -> bool {
        !self.tasks.is_empty()
    }

    pub fn take_tasks(&mut self) -> Vec<Task> {
        std::mem::take(&mut self.tasks)
    }

    /// Section 6.3: lets a packet wait, for `MaxQueueTime` at most.
    pub fn buffer(&self, agent: &mut Agent, pending: PendingPacket) {
        let until = agent.after(agent.settings.max_queue_time);
        agent.node.buffer.push(until, pending);
        self.trim_buffer(agent);
    }

    /// Drops what exceeds `MaxQueueLen` and the room that an extension adds.
    pub fn trim_buffer(&self, agent: &mut Agent) {
        let most = agent.settings.max_queue_len;
        if agent.node.buffer.len() <= most {
            return;
        }
        let extra = self.ask(agent, |extension, view| extension.extra_buffer_room(view));
        let mut destinations = agent.node.buffer.destinations();
        agent
            .node
            .trim_buffer(most + extra.unwrap_or(0), &destinations);
        if agent.settings.base.limits_packets_without_route {
            destinations.retain(|&destination| agent.table.best(destination).is_none());
            agent.node.trim_buffer(most, &destinations);
        }
    }

    /// `call` gets the slot at `index`, and those after it.
    fn call<T>(
        &mut self,
        agent: &mut Agent,
        index: usize,
        call: impl FnOnce(&mut Slot, &mut [Slot], &mut Hook) -> T,
    ) -> T {
        let (mut jitter, mut commands) = (agent.node.jitter, Vec::new());
        let (up_to, later) = self.slots.split_at_mut(index + 1);
        let mut hook = Hook {
            view: View::of(agent),
            jitter: &mut jitter,
            commands: &mut commands,
            tasks: &mut self.tasks,
        };
        let result = call(&mut up_to[index], later, &mut hook);
        agent.node.jitter = jitter;
        if !commands.is_empty() {
            self.execute_all(agent, commands);
        }
        result
    }

    fn execute_all(&self, agent: &mut Agent, commands: Vec<Command>) {
        for command in commands {
            self.execute(agent, command);
        }
    }

    /// A command for an interface or a path that is gone does nothing.
    fn execute(&self, agent: &mut Agent, command: Command) -> Option<()> {
        match command {
            Command::Count(name, times) => agent.counters.add(name, times),
            Command::Broadcast(interface, message) => {
                agent.node.transmit(interface, None, 1, &message)
            }
            Command::SendRequest {
                interface,
                to,
                destination,
                wanted,
                purpose,
            } => {
                let originator = agent.node.interfaces.get(interface)?.address;
                let mut request = advert::new_request(agent, originator, destination, wanted);
                request.extensions.purpose = purpose;
                agent
                    .node
                    .transmit(interface, to, 1, &Message::Request(request));
            }
            Command::CancelRebroadcast(request) => agent.outbox.cancel_rebroadcast(request),
            Command::ReplyWithNewSequence {
                to,
                destination,
                wanted,
            } => {
                // A gateway has no number of its own for an outside address.
                let is_own = agent.node.interfaces.owns(destination);
                let own = is_own.then(|| agent.own.seq().next().or_newer(wanted));
                advert::reply_as_destination(agent, to, to.address, destination, own.or(wanted)?);
            }
            Command::OfferPath {
                to,
                destination,
                next_hop,
            } => {
                let reply = advert::new_reply(agent, destination, next_hop, to.address)?;
                agent.table.get_mut(destination)?.add_precursor(to);
                agent.unicast(to, Message::Reply(reply));
            }
            Command::PausePaths {
                destination,
                next_hop,
                until,
            } => {
                agent.table.edit(destination).pause(next_hop, until);
            }
            Command::Recall(neighbour) => agent.node.outputs.recall(neighbour),
            Command::Buffer(pending) => self.buffer(agent, pending),
            Command::Release(packet) => agent.node.release(packet),
            Command::Unblock(node) => agent.node.blocklist.unblock(node),
            Command::ClearEvidence(node) => agent.node.observations.clear_evidence(node),
        }
        Some(())
    }
}
