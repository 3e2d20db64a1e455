//! Weather reports, in APRS's own form and as Peet Brothers' stations send them.

use super::comment::direction_and_speed;
use super::fix::KM_PER_MILE;
use super::{digits, signed_digits};

const MM_PER_HUNDREDTH_INCH: f64 = 0.254;

/// The values of a weather report, in metric units: degrees, km/h, °C, mm, %, hPa and W/m².
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Weather {
    pub wind_direction: Option<f64>,
    pub wind_speed: Option<f64>,
    pub wind_gust: Option<f64>,
    pub temperature: Option<f64>,
    pub rain_1h: Option<f64>,
    pub rain_24h: Option<f64>,
    pub rain_since_midnight: Option<f64>,
    pub humidity: Option<f64>,
    pub pressure: Option<f64>,
    pub luminosity: Option<f64>,
    pub snow_24h: Option<f64>,
}

fn celsius(fahrenheit: f64) -> f64 {
    (fahrenheit - 32.0) / 1.8
}

/// The length in bytes of the value at the start of `text`, for the field with this letter.
fn width_of(letter: u8, text: &[u8]) -> usize {
    // Stations write a missing value with more or fewer dots than the field has digits.
    let dots = text.iter().take_while(|&&byte| byte == b'.').count();
    if (2..=6).contains(&dots) {
        return dots;
    }
    // Humidity has two digits, but some stations write three.
    let is_long =
        |field: &[u8]| field == b"   " || digits(field).is_some_and(|percent| percent <= 100.0);
    match letter {
        b'b' => 5,
        b'h' if !text.get(..3).is_some_and(is_long) => 2,
        _ => 3,
    }
}

impl Weather {
    /// The values that are present, each with its name and unit.
    pub fn values(&self) -> impl Iterator<Item = (&'static str, f64, &'static str)> {
        let all = [
            ("temperature", self.temperature, "°C"),
            ("humidity", self.humidity, "%"),
            ("pressure", self.pressure, "hPa"),
            ("wind_direction", self.wind_direction, "°"),
            ("wind_speed", self.wind_speed, "km/h"),
            ("wind_gust", self.wind_gust, "km/h"),
            ("rain_1h", self.rain_1h, "mm"),
            ("rain_24h", self.rain_24h, "mm"),
            ("rain_since_midnight", self.rain_since_midnight, "mm"),
            ("snow_24h", self.snow_24h, "mm"),
            ("luminosity", self.luminosity, "W/m²"),
        ];
        all.into_iter()
            .filter_map(|(name, value, unit)| Some((name, value?, unit)))
    }

    /// Parses the values at the start of the text, and returns them with the rest.
    /// `has_wind` is true if a compressed position has already given the wind.
    pub(super) fn read(mut text: &[u8], mut has_wind: bool) -> (Self, &[u8]) {
        let mut weather = Self::default();
        let speed = |mph: f64| mph * KM_PER_MILE;
        let rain = |hundredths: f64| hundredths * MM_PER_HUNDREDTH_INCH;
        if let Some(([direction, mph], rest)) = direction_and_speed(text) {
            weather.wind_direction = direction;
            weather.wind_speed = mph.map(speed);
            has_wind = true;
            text = rest;
        }
        while let Some((&letter, rest)) = text.split_first() {
            let width = width_of(letter, rest);
            let Some((field, after)) = rest.split_at_checked(width) else {
                break;
            };
            let value = signed_digits(field);
            if value.is_none() && !field.iter().all(|byte| b". ".contains(byte)) {
                break;
            }
            match letter {
                b'c' => weather.wind_direction = value,
                b's' if !has_wind => {
                    weather.wind_speed = value.map(speed);
                    has_wind = true;
                }
                b's' => weather.snow_24h = value.map(|inches| rain(100.0 * inches)),
                b'g' => weather.wind_gust = value.map(speed),
                b't' => weather.temperature = value.map(celsius),
                b'r' => weather.rain_1h = value.map(rain),
                b'p' => weather.rain_24h = value.map(rain),
                b'P' => weather.rain_since_midnight = value.map(rain),
                b'h' => {
                    weather.humidity =
                        value.map(|percent| if percent == 0.0 { 100.0 } else { percent })
                }
                b'b' => weather.pressure = value.map(|tenths| tenths / 10.0),
                b'L' => weather.luminosity = value,
                b'l' => weather.luminosity = value.map(|over| over + 1000.0),
                // A rain gauge's raw count, which means nothing by itself.
                b'#' => {}
                _ => break,
            }
            text = after;
        }
        (weather, text)
    }

    /// Parses Ultimeter data: groups of four hex digits after `$ULTW` (a packet) or `!!` (a logger's record).
    /// `----` is a missing value.
    pub(super) fn read_ultimeter(text: &[u8], is_packet: bool) -> Option<Self> {
        let group = |at: usize| {
            u16::from_str_radix(str::from_utf8(text.get(4 * at..4 * at + 4)?).ok()?, 16).ok()
        };
        let tenths = |at: usize| group(at).map(|tenths| f64::from(tenths as i16) / 10.0);
        let weather = Self {
            wind_gust: tenths(0).filter(|_| is_packet),
            wind_direction: group(1).map(|turn| f64::from(turn % 256) * 360.0 / 255.0),
            temperature: tenths(2).map(celsius),
            pressure: tenths(4).filter(|&pressure| pressure > 0.0),
            humidity: tenths(if is_packet { 8 } else { 6 }),
            rain_since_midnight: group(if is_packet { 11 } else { 10 })
                .map(|count| f64::from(count) * MM_PER_HUNDREDTH_INCH),
            wind_speed: if is_packet {
                tenths(12)
            } else {
                tenths(11).or(tenths(0))
            },
            ..Self::default()
        };
        (weather != Self::default()).then_some(weather)
    }
}
