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
        let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
        for place in places {
            for (axis, value) in axes(place).into_iter().enumerate() {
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

    /// About how many metres the farthest of `places` is from the centre.
    pub fn reach(&self, places: impl Iterator<Item = [f64; 2]>) -> f64 {
        let degrees = |[lon, lat]: [f64; 2]| {
            let aside = (lon - self.centre[0]).abs() % 360.0;
            let (east, north) = (aside.min(360.0 - aside) * self.cos, lat - self.centre[1]);
            (east * east + north * north).sqrt()
        };
        places.map(degrees).fold(0.0, f64::max).to_radians() * self.radius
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

/// The third is the longitude counted from the other side, for places around the date line.
fn axes([lon, lat]: [f64; 2]) -> [f64; 3] {
    [lon, lat, if lon < 0.0 { lon + 360.0 } else { lon }]
}

/// The indices of those `places` that decide where [`Plane::under`] lies.
pub(super) fn outermost(places: impl Iterator<Item = [f64; 2]>) -> [usize; 6] {
    let mut best = [(f64::NEG_INFINITY, 0); 6];
    for (index, place) in places.enumerate() {
        let [lon, lat, turned] = axes(place);
        for (best, value) in best.iter_mut().zip([lon, -lon, lat, -lat, turned, -turned]) {
            if value > best.0 {
                *best = (value, index);
            }
        }
    }
    best.map(|it| it.1)
}

/// The place that lies so many metres east and north of `origin`. Up to 10 km away, it is right
/// to 0.1 m.
pub(super) fn moved([lon, lat]: [f64; 2], [east, north]: [f64; 2]) -> [f64; 2] {
    let (sin, cos) = libm::sincos(lat.to_radians());
    let normal = normal_radius(sin);
    let flattening = (1.0 - ECCENTRICITY_SQUARED) / (1.0 - ECCENTRICITY_SQUARED * sin * sin);
    // A straight line to the east leaves the circle of latitude.
    let up = (north - east * east * sin / cos / (2.0 * normal)) / (normal * flattening);
    let aside = libm::atan2(east, normal * cos - north * sin);
    let lon = (lon + aside.to_degrees() + 180.0).rem_euclid(360.0) - 180.0;
    [lon, (lat + up.to_degrees()).clamp(-90.0, 90.0)]
}

/// Degrees, from degrees times 100 plus minutes.
pub(super) fn from_ddmm(value: f64) -> f64 {
    (value / 100.0).trunc() + value % 100.0 / 60.0
}

pub(super) fn check([lon, lat]: [f64; 2]) -> Result<(), String> {
    if lon.abs() <= 360.0 && lat.abs() <= 90.0 {
        return Ok(());
    }
    Err(format!(
        "{lon} and {lat} are no longitude and latitude; check which column is which, or set \
         mobility.coordinates = \"metres\""
    ))
}

fn normal_radius(sin_latitude: f64) -> f64 {
    EQUATORIAL_RADIUS / (1.0 - ECCENTRICITY_SQUARED * sin_latitude * sin_latitude).sqrt()
}
