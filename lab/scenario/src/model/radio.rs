//! The 802.11 radio that all nodes have, and the channel between them.

use crate::keys::{choice, section};
use crate::limits::MAX_RANGE;

section! {
    pub struct Radio {
        /// The standard.
        standard: Standard = Standard::B, Choice(Standard::NAMES);
        /// The band of 802.11n. The other standards have one each.
        band: Band = Band::Low, Choice(Band::NAMES), when |it, _| it.standard == Standard::N;
        /// The distance up to which a frame is received, fading aside.
        range: f64 = 250.0, Quantity(Length), limits 1 => MAX_RANGE;
        /// The distance up to which a frame keeps the medium busy: by default 2.2 times the range.
        carrier_sense_range: Option<f64> = None, Optional(&Quantity(Length));
        /// How a signal weakens with distance.
        propagation: Propagation = Propagation::TwoRayGround, Choice(Propagation::NAMES);
        /// The exponent of `log-distance`.
        path_loss_exponent: f64 = 3.0, Real, limits 1 => 8,
            when |it, _| it.propagation == Propagation::LogDistance;
        /// The shape of Nakagami fading, where 1 is Rayleigh. By default there is no fading.
        nakagami_m: Option<f64> = None, Optional(&Real), limits 0.5 => 100;
        /// One of the standard's rates. The default is 6 Mbps for a, g and p, and 6.5 for n.
        rate: f64 = 2e6, Quantity(Rate), when |it, _| it.rate_manager == RateManager::Constant;
        /// What chooses the rate of a unicast frame: `rate`, or ns-3's manager of that name.
        rate_manager: RateManager = RateManager::Constant, Choice(RateManager::NAMES);
        /// Send RTS before each unicast frame.
        rts_cts: bool = false, Flag, when |_, scenario| scenario.back_pressure().is_none();
        /// How many packets may wait for the medium.
        queue_length: u32 = 50, Count, limits 1 => 100_000;
        /// The transmit power: by default 24.5 dBm, or more where the range needs it.
        tx_power: Option<f64> = None, Optional(&Quantity(Level)), limits -50 => 200;
        /// Use ns-3's own channel and scheduler, which give the same results more slowly.
        stock_channel: bool = false, Flag;
    }
}

impl Radio {
    /// `carrier_sense_range`, or else 2.2 times the range.
    pub fn carrier_sense(&self) -> f64 {
        self.carrier_sense_range.unwrap_or(self.range * 11.0 / 5.0)
    }
}

choice! {
    pub enum Standard {
        A = "802.11a",
        B = "802.11b",
        G = "802.11g",
        /// With 20 MHz, one spatial stream, the long guard interval and no aggregation.
        N = "802.11n",
        P = "802.11p",
    }
}

impl Standard {
    /// Bits per second, in rising order.
    pub fn rates(self) -> &'static [f64] {
        match self {
            Self::B => &[1e6, 2e6, 5.5e6, 11e6],
            Self::A | Self::G => &[6e6, 9e6, 12e6, 18e6, 24e6, 36e6, 48e6, 54e6],
            Self::N => &[6.5e6, 13e6, 19.5e6, 26e6, 39e6, 52e6, 58.5e6, 65e6],
            Self::P => &[3e6, 4.5e6, 6e6, 9e6, 12e6, 18e6, 24e6, 27e6],
        }
    }

    /// The rate of a study that names none.
    pub fn usual_rate(self) -> f64 {
        match self {
            Self::B => 2e6,
            Self::A | Self::G | Self::P => 6e6,
            Self::N => 6.5e6,
        }
    }
}

choice! {
    pub enum Band {
        Low = "2.4GHz",
        High = "5GHz",
    }
}

choice! {
    pub enum Propagation {
        TwoRayGround = "two-ray-ground",
        Friis = "friis",
        LogDistance = "log-distance",
    }
}

choice! {
    pub enum RateManager {
        Constant = "constant",
        Arf = "arf",
        Aarf = "aarf",
        Minstrel = "minstrel",
        Ideal = "ideal",
    }
}
