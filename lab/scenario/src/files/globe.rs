//! Latitude and longitude as metres on a plane.

/// WGS 84.
const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 6.694_379_990_14e-3;

/// The plane that touches the Earth at one place. Within 280 km of it, distances on the plane are
/// right to a thousandth.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Plane {
    /// Longitude and latitude.
    pub centre: [f64; 2],
    sin: f64,
    cos: f64,
    radius: f64,
}

impl Plane {
    /// At the middle of `places`, which are longitudes and latitudes.
    pub fn under(places: impl Iterator<Item = [f64; 2]>) -> Self {
        // The third is the longitude counted from the other side, for places around the date line.
        let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
        for [lon, lat] in places {
            let turned = if lon < 0.0 { lon + 360.0 } else { lon };
            for (axis, value) in [lon, lat, turned].into_iter().enumerate() {
                (low[axis], high[axis]) = (low[axis].min(value), high[axis].max(value));
            }
        }
        let east = if high[0] - low[0] > 180.0 { 2 } else { 0 };
        let centre = [east, 1].map(|axis| (low[axis] + high[axis]) / 2.0);
        let (sin, cos) = libm::sincos(centre[1].to_radians());
        let radius = normal_radius(sin);
        Self {
            centre,
            sin,
            cos,
            radius,
        }
    }

    /// Metres to the east and to the north of the centre.
    pub fn project(&self, [lon, lat]: [f64; 2]) -> [f64; 2] {
        let (sin, cos) = libm::sincos(lat.to_radians());
        let (aside, along) = libm::sincos((lon - self.centre[0]).to_radians());
        let radius = normal_radius(sin);
        let outwards = radius * cos * along - self.radius * self.cos;
        let polewards = (radius * sin - self.radius * self.sin) * (1.0 - ECCENTRICITY_SQUARED);
        [
            radius * cos * aside,
            polewards * self.cos - outwards * self.sin,
        ]
    }
}

fn normal_radius(sin_latitude: f64) -> f64 {
    EQUATORIAL_RADIUS / (1.0 - ECCENTRICITY_SQUARED * sin_latitude * sin_latitude).sqrt()
}
