//! Whole-or-nothing writes, versioned reads and locks.

use super::record::FORMAT;
use anyhow::{Context, Result, bail};
use manet_report::DRAFT_PREFIX;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

pub fn create_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path).with_context(|| format!("cannot create {}", path.display()))
}

/// Replaces `path` with what `fill` writes. Not even a power cut leaves a part of it.
pub fn replace(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    create_folder(folder)?;
    let write = || -> io::Result<File> {
        let mut draft: NamedTempFile = tempfile::Builder::new()
            .prefix(DRAFT_PREFIX)
            .permissions(Permissions::from_mode(0o666))
            .tempfile_in(folder)?;
        let _ = draft.as_file().lock();
        fill(draft.as_file_mut())?;
        draft.as_file().sync_data()?;
        Ok(draft.persist(path)?)
    };
    write().with_context(|| format!("cannot write {}", path.display()))?;
    Ok(())
}

pub fn write_text(path: &Path, text: &str) -> Result<()> {
    replace(path, |file| writeln!(file, "{text}"))
}

pub fn write_json(path: &Path, value: &impl Serialize) -> Result<()> {
    write_text(path, &serde_json::to_string(value)?)
}

pub fn copy(from: &Path, to: &Path) -> Result<()> {
    let mut source = File::open(from).with_context(|| cannot_read(from))?;
    replace(to, |file| io::copy(&mut source, file).map(drop))
}

/// The paths from `folder` to the files in it and below it, sorted.
pub fn below(folder: &Path) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = PathBuf::from(entry.file_name());
        match entry.file_type() {
            Ok(kind) if kind.is_dir() => {
                paths.extend(below(&entry.path()).iter().map(|it| name.join(it)))
            }
            Ok(kind) if kind.is_file() => paths.push(name),
            _ => {}
        }
    }
    paths.sort();
    paths
}

/// Copies the files in `from` and below it that `to` lacks, but none that is still being written.
pub fn copy_missing(from: &Path, to: &Path) -> Result<()> {
    for name in below(from) {
        let is_draft = name
            .iter()
            .any(|it| it.to_string_lossy().starts_with(DRAFT_PREFIX));
        if !is_draft && !to.join(&name).exists() {
            copy(&from.join(&name), &to.join(&name))?;
        }
    }
    Ok(())
}

/// Succeeds too if there is no such file.
pub fn remove(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        result => result.with_context(|| format!("cannot remove {}", path.display())),
    }
}

pub fn cannot_read(path: &Path) -> String {
    format!("cannot read {}", path.display())
}

pub enum Stored<T> {
    Absent,
    /// With the reason.
    Damaged(String),
    Found(T),
}

impl<T> Stored<T> {
    /// For a record that must be there.
    pub fn required(self, path: &Path) -> Result<T> {
        match self {
            Self::Found(record) => Ok(record),
            Self::Absent => bail!("{} does not exist", path.display()),
            Self::Damaged(reason) => bail!("{} is not a record of manet: {reason}", path.display()),
        }
    }
}

/// Reads a record. One of a later format is an error, so that it is never taken for damaged.
pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<Stored<T>> {
    #[derive(Deserialize)]
    struct Versioned {
        format: u32,
    }
    let bytes = match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Stored::Absent),
        result => result.with_context(|| cannot_read(path))?,
    };
    let record = match serde_json::from_slice(&bytes) {
        Ok(Versioned { format }) if format > FORMAT => bail!(
            "{} has format {format}, but this release reads up to {FORMAT}; use a newer manet",
            path.display()
        ),
        Ok(_) => serde_json::from_slice(&bytes),
        Err(error) => Err(error),
    };
    Ok(record.map_or_else(|e| Stored::Damaged(e.to_string()), Stored::Found))
}

/// Opens a file that serves only as a lock. The system frees a lock when its holder dies.
pub fn lock_file(path: &Path) -> Result<File> {
    create_folder(path.parent().unwrap_or(Path::new(".")))?;
    let file = File::options().append(true).create(true).open(path);
    file.with_context(|| format!("cannot write {}", path.display()))
}
