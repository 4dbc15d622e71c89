//! Times a report on 10,000 runs, against merely copying the files that it writes.

#[path = "../tests/report/synthetic.rs"]
mod synthetic;

use std::error::Error;
use std::fs;
use std::time::Instant;

use synthetic::{numbers, study};

fn main() -> Result<(), Box<dyn Error>> {
    let labels = ["a", "b", "c", "d", "e", "f", "g", "h", "i", "j"];
    let shapes = [
        ("no sweep", vec![], 1000),
        (
            "100 points",
            vec![numbers("x", "", 10), numbers("y", "", 10)],
            10,
        ),
        ("500 points", vec![numbers("x", "", 500)], 2),
        (
            "1000 points",
            ["x", "y", "z"].map(|key| numbers(key, "", 10)).to_vec(),
            1,
        ),
    ];
    for (name, sweep, runs) in shapes {
        let results = study(&labels, &sweep, runs);
        let dir = tempfile::tempdir()?;
        let start = Instant::now();
        manet_report::write(&results, dir.path())?;
        manet_report::terminal_table(&results)?;
        let report = start.elapsed().as_secs_f64();

        let copy = tempfile::NamedTempFile::new()?;
        let start = Instant::now();
        let mut bytes = 0;
        for entry in fs::read_dir(dir.path())?.chain(fs::read_dir(dir.path().join("figures"))?) {
            let path = entry?.path();
            if path.is_file() {
                bytes += fs::copy(path, copy.path())?;
            }
        }
        let (megabytes, ratio) = (bytes / 1_000_000, report / start.elapsed().as_secs_f64());
        println!("{name}: {report:.1} s for {megabytes} MB, {ratio:.0} times as long as a copy");
    }
    Ok(())
}
