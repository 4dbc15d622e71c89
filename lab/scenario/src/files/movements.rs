//! A movement file in either form, told apart by its content.

use super::{bonnmotion, ns2_movements};
use crate::{FileError, Node, text};
use std::path::Path;

#[derive(Debug, Clone)]
pub(super) struct Movements {
    pub sha256: String,
    pub nodes: Vec<Node>,
    /// Whether it seems to be an export of SUMO that needs its activity file.
    pub has_late_entries: bool,
}

enum Reader {
    Ns2(ns2_movements::Reader),
    BonnMotion(bonnmotion::Reader),
}

impl Movements {
    /// Checks the whole file, and keeps the movement up to the time `horizon`.
    pub fn read(path: &Path, horizon: f64) -> Result<Self, FileError> {
        let mut reader = None;
        let mut has_heights = false;
        let sha256 = text::for_each_line(path, |line, text| {
            let text = text.trim_ascii();
            if text.is_empty() || text.starts_with('#') {
                has_heights |= text == "#3D";
                return Ok(());
            }
            let reader = reader.get_or_insert_with(|| match text.as_bytes()[0] {
                b'0'..=b'9' | b'.' | b'+' | b'-' => {
                    Reader::BonnMotion(bonnmotion::Reader::new(horizon, has_heights))
                }
                _ => Reader::Ns2(ns2_movements::Reader::new(horizon)),
            });
            match reader {
                Reader::Ns2(reader) => reader.read_line(line, text),
                Reader::BonnMotion(reader) => reader.read_line(text),
            }
        })?;
        let (has_late_entries, nodes) = match reader {
            Some(Reader::Ns2(reader)) => (reader.has_late_entries(), reader.finish(path)?),
            Some(Reader::BonnMotion(reader)) => (false, reader.finish()),
            None => (false, Vec::new()),
        };
        if nodes.len() < 2 {
            let message = format!("a network needs 2 nodes, and this has {}", nodes.len());
            return Err(FileError::new(path, None, message));
        }
        Ok(Self {
            sha256,
            nodes,
            has_late_entries,
        })
    }
}
