//! Times a report on 10,000 runs, against merely copying the files that it writes.

#[path = "../tests/report/synthetic.rs"]
mod synthetic;

use std::error::Error;
use std::fs;
use std::time::Instant;

use synthetic::{numbers, study};

fn main() -> Result<(), Box<dyn Error>> {
    let labels = ["a", "b", "c", "d", "e", "f", "g", "h", "i", "j"];
    let grid = |keys: &[&str]| keys.iter().map(|key| numbers(key, "", 10)).collect();
    // A run of 200 s has 20 steps unless the study asks for more.
    let shapes = [
        ("no sweep", vec![], 1000, 20),
        ("100 points", grid(&["x", "y"]), 10, 20),
        ("500 points", vec![numbers("x", "", 500)], 2, 20),
        ("1000 points", grid(&["x", "y", "z"]), 1, 20),
        ("100 points, 200 steps", grid(&["x", "y"]), 10, 200),
    ];
    for (name, sweep, runs, steps) in shapes {
        let mut results = study(&labels, &sweep, runs);
        for run in &mut results.runs {
            run.outcome
                .series
                .values
                .values_mut()
                .for_each(|values| values.truncate(steps));
        }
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
