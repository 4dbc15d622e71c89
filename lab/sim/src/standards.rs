//! The channels, rates and timing of each 802.11 standard, in ns-3's terms.

use manet_scenario::Scenario;
use manet_scenario::model::{Band, RateManager, Standard};

use crate::bridge;

pub(crate) struct Facts {
    pub id: bridge::Standard,
    /// Number, width, band and primary channel.
    pub channel: &'static str,
    pub basic_mode: &'static str,
    /// Of the preamble and the PHY's header.
    pub preamble_s: f64,
}

impl Facts {
    pub fn of(scenario: &Scenario) -> Self {
        use bridge::Standard as Id;
        const LOW: &str = "{1, 20, BAND_2_4GHZ, 0}";
        const HIGH: &str = "{36, 20, BAND_5GHZ, 0}";
        const CLASSIC: &str = "{1, 22, BAND_2_4GHZ, 0}";
        const VEHICULAR: &str = "{178, 10, BAND_5GHZ, 0}";
        let radio = &scenario.radio;
        let (id, channel, basic_mode, preamble_s) = match radio.standard {
            Standard::A => (Id::A, HIGH, "OfdmRate6Mbps", 20e-6),
            Standard::G => (Id::G, LOW, "ErpOfdmRate6Mbps", 20e-6),
            Standard::N if radio.band == Band::High => (Id::N, HIGH, "OfdmRate6Mbps", 36e-6),
            Standard::N => (Id::N, LOW, "ErpOfdmRate6Mbps", 36e-6),
            Standard::P => (Id::P, VEHICULAR, "OfdmRate3MbpsBW10MHz", 40e-6),
            Standard::B => (Id::B, CLASSIC, "DsssRate1Mbps", 192e-6),
        };
        Self {
            id,
            channel,
            basic_mode,
            preamble_s,
        }
    }
}

/// ns-3's name of one of the standard's rates.
pub(crate) fn mode(standard: Standard, rate: f64) -> String {
    let mbps = (rate / 1e6).to_string().replace('.', "_");
    match standard {
        Standard::A => format!("OfdmRate{mbps}Mbps"),
        Standard::G => format!("ErpOfdmRate{mbps}Mbps"),
        Standard::N => format!("HtMcs{}", standard.rank(rate)),
        Standard::P => format!("OfdmRate{mbps}MbpsBW10MHz"),
        Standard::B => format!("DsssRate{mbps}Mbps"),
    }
}

/// The thermal noise in the standard's channel.
pub(crate) fn thermal_dbm(standard: Standard) -> f64 {
    const DBM_PER_HERTZ: f64 = -173.975;
    let hertz: f64 = match standard {
        Standard::B => 22e6,
        Standard::P => 10e6,
        _ => 20e6,
    };
    DBM_PER_HERTZ + 10.0 * hertz.log10()
}

/// The SNR at which ns-3's error models pass nearly all frames at the standard's lowest rate, and
/// spoil most at the next.
pub(crate) fn lowest_rate_snr_db(standard: Standard) -> f64 {
    if standard == Standard::B { -1.5 } else { 1.2 }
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
