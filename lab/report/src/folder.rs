//! Puts files into the result folder, each either whole or not at all.

use std::fs::{self, DirEntry, File, TryLockError};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use crate::Error;

/// Begins the name of a file that is being written. Its writer holds a lock on it.
pub const DRAFT_PREFIX: &str = ".manet-draft-";
/// Where the file system has no locks, a draft this old was left by a report that was killed.
const ABANDONED: Duration = Duration::from_secs(3600);

/// Creates `dir` if need be, and clears it of abandoned drafts as far as it can.
pub fn prepare(dir: &Path) -> Result<(), Error> {
    fs::create_dir_all(dir).map_err(|cause| Error::Write {
        path: dir.to_owned(),
        cause,
    })?;
    let age = |entry: &DirEntry| entry.metadata().ok()?.modified().ok()?.elapsed().ok();
    let is_abandoned = |entry: &DirEntry| {
        let file = File::options().append(true).open(entry.path());
        match file
            .map_err(TryLockError::Error)
            .and_then(|it| it.try_lock())
        {
            Ok(()) => true,
            Err(TryLockError::WouldBlock) => false,
            Err(TryLockError::Error(_)) => age(entry).is_some_and(|age| age > ABANDONED),
        }
    };
    for entry in fs::read_dir(dir).into_iter().flatten().flatten() {
        let is_draft = entry
            .file_name()
            .to_string_lossy()
            .starts_with(DRAFT_PREFIX);
        if is_draft && is_abandoned(&entry) {
            let _ = fs::remove_file(entry.path());
        }
    }
    Ok(())
}

/// Succeeds too if there is no such file.
pub fn remove(path: PathBuf) -> Result<(), Error> {
    match fs::remove_file(&path) {
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => Err(Error::Write { path, cause }),
        _ => Ok(()),
    }
}

/// Replaces `path` with what `fill` writes.
pub fn replace(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    // Shards on several machines may report into one folder at once, so a draft takes the first
    // name that is free.
    static DRAFTS: AtomicU64 = AtomicU64::new(0);
    let failed = |cause| Error::Write {
        path: path.to_owned(),
        cause,
    };
    let (draft, file) = loop {
        let number = DRAFTS.fetch_add(1, Ordering::Relaxed);
        let draft = path.with_file_name(format!("{DRAFT_PREFIX}{}-{number}", std::process::id()));
        match File::create_new(&draft) {
            Ok(file) => break (draft, file),
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {}
            Err(cause) => return Err(failed(cause)),
        }
    };
    let _ = file.lock();
    let mut out = BufWriter::with_capacity(1 << 16, file);
    let written = fill(&mut out)
        .and_then(|()| out.flush())
        .and_then(|()| fs::rename(&draft, path));
    written.map_err(|cause| {
        // The first error is the one to tell.
        let _ = fs::remove_file(&draft);
        failed(cause)
    })
}
