//! The builds of the tool that a benchmark sets side by side.

use crate::execution::child;
use crate::folder::Folder;
use crate::folder::code::{Code, THIS_PROGRAM, TUNED_FROM};
use crate::folder::manifest::Manifest;
use crate::study::Entry;
use anyhow::{Context, Result, ensure};
use std::fmt;
use std::path::{self, Path, PathBuf};
use std::process::Command;

#[derive(Clone)]
pub struct Build {
    pub program: PathBuf,
    pub code: Code,
    /// The other builds are numbered from 1.
    pub number: usize,
}

impl Build {
    pub fn this() -> Result<Self> {
        Ok(Self {
            program: THIS_PROGRAM.into(),
            code: Code::current()?,
            number: 0,
        })
    }

    /// Every release says what it is in the folders that it writes.
    pub fn other(program: &Path, number: usize) -> Result<Self> {
        let program = path::absolute(program)?;
        let code = stored_by(&program, &["protocols=oracle".to_owned()])?.code;
        Ok(Self {
            program,
            code,
            number,
        })
    }

    /// The study that `entries` give, in the form that this build simulates.
    pub fn manifest(&self, entries: &[Entry]) -> Result<Manifest> {
        let assignment = |Entry { key, item }: &Entry| format!("{key}={item}");
        stored_by(
            &self.program,
            &entries.iter().map(assignment).collect::<Vec<_>>(),
        )
    }

    /// What follows a protocol's name in a table.
    pub fn mark(&self) -> String {
        match self.number {
            0 => String::new(),
            number => format!(" [{number}]"),
        }
    }
}

/// Has `program` store a study. Its shard lies beyond the last simulation, so it runs none.
fn stored_by(program: &Path, assignments: &[String]) -> Result<Manifest> {
    let scratch = tempfile::tempdir().context("cannot create a temporary folder")?;
    let (name, out) = (program.display(), scratch.path().join("results"));
    let mut command = Command::new(program);
    command
        .args(["compare", "--shard=1000000/1000000", "--out"])
        .arg(&out);
    command.args(assignments.iter().map(|it| format!("--set={it}")));
    let output = command
        .output()
        .with_context(|| format!("cannot start {name}"))?;
    let words = child::last_words(&output.stderr[..]);
    ensure!(output.status.success(), "{name} cannot simulate: {words}");
    let stored = Folder::at(&out).study(None);
    Ok(stored
        .with_context(|| format!("{name} is no build of manet"))?
        .1)
}

impl fmt::Display for Build {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.number, TUNED_FROM) {
            (0, None) => write!(f, "{}", self.code),
            (0, Some(_)) => write!(f, "{}, tuned", self.code),
            (number, _) => write!(f, "[{number}] {}: {}", self.program.display(), self.code),
        }
    }
}
