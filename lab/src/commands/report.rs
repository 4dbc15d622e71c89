//! `manet report`, and the end of every run.

use super::print;
use crate::folder::Folder;
use crate::folder::collection::Collection;
use crate::folder::manifest::Manifest;
use crate::{counted, note, shell_word};
use anyhow::{Result, ensure};
use std::path::{Path, PathBuf};

/// Writes the report's files and prints its table.
pub fn publish(folder: &Folder, id: &str, manifest: &Manifest) -> Result<()> {
    let results = folder.report(id, manifest)?;
    let table = manet_report::terminal_table(&results)?;
    let hint = format!(
        "To watch a run: ./manet replay {}{}",
        shell_word(folder.root()),
        manet_report::replay_flags(&results)
    );
    print_with_page(&format!("{}\n\n{hint}", table.trim_end()), folder.root())
}

pub fn publish_collection(collection: &Collection) -> Result<()> {
    print_with_page(&collection.report()?, collection.root())
}

fn print_with_page(table: &str, root: &Path) -> Result<()> {
    let page = root.join("report.html");
    print(&format!(
        "\n{}\n\nReport: {}",
        table.trim_end(),
        page.display()
    ))
}

pub fn again(folder: &Folder, study: Option<&str>, merge: &[PathBuf]) -> Result<()> {
    let collection = Collection::at(folder.root());
    if collection.exists() {
        ensure!(
            study.is_none() && merge.is_empty(),
            "{} holds several studies; give --study and --merge the folder of one of them",
            folder.root().display()
        );
        return publish_collection(&collection);
    }
    let others: Vec<Folder> = merge.iter().map(|root| Folder::at(root)).collect();
    let is_new = folder.current_id()?.is_none();
    let source = others.first().filter(|_| is_new).unwrap_or(folder);
    let (mut id, manifest) = source.study(study)?;
    for other in &others {
        check_related(&manifest, other)?;
    }
    if is_new {
        folder.check_usable()?;
        id = folder.adopt_stored(&manifest)?;
    }
    for other in &others {
        let found = counted(folder.merge(&manifest, other)?, "simulation");
        note(format_args!(
            "{} has {found} of this study",
            other.root().display()
        ));
    }
    publish(folder, &id, &manifest)
}

/// Runs of another study would never be taken, but one who merges them has made a mistake.
fn check_related(manifest: &Manifest, other: &Folder) -> Result<()> {
    let (_, theirs) = other.study(None)?;
    let ids: std::collections::BTreeSet<String> = theirs.rows().map(|task| task.id).collect();
    let mut rows = manifest.rows();
    let difference = match theirs.code == manifest.code {
        true => "it has other protocols, settings or input files".to_owned(),
        false => format!("it was run with {}, not {}", theirs.code, manifest.code),
    };
    ensure!(
        rows.any(|task| ids.contains(&task.id) || other.run_path(&task).exists()),
        "{} has no runs of this study: {difference}",
        other.root().display()
    );
    Ok(())
}
