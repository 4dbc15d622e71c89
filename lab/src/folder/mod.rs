//! The result folder. `docs/how-to/running.md` shows its layout.
//!
//! A record's name is a digest of all that decides its contents, and it is written whole or not
//! at all. So processes and machines can share a folder, and nothing in it is ever out of date.

pub mod code;
pub mod collection;
mod copies;
mod current;
mod descriptions;
mod faults;
pub mod files;
mod format1;
pub mod ideas;
pub mod manifest;
mod places;
pub mod record;
mod results;

use anyhow::{Context, Result, bail, ensure};
use files::Stored;
use manet_scenario::InputFile;
use manet_scenario::outcome::Outcome;
use manifest::{Manifest, Task};
use record::{Failed, Measured};
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

/// What manet replaces in a result folder, and so must not find in one that it did not make.
const OUTPUTS: [&str; 12] = [
    "runs.csv",
    "summary.csv",
    "differences.csv",
    "series.csv",
    "nodes.csv",
    "flows.csv",
    "failures.csv",
    "claims.csv",
    "table.tex",
    "report.html",
    "figures",
    "traces",
];

/// The page of `manet replay`, and what tells it from somebody else's.
pub const REPLAY: &str = "replay.html";
const REPLAY_MARK: &str = "<meta name=\"generator\" content=\"manet replay\">";

#[derive(Debug)]
pub struct Folder {
    root: PathBuf,
}

/// Where the copy of an input file lies, relative to the records.
fn input_name(file: &InputFile) -> String {
    match &file.name {
        Some(name) => format!("inputs/logs/{}/{name}", file.sha256),
        None => format!("inputs/{}", file.sha256),
    }
}

fn is_digest(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

impl Folder {
    pub fn at(root: &Path) -> Self {
        let root = root.to_owned();
        Self { root }
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn records(&self) -> PathBuf {
        self.root.join("records")
    }

    pub fn run_path(&self, task: &Task) -> PathBuf {
        self.records().join(format!("runs/{}.json", task.id))
    }

    pub fn failure_path(&self, task: &Task) -> PathBuf {
        self.records().join(format!("failed/{}.json", task.id))
    }

    fn study_path(&self, id: &str) -> PathBuf {
        self.records().join(format!("studies/{id}.json"))
    }

    fn current_path(&self) -> PathBuf {
        self.records().join("current-study")
    }

    /// Refuses a folder in which a report would replace someone else's files.
    pub fn check_usable(&self) -> Result<()> {
        ensure!(
            !collection::Collection::at(&self.root).exists(),
            "{} holds the results of `manet reproduce`; give --out another folder",
            self.root.display()
        );
        let exists = |path: PathBuf| path.symlink_metadata().is_ok();
        let taken = OUTPUTS.iter().find(|name| exists(self.root.join(name)));
        match taken {
            Some(name) if !exists(self.current_path()) => bail!(
                "{} has a {name} that manet did not write; give --out another folder",
                self.root.display()
            ),
            _ => Ok(()),
        }
    }

    /// Whether `replay.html` is absent, or one that manet wrote.
    pub fn may_replace_replay(&self) -> bool {
        let Ok(file) = fs::File::open(self.root.join(REPLAY)) else {
            return true;
        };
        let mut start = Vec::new();
        let is_read = file.take(1024).read_to_end(&mut start).is_ok();
        is_read && String::from_utf8_lossy(&start).contains(REPLAY_MARK)
    }

    pub fn current_id(&self) -> Result<Option<String>> {
        let path = self.current_path();
        if !path.exists() {
            return Ok(None);
        }
        let id = fs::read_to_string(&path).with_context(|| files::cannot_read(&path))?;
        Ok(Some(id.trim().to_owned()))
    }

    /// The study called `id`, or else the latest, with its id.
    pub fn study(&self, id: Option<&str>) -> Result<(String, Manifest)> {
        let root = self.root.display();
        let Some(current) = self.current_id()? else {
            bail!("{root} is not a result folder; give the --out folder of a run");
        };
        let id = id.unwrap_or(&current);
        let path = self.study_path(id);
        ensure!(is_digest(id) && path.exists(), "{root} has no study {id}");
        let mut stored = files::read_json(&path)?.required(&path)?;
        format1::upgrade_manifest(&mut stored);
        let manifest = serde_json::from_value(stored)
            .map_or_else(|error| Stored::Damaged(error.to_string()), Stored::Found);
        let manifest: Manifest = manifest.required(&path)?;
        ensure!(manifest.is_consistent(), "{} is damaged", path.display());
        Ok((id.to_owned(), manifest))
    }

    /// Keeps a copy of `file` for the runs to read, so that an edit cannot reach a study under way.
    /// `is_unchanged` tells whether the file is still the one whose digest was taken.
    pub fn keep_input(&self, file: &InputFile, is_unchanged: impl Fn() -> bool) -> Result<()> {
        let copy = self.records().join(input_name(file));
        if copy.exists() {
            return Ok(());
        }
        files::replace(&copy, |copy| {
            std::io::copy(&mut fs::File::open(&file.path)?, copy)?;
            let changed = format!("{} changed while it was read", file.path.display());
            is_unchanged()
                .then_some(())
                .ok_or(std::io::Error::other(changed))
        })
    }

    pub fn measured(&self, task: &Task) -> Result<Stored<Outcome>> {
        Ok(match files::read_json(&self.run_path(task))? {
            Stored::Found(Measured { id, outcome }) if id == task.id => Stored::Found(outcome),
            Stored::Found(_) => Stored::Damaged("it is the record of another run".to_owned()),
            Stored::Damaged(reason) => Stored::Damaged(reason),
            Stored::Absent => Stored::Absent,
        })
    }

    pub fn is_finished(&self, task: &Task) -> Result<bool> {
        Ok(matches!(self.measured(task)?, Stored::Found(_)))
    }

    /// Those of `tasks` that have no sound record.
    pub fn unfinished(&self, tasks: &[Task]) -> Result<Vec<Task>> {
        let mut unfinished = Vec::new();
        for task in tasks {
            if !self.is_finished(task)? {
                unfinished.push(task.clone());
            }
        }
        Ok(unfinished)
    }

    pub fn store_failure(&self, manifest: &Manifest, task: &Task, reason: String) -> Result<()> {
        let simulation = manifest.simulation(task);
        files::write_json(&self.failure_path(task), &Failed { simulation, reason })
    }

    /// Copies what `other` has of the study and this folder lacks. Returns how many of the study's
    /// simulations `other` has finished.
    pub fn merge(&self, manifest: &Manifest, other: &Folder) -> Result<usize> {
        let mut finished = 0;
        for task in &manifest.tasks() {
            let is_wanted = !self.is_finished(task)?;
            if other.is_finished(task)? {
                finished += 1;
                if is_wanted {
                    files::copy(&other.run_path(task), &self.run_path(task))?;
                    files::remove(&self.failure_path(task))?;
                }
            } else if is_wanted && other.failure_path(task).exists() {
                files::copy(&other.failure_path(task), &self.failure_path(task))?;
            }
        }
        files::copy_missing(
            &other.records().join("inputs"),
            &self.records().join("inputs"),
        )?;
        for idea in manifest
            .protocols
            .iter()
            .flat_map(|protocol| &protocol.idea)
        {
            self.merge_idea(idea, other)?;
        }
        Ok(finished)
    }
}
