//! The 802.11 radios, and the channel between them.

use crate::keys::{choice, section};
use crate::limits::MAX_RANGE;

section! {
    /// What a group can have its own of. [`Scenario::radios`](crate::Scenario::radios) fills in
    /// what is not set.
    pub struct Transceiver {
        /// The distance up to which a frame is received in the open: 250 m, unless `sensitivity`
        /// is set.
        range: Option<f64> = None, Optional(&Quantity(Length)), limits 1 => MAX_RANGE;
        /// The weakest frame that is received. The range then follows from the link budget.
        sensitivity: Option<f64> = None, Optional(&Quantity(Level)), limits -150 => 0;
        /// The transmit power: by default 24.5 dBm, or what `range` needs.
        tx_power: Option<f64> = None, Optional(&Quantity(Level)), limits -50 => 200;
        /// What the antenna adds in every direction, in sending and in receiving: by default 0 dB.
        antenna_gain: Option<f64> = None, Optional(&Quantity(Gain)), limits -50 => 50;
        /// How many packets may wait for the medium: by default 50.
        queue_length: Option<u32> = None, Optional(&Count), limits 1 => 100_000;
        /// Protocols read a frame's signal in such steps: by default exactly.
        signal_step: Option<f64> = None, Optional(&Quantity(Gain)), limits 0 => 50;
        /// The deviation of a normal error in each such reading: by default 0 dB.
        signal_noise: Option<f64> = None, Optional(&Quantity(Gain)), limits 0 => 50;
    }
}

impl Transceiver {
    pub const USUAL_RANGE: f64 = 250.0;
    pub const USUAL_QUEUE: u32 = 50;

    pub(crate) fn changes_budget(&self) -> bool {
        let keys = [
            self.range,
            self.sensitivity,
            self.tx_power,
            self.antenna_gain,
        ];
        keys.iter().any(Option::is_some)
    }
}

section! {
    pub struct Radio {
        [include usual: Transceiver]
        /// The standard.
        standard: Standard = Standard::B, Choice(Standard::NAMES);
        /// The band of 802.11n. The other standards have one each.
        band: Band = Band::Low, Choice(Band::NAMES), when |it, _| it.standard == Standard::N;
        /// The carrier for the path loss: by default that of the standard, and 914 MHz for 802.11b.
        frequency: Option<f64> = None, Optional(&Quantity(Frequency)), limits 1e8 => 1e11;
        /// The distance up to which a frame keeps the medium busy: by default 2.2 times the range.
        carrier_sense_range: Option<f64> = None, Optional(&Quantity(Length));
        /// How a signal weakens with distance.
        propagation: Propagation = Propagation::TwoRayGround, Choice(Propagation::NAMES);
        /// The exponent of `log-distance`.
        path_loss_exponent: f64 = 3.0, Real, limits 1 => 8,
            when |it, _| it.propagation == Propagation::LogDistance;
        /// The deviation of a loss that depends on the places of a link's ends.
        shadowing: f64 = 0.0, Quantity(Gain), limits 0 => 20;
        /// How far an end moves until the correlation of that loss has fallen to 1/e.
        shadowing_distance: f64 = manet_site::Shadowing::USUAL_DISTANCE, Quantity(Length),
            limits 0.1 => MAX_RANGE, when |it, _| it.shadowing > 0.0;
        /// The shape of Nakagami fading, where 1 is Rayleigh. By default there is no fading.
        nakagami_m: Option<f64> = None, Optional(&Real), limits 0.5 => 100;
        /// One of the standard's rates. The default is 6 Mbps for a, g and p, and 6.5 for n.
        rate: f64 = 2e6, Quantity(Rate), when |it, _| it.rate_manager == RateManager::Constant;
        /// What chooses the rate of a unicast frame: `rate`, or ns-3's manager of that name.
        rate_manager: RateManager = RateManager::Constant, Choice(RateManager::NAMES);
        /// Send RTS before each unicast frame.
        rts_cts: bool = false, Flag, when |_, scenario| scenario.back_pressure().is_none();
        /// Use ns-3's own channel and scheduler, which give the same results more slowly.
        stock_channel: bool = false, Flag;
    }
}

impl Radio {
    pub fn carrier_hz(&self) -> f64 {
        self.frequency.unwrap_or(match self.standard {
            // That of ns-2's classic radio.
            Standard::B => 914e6,
            Standard::P => 5890e6,
            Standard::A => 5180e6,
            Standard::N if self.band == Band::High => 5180e6,
            Standard::G | Standard::N => 2412e6,
        })
    }

    /// The rate that must get through at the range.
    pub fn rate_at_range(&self) -> f64 {
        match self.rate_manager {
            RateManager::Constant => self.rate,
            _ => self.standard.rates()[0],
        }
    }

    /// Below this power, the noise of ns-3's usual receiver spoils frames of that rate. For OFDM it
    /// is 5 dB under the sensitivity that IEEE 802.11 asks for, which has such a margin.
    pub fn weakest_dbm(&self) -> f64 {
        let by_rate = match self.standard {
            Standard::A | Standard::G => [-85, -85, -84, -82, -79, -75, -71, -70],
            Standard::N => [-85, -84, -82, -79, -75, -71, -70, -69],
            Standard::P => [-85, -85, -85, -85, -82, -78, -74, -73],
            Standard::B => [-85; 8],
        };
        by_rate[self.standard.rank(self.rate_at_range()).min(7)].into()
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

    /// How many of its rates are below `rate`.
    pub fn rank(self, rate: f64) -> usize {
        self.rates().partition_point(|&lower| lower < rate)
    }

    /// The most that a radio may radiate, its antenna's gain included: 4 W under the FCC's rules
    /// for Wi-Fi, and 2 W under ETSI's for vehicles.
    pub fn legal_dbm(self) -> f64 {
        if self == Self::P { 33.0 } else { 36.0 }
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
