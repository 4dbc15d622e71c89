//! Refuses impossible radios.

use super::{Checked, require, within};
use crate::Scenario;
use crate::limits::MAX_RANGE;
use crate::model::{RateManager, Standard};

impl Scenario {
    pub(super) fn validate_radio(&self) -> Checked {
        let (range, sensing) = (self.radio.range, self.radio.carrier_sense());
        within(
            "radio.carrier_sense_range",
            sensing,
            range,
            10.0 * MAX_RANGE,
            " m",
        )?;
        self.validate_rate()
    }

    fn validate_rate(&self) -> Checked {
        let (standard, manager) = (self.radio.standard, self.radio.rate_manager);
        require(
            manager != RateManager::Minstrel
                || !(self.radio.rts_cts || self.back_pressure().is_some()),
            "radio.rate_manager",
            "minstrel",
            "another one with RTS/CTS, as ns-3's Minstrel never gives up an unanswered RTS",
        )?;
        if manager != RateManager::Constant {
            let (unfit, others): (&[_], _) = match standard {
                Standard::N => (&[RateManager::Arf, RateManager::Aarf], "minstrel or ideal"),
                // ns-3's ideal manager takes every OFDM rate to be 20 MHz wide.
                Standard::P => (&[RateManager::Ideal], "arf, aarf or minstrel"),
                _ => return Ok(()),
            };
            return require(
                !unfit.contains(&manager),
                "radio.rate_manager",
                manager,
                format!("one that knows the rates of {standard}: constant, {others}"),
            );
        }
        let mut rates: Vec<_> = standard
            .rates()
            .iter()
            .map(|r| (r / 1e6).to_string())
            .collect();
        let highest = rates.pop().unwrap_or_default();
        require(
            standard.rates().contains(&self.radio.rate),
            "radio.rate",
            format!("{} Mbps", self.radio.rate / 1e6),
            format!(
                "{} or {highest} Mbps, the rates of {standard}",
                rates.join(", ")
            ),
        )
    }
}
