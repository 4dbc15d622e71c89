//! Reads the terms on which a claim is tried, and a figure's reference.

use super::document::{Entry, Item, Value};
use super::error::{Error, suggestion};
use super::kind::Notation;
use super::paper::{
    Fault, MAX_NAME_CHARS, Table, metric, positive_share, protocol, some_members, swept_key,
};
use super::{Study, line_of_text};
use manet_scenario::keys::Kind;
use manet_scenario::paper::{Claim, Claimed, Over, Precondition};

const PRECONDITION_KEYS: [&str; 4] = ["metric", "protocol", "above", "below"];

impl Table {
    /// The protocol from which a second figure shows the paired differences.
    pub(super) fn reference(&self, study: &Study, over: Over) -> Result<Option<usize>, Fault> {
        match (self.get("against"), over) {
            (None, _) => Ok(None),
            (Some(item), Over::Time { .. } | Over::Node { .. }) => Err(item
                .refuse("against", "left out over time or over nodes")
                .into()),
            (Some(item), _) => protocol(study, item).map(Some),
        }
    }

    /// One row, or with `each` one for every value of that key among the claim's points.
    pub(super) fn rows(&self, study: &Study, claim: Claim) -> Result<Vec<Claim>, Fault> {
        let Some(each) = self.get("each") else {
            return Ok(vec![claim]);
        };
        if !claim.more_than_at.is_empty() {
            return Err(each.refuse("each", "left out beside more_than_at").into());
        }
        let key = swept_key(study, &each.plain(), each, &[])?;
        let value = |point: usize| &study.points[point].values[key];
        let mut rows: Vec<Claim> = Vec::new();
        for &point in &claim.points {
            if rows.iter().any(|row| value(row.points[0]) == value(point)) {
                continue;
            }
            let mut row = claim.clone();
            row.points.retain(|&other| value(other) == value(point));
            let Entry { key, item } = &study.points[point].swept[key];
            let name = key.rsplit('.').next().unwrap_or(key);
            let separator = if row.case.is_empty() { "" } else { ", " };
            row.case += &format!("{separator}{name} = {}", item.plain());
            rows.push(row);
        }
        Ok(rows)
    }

    pub(super) fn with_terms(&self, study: &Study, mut claim: Claim) -> Result<Claim, Fault> {
        if let Some(item) = self.get("case") {
            claim.case = line_of_text("case", item, MAX_NAME_CHARS)?;
        }
        if let Some(item) = self.get("margin") {
            if matches!(claim.claimed, Claimed::Ratio(_)) {
                return Err(item.refuse("margin", "left out beside ratio").into());
            }
            claim.margin = Some(positive_share("margin", item)?);
        }
        if let Some(item) = self.get("mechanism") {
            claim.mechanism = Some(metric(item, &study.scalars())?.0);
        }
        if let Some(list) = self.get("requires") {
            for item in some_members("requires", list)? {
                let needed = precondition(study, &claim, item)?;
                claim.requires.push(needed);
            }
        }
        Ok(claim)
    }
}

fn precondition(study: &Study, claim: &Claim, item: &Item) -> Result<Precondition, Fault> {
    let malformed = || {
        item.refuse(
            "requires",
            "a table such as { metric = \"pdr\", below = 0.95 }",
        )
    };
    let Value::Table(entries) = &item.value else {
        return Err(malformed().into());
    };
    let mut needed = Precondition {
        protocol: claim.against.protocol,
        ..Precondition::default()
    };
    for Entry { key, item } in entries {
        let bound = || Ok::<_, Error>(Kind::Share.read(key, item)?.as_f64());
        match key.as_str() {
            "metric" => needed.metric = metric(item, &study.scalars())?.0,
            "protocol" => needed.protocol = protocol(study, item)?,
            "above" => needed.above = bound()?,
            "below" => needed.below = bound()?,
            _ => {
                let advice = suggestion(key, &PRECONDITION_KEYS);
                return Err(item
                    .origin
                    .error(format!("unknown key {key} in requires; {advice}"))
                    .into());
            }
        }
    }
    match (needed.above, needed.below) {
        (Some(least), Some(most)) if least >= most => Err(item
            .refuse("requires", "a range: above must be less than below")
            .into()),
        (None, None) => Err(malformed().into()),
        _ if needed.metric.is_empty() => Err(malformed().into()),
        _ => Ok(needed),
    }
}
