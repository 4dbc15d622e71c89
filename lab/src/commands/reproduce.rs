//! `manet reproduce`: the studies of one or more papers, and one report on them all.

use super::arguments::{Execution, Papers};
use super::plan::Plan;
use super::{print, report, run};
use crate::counted;
use crate::folder::collection::Collection;
use crate::study::{Entry, Error, Study};
use anyhow::Result;
use std::path::Path;

/// The name and the text of each file in `examples/papers`.
const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/papers.rs"));

/// A study, and the name of its folder.
type Member = (String, Study);

pub fn reproduce(papers: &Papers, out: &Path, execution: &Execution) -> Result<()> {
    let collection = Collection::at(out);
    collection.check_usable()?;
    // A fault in the last study must not wait for hours of simulation.
    let mut plans = Vec::new();
    for (name, study) in chosen(papers)? {
        collection.member(&name).check_usable()?;
        plans.push((name, Plan::new(study)?));
    }
    let simulations = plans.iter().map(|(_, plan)| plan.manifest.tasks().len());
    let (total, count) = (counted(simulations.sum(), "simulation"), plans.len());
    print(&format!("{total} in {}", counted(count, "setting")))?;
    let mut ids = Vec::new();
    for (name, plan) in &mut plans {
        ids.push(plan.store(&collection.member(name))?);
    }
    collection.add(plans.iter().map(|(name, _)| name.as_str()))?;

    let mut failed = 0;
    for (index, ((name, plan), id)) in plans.iter().zip(&ids).enumerate() {
        let title = &plan.manifest.title;
        print(&format!(
            "\n[{}/{count}] {title}\n{}",
            index + 1,
            plan.summary()
        ))?;
        failed += run::complete(&collection.member(name), id, &plan.manifest, execution)?;
    }
    report::publish_collection(&collection)?;
    run::ensure_none_failed(failed)
}

fn chosen(papers: &Papers) -> Result<Vec<Member>, Error> {
    let flags = papers.overrides.entries()?;
    let built_in = |&(name, text): &(&str, &str), flags: Vec<Entry>| {
        let path = Path::new("examples/papers").join(format!("{name}.toml"));
        Ok((name.to_owned(), Study::parse(text, &path, flags)?))
    };
    if papers.names.is_empty() {
        return BUILT_IN
            .iter()
            .map(|file| built_in(file, flags.clone()))
            .collect();
    }
    let catalogue = BUILT_IN.iter().map(|file| built_in(file, Vec::new()));
    let catalogue: Vec<Member> = catalogue.collect::<Result<_, Error>>()?;
    let mut members: Vec<Member> = Vec::new();
    for typed in &papers.names {
        let is_meant = |(name, study): &Member| name == typed || study.paper.name == *typed;
        let files = BUILT_IN
            .iter()
            .zip(&catalogue)
            .filter(|(_, member)| is_meant(member));
        let mut found = files
            .map(|(file, _)| built_in(file, flags.clone()))
            .collect::<Result<Vec<_>, _>>()?;
        if found.is_empty() {
            found.push(own_study(typed, flags.clone(), &catalogue)?);
        }
        for member in found {
            if members.iter().any(|other| other.0 == member.0) {
                return Err(Error::of_argument(
                    typed,
                    format!("two of the studies are named {}", member.0),
                ));
            }
            members.push(member);
        }
    }
    Ok(members)
}

fn own_study(typed: &str, flags: Vec<Entry>, catalogue: &[Member]) -> Result<Member, Error> {
    let path = Path::new(typed);
    if path.extension().is_none() && !path.is_file() {
        let mut papers: Vec<&str> = catalogue.iter().map(|m| m.1.paper.name.as_str()).collect();
        papers.dedup();
        let advice = crate::study::suggestion(typed, &papers);
        return Err(Error::of_argument(
            typed,
            format!("no such paper or study file; {advice}"),
        ));
    }
    let study = Study::open(path, flags)?;
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    if !Collection::can_hold(&name) {
        let message = format!("the results cannot go into a folder named {name}; rename the file");
        return Err(Error::of_argument(typed, message));
    }
    Ok((name.into_owned(), study))
}
