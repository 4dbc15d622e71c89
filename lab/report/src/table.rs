//! The tables that the terminal, the HTML report and LaTeX each set in their own way.

use manet_scenario::metrics::Better;
use manet_scenario::outcome::DELAY_SHARES;

use crate::quantity::{Quantity, with_unit};
use crate::stats::{Estimate, Side};
use crate::study::{REFERENCE, Row, Study};
use crate::text::grouped;

/// The metrics that a table of results shows.
const HEADLINE: [&str; 5] = [
    "pdr",
    "delay_mean_ms",
    "control_packets",
    "discoveries",
    "goodput_kbps",
];

/// These join them where nodes attack.
const DEFENCE: [&str; 4] = [
    "attackers",
    "attackers_found",
    "detection_time_s",
    "honest_accused",
];

/// The metrics that the table of the classes shows.
const OF_A_CLASS: [&str; 4] = ["pdr", "delay_mean_ms", "delay_p95_ms", "goodput_kbps"];
/// This joins them where a class is broadcast.
const COST: &str = "frames_per_packet";

/// The shares of the delivered packets at which a table reads the distribution of delay.
const PERCENTILES: [f64; 5] = [0.1, 0.5, 0.9, 0.99, 1.0];

/// What a table is about.
#[derive(Clone, Copy)]
pub enum Scope<'a> {
    /// The whole run, with a row per protocol.
    Run,
    /// These classes, with a row per class and protocol.
    Classes(&'a [&'a str]),
}

impl<'a> Scope<'a> {
    /// The class of each block of rows.
    fn blocks(self) -> Vec<Option<&'a str>> {
        match self {
            Self::Run => vec![None],
            Self::Classes(classes) => classes.iter().copied().map(Some).collect(),
        }
    }

    /// What a title says of it after its first words, such as ` of each class`.
    pub fn in_title(self, study: &Study) -> &'static str {
        let results = study.results;
        match self {
            Self::Classes(_) => " of each class",
            Self::Run if results.has_broadcasts() && results.has_unicast() => " of unicast alone",
            Self::Run => "",
        }
    }
}

/// The run and, if there are any, the `classes`.
pub fn scopes<'a>(classes: &'a [&'a str]) -> impl Iterator<Item = Scope<'a>> {
    let of_classes = (!classes.is_empty()).then_some(Scope::Classes(classes));
    [Scope::Run].into_iter().chain(of_classes)
}

pub struct Table {
    /// What names the rows: the class, if the table has classes, and the protocol.
    pub labels: Vec<Labels>,
    pub columns: Vec<Column>,
}

pub struct Labels {
    pub heading: &'static str,
    pub cells: Vec<String>,
}

impl Table {
    fn new(study: &Study, scope: Scope, protocols: &[usize], columns: Vec<Column>) -> Self {
        let mut classes = Vec::new();
        let mut names = Vec::new();
        for class in scope.blocks() {
            for &protocol in protocols {
                classes.extend(class.map(str::to_owned));
                names.push(study.label(protocol).to_owned());
            }
        }
        let labels = [("Class", classes), ("Protocol", names)].into_iter();
        let labels = labels.filter(|(_, cells)| !cells.is_empty());
        Self {
            labels: labels
                .map(|(heading, cells)| Labels { heading, cells })
                .collect(),
            columns,
        }
    }

    /// Its columns in blocks of about equal size, none of more than `most`.
    pub fn blocks_of_columns(&self, most: usize) -> impl Iterator<Item = &[Column]> {
        let count = self.columns.len().max(1);
        self.columns.chunks(count.div_ceil(count.div_ceil(most)))
    }

    pub fn rows(&self) -> usize {
        self.labels.first().map_or(0, |labels| labels.cells.len())
    }
}

pub struct Column {
    pub heading: String,
    /// `None` where no run defines the value.
    pub cells: Vec<Option<Cell>>,
}

/// A rounded value.
#[derive(Clone)]
pub struct Cell {
    pub value: String,
    pub margin: Option<String>,
    /// Set on a difference whose interval excludes zero.
    pub finding: Option<Finding>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Finding {
    Better,
    Worse,
    Different,
}

impl Cell {
    fn plain(value: String) -> Self {
        Self {
            value,
            margin: None,
            finding: None,
        }
    }
}

/// The names of the metrics that the main tables show.
pub fn headline(study: &Study, scope: Scope) -> Vec<&'static str> {
    let is_attacked = |row: &Row| row.run.outcome.get("attackers") > Some(0.0);
    match scope {
        Scope::Run if study.rows.iter().any(is_attacked) => [&HEADLINE[..], &DEFENCE].concat(),
        Scope::Run => HEADLINE.to_vec(),
        Scope::Classes(_) if study.results.has_broadcasts() => [&OF_A_CLASS[..], &[COST]].concat(),
        Scope::Classes(_) => OF_A_CLASS.to_vec(),
    }
}

/// A column for each of the `metrics` that has a value. `cells` gives those of one block of
/// `rows`, which is rounded by itself because classes can differ by orders of magnitude.
fn columns<'a>(
    study: &'a Study<'a>,
    scope: Scope,
    metrics: &[&str],
    rows: usize,
    unit: impl Fn(&'a Quantity<'a>) -> &'a str,
    mut cells: impl FnMut(usize) -> Vec<Option<Cell>>,
) -> Vec<Column> {
    let column = |name: &&str| {
        let blocks = scope.blocks().into_iter();
        let blocks: Vec<Option<usize>> = blocks.map(|class| study.metric_of(class, name)).collect();
        let quantity = &study.metrics[*blocks.iter().flatten().next()?];
        let block = |metric: Option<usize>| metric.map_or_else(|| vec![None; rows], &mut cells);
        Some(Column {
            heading: with_unit(quantity.heading, unit(quantity)),
            cells: blocks.into_iter().flat_map(block).collect(),
        })
    };
    metrics.iter().filter_map(column).collect()
}

/// A mean, or its paired difference from the protocol `against`, in the unit that readers see.
pub fn shown(
    study: &Study,
    point: usize,
    protocol: usize,
    against: Option<usize>,
    metric: usize,
) -> Option<Estimate> {
    let estimate = match against {
        None => study.estimate(point, protocol, metric)?,
        Some(other) => study.difference(point, protocol, other, metric)?.estimate,
    };
    let mut involved = against.into_iter().chain([protocol]);
    involved
        .all(|it| study.applies(it, metric))
        .then(|| estimate.scaled(study.metrics[metric].factor()))
}

/// The rounded mean of each protocol.
pub fn mean_cells(study: &Study, point: usize, metric: usize) -> Vec<Option<Cell>> {
    let means = study
        .protocols()
        .map(|it| shown(study, point, it, None, metric));
    rounded(&means.collect::<Vec<_>>(), &study.metrics[metric])
}

/// Means and intervals at one point; `None` for classes without any value.
pub fn means(study: &Study, scope: Scope, point: usize, metrics: &[&str]) -> Option<Table> {
    let protocols: Vec<usize> = study.protocols().collect();
    let cells = |metric| mean_cells(study, point, metric);
    let mut columns = columns(
        study,
        scope,
        metrics,
        protocols.len(),
        Quantity::shown_unit,
        cells,
    );
    if let Scope::Run = scope {
        let runs = protocols
            .iter()
            .map(|&protocol| study.runs(point, protocol).len());
        columns.insert(0, counts("Runs", runs));
    }
    (!columns.is_empty()).then(|| Table::new(study, scope, &protocols, columns))
}

/// Each metric in a row, with a column for each protocol.
pub fn every_metric(study: &Study, point: usize) -> Table {
    let column = |protocol| Column {
        heading: study.label(protocol).to_owned(),
        cells: Vec::new(),
    };
    let mut columns: Vec<Column> = study.protocols().map(column).collect();
    let mut names = Vec::new();
    for (metric, quantity) in study.metrics.iter().enumerate() {
        let cells = mean_cells(study, point, metric);
        let is_void = quantity.is_unicast_total() && !study.results.has_unicast();
        if !is_void && cells.iter().any(Option::is_some) {
            let lost = if quantity.is_loss() {
                "Packets lost: "
            } else {
                ""
            };
            names.push(with_unit(
                &format!("{lost}{}", quantity.label),
                quantity.shown_unit(),
            ));
            columns
                .iter_mut()
                .zip(cells)
                .for_each(|(column, cell)| column.cells.push(cell));
        }
    }
    let labels = vec![Labels {
        heading: "Metric",
        cells: names,
    }];
    Table { labels, columns }
}

/// Percentiles of the delay in milliseconds, for each class; `None` if no run stores any.
pub fn delays(study: &Study, point: usize) -> Option<Table> {
    let classes = study.classes();
    let scope = scopes(&classes).last()?;
    let quantity = &study.metrics[study
        .metrics
        .iter()
        .position(|it| it.name == "delay_mean_ms")?];
    let column = |share: f64| {
        let place = DELAY_SHARES.partition_point(|&it| it < share);
        let block = |class| {
            let mean =
                |protocol| Estimate::of(study.delays(point, protocol, class).map(|it| it[place]));
            let mean = |protocol| mean(protocol).map(|it| Estimate { margin: None, ..it });
            rounded(&study.protocols().map(mean).collect::<Vec<_>>(), quantity)
        };
        Column {
            heading: match share {
                1.0 => "Longest".to_owned(),
                _ => format!("{:.0}th percentile", 100.0 * share),
            },
            cells: scope.blocks().into_iter().flat_map(block).collect(),
        }
    };
    let columns: Vec<Column> = PERCENTILES.map(column).into();
    columns[0].cells.iter().flatten().next()?;
    let protocols: Vec<usize> = study.protocols().collect();
    Some(Table::new(study, scope, &protocols, columns))
}

/// Every other protocol minus the reference; `None` if no run has a partner.
pub fn differences(study: &Study, scope: Scope, point: usize, metrics: &[&str]) -> Option<Table> {
    let protocols: Vec<usize> = study.protocols().filter(|&p| p != REFERENCE).collect();
    let mut pairs = vec![0; protocols.len()];
    let cells = |metric: usize| {
        let quantity = &study.metrics[metric];
        let estimates: Vec<Option<Estimate>> = protocols
            .iter()
            .map(|&protocol| shown(study, point, protocol, Some(REFERENCE), metric))
            .collect();
        let mut cells = rounded(&estimates, quantity);
        for ((cell, estimate), pairs) in cells.iter_mut().zip(&estimates).zip(&mut pairs) {
            if let (Some(cell), Some(estimate)) = (cell, estimate) {
                if estimate.mean > 0.0 {
                    cell.value.insert(0, '+');
                }
                cell.finding = finding(estimate.side(), quantity.better);
                *pairs = estimate.n.max(*pairs);
            }
        }
        cells
    };
    let mut columns = columns(
        study,
        scope,
        metrics,
        protocols.len(),
        Quantity::difference_unit,
        cells,
    );
    if let Scope::Run = scope {
        columns.insert(0, counts("Pairs", pairs.iter().copied()));
    }
    let has_pairs = pairs.iter().any(|&count| count > 0);
    has_pairs.then(|| Table::new(study, scope, &protocols, columns))
}

/// Losses by cause, in percent; `None` if nothing was lost.
pub fn losses(study: &Study, scope: Scope, point: usize) -> Option<Table> {
    let blocks = scope.blocks().into_iter();
    let blocks: Vec<_> = blocks
        .map(|class| (class, study.loss_causes(point, class)))
        .collect();
    let column = |heading: &str, counts: &dyn Fn(&Quantity) -> bool| {
        let mut cells = Vec::new();
        for (class, causes) in &blocks {
            let mut causes = causes.clone();
            causes.retain(|&cause| counts(&study.metrics[cause]));
            let lost = |protocol| study.loss_percent(point, protocol, *class, &causes);
            cells.extend(study.protocols().map(|p| Some(percentage(lost(p)?.mean))));
        }
        Column {
            heading: heading.to_owned(),
            cells,
        }
    };
    // The metrics of every class are in one order, so their first mention sorts the causes.
    let place = |cause: &Quantity| study.metrics.iter().position(|q| q.metric == cause.metric);
    let causes = blocks.iter().flat_map(|(_, causes)| causes);
    let mut causes: Vec<&Quantity> = causes.map(|&cause| &study.metrics[cause]).collect();
    causes.sort_by_cached_key(|cause| place(cause));
    causes.dedup_by_key(|cause| cause.metric);
    causes.first()?;
    let mut columns = vec![column("All", &|_| true)];
    columns.extend(
        causes
            .iter()
            .map(|cause| column(cause.heading, &|q| q.metric == cause.metric)),
    );
    let protocols: Vec<usize> = study.protocols().collect();
    Some(Table::new(study, scope, &protocols, columns))
}

/// What the percentages of [`losses`] are of.
pub fn loss_basis(study: &Study, scope: Scope) -> &'static str {
    match scope {
        Scope::Classes(_) if study.results.has_broadcasts() => "intended receivers",
        _ => "those sent",
    }
}

/// What to say in place of [`losses`], if anything.
pub fn no_losses(study: &Study, scope: Scope) -> Option<&'static str> {
    match (scope, study.results.has_broadcasts()) {
        (Scope::Run, false) => Some("No packet was lost."),
        (Scope::Run, true) => study
            .results
            .has_unicast()
            .then_some("No unicast packet was lost."),
        (Scope::Classes(_), true) => Some("No broadcast missed an intended receiver."),
        (Scope::Classes(_), false) => None,
    }
}

fn percentage(percent: f64) -> Cell {
    Cell::plain(match percent {
        0.0 => "0".to_owned(),
        0.0..0.005 => "<0.01".to_owned(),
        _ => grouped(percent, 2),
    })
}

fn counts(heading: &str, counts: impl Iterator<Item = usize>) -> Column {
    let cells = counts
        .map(|count| Some(Cell::plain(count.to_string())))
        .collect();
    Column {
        heading: heading.to_owned(),
        cells,
    }
}

fn finding(side: Side, better: Better) -> Option<Finding> {
    match (side, better) {
        (Side::Unclear, _) => None,
        (_, Better::Neither) => Some(Finding::Different),
        (Side::Above, Better::Higher) | (Side::Below, Better::Lower) => Some(Finding::Better),
        _ => Some(Finding::Worse),
    }
}

/// Rounds a column to one number of decimals: three digits of its largest number, two decimals of
/// a percentage, and up to two more where a number would otherwise read as zero.
fn rounded(estimates: &[Option<Estimate>], quantity: &Quantity) -> Vec<Option<Cell>> {
    let first_digit = |value: f64| -value.log10().floor();
    let numbers = || {
        estimates
            .iter()
            .flatten()
            .flat_map(|e| [e.mean.abs(), e.margin.unwrap_or(0.0)])
    };
    let largest = numbers().fold(0.0, f64::max);
    let smallest = numbers()
        .filter(|&value| value > 0.0)
        .fold(largest, f64::min);
    let decimals = if largest > 0.0 {
        let least = if quantity.is_share() {
            2.0
        } else {
            (first_digit(largest) + 2.0).clamp(0.0, 4.0)
        };
        first_digit(smallest).clamp(least, least + 2.0) as usize
    } else {
        0
    };
    let cell = |estimate: Estimate| Cell {
        value: grouped(estimate.mean, decimals),
        margin: estimate.margin.map(|margin| grouped(margin, decimals)),
        finding: None,
    };
    estimates
        .iter()
        .map(|estimate| estimate.map(cell))
        .collect()
}
