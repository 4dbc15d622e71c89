//! Claims beside their figures, for one study or for a whole collection.

use std::io::{self, Write};

use super::{file_list, gallery, part, warning_boxes, write_page};
use crate::claims::{self, Judgement};
use crate::figures::Figure;
use crate::study::Study;
use crate::text::markup;

pub(super) const RULE: &str = "<p>A claim <strong>holds</strong> if the 95 % interval of the \
    paired difference, or of the ratio, lies on the claimed side. It is \
    <strong>contradicted</strong> if the interval lies on the other, and otherwise \
    <strong>inconclusive</strong>. A claimed size stands beside the measured one and is not \
    judged. The intervals are not corrected for the number of claims.</p>\n";

/// The page of a collection. Each study has its folder's name and its figures.
pub fn write(
    studies: &[Study],
    folders: &[&str],
    figures: &[Vec<Figure>],
    out: &mut dyn Write,
) -> io::Result<()> {
    let setting = |index: usize| {
        let study = &studies[index];
        format!(
            "<h3>{} <a href=\"{}/report.html\">all results</a></h3>\n{}{}{}",
            markup(&study.results.paper.setting),
            as_link(folders[index]),
            warning_boxes(study),
            verdicts(study),
            gallery(&figures[index]),
        )
    };
    let paper_of = |index: usize| studies[index].results.paper.name.as_str();
    let mut parts = Vec::new();
    for first in 0..studies.len() {
        let name = paper_of(first);
        if (0..first).all(|earlier| paper_of(earlier) != name) {
            let members = (first..studies.len()).filter(|&index| paper_of(index) == name);
            let id = format!("paper-{}", parts.len() + 1);
            parts.push(part(&id, name, members.map(setting).collect()));
        }
    }
    parts.push(part("files", "Files", file_list(studies, &[])));
    let judgements: Vec<Judgement> = studies.iter().flat_map(claims::judge_all).collect();
    let note = format!("Claims: {}", claims::tally(&judgements));
    write_page("The papers, reproduced", &note, RULE, parts, out)
}

/// The table of a study's claims; empty if it has none.
pub(super) fn verdicts(study: &Study) -> String {
    let row = |judgement: &Judgement| {
        let verdict = judgement.verdict.word();
        format!(
            "<tr><th>{}</th><td>{}</td><td>{}</td><td>{}</td>\
             <td class=\"{verdict}\"><em>{verdict}</em></td></tr>\n",
            markup(&judgement.claim.text),
            judgement.claimed_text(),
            markup(&judgement.measured_text()).replace('-', "−"),
            judgement.pairs,
        )
    };
    let rows: String = claims::judge_all(study).iter().map(row).collect();
    if rows.is_empty() {
        return rows;
    }
    format!(
        "<div class=\"scroll\"><table class=\"claims\">\n<tr><th>Claim</th><th>Claimed</th>\
         <th>Measured (95 % interval), relative</th><th>Pairs</th><th>Verdict</th></tr>\n\
         {rows}</table></div>\n"
    )
}

/// A file name as a relative address that can name no scheme and no other folder.
fn as_link(name: &str) -> String {
    let encode = |byte: u8| match byte {
        b'-' | b'_' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    name.bytes().map(encode).collect()
}
