//! Checks a study against its files, and against the nodes that they give it.

use super::document::Entry;
use super::error::Error;
use super::protocols::Contender;
use super::{Point, Study};
use manet_scenario::model::{is_for_each_run, path_of_run};
use manet_scenario::{Examined, FileError, InputChecker};

impl Study {
    /// For each point, what each of its runs turns out to be. Where they have the same files, the
    /// first stands for all.
    pub fn check_inputs(&self) -> Result<Vec<Vec<Examined>>, Error> {
        let mut checker = InputChecker::default();
        let check = |point: &Point| {
            let scenario = &point.scenario;
            let has_own_files = scenario.has_files_for_each_run();
            // Attackers may leave a small group without an honest node in some runs only.
            let may_lack_ends = scenario.attack.is_some()
                && scenario
                    .classes
                    .iter()
                    .filter_map(|it| it.traffic.kind.parties())
                    .any(|it| !it.are_open());
            let last = if has_own_files || may_lack_ends {
                self.runs
            } else {
                1
            };
            let runs = (1..=last).map(|run| self.check_run(&mut checker, point, run));
            let mut examined = runs.collect::<Result<Vec<_>, _>>()?;
            examined.truncate(if has_own_files { usize::MAX } else { 1 });
            Ok(examined)
        };
        self.points.iter().map(check).collect()
    }

    fn check_run(
        &self,
        checker: &mut InputChecker,
        point: &Point,
        run: u32,
    ) -> Result<Examined, Error> {
        let scenario = point.scenario.with_files_of(run);
        let examined = checker
            .examine(&scenario, run)
            .map_err(|error| match error {
                manet_scenario::Error::Setting(mut error) => {
                    if run > 1 {
                        error.value += &format!(" in run {run}");
                    }
                    self.entries(&point.swept).blame(error, &point.sources)
                }
                manet_scenario::Error::File(error) => self.blame_file(error, point, run),
            })?;
        for Contender { name, .. } in &self.contenders {
            manet_sim::check_size(name, examined.node_count(), examined.largest_packet)
                .and_then(|()| manet_sim::check_attack(name, &scenario))
                .map_err(|error| self.whole.error(error))?;
        }
        Ok(examined)
    }

    /// The path of one run's file is nowhere in the study, so the key that leads to it is named.
    fn blame_file(&self, error: FileError, point: &Point, run: u32) -> Error {
        let entries = self.entries(&point.swept);
        let mut settings = point.scenario.settings().into_iter();
        let leads_to_it = |path: &str| {
            is_for_each_run(path.as_ref()) && path_of_run(path.as_ref(), run) == error.path
        };
        let setting = settings.find(|it| it.value.as_str().is_some_and(leads_to_it));
        match setting.and_then(|it| entries.find(point.sources.get(&it.name)?)) {
            Some(Entry { key, item }) => item.origin.error(format!("{key} of run {run}: {error}")),
            None => error.into(),
        }
    }
}
