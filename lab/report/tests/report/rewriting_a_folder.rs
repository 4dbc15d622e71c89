use std::fs;

use manet_report::{Error, write};

use crate::synthetic::{numbers, study};
use crate::{Folder, keeping, measured};

#[test]
fn the_order_of_arrival_changes_no_byte() {
    let results = study(&["a", "b"], &[numbers("traffic.flows", "", 2)], 3);
    let mut results = keeping(results, &["sent", "pdr", "lost_ttl"], &["pdr"]);
    let first = Folder::of(&results).files();
    results.runs.reverse();
    results.runs.rotate_left(5);
    let second = Folder::of(&results).files();
    assert!(first.keys().eq(second.keys()));
    assert_eq!(first.keys().find(|&name| first[name] != second[name]), None);
}

#[test]
fn stale_figures_go_and_other_files_stay() {
    let folder = Folder::of(&measured("hops", &[("a", &[1.0])]));
    let mine = [
        "notes.svg",
        "figures/mine.svg",
        "figures/hops.eps",
        "figures/jitter_ms.png",
        ".manet-draft-2-0",
    ];
    mine.iter()
        .for_each(|name| fs::write(folder.path(name), "mine").unwrap());
    fs::write(
        folder.path("figures/.index"),
        folder.text("figures/.index") + "../notes\n\n",
    )
    .unwrap();

    // One draft is being written, and two were left by a report that was killed just now.
    let in_use = fs::File::open(folder.path(".manet-draft-2-0")).unwrap();
    in_use.lock().unwrap();
    for name in [".manet-draft-1-0", "figures/.manet-draft-1-1"] {
        fs::write(folder.path(name), "left").unwrap();
    }

    let later = measured("energy_j", &[("a", &[1.0])]);
    write(&later, folder.0.path()).unwrap();
    let mut files = folder.files();
    mine.iter()
        .for_each(|&name| assert_eq!(files.remove(name).unwrap(), b"mine"));
    assert!(files == Folder::of(&later).files(), "{:?}", files.keys());
}

#[test]
fn a_file_that_cannot_be_written_is_named_and_leaves_no_draft() {
    let results = measured("sent", &[("a", &[1.0])]);
    let folder = Folder::of(&results);
    fs::remove_file(folder.path("summary.csv")).unwrap();
    fs::create_dir(folder.path("summary.csv")).unwrap();
    let before = folder.files();
    let error = write(&results, folder.0.path()).unwrap_err();
    assert!(
        matches!(&error, Error::Write { path, .. } if path.ends_with("summary.csv")),
        "{error}"
    );
    assert!(folder.files() == before);
}
