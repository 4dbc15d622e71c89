//! The measurements as text.

use super::{Row, Sample};

/// A quantity whose mean over the runs is shown.
struct Column {
    heading: &'static str,
    decimals: usize,
    value: fn(&Sample) -> Option<f64>,
}

const CPU: Column = Column {
    heading: "CPU (s)",
    decimals: 2,
    value: |sample| Some(sample.cpu_seconds),
};
const MEMORY: Column = Column {
    heading: "Memory (MB)",
    decimals: 1,
    value: |sample| Some(sample.peak_bytes / 1e6),
};
const DELIVERED: Column = Column {
    heading: "Delivered (%)",
    decimals: 1,
    value: |sample| Some(100.0 * sample.outcome.get("pdr")?),
};
/// Run time follows this more closely than anything else.
const FRAMES: Column = Column {
    heading: "Frames",
    decimals: 0,
    value: |Sample { outcome, .. }| {
        Some(outcome.get("data_transmissions")? + outcome.get("control_packets")?)
    },
};
/// In the second half of the run, when tables and caches have filled.
const ENTRIES: Column = Column {
    heading: "Routing entries",
    decimals: 0,
    value: |sample| {
        let series = sample.outcome.series.values.get("routing_entries")?;
        let late = &series[series.len() / 2..];
        Some(late.iter().copied().sum::<Option<f64>>()? / late.len() as f64)
    },
};

impl Column {
    fn cell(&self, row: &Row) -> String {
        number(row.mean(self.value), self.decimals)
    }

    fn ratio(&self, row: &Row, reference: &Row) -> String {
        let means = row.mean(self.value).zip(reference.mean(self.value));
        number(means.map(|(own, other)| own / other), 3)
    }
}

fn number(value: Option<f64>, decimals: usize) -> String {
    let value = value.filter(|value| value.is_finite());
    value.map_or("-".to_owned(), |value| format!("{value:.decimals$}"))
}

/// A line for each row, one for each protocol over each baseline, and one for each row of this
/// build over the same in another.
pub fn comparison(rows: &[Row]) -> String {
    let mut table = Table::new(&[CPU, MEMORY, FRAMES]);
    for row in rows {
        let channel = match row.scenario.radio.stock_channel {
            true => ", stock channel",
            false => "",
        };
        table.add(format!("{}{channel}", row.name()), row);
    }
    for baseline in rows.iter().filter(|row| row.is_baseline) {
        let builds = [0, baseline.build.number];
        for row in rows
            .iter()
            .filter(|row| !row.is_baseline && builds.contains(&row.build.number))
        {
            table.add_ratios(
                format!("{} / {}", row.name(), baseline.name()),
                row,
                baseline,
            );
        }
    }
    for other in rows.iter().filter(|row| row.build.number > 0) {
        if let Some(own) = rows.iter().find(|row| row.protocol == other.protocol) {
            table.add_ratios(format!("{} / {}", own.name(), other.name()), own, other);
        }
    }
    table.text()
}

/// `rows` has a short and a long row for each protocol.
pub fn growth(rows: &[Row]) -> String {
    let mut table = Table::new(&[CPU, MEMORY, FRAMES, ENTRIES]);
    for pair in rows.chunks_exact(2) {
        for row in pair {
            let label = format!("{}, {} s", row.name(), row.scenario.run.duration);
            table.add(label, row);
        }
        let label = format!("{}, long / short", pair[0].name());
        table.add_ratios(label, &pair[1], &pair[0]);
    }
    table.text()
}

/// Its last column is the delivery, which has no ratio.
struct Table<'a> {
    columns: &'a [Column],
    lines: Vec<Vec<String>>,
}

impl<'a> Table<'a> {
    fn new(columns: &'a [Column]) -> Self {
        let headings = columns.iter().chain([&DELIVERED]).map(|c| c.heading);
        let lines = vec![[""].into_iter().chain(headings).map(Into::into).collect()];
        Self { columns, lines }
    }

    fn add(&mut self, label: String, row: &Row) {
        let cells = self.columns.iter().chain([&DELIVERED]).map(|c| c.cell(row));
        self.lines.push([label].into_iter().chain(cells).collect());
    }

    fn add_ratios(&mut self, label: String, row: &Row, reference: &Row) {
        let cells = self.columns.iter().map(|c| c.ratio(row, reference));
        self.lines.push([label].into_iter().chain(cells).collect());
    }

    fn text(&self) -> String {
        let width = |column: usize| {
            let cells = self.lines.iter().filter_map(|line| line.get(column));
            cells.map(String::len).max().unwrap_or(0)
        };
        let padded = |(column, cell): (usize, &String)| match column {
            0 => format!("  {cell:<0$}", width(0)),
            _ => format!("  {cell:>0$}", width(column)),
        };
        let line = |cells: &Vec<String>| cells.iter().enumerate().map(padded).collect::<String>();
        self.lines.iter().map(line).collect::<Vec<_>>().join("\n")
    }
}
