//! Numbers with a decimal point or a decimal comma, and perhaps with groups of thousands.

use crate::model::DecimalMark::{self, Comma, Point};
use crate::text::quote;

pub(super) struct Numbers {
    /// Unknown until the study or some number shows it.
    mark: Option<DecimalMark>,
    /// Whether the file looks as if `1.234` could be a thousand and more.
    doubts_points: bool,
}

impl Numbers {
    pub fn new<'a>(
        chosen: Option<DecimalMark>,
        doubts_points: bool,
        mut first_cells: impl Iterator<Item = &'a str>,
    ) -> Self {
        let mark = chosen.or_else(|| first_cells.find_map(mark_shown_by));
        Self {
            mark,
            doubts_points,
        }
    }

    /// Never NaN or infinite.
    pub fn read(&mut self, cell: &str, what: &str) -> Result<f64, String> {
        if self.mark.is_none() && cell.contains(['.', ',']) {
            let is_plain = !self.doubts_points && !cell.contains(',');
            self.mark = mark_shown_by(cell).or(is_plain.then_some(Point));
            if self.mark.is_none() && is_grouped(cell.trim_start_matches(['+', '-']), &['.', ',']) {
                return Err(format!(
                    "{} could have three decimals or be over a thousand; set \
                     mobility.decimal_mark to \"point\" or \"comma\"",
                    quote(cell)
                ));
            }
        }
        let value = match self.mark {
            Some(Comma) => short(cell, b',').or_else(|| with_marks(cell, ',', '.')),
            _ => short(cell, b'.')
                .or_else(|| cell.parse().ok())
                .or_else(|| with_marks(cell, '.', ',')),
        };
        // Adding zero turns -0 into 0.
        value
            .filter(|value| value.is_finite())
            .map(|value| value + 0.0)
            .ok_or_else(|| {
                let example = if self.mark == Some(Comma) {
                    "12,5"
                } else {
                    "12.5"
                };
                match cell {
                    "" => format!("this row has no {what}; fill it in, or remove the row"),
                    _ => format!(
                        "{} is no valid {what}; write a plain number such as {example}",
                        quote(cell)
                    ),
                }
            })
    }
}

/// Nearly every cell is such a number. Its digits and its power of ten are exact as floats, so
/// their quotient is rounded as a full parser would round it.
fn short(cell: &str, decimal: u8) -> Option<f64> {
    let digits = cell.strip_prefix('-').unwrap_or(cell).as_bytes();
    if digits.len() > 15 || !digits.first()?.is_ascii_digit() {
        return None;
    }
    let (mut whole, mut scale) = (0_i64, 0_i64);
    for &byte in digits {
        match byte {
            b'0'..=b'9' => (whole, scale) = (whole * 10 + i64::from(byte - b'0'), scale * 10),
            _ if byte == decimal && scale == 0 => scale = 1,
            _ => return None,
        }
    }
    let size = whole as f64 / scale.max(1) as f64;
    Some(if digits.len() < cell.len() {
        -size
    } else {
        size
    })
}

fn with_marks(cell: &str, decimal: char, thousands: char) -> Option<f64> {
    let (whole, fraction) = cell.split_once(decimal).unwrap_or((cell, ""));
    let separators = [thousands, ' ', '\'', '\u{2019}'];
    if whole.contains(separators) && !is_grouped(whole.trim_start_matches(['+', '-']), &separators)
    {
        return None;
    }
    let mut plain: String = whole.chars().filter(|c| !separators.contains(c)).collect();
    if !fraction.is_empty() {
        plain.push('.');
        plain += fraction;
    }
    plain.parse().ok()
}

fn is_grouped(digits: &str, separators: &[char]) -> bool {
    let mut groups = digits.split(separators);
    let first = groups.next().unwrap_or_default();
    let is_group = |group: &str| group.bytes().all(|b| b.is_ascii_digit());
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && is_group(first)
        && groups.all(|group| group.len() == 3 && is_group(group))
}

/// The decimal mark, if `cell` is a number under only one of the two.
fn mark_shown_by(cell: &str) -> Option<DecimalMark> {
    match (with_marks(cell, '.', ','), with_marks(cell, ',', '.')) {
        (Some(_), None) => Some(Point),
        (None, Some(_)) => Some(Comma),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::short;

    #[test]
    fn short_numbers_are_read_as_the_full_parser_reads_them() {
        for step in 0..20_000_u32 {
            let value = (f64::from(step) - 9000.0).powi(3) / 7777.0;
            let text = format!("{value:.*}", step as usize % 6);
            assert_eq!(short(&text, b'.'), text.parse().ok(), "{text}");
            assert_eq!(short(&text.replace('.', ","), b','), text.parse().ok());
        }
        for other in [
            "",
            "-",
            ".",
            "1.2.3",
            "1,5",
            "1e3",
            "--1",
            "1234567890123456",
        ] {
            assert_eq!(short(other, b'.'), None, "{other}");
        }
    }
}
