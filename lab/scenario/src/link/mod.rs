//! Who hears whom. The channel, the oracle, the metrics and the pictures all ask this one model.
//!
//! It leaves out fading, which is drawn anew for each frame.

mod account;
mod budget;
mod path_loss;
mod site;

pub use budget::NodeRadio;
pub use path_loss::{ANTENNA_HEIGHT, PathLoss, SPEED_OF_LIGHT};
pub use site::{Outline, Shadows, Site};

use crate::{Place, Scenario, World};

/// A node by its number, and where it is.
pub type End = (u32, Place);

/// Two nodes, of which at least the second hears the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link {
    pub from: u32,
    pub to: u32,
    /// If so, `from` is the lower number.
    pub is_two_way: bool,
}

#[derive(Clone, Debug)]
pub struct LinkModel {
    path_loss: PathLoss,
    site: Site,
    /// By node.
    groups: Vec<usize>,
    /// By group.
    radios: Vec<NodeRadio>,
    /// By the sender's group and the receiver's: the longest link that the site could allow.
    longest: Vec<Vec<f64>>,
}

impl LinkModel {
    pub fn new(scenario: &Scenario, world: &World) -> Self {
        let (path_loss, radios) = (scenario.path_loss(), scenario.radios());
        let longest =
            |from: &NodeRadio, to| path_loss.range_for(from.budget_to(to) + world.site.most_gain());
        let row = |from| radios.iter().map(|to| longest(from, to)).collect();
        Self {
            path_loss,
            site: world.site.clone(),
            groups: world.nodes.iter().map(|node| node.group).collect(),
            longest: radios.iter().map(row).collect(),
            radios,
        }
    }

    pub fn site(&self) -> &Site {
        &self.site
    }

    pub fn radio_of(&self, node: u32) -> &NodeRadio {
        &self.radios[self.groups[node as usize]]
    }

    /// Whether the second node decodes the frames of the first.
    #[inline]
    pub fn reaches(&self, (from, here): End, (to, there): End) -> bool {
        self.spans(
            [self.groups[from as usize], self.groups[to as usize]],
            here,
            there,
        )
    }

    /// Whether each decodes the other, as a unicast frame and its acknowledgement need.
    #[inline]
    pub fn joins(&self, (a, here): End, (b, there): End) -> bool {
        let (a, b) = (self.groups[a as usize], self.groups[b as usize]);
        let weaker = if self.longest[a][b] <= self.longest[b][a] {
            [a, b]
        } else {
            [b, a]
        };
        self.spans(weaker, here, there)
    }

    #[inline]
    fn spans(&self, [from, to]: [usize; 2], here: Place, there: Place) -> bool {
        let metres = here.distance(there);
        metres <= self.longest[from][to]
            && (self.site.is_open() || {
                let budget = self.radios[from].budget_to(&self.radios[to]);
                let spare = budget - self.path_loss.over(metres);
                self.site.loss(here, there, spare) <= spare
            })
    }

    /// No node decodes one that is further away.
    pub fn longest_link(&self) -> f64 {
        self.longest.iter().flatten().copied().fold(0.0, f64::max)
    }

    /// No two nodes that are further apart decode each other.
    pub fn longest_two_way_link(&self) -> f64 {
        let groups = 0..self.radios.len();
        let pairs = groups.flat_map(|a| (0..=a).map(move |b| (a, b)));
        let lengths = pairs.map(|(a, b)| self.longest[a][b].min(self.longest[b][a]));
        lengths.fold(0.0, f64::max)
    }

    /// No node senses one that is further away.
    pub fn earshot(&self) -> f64 {
        let senders = self.radios.iter();
        let budgets = senders.flat_map(|from| {
            let to_sense = |to: &NodeRadio| from.budget_to(to) + to.receive_dbm - to.sense_dbm;
            self.radios.iter().map(to_sense)
        });
        let most = budgets.fold(f64::NEG_INFINITY, f64::max);
        self.path_loss.range_for(most + self.site.most_gain())
    }

    /// The one range, if every link is a disc of that radius.
    pub fn disc(&self) -> Option<f64> {
        let range = self.longest[0][0];
        let is_uniform = self.longest.iter().flatten().all(|&it| it == range);
        (is_uniform && self.site.is_open()).then_some(range)
    }

    /// The links among those nodes, in no particular order.
    pub fn links_among(&self, mut ends: Vec<End>) -> impl Iterator<Item = Link> {
        ends.sort_by(|a, b| a.1.x.total_cmp(&b.1.x));
        let longest = self.longest_link();
        (0..ends.len()).flat_map(move |index| {
            let a = ends[index];
            let near = ends[index + 1..]
                .iter()
                .take_while(|b| b.1.x - a.1.x <= longest);
            near.filter_map(|&b| self.link_between(a, b))
                .collect::<Vec<_>>()
        })
    }

    fn link_between(&self, a: End, b: End) -> Option<Link> {
        let is_two_way = self.joins(a, b);
        let (from, to) = match () {
            () if is_two_way => (a.0.min(b.0), a.0.max(b.0)),
            () if self.radio_of(a.0) == self.radio_of(b.0) => return None,
            () if self.reaches(a, b) => (a.0, b.0),
            () => self.reaches(b, a).then_some((b.0, a.0))?,
        };
        Some(Link {
            from,
            to,
            is_two_way,
        })
    }
}
