//! The carriers, rates and timing of each 802.11 standard, in ns-3's terms.

use manet_scenario::Scenario;
use manet_scenario::model::{Band, RateManager, Standard};

use crate::bridge;

pub(crate) struct Facts {
    pub id: bridge::Standard,
    pub carrier_hz: f64,
    /// Number, width, band and primary channel.
    pub channel: &'static str,
    pub basic_mode: &'static str,
    /// Of the preamble and the PHY's header.
    pub preamble_s: f64,
}

impl Facts {
    pub fn of(scenario: &Scenario) -> Self {
        use bridge::Standard as Id;
        const LOW: (f64, &str) = (2412e6, "{1, 20, BAND_2_4GHZ, 0}");
        const HIGH: (f64, &str) = (5180e6, "{36, 20, BAND_5GHZ, 0}");
        // The carrier is that of ns-2's classic radio.
        const CLASSIC: (f64, &str) = (914e6, "{1, 22, BAND_2_4GHZ, 0}");
        const VEHICULAR: (f64, &str) = (5890e6, "{178, 10, BAND_5GHZ, 0}");
        let radio = &scenario.radio;
        let (id, (carrier_hz, channel), basic_mode, preamble_s) = match radio.standard {
            Standard::A => (Id::A, HIGH, "OfdmRate6Mbps", 20e-6),
            Standard::G => (Id::G, LOW, "ErpOfdmRate6Mbps", 20e-6),
            Standard::N if radio.band == Band::High => (Id::N, HIGH, "OfdmRate6Mbps", 36e-6),
            Standard::N => (Id::N, LOW, "ErpOfdmRate6Mbps", 36e-6),
            Standard::P => (Id::P, VEHICULAR, "OfdmRate3MbpsBW10MHz", 40e-6),
            Standard::B => (Id::B, CLASSIC, "DsssRate1Mbps", 192e-6),
        };
        Self {
            id,
            carrier_hz,
            channel,
            basic_mode,
            preamble_s,
        }
    }
}

fn rank(standard: Standard, rate: f64) -> usize {
    standard
        .rates()
        .iter()
        .filter(|&&lower| lower < rate)
        .count()
}

/// ns-3's name of one of the standard's rates.
pub(crate) fn mode(standard: Standard, rate: f64) -> String {
    let mbps = (rate / 1e6).to_string().replace('.', "_");
    match standard {
        Standard::A => format!("OfdmRate{mbps}Mbps"),
        Standard::G => format!("ErpOfdmRate{mbps}Mbps"),
        Standard::N => format!("HtMcs{}", rank(standard, rate)),
        Standard::P => format!("OfdmRate{mbps}MbpsBW10MHz"),
        Standard::B => format!("DsssRate{mbps}Mbps"),
    }
}

/// Below this power, noise and not the range would decide which frames of that rate arrive. For
/// OFDM it is 5 dB under the sensitivity that IEEE 802.11 asks for, which has such a margin.
pub(crate) fn weakest_dbm(standard: Standard, rate: f64) -> f64 {
    let by_rate = match standard {
        Standard::A | Standard::G => [-85, -85, -84, -82, -79, -75, -71, -70],
        Standard::N => [-85, -84, -82, -79, -75, -71, -70, -69],
        Standard::P => [-85, -85, -85, -85, -82, -78, -74, -73],
        Standard::B => [-85; 8],
    };
    by_rate[rank(standard, rate).min(7)].into()
}

/// ns-3's type of the rate manager, unless the rate is constant.
pub(crate) fn manager(scenario: &Scenario) -> Option<&'static str> {
    Some(match scenario.radio.rate_manager {
        RateManager::Arf => "ns3::ArfWifiManager",
        RateManager::Aarf => "ns3::AarfWifiManager",
        RateManager::Minstrel if scenario.radio.standard == Standard::N => {
            "ns3::MinstrelHtWifiManager"
        }
        RateManager::Minstrel => "ns3::MinstrelWifiManager",
        RateManager::Ideal => "ns3::IdealWifiManager",
        RateManager::Constant => return None,
    })
}
