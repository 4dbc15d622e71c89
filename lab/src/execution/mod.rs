//! Runs simulations: each in a process of its own, here or under Slurm.

pub mod child;
pub mod cost;
pub mod local;
mod progress;
pub mod slurm;

use crate::folder::Folder;
use crate::folder::manifest::{Manifest, Task};
use std::str::FromStr;
use std::time::Duration;

/// The study that is being run, and where its records go.
#[derive(Clone, Copy)]
pub struct Campaign<'a> {
    pub folder: &'a Folder,
    pub manifest: &'a Manifest,
    /// Of one simulation, on the wall clock.
    pub timeout: Option<Duration>,
}

/// Part `index` of `count`, counted from 1.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    /// Dealing in turn gives each shard its share of the slow protocols and points.
    pub fn select(self, tasks: Vec<Task>) -> Vec<Task> {
        let rest = tasks.into_iter().skip(self.index - 1);
        rest.step_by(self.count).collect()
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once('/').map(|(i, n)| (i.parse(), n.parse())) {
            Some((Ok(index), Ok(count))) if (1..=count).contains(&index) => {
                Ok(Self { index, count })
            }
            _ => Err("write I/N with I from 1 to N, as in 2/4"),
        }
    }
}
