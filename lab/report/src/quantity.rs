//! How a metric is shown to readers.

use std::collections::BTreeSet;

use manet_scenario::metrics::{Better, Metric, class_metrics};

/// Stored from 0 to 1 and shown in percent.
const SHARES: [&str; 3] = ["pdr", "loss_ratio", "reachable"];

/// A metric of the catalogue, or one that only stored runs still know.
#[derive(Clone, Debug)]
pub struct Quantity<'a> {
    /// Such as `pdr` or `video.pdr`.
    pub name: String,
    /// `None` for a metric of the whole run.
    pub class: Option<&'a str>,
    /// The name without the class.
    pub metric: &'a str,
    /// What is measured, whichever traffic it is of.
    pub heading: &'a str,
    /// The heading and, where that needs saying, the traffic.
    pub label: String,
    /// The unit of the stored value.
    pub unit: &'a str,
    pub better: Better,
}

impl<'a> Quantity<'a> {
    /// The metrics of `catalogue` in its order, then the unknown `names` in alphabetical order,
    /// then the metrics `of_a_class` for each of the `classes`.
    pub fn list(
        catalogue: &'static [Metric],
        of_a_class: impl Iterator<Item = &'static Metric> + Clone,
        classes: &[&'a str],
        names: impl Iterator<Item = &'a str>,
    ) -> Vec<Self> {
        let mut list: Vec<Self> = catalogue.iter().map(|m| Self::new(None, m)).collect();
        let of_classes: Vec<Self> = classes
            .iter()
            .flat_map(|&class| of_a_class.clone().map(move |m| Self::new(Some(class), m)))
            .collect();
        let mut unknown: BTreeSet<&str> = names.collect();
        for known in list.iter().chain(&of_classes) {
            unknown.remove(known.name.as_str());
        }
        list.extend(unknown.into_iter().map(Self::unknown));
        list.extend(of_classes);
        list
    }

    fn new(class: Option<&'a str>, metric: &Metric) -> Self {
        let mut quantity = Self {
            class,
            heading: metric.label,
            label: metric.label.to_owned(),
            unit: metric.unit,
            better: metric.better,
            ..Self::unknown(metric.name)
        };
        if let Some(class) = class {
            quantity.name = format!("{class}.{}", metric.name);
            quantity.name_traffic(class);
        }
        quantity
    }

    fn unknown(name: &'a str) -> Self {
        Self {
            name: name.to_owned(),
            class: None,
            metric: name,
            heading: name,
            label: name.to_owned(),
            unit: "",
            better: Better::Neither,
        }
    }

    /// Says in the label which traffic is measured.
    pub fn name_traffic(&mut self, traffic: &str) {
        self.label = match self.is_loss() {
            true => format!("{}, {traffic}", self.heading),
            false => format!("{} of {traffic}", self.heading),
        };
    }

    /// Whether it covers the unicast classes together.
    pub fn is_unicast_total(&self) -> bool {
        self.class.is_none() && class_metrics().any(|known| known.name == self.metric)
    }

    pub fn is_share(&self) -> bool {
        SHARES.contains(&self.metric)
    }

    pub fn is_loss(&self) -> bool {
        self.metric.starts_with("lost_")
    }

    /// Turns a stored value into a shown one.
    pub fn factor(&self) -> f64 {
        if self.is_share() { 100.0 } else { 1.0 }
    }

    pub fn shown_unit(&self) -> &str {
        if self.is_share() { "%" } else { self.unit }
    }

    /// A difference of shares is in percentage points.
    pub fn difference_unit(&self) -> &str {
        if self.is_share() { "points" } else { self.unit }
    }
}

pub fn with_unit(label: &str, unit: &str) -> String {
    if unit.is_empty() {
        label.to_owned()
    } else {
        format!("{label} ({unit})")
    }
}
