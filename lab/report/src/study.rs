//! The results checked, put in order and summarised.

use std::collections::BTreeSet;

use manet_scenario::metrics::{METRICS, SERIES, class_metrics, class_series};
use manet_scenario::outcome::DELAY_SHARES;

use crate::quantity::Quantity;
use crate::results::{Failure, Results, Run, RunId};
use crate::stats::{Difference, Estimate};
use crate::text::listed;
use crate::{Error, consistency, looks, names};

/// The protocol that the others are compared with.
pub const REFERENCE: usize = 0;
/// The class under which a study without classes stores its delays.
const PLAIN_CLASS: &str = "traffic";

/// A finished run with its scalars in the order of [`Study::metrics`].
#[derive(Clone)]
pub struct Row<'a> {
    pub run: &'a Run,
    pub values: Vec<Option<f64>>,
}

/// A view of [`Results`] that does not depend on the order in which runs arrived.
#[derive(Clone)]
pub struct Study<'a> {
    pub results: &'a Results,
    /// The number of each protocol's style.
    pub looks: Vec<usize>,
    pub metrics: Vec<Quantity<'a>>,
    pub series: Vec<Quantity<'a>>,
    /// By point, protocol and run number.
    pub rows: Vec<Row<'a>>,
    /// In the same order.
    pub failures: Vec<&'a Failure>,
    /// By swept key and point.
    value_names: Vec<Vec<String>>,
    /// The protocols in view.
    shown: Vec<usize>,
}

impl<'a> Study<'a> {
    pub fn new(results: &'a Results) -> Result<Self, Error> {
        Self::among(results, &[results])
    }

    /// With the metrics and the looks of `all`, so that the tables of several studies have the same
    /// columns, and their figures the same colours.
    pub fn among(results: &'a Results, all: &[&'a Results]) -> Result<Self, Error> {
        consistency::check(results).map_err(Error::Inconsistent)?;
        let looks = looks::assign(all);
        let outcomes = || all.iter().flat_map(|of| &of.runs).map(|run| &run.outcome);
        let scalar_names = outcomes().flat_map(|outcome| outcome.scalars.keys());
        let series_names = outcomes().flat_map(|outcome| outcome.series.values.keys());
        let mut classes: Vec<&str> = Vec::new();
        for class in all.iter().flat_map(|of| &of.classes) {
            if !classes.contains(&class.name.as_str()) {
                classes.push(&class.name);
            }
        }
        let mut metrics = Quantity::list(
            METRICS,
            class_metrics(),
            &classes,
            scalar_names.map(String::as_str),
        );
        let mut series = Quantity::list(
            SERIES,
            class_series(),
            &classes,
            series_names.map(String::as_str),
        );
        if results.has_broadcasts() {
            let totals = metrics
                .iter_mut()
                .chain(&mut series)
                .filter(|q| q.is_unicast_total());
            totals.for_each(|total| total.name_traffic("unicast"));
        }
        let row = |run: &'a Run| {
            let value = |metric: &Quantity| run.outcome.get(&metric.name).filter(|v| v.is_finite());
            Row {
                run,
                values: metrics.iter().map(value).collect(),
            }
        };
        let mut rows: Vec<Row> = results.runs.iter().map(row).collect();
        rows.sort_by_key(|row| row.run.id);
        let mut failures: Vec<&Failure> = results.failures.iter().collect();
        failures.sort_by_key(|failure| failure.id);
        Ok(Self {
            results,
            looks: results
                .protocols
                .iter()
                .map(|label| looks[label.as_str()])
                .collect(),
            metrics,
            series,
            rows,
            failures,
            value_names: (0..results.sweep.len())
                .map(|key| names::of_values(results, key))
                .collect(),
            shown: (0..results.protocols.len()).collect(),
        })
    }

    /// A view of `protocols` alone, which keep their numbers and so their looks.
    pub fn narrowed(&self, protocols: &[usize]) -> Self {
        let mut view = self.clone();
        view.shown.retain(|protocol| protocols.contains(protocol));
        view
    }

    pub fn protocols(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.shown.iter().copied()
    }

    pub fn points(&self) -> std::ops::Range<usize> {
        0..self.results.points.len()
    }

    /// Every point with every protocol.
    pub fn cells(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.points()
            .flat_map(|point| self.protocols().map(move |protocol| (point, protocol)))
    }

    /// The points that have a finished run.
    pub fn points_with_runs(&self) -> Vec<usize> {
        let mut points: Vec<usize> = self.rows.iter().map(|row| row.run.id.point).collect();
        points.dedup();
        points
    }

    pub fn label(&self, protocol: usize) -> &'a str {
        &self.results.protocols[protocol]
    }

    pub fn is_bound(&self, protocol: usize) -> bool {
        let description = self.results.descriptions.get(protocol);
        description.is_some_and(|it| it.is_bound)
    }

    /// Whether tables and figures show `metric` for `protocol`. One that never searches for a route
    /// counts no discoveries, which does not make it better at them.
    pub fn applies(&self, protocol: usize, metric: usize) -> bool {
        let mut own = self
            .rows
            .iter()
            .filter(|row| row.run.id.protocol == protocol);
        self.metrics[metric].name != "discoveries" || own.any(|row| row.values[metric] > Some(0.0))
    }

    /// Whether the runs of `protocol` at `point` were simulated for another row.
    pub fn is_repeat(&self, point: usize, protocol: usize) -> bool {
        self.results.repeats.contains_key(&(point, protocol))
    }

    /// How many simulations have finished.
    pub fn simulations(&self) -> usize {
        let ids = self.rows.iter().map(|row| row.run.id);
        ids.filter(|id| !self.is_repeat(id.point, id.protocol))
            .count()
    }

    /// A sentence for each protocol whose rows repeat its own, or another's.
    pub fn notes_on_repeats(&self) -> Vec<String> {
        let repeats = self.results.repeats.iter();
        let pairs: BTreeSet<_> = repeats.map(|(copy, first)| (copy.1, first.1)).collect();
        let note = |(copy, first)| match (self.label(copy), self.label(first)) {
            (label, _) if copy == first => format!(
                "The rows of {label} repeat the same runs at points that differ in nothing that it uses."
            ),
            (label, other) => format!(
                "The rows of {label} repeat the runs of {other} where the two have the same settings."
            ),
        };
        pairs.into_iter().map(note).collect()
    }

    /// The title without the mark of quick runs, for a page that has that mark in its own.
    pub fn short_title(&self) -> &'a str {
        self.results.title.trim_end_matches(" (quick)")
    }

    /// The index of the metric called `name`, if some run defines it.
    pub fn metric(&self, name: &str) -> Option<usize> {
        let index = self.metrics.iter().position(|metric| metric.name == name)?;
        self.is_defined(index).then_some(index)
    }

    /// The same for a metric of `class`, or of the whole run. A study with only broadcasts has no
    /// totals of unicast to show.
    pub fn metric_of(&self, class: Option<&str>, metric: &str) -> Option<usize> {
        let index = self
            .metrics
            .iter()
            .position(|q| q.class == class && q.metric == metric)?;
        let is_empty = self.metrics[index].is_unicast_total() && !self.results.has_unicast();
        (!is_empty && self.is_defined(index)).then_some(index)
    }

    fn is_defined(&self, metric: usize) -> bool {
        self.rows.iter().any(|row| row.values[metric].is_some())
    }

    /// The names of the classes that have metrics of their own.
    pub fn classes(&self) -> Vec<&'a str> {
        self.results
            .classes
            .iter()
            .map(|class| class.name.as_str())
            .collect()
    }

    pub fn series_named(&self, name: &str) -> Option<usize> {
        self.series.iter().position(|series| series.name == name)
    }

    /// The runs of one protocol at one point, by run number.
    pub fn runs(&self, point: usize, protocol: usize) -> &[Row<'a>] {
        let cell = |row: &Row| (row.run.id.point, row.run.id.protocol);
        let start = self
            .rows
            .partition_point(|row| cell(row) < (point, protocol));
        let end = self
            .rows
            .partition_point(|row| cell(row) <= (point, protocol));
        &self.rows[start..end]
    }

    /// The quantiles of delay that those runs store for `class`, or for the plain traffic.
    pub fn delays(
        &self,
        point: usize,
        protocol: usize,
        class: Option<&'a str>,
    ) -> impl Iterator<Item = &'a Vec<f64>> {
        let rows = self.runs(point, protocol).iter();
        rows.filter_map(move |row| row.run.outcome.delays.get(class.unwrap_or(PLAIN_CLASS)))
            .filter(|delays| delays.len() == DELAY_SHARES.len())
    }

    /// Over the runs that define the metric.
    pub fn estimate(&self, point: usize, protocol: usize, metric: usize) -> Option<Estimate> {
        Estimate::of(
            self.runs(point, protocol)
                .iter()
                .filter_map(|row| row.values[metric]),
        )
    }

    /// `protocol` minus `reference`, over the run numbers in which both define the metric.
    pub fn difference(
        &self,
        point: usize,
        protocol: usize,
        reference: usize,
        metric: usize,
    ) -> Option<Difference> {
        let pairs = self.pairs(point, (protocol, metric), (reference, metric));
        Difference::of(&pairs.map(|(_, pair)| pair).collect::<Vec<_>>())
    }

    /// The run numbers in which both sides, each a protocol and a metric, have a value.
    pub fn pairs(
        &self,
        point: usize,
        (protocol, metric): (usize, usize),
        (other, other_metric): (usize, usize),
    ) -> impl Iterator<Item = (u64, (f64, f64))> {
        let partners = self.runs(point, other);
        self.runs(point, protocol).iter().filter_map(move |row| {
            let run = row.run.id.run;
            let at = partners.binary_search_by_key(&run, |other| other.run.id.run);
            Some((
                run,
                (
                    row.values[metric]?,
                    partners[at.ok()?].values[other_metric]?,
                ),
            ))
        })
    }

    /// The causes that lost a packet of `class`, or of the run, at `point`, as indices of metrics.
    pub fn loss_causes(&self, point: usize, class: Option<&str>) -> Vec<usize> {
        let occurs = |metric: usize| {
            let mut rows = self
                .protocols()
                .flat_map(|protocol| self.runs(point, protocol));
            rows.any(|row| row.values[metric].is_some_and(|lost| lost != 0.0))
        };
        (0..self.metrics.len())
            .filter(|&m| self.metrics[m].class == class && self.metrics[m].is_loss() && occurs(m))
            .collect()
    }

    /// The percentage lost to `causes`, averaged over runs as delivery is, so that all causes and
    /// delivery make 100. It is of the packets sent, or of a class's intended receivers.
    pub fn loss_percent(
        &self,
        point: usize,
        protocol: usize,
        class: Option<&str>,
        causes: &[usize],
    ) -> Option<Estimate> {
        let whole = class.map_or("sent".to_owned(), |class| format!("{class}.intended"));
        Estimate::of(self.runs(point, protocol).iter().filter_map(|row| {
            let whole = row.run.outcome.get(&whole).filter(|&whole| whole > 0.0)?;
            let lost: f64 = causes.iter().filter_map(|&cause| row.values[cause]).sum();
            Some(100.0 * lost / whole)
        }))
    }

    /// The name of swept key number `key`.
    pub fn key_text(&self, key: usize) -> String {
        names::of_key(self.results, key)
    }

    /// The name of its value at `point`, with the unit.
    pub fn value_text(&self, point: usize, key: usize) -> String {
        self.value_names[key][point].clone()
    }

    /// Such as `Radio range = 250 m, Flows = 10`, or the point's own name; empty without a sweep.
    pub fn point_text(&self, point: usize) -> String {
        let own = self.results.presentation.points.get(point).cloned();
        own.unwrap_or_else(|| self.settings_text(point, 0..self.results.sweep.len()))
    }

    /// Such as `Flows = 10, 20 and 30`.
    pub fn points_text(&self, points: &[usize]) -> String {
        let texts = points.iter().map(|&point| self.point_text(point));
        match self.results.sweep.len() {
            _ if !self.results.presentation.points.is_empty() => listed(texts),
            1 => {
                let values = points.iter().map(|&point| self.value_text(point, 0));
                format!("{} = {}", self.key_text(0), listed(values))
            }
            _ => listed(texts.map(|text| format!("({text})"))),
        }
    }

    /// The values of `keys` at `point`, with their names.
    pub fn settings_text(&self, point: usize, keys: impl Iterator<Item = usize>) -> String {
        let setting = |key| format!("{} = {}", self.key_text(key), self.value_text(point, key));
        keys.map(setting).collect::<Vec<_>>().join(", ")
    }

    /// Such as `aodv, Flows = 10, run 3`.
    pub fn run_text(&self, id: RunId) -> String {
        let parts = [
            self.label(id.protocol).to_owned(),
            self.point_text(id.point),
            format!("run {}", id.run),
        ];
        parts
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join(", ")
    }
}
