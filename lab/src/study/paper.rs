//! Reads `[[figures]]` and `[[claims]]`. `docs/how-to/own-paper.md` explains their keys.

use super::document::{Entry, Item, Value, flatten, joined};
use super::error::{Error, suggestion};
use super::kind::Notation;
use super::{MAX_TITLE_CHARS, Study, identity, line_of_text, sweep};
use manet_scenario::keys::Kind;
use manet_scenario::metrics::{self, METRICS, Metric, NODE_METRICS, SERIES};
use manet_scenario::paper::{Claim, Claimed, Figure, Over, Side};

pub const FIGURE_KEYS: [&str; 7] = [
    "name",
    "caption",
    "metric",
    "over",
    "protocols",
    "at",
    "against",
];
pub const CLAIM_KEYS: [&str; 15] = [
    "text",
    "metric",
    "protocol",
    "is",
    "by",
    "ratio",
    "against",
    "against_metric",
    "at",
    "more_than_at",
    "each",
    "case",
    "margin",
    "requires",
    "mechanism",
];
const MAX_TABLES: usize = 100;
pub(super) const MAX_NAME_CHARS: usize = 60;

pub enum Fault {
    Invalid(Error),
    /// It names a protocol or a point that the study lacks, as it may once a flag replaced them.
    Absent(Error),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Invalid(error)
    }
}

/// One `[[figures]]` or `[[claims]]`, whose keys are all known.
#[derive(Debug)]
pub struct Table {
    pub heading: &'static str,
    pub entries: Vec<Entry>,
    whole: Item,
}

impl Table {
    pub fn list(
        heading: &'static str,
        keys: &[&str],
        list: Option<Item>,
    ) -> Result<Vec<Self>, Error> {
        let members = list.as_ref().map_or(&[][..], Item::members);
        if let Some(extra) = members.get(MAX_TABLES) {
            return Err(extra
                .origin
                .error(format!("a study may have {MAX_TABLES} {heading}")));
        }
        let read = |item: &Item| {
            let Value::Table(entries) = &item.value else {
                return Err(item.refuse(heading, format!("tables: write [[{heading}]] above each")));
            };
            if let Some(Entry { key, item }) = entries.iter().find(|e| !keys.contains(&&*e.key)) {
                let advice = suggestion(key, keys);
                return Err(item
                    .origin
                    .error(format!("unknown key {key} in [[{heading}]]; {advice}")));
            }
            Ok(Self {
                heading,
                entries: entries.clone(),
                whole: item.clone(),
            })
        };
        members.iter().map(read).collect()
    }

    pub(super) fn get(&self, key: &str) -> Option<&Item> {
        let entry = self.entries.iter().find(|entry| entry.key == key)?;
        Some(&entry.item)
    }

    fn lacks(&self, what: &str) -> Error {
        let heading = self.heading;
        self.whole
            .origin
            .error(format!("this [[{heading}]] needs {what}"))
    }

    fn required(&self, key: &str) -> Result<&Item, Error> {
        self.get(key)
            .ok_or_else(|| self.lacks(&format!("the key {key}")))
    }

    pub fn figure(&self, study: &Study) -> Result<Figure, Fault> {
        let name = line_of_text("name", self.required("name")?, MAX_NAME_CHARS)?;
        let caption = self.get("caption");
        let caption = caption.map(|item| line_of_text("caption", item, MAX_TITLE_CHARS));
        let caption = caption.transpose()?.unwrap_or_default();
        let over = self.axis(study)?;
        let catalogue = match over {
            Over::Key(_) | Over::Protocol { .. } => study.scalars(),
            Over::Time { .. } => study.with_classes(SERIES, metrics::class_series()),
            Over::Node { .. } => study.with_classes(NODE_METRICS, std::iter::empty()),
        };
        let (metric, _) = metric(self.required("metric")?, &catalogue)?;
        let protocols = match self.get("protocols") {
            None => (0..study.contenders.len()).collect(),
            Some(list) => {
                let labels = some_members("protocols", list)?.iter();
                labels
                    .map(|label| protocol(study, label))
                    .collect::<Result<_, _>>()?
            }
        };
        Ok(Figure {
            name,
            caption,
            metric,
            over,
            protocols,
            against: self.reference(study, over)?,
        })
    }

    fn axis(&self, study: &Study) -> Result<Over, Fault> {
        let point = || match points(study, "at", self.get("at"))?[..] {
            [point] => Ok(point),
            _ => Err(Fault::Absent(self.lacks(&format!(
                "one point of the sweep: give at a value for each of {}",
                joined(study.sweep.iter().map(|swept| &swept.key))
            )))),
        };
        let Some(over) = self.get("over") else {
            return Ok(Over::Protocol { point: point()? });
        };
        Ok(match (over.plain().as_str(), self.get("at")) {
            ("protocol", _) => Over::Protocol { point: point()? },
            ("time", _) => Over::Time { point: point()? },
            ("node", _) => Over::Node { point: point()? },
            (key, None) => Over::Key(swept_key(study, key, over, &["protocol", "time", "node"])?),
            (_, Some(at)) => {
                let allowed = "left out, as a figure over a swept key shows every point";
                return Err(at.refuse("at", allowed).into());
            }
        })
    }

    pub fn claim(&self, study: &Study) -> Result<Claim, Fault> {
        let text = line_of_text("text", self.required("text")?, MAX_TITLE_CHARS)?;
        let claimed = self.claimed()?;
        let scalars = study.scalars();
        let own = metric(self.required("metric")?, &scalars)?;
        let other = match self.get("against_metric") {
            None => own.clone(),
            Some(item) => Some(metric(item, &scalars)?)
                .filter(|other| other.1.unit == own.1.unit)
                .ok_or_else(|| {
                    item.refuse("against_metric", format!("in the unit of {}", own.0))
                })?,
        };
        let side = |key: &str, (metric, _): NamedMetric| -> Result<Side, Fault> {
            Ok(Side {
                protocol: protocol(study, self.required(key)?)?,
                metric,
            })
        };
        let (subject, against) = (side("protocol", own)?, side("against", other)?);
        if subject == against {
            return Err(self.lacks("two protocols or two metrics to compare").into());
        }
        let at = points(study, "at", self.get("at"))?;
        let mut more_than_at = Vec::new();
        if let Some(item) = self.get("more_than_at") {
            more_than_at = points(study, "more_than_at", Some(item))?;
            if more_than_at.iter().any(|point| at.contains(point)) {
                return Err(item
                    .refuse("more_than_at", "other points than those of at")
                    .into());
            }
        }
        let claim = Claim {
            text,
            subject,
            against,
            claimed,
            points: at,
            more_than_at,
            case: String::new(),
            margin: None,
            requires: Vec::new(),
            mechanism: None,
        };
        self.with_terms(study, claim)
    }

    fn claimed(&self) -> Result<Claimed, Error> {
        if let Some(ratio) = self.get("ratio") {
            for key in ["is", "by", "more_than_at"] {
                if let Some(item) = self.get(key) {
                    return Err(item.refuse(key, "left out beside ratio"));
                }
            }
            let bound = |item: &Item| Kind::Real.read("ratio", item).ok()?.as_f64();
            return match ratio.members().iter().map(bound).collect::<Vec<_>>()[..] {
                [Some(least), Some(most)] if least < most => Ok(Claimed::Ratio([least, most])),
                _ => Err(ratio.refuse("ratio", "two rising numbers, such as [0.8, 1.25]")),
            };
        }
        let by = self
            .get("by")
            .map(|item| positive_share("by", item))
            .transpose()?;
        let side = self.get("is");
        let side = side.ok_or_else(|| self.lacks("is = \"higher\", is = \"lower\" or a ratio"))?;
        Ok(
            match Kind::Choice(&["higher", "lower"]).read("is", side)? == "higher" {
                true => Claimed::Higher { by },
                false => Claimed::Lower { by },
            },
        )
    }
}

pub(super) fn positive_share(key: &str, item: &Item) -> Result<f64, Error> {
    let share = Kind::Share.read(key, item)?.as_f64();
    // A bare 20 would be 2000 %.
    if share.is_some_and(|share| share > 1.0) && !item.plain().ends_with('%') {
        return Err(item.refuse(key, "a share up to 1, or a percentage such as \"20%\""));
    }
    share
        .filter(|&share| share > 0.0)
        .ok_or_else(|| item.refuse(key, "above zero"))
}

pub(super) fn some_members<'a>(key: &str, item: &'a Item) -> Result<&'a [Item], Error> {
    let members = Some(item.members()).filter(|members| !members.is_empty());
    members.ok_or_else(|| item.refuse(key, "a list of at least one"))
}

/// A metric, and its name in this study, which may begin with that of a class.
pub(super) type NamedMetric = (String, &'static Metric);

pub(super) fn metric(item: &Item, catalogue: &[NamedMetric]) -> Result<NamedMetric, Error> {
    let typed = item.plain();
    let found = catalogue.iter().find(|metric| metric.0 == typed);
    found.cloned().ok_or_else(|| {
        let names: Vec<&str> = catalogue.iter().map(|metric| metric.0.as_str()).collect();
        let advice = suggestion(&typed, &names);
        item.origin
            .error(format!("there is no metric {item} here; {advice}"))
    })
}

pub(super) fn protocol(study: &Study, item: &Item) -> Result<usize, Fault> {
    let labels: Vec<&str> = study.contenders.iter().map(|c| c.label.as_str()).collect();
    let typed = item.plain();
    let place = labels.iter().position(|label| *label == typed);
    place.ok_or_else(|| {
        let advice = suggestion(&typed, &labels);
        let message = format!("the study has no protocol labelled {typed}; {advice}");
        Fault::Absent(item.origin.error(message))
    })
}

/// The place of `key` among the swept keys. `others` are further words that may stand there.
pub(super) fn swept_key(
    study: &Study,
    key: &str,
    item: &Item,
    others: &[&str],
) -> Result<usize, Fault> {
    let keys = || study.sweep.iter().map(|swept| swept.key.as_str());
    let place = keys().position(|swept| identity(swept) == identity(key));
    place.ok_or_else(|| {
        let known: Vec<&str> = keys().chain(others.iter().copied()).collect();
        let advice = match known[..] {
            [] => "the study has no [sweep]".to_owned(),
            _ => suggestion(key, &known),
        };
        Fault::Absent(item.origin.error(format!("{key} is not swept; {advice}")))
    })
}

/// The points at which every key of `filter` has one of its values; all without a filter.
fn points(study: &Study, name: &str, filter: Option<&Item>) -> Result<Vec<usize>, Fault> {
    let mut points: Vec<usize> = (0..study.points.len()).collect();
    let Some(filter) = filter else {
        return Ok(points);
    };
    let Value::Table(entries) = &filter.value else {
        return Err(filter
            .refuse(name, "a table such as { nodes.count = 80 }")
            .into());
    };
    for Entry { key, item } in flatten(entries.clone()) {
        let place = swept_key(study, &key, &item, &[])?;
        let mut wanted = Vec::new();
        for item in some_members(&key, &item)? {
            let (key, item) = (key.clone(), item.clone());
            let entry = Entry { key, item };
            let (value, _) = sweep::shown(&entry)?;
            if study
                .points
                .iter()
                .all(|point| point.values[place] != value)
            {
                let message = format!("the sweep has no point with {entry}");
                return Err(Fault::Absent(entry.item.origin.error(message)));
            }
            wanted.push(value);
        }
        points.retain(|&point| wanted.contains(&study.points[point].values[place]));
    }
    if points.is_empty() {
        return Err(Fault::Absent(filter.refuse(name, "a point of the sweep")));
    }
    Ok(points)
}

impl Study {
    pub(super) fn scalars(&self) -> Vec<NamedMetric> {
        self.with_classes(METRICS, metrics::class_metrics())
    }

    fn with_classes(
        &self,
        of_run: &'static [Metric],
        of_class: impl Iterator<Item = &'static Metric> + Clone,
    ) -> Vec<NamedMetric> {
        let mut all: Vec<_> = of_run.iter().map(|it| (it.name.to_owned(), it)).collect();
        for (class, _) in self.reported_classes() {
            all.extend(
                of_class
                    .clone()
                    .map(|it| (format!("{class}.{}", it.name), it)),
            );
        }
        all
    }

    /// The classes that have metrics of their own, and whether each broadcasts at any point.
    pub fn reported_classes(&self) -> Vec<(String, bool)> {
        let scenarios = || self.points.iter().map(|point| &point.scenario);
        let is_reported = scenarios().any(|it| it.reports_classes());
        let classes = self.points[0].scenario.classes.iter().enumerate();
        let broadcasts =
            |place: usize| scenarios().any(|it| it.classes[place].audience().is_some());
        let classes = classes.filter(|_| is_reported);
        classes
            .map(|(place, class)| (class.name.clone(), broadcasts(place)))
            .collect()
    }

    fn add_figure(&mut self, table: &Table) -> Result<(), Fault> {
        self.paper.figures.push(table.figure(self)?);
        Ok(())
    }

    fn add_claim(&mut self, table: &Table) -> Result<(), Fault> {
        let rows = table.rows(self, table.claim(self)?)?;
        self.paper.claims.extend(rows);
        Ok(())
    }

    /// Adds what `tables` declare. If `is_overridden`, what flags have made void is only noted.
    pub(super) fn declare(&mut self, tables: Vec<Table>, is_overridden: bool) -> Result<(), Error> {
        for table in tables {
            let added = match table.heading {
                "figures" => self.add_figure(&table),
                _ => self.add_claim(&table),
            };
            match added {
                Ok(()) => self.declared.push(table),
                Err(Fault::Absent(error)) if is_overridden => {
                    let heading = table.heading;
                    self.left_out
                        .push(format!("{error} (this [[{heading}]] is left out)"));
                }
                Err(Fault::Absent(error) | Fault::Invalid(error)) => return Err(error),
            }
        }
        Ok(())
    }
}
