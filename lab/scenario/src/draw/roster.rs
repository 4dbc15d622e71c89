//! Finds the nodes that a study names.

use crate::model::NodeRef;
use crate::text::quote;
use crate::{Node, SettingError};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

#[derive(Default)]
pub(super) struct Roster {
    /// Each group's name and nodes.
    pub groups: Vec<(String, Range<u32>)>,
    /// Whether a movement file has its nodes enter and leave.
    pub come_and_go: bool,
    /// By a node's name, and by its group's name with that, as in `cars.bus7`.
    named: BTreeMap<String, Vec<u32>>,
    /// The names of a file's nodes that the run never sees.
    left_out: BTreeSet<String>,
    pub warnings: RefCell<BTreeSet<String>>,
}

impl Roster {
    pub fn add_group(&mut self, name: &str, members: &[Node], left_out: Vec<String>) {
        let first = self.node_count();
        for (number, node) in (first..).zip(members).filter(|it| !it.1.name.is_empty()) {
            for name in [node.name.clone(), format!("{name}.{}", node.name)] {
                self.named.entry(name).or_default().push(number);
            }
        }
        let with_group = |node: String| [format!("{name}.{node}"), node];
        self.left_out
            .extend(left_out.into_iter().flat_map(with_group));
        self.groups
            .push((name.to_owned(), first..first + members.len() as u32));
    }

    pub fn node_count(&self) -> u32 {
        self.groups.last().map_or(0, |group| group.1.end)
    }

    pub fn group(&self, key: &str, name: &str) -> Result<Range<u32>, SettingError> {
        let found = self.groups.iter().find(|group| group.0 == name);
        let allowed = || format!("one of the groups {}", self.group_names());
        let refusal = || SettingError::new(key, name, allowed());
        found.map(|group| group.1.clone()).ok_or_else(refusal)
    }

    /// The nodes that the setting `key` names, each once and in its order.
    pub fn all(&self, key: &str, named: &[NodeRef]) -> Result<Vec<u32>, SettingError> {
        let (mut nodes, mut seen) = (Vec::new(), BTreeSet::new());
        for one in named {
            nodes.extend(self.nodes(key, one)?.filter(|&node| seen.insert(node)));
        }
        Ok(nodes)
    }

    /// The one node that `named` stands for.
    pub fn one(&self, key: &str, named: &NodeRef) -> Result<u32, SettingError> {
        match self.nodes(key, named)? {
            nodes if nodes.len() == 1 => Ok(nodes.start),
            nodes => {
                let value = format!("the group {named} of {} nodes", nodes.len());
                Err(SettingError::new(
                    key,
                    value,
                    "one node; from and to take groups",
                ))
            }
        }
    }

    pub fn nodes(&self, key: &str, named: &NodeRef) -> Result<Range<u32>, SettingError> {
        match named {
            NodeRef::Number(number) => self.numbered(key, *number),
            NodeRef::Name(name) => self.called(key, name),
        }
    }

    fn numbered(&self, key: &str, node: u32) -> Result<Range<u32>, SettingError> {
        if node >= self.node_count() {
            let allowed = format!("one of the nodes 0 to {}", self.node_count() - 1);
            return Err(SettingError::new(key, format!("node {node}"), allowed));
        }
        // SUMO's ids are often numbers, and its vehicles are numbered as they enter.
        let namesakes = self.named.get(&node.to_string()).into_iter().flatten();
        if let Some(&other) = namesakes
            .clone()
            .find(|_| namesakes.clone().all(|&it| it != node))
        {
            let name = self.qualified(other, &node.to_string());
            self.warnings.borrow_mut().insert(format!(
                "{key} names node {node}. The movement file's id {node} is node {other}; \
                 for that one, write \"{name}\""
            ));
        }
        Ok(node..node + 1)
    }

    fn called(&self, key: &str, name: &str) -> Result<Range<u32>, SettingError> {
        let refuse = |allowed: String| Err(SettingError::new(key, quote(name), allowed));
        let nodes = self.named.get(name).map_or(&[][..], Vec::as_slice);
        match (self.group(key, name), nodes) {
            (Ok(group), []) => Ok(group),
            (Ok(group), &[node]) if group == (node..node + 1) => Ok(group),
            (Err(_), &[node]) => Ok(node..node + 1),
            (_, &[node, ..]) => refuse(format!(
                "the name of one thing, and it has several; write such as \"{}\", or rename the group",
                self.qualified(node, name)
            )),
            _ if self.left_out.contains(name) => refuse(
                "a node that is on at some time of the run, which this one of the movement file is not"
                    .to_owned(),
            ),
            _ => refuse(self.advice(name)),
        }
    }

    fn qualified(&self, node: u32, name: &str) -> String {
        let group = self.groups.iter().find(|group| group.1.contains(&node));
        format!("{}.{name}", group.map_or("", |group| &group.0))
    }

    fn group_names(&self) -> String {
        let names: Vec<&str> = self.groups.iter().map(|group| group.0.as_str()).collect();
        names.join(", ")
    }

    fn advice(&self, typed: &str) -> String {
        let words = ["neighbours", "everyone"].into_iter();
        let groups = self.groups.iter().map(|group| group.0.as_str());
        let known = groups
            .chain(self.named.keys().map(String::as_str))
            .chain(words);
        let likeness = |name: &str| strsim::normalized_damerau_levenshtein(typed, name);
        let others = known.filter(|&name| name != typed && typed.len() <= 200);
        let scored = others.map(|name| (likeness(name), name));
        let best = scored.reduce(|best, next| if next.0 > best.0 { next } else { best });
        let hint = match best.filter(|best| best.0 >= 0.6) {
            Some((_, name)) => format!("; did you mean {}?", quote(name)),
            None => String::new(),
        };
        format!(
            "a node's number or name, or one of the groups {}{hint}",
            self.group_names()
        )
    }
}
