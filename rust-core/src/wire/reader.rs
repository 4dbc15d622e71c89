//! Big-endian fields, read with the name that an error should give.

use std::net::Ipv4Addr;
use std::ops::RangeInclusive;

use super::{Finite, ParseError};

pub(super) struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn part(&mut self, length: u8, field: &'static str) -> Result<Reader<'a>, ParseError> {
        let split = self.0.split_at_checked(length.into());
        let (part, rest) = split.ok_or(ParseError::Truncated(field))?;
        self.0 = rest;
        Ok(Reader(part))
    }

    /// Reads a 16-bit size, and gives what is left of that many bytes once `header` have been read.
    pub fn sized(&mut self, header: usize, field: &'static str) -> Result<Reader<'a>, ParseError> {
        let size = usize::from(u16::from_be_bytes(self.bytes(field)?));
        let length = size.checked_sub(header);
        let split = length.and_then(|length| self.0.split_at_checked(length));
        let (part, rest) = split.ok_or(ParseError::OutOfRange(field))?;
        self.0 = rest;
        Ok(Reader(part))
    }

    /// Reads items until no byte is left.
    pub fn list<T>(
        &mut self,
        item: impl Fn(&mut Self) -> Result<T, ParseError>,
    ) -> Result<Vec<T>, ParseError> {
        let mut items = Vec::new();
        while !self.is_empty() {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn bytes<const N: usize>(&mut self, field: &'static str) -> Result<[u8; N], ParseError> {
        let split = self.0.split_first_chunk();
        let (bytes, rest) = split.ok_or(ParseError::Truncated(field))?;
        self.0 = rest;
        Ok(*bytes)
    }

    pub fn word(&mut self, field: &'static str) -> Result<u32, ParseError> {
        self.bytes(field).map(u32::from_be_bytes)
    }

    pub fn address(&mut self, field: &'static str) -> Result<Ipv4Addr, ParseError> {
        self.word(field).map(Ipv4Addr::from_bits)
    }

    pub fn float(
        &mut self,
        field: &'static str,
        allowed: RangeInclusive<f32>,
    ) -> Result<Finite, ParseError> {
        let value = f32::from_bits(self.word(field)?);
        if !allowed.contains(&value) {
            return Err(ParseError::OutOfRange(field));
        }
        Ok(Finite::new(value.into()))
    }

    pub fn vector<const N: usize>(
        &mut self,
        field: &'static str,
    ) -> Result<[Finite; N], ParseError> {
        let mut vector = [Finite::default(); N];
        for part in &mut vector {
            *part = self.float(field, f32::MIN..=f32::MAX)?;
        }
        Ok(vector)
    }
}

/// Writes the length of `bytes` into their 16-bit field at `offset`.
pub(super) fn put_length(bytes: &mut [u8], offset: usize) {
    let length = u16::try_from(bytes.len()).unwrap_or(u16::MAX);
    bytes[offset..offset + 2].copy_from_slice(&length.to_be_bytes());
}

pub(super) fn put_words(out: &mut Vec<u8>, words: &[u32]) {
    out.extend(words.iter().flat_map(|word| word.to_be_bytes()));
}
