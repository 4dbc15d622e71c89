//! The end of a run: its metrics, and the tables that were asked for.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use manet_scenario::outcome::Outcome;
use manet_scenario::{Scenario, World};

use super::Run;
use crate::metrics::Closed;
use crate::{Error, airtime, film, packet_table, seconds};

impl Run {
    pub fn finish(
        mut self,
        scenario: &Scenario,
        world: &World,
        trace_dir: Option<&Path>,
    ) -> Result<Outcome, Error> {
        let books = self.ledger.close_books();
        let broadcasts = self.broadcasts.close_books();
        let closed = Closed {
            scenario,
            world,
            flows: self.traffic.flows(),
            books: &books,
            broadcasts: &broadcasts,
            tally: &self.tally,
        };
        let mut outcome = closed.outcome(&self.meters);
        let mut set = |name: &str, value: Option<f64>| {
            outcome
                .scalars
                .extend(value.map(|value| (name.to_owned(), value)));
        };
        let airtime = self.airtime.nanoseconds;
        set("airtime_s", Some(seconds(airtime.iter().sum())));
        for (name, spent) in airtime::METRICS.into_iter().zip(airtime) {
            set(name, Some(seconds(spent)));
        }
        self.verdicts.report(&mut set, self.is_ours);
        let Some(dir) = trace_dir else {
            return Ok(outcome);
        };
        if let Some(links) = &self.links {
            write_trace(dir, "links.csv", |file| {
                links.write(world, self.topology.links(), file)
            })?;
        }
        if let Some(table) = &self.observations {
            write_trace(dir, "observations.csv", |file| {
                table.write(&self.attack, file)
            })?;
        }
        if scenario.output.packets {
            write_trace(dir, "packets.csv", |file| {
                packet_table::write(&closed, |id| self.ledger.site(id).0, file)
            })?;
        }
        if let Some(camera) = self.camera {
            let film = camera.finish(&books, self.traffic.flows(), |id| self.ledger.site(id));
            write_trace(dir, film::FILE, |file| {
                Ok(serde_json::to_writer(file, &film)?)
            })?;
        }
        Ok(outcome)
    }
}

fn write_trace(
    dir: &Path,
    name: &str,
    write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> Result<(), Error> {
    let path = dir.join(name);
    let written = fs::create_dir_all(dir).and_then(|()| {
        let mut file = BufWriter::new(File::create(&path)?);
        write(&mut file)?;
        file.flush()
    });
    written.map_err(|source| Error::TraceFile { path, source })
}
