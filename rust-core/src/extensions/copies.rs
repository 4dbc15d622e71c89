//! Every packet travels on several paths at once: Wang et al. (2022), sections 3.1 and 3.2; Zhao,
//! Zhang and Liu (2021), sections 2.3 and 3.2.
//!
//! The source keeps a packet after sending it: for the paths that later replies bring, and in case
//! every path that it took breaks.

use std::collections::VecDeque;
use std::net::Ipv4Addr;
use std::time::Duration;

use crate::aodv::parameters::NODE_TRAVERSAL_TIME;
use crate::aodv::table::{Path, Route, Target};
use crate::aodv::{Command, Extension, Hook, Options, Phase, Task, View};
use crate::config::{Kind, Parameter, Value, Values};
use crate::host::Neighbour;
use crate::mechanisms::disjoint::MAX_PATHS;
use crate::store::{PendingPacket, Stage};
use crate::time::Time;

pub(crate) static PARAMETERS: &[&Parameter] = &[&COPY_WAIT];
pub(crate) static BACKUP_PARAMETERS: &[&Parameter] = &[&MAIN_PATHS, &RESEND_WINDOW];

static COPY_WAIT: Parameter = Parameter::derived(
    "CopyWait",
    Kind::DELAY,
    "25 x NodeTraversalTime",
    |c| Value::Span(25 * c.span(&NODE_TRAVERSAL_TIME)),
    "Time after the first reply in which packets that waited for it are copied onto later paths",
);
static MAIN_PATHS: Parameter = Parameter::new(
    "MainPaths",
    Kind::count(1, 64),
    Value::Count(2),
    "Paths that carry a copy of each packet; the others are backups",
);
static RESEND_WINDOW: Parameter = Parameter::derived(
    "ResendWindow",
    Kind::DELAY,
    "25 x NodeTraversalTime",
    |c| Value::Span(25 * c.span(&NODE_TRAVERSAL_TIME)),
    "Age, beyond the time that HELLOs need to show a break, up to which a packet is repeated; 0 repeats none",
);

/// A copy on every path.
pub(crate) fn on_all_paths() -> Box<dyn Extension> {
    Box::<Copies>::default()
}

/// A copy on each main path; the others are backups. It needs the [`BACKUP_PARAMETERS`].
pub(crate) fn with_backup() -> Box<dyn Extension> {
    Box::new(Copies {
        has_backup: true,
        ..Copies::default()
    })
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Copies {
    has_backup: bool,
    /// How many paths a new packet should take.
    count: usize,
    copy_wait: Duration,
    resend_window: Duration,
    kept: VecDeque<Kept>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Kept {
    pending: PendingPacket,
    /// The first hops of its copies so far.
    taken: Vec<Neighbour>,
    copies_until: Time,
    resend_until: Time,
}

impl Kept {
    fn until(&self) -> Time {
        self.copies_until.max(self.resend_until)
    }
}

impl Copies {
    fn choose(&self, route: &Route) -> Vec<Path> {
        let is_main =
            |path: &&Path| !self.has_backup || usize::from(path.arrival_index) < self.count;
        let mains = distinct(route.all_paths().filter(is_main), self.count);
        match mains.is_empty() {
            true => distinct(route.paths().iter(), 1),
            false => mains,
        }
    }

    fn take_kept(&mut self, wanted: impl Fn(&Kept) -> bool) -> Vec<PendingPacket> {
        let taken = self.kept.iter().filter(|kept| wanted(kept));
        let taken = taken.map(|kept| kept.pending).collect();
        self.kept.retain(|kept| !wanted(kept));
        taken
    }

    fn release(&mut self, hook: &mut Hook, is_done: impl Fn(&Kept) -> bool) {
        for pending in self.take_kept(is_done) {
            hook.command(Command::Release(pending.packet.id));
        }
    }
}

impl Extension for Copies {
    fn configure(&mut self, values: &Values, _: &mut Options) -> bool {
        self.count = values.count(if self.has_backup {
            &MAIN_PATHS
        } else {
            &MAX_PATHS
        }) as usize;
        self.copy_wait = values.span(&COPY_WAIT);
        self.resend_window = values.span(&RESEND_WINDOW) * u32::from(self.has_backup);
        true
    }

    fn entries(&self) -> usize {
        self.kept.len()
    }

    fn deadline(&self) -> Option<Time> {
        self.kept.iter().map(Kept::until).min()
    }

    fn phase(&self) -> Phase {
        Phase::BeforeDiscovery
    }

    fn on_timer(&mut self, hook: &mut Hook) {
        let now = hook.view.now();
        self.release(hook, |kept| kept.until() <= now);
    }

    fn on_shutdown(&mut self, hook: &mut Hook) {
        self.release(hook, |_| true);
    }

    fn choose_paths(&self, _: View, _: Ipv4Addr, route: &Route) -> Option<Vec<Path>> {
        Some(self.choose(route))
    }

    fn keeps_packet(
        &mut self,
        hook: &mut Hook,
        pending: &PendingPacket,
        paths: &[Path],
        has_waited: bool,
    ) -> bool {
        let view = hook.view;
        hook.count("extra_copies", paths.len().saturating_sub(1) as u64);
        // A repeated packet is on the backup, where it travels alone.
        let lacks_copies =
            has_waited && pending.stage != Stage::Repeated && paths.len() < self.count;
        let copy_wait = self.copy_wait * u32::from(lacks_copies);
        let mut resend_window = self.resend_window;
        if !resend_window.is_zero() && paths.iter().any(|path| !view.trusts_mac(path.next_hop)) {
            resend_window += view.settings().hello_timeout();
        }
        if copy_wait.is_zero() && resend_window.is_zero() {
            return false;
        }
        self.kept.push_back(Kept {
            pending: *pending,
            taken: paths.iter().map(|path| path.next_hop).collect(),
            copies_until: view.now() + copy_wait,
            resend_until: view.now() + resend_window,
        });
        if self.kept.len() > view.settings().max_queue_len
            && let Some(oldest) = self.kept.pop_front()
        {
            hook.command(Command::Release(oldest.pending.packet.id));
        }
        true
    }

    /// Packets that left on the first reply follow on the paths of the later ones.
    fn on_route_change(&mut self, hook: &mut Hook, destination: Ipv4Addr) {
        let (now, table) = (hook.view.now(), hook.view.table());
        for place in 0..self.kept.len() {
            let Kept {
                pending,
                copies_until,
                ..
            } = self.kept[place];
            if pending.packet.destination != destination || copies_until <= now {
                continue;
            }
            let mut paths = match (pending.bound_to, table.get(destination)) {
                (None, Some(route)) => self.choose(route),
                _ => Vec::from_iter(table.path_for(Target::of(&pending)).copied()),
            };
            let taken = &mut self.kept[place].taken;
            paths.retain(|path| !taken.contains(&path.next_hop));
            paths.truncate(self.count.saturating_sub(taken.len()));
            if !paths.is_empty() {
                taken.extend(paths.iter().map(|path| path.next_hop));
                hook.count("extra_copies", paths.len() as u64);
                hook.task(Task::SendCopies(pending, paths));
            }
        }
    }

    /// Buffers the packets for the backup or, without one, for their one new search.
    fn on_paths_lost(&mut self, hook: &mut Hook, destination: Ipv4Addr) {
        let (now, has_path) = (
            hook.view.now(),
            hook.view.table().best(destination).is_some(),
        );
        let is_due =
            |kept: &Kept| kept.pending.packet.destination == destination && now < kept.resend_until;
        for pending in self.take_kept(is_due) {
            let stage = match (pending.stage, has_path) {
                (Stage::LastChance, false) => {
                    hook.command(Command::Release(pending.packet.id));
                    continue;
                }
                (Stage::LastChance, true) | (_, false) => Stage::LastChance,
                (_, true) => Stage::Repeated,
            };
            hook.count("source_resends", true);
            hook.command(Command::Buffer(PendingPacket { stage, ..pending }));
        }
    }
}

/// The first `most` paths with different next hops.
fn distinct<'a>(paths: impl Iterator<Item = &'a Path>, most: usize) -> Vec<Path> {
    let mut chosen: Vec<Path> = Vec::new();
    for path in paths {
        if chosen.len() < most && chosen.iter().all(|other| other.next_hop != path.next_hop) {
            chosen.push(*path);
        }
    }
    chosen
}
