//! Refuses impossible radios.

use super::{Checked, require, within};
use crate::Scenario;
use crate::limits::MAX_RANGE;
use crate::model::{RateManager, Standard, Transceiver};

impl Scenario {
    pub(super) fn validate_radio(&self) -> Checked {
        self.validate_rate()?;
        let usual = |key: &str| format!("radio.{key}");
        one_of_range_and_sensitivity(&self.radio.usual, usual)?;
        for (group, radio) in self.groups.iter().zip(self.radios()) {
            let own = &group.radio;
            one_of_range_and_sensitivity(own, |key| group.radio_key(key))?;
            // The keys from which its sensitivity comes, and the name of one of them.
            let is_own = own.range.or(own.sensitivity).is_some();
            let keys = if is_own { own } else { &self.radio.usual };
            let name = |key, is_own| {
                if is_own {
                    group.radio_key(key)
                } else {
                    usual(key)
                }
            };
            let written = own
                .tx_power
                .filter(|_| is_own)
                .or(self.radio.usual.tx_power);
            if let Some((range, dbm)) = keys.range.zip(written) {
                let needed = dbm + self.radio.weakest_dbm() - radio.receive_dbm;
                require(
                    dbm >= needed,
                    &name("tx_power", is_own && own.tx_power.is_some()),
                    format!("{dbm} dBm"),
                    format!(
                        "at least {} dBm, or it is lost in the noise at a range of {range} m. With \
                         radio.sensitivity in place of radio.range, the range follows from the power",
                        needed.ceil()
                    ),
                )?;
            }
            if let Some(dbm) = keys.sensitivity {
                let range = self.path_loss().range_for(radio.budget_to(&radio));
                let allowed = "low enough for a range of at least 1 m";
                require(
                    range >= 1.0,
                    &name("sensitivity", is_own),
                    format!("{dbm} dBm"),
                    allowed,
                )?;
            }
        }
        let range = self.usual_range();
        self.radio.carrier_sense_range.map_or(Ok(()), |sensing| {
            within(
                "radio.carrier_sense_range",
                sensing,
                range,
                10.0 * MAX_RANGE,
                " m",
            )
        })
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

fn one_of_range_and_sensitivity(keys: &Transceiver, name: impl Fn(&str) -> String) -> Checked {
    let Some((range, _)) = keys.range.zip(keys.sensitivity) else {
        return Ok(());
    };
    let allowed = format!(
        "left out beside {}, from which the range follows",
        name("sensitivity")
    );
    require(false, &name("range"), format!("{range} m"), allowed)
}
