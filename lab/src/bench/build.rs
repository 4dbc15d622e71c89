//! The builds of the tool that a benchmark sets side by side.

use crate::execution::child;
use crate::folder::Folder;
use crate::folder::code::{Code, THIS_PROGRAM, TUNED_FROM};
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
        let scratch = tempfile::tempdir().context("cannot create a temporary folder")?;
        let (program, out) = (path::absolute(program)?, scratch.path().join("results"));
        let mut command = Command::new(&program);
        command.args("compare --protocols oracle --runs 1 --duration 1 --out".split(' '));
        let name = program.display();
        let output = command.arg(&out).output();
        let output = output.with_context(|| format!("cannot start {name}"))?;
        let words = child::last_words(&output.stderr[..]);
        ensure!(output.status.success(), "{name} cannot simulate: {words}");
        let stored = Folder::at(&out).study(None);
        let (_, manifest) = stored.with_context(|| format!("{name} is no build of manet"))?;
        Ok(Self {
            program,
            code: manifest.code,
            number,
        })
    }

    /// What follows a protocol's name in a table.
    pub fn mark(&self) -> String {
        match self.number {
            0 => String::new(),
            number => format!(" [{number}]"),
        }
    }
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
