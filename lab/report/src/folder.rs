//! Puts files into the result folder, each either whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::Error;

pub fn create(dir: &Path) -> Result<(), Error> {
    fs::create_dir_all(dir).map_err(|cause| Error::Write {
        path: dir.to_owned(),
        cause,
    })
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
        let draft = path.with_file_name(format!(".draft-{}-{number}", std::process::id()));
        match File::create_new(&draft) {
            Ok(file) => break (draft, file),
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {}
            Err(cause) => return Err(failed(cause)),
        }
    };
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
