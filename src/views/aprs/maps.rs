//! Writes a track for each station as GPX, KML or GeoJSON. These group points by track, so all are kept in memory.

use std::collections::BTreeMap;
use std::fmt::Write;

use itertools::Itertools;
use serde::Serialize;

use crate::aprs::Fix;
use crate::format::Stamp;
use crate::format::escape::harmless;
use crate::format::json_line::{self, Number};
use crate::util::number::rounded;

/// The most points of all tracks together. A track's first point counts as `POINTS_PER_STATION`.
pub const MAX_POINTS: usize = 2_000_000;
const POINTS_PER_STATION: usize = 8;
const XML: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

#[derive(Clone, Copy)]
struct Point {
    time: Option<jiff::Timestamp>,
    latitude: f64,
    longitude: f64,
    altitude: Option<f64>,
}

/// The positions of each station or object, by its name.
#[derive(Default)]
pub struct Tracks {
    tracks: BTreeMap<String, Vec<Point>>,
    held: usize,
    /// The number of positions dropped because of `MAX_POINTS`.
    pub lost: u64,
    /// Positions at 0°, 0°, which a receiver with no fix reports.
    pub without_fix: u64,
}

fn xml_text(text: &str) -> String {
    harmless(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

impl Tracks {
    /// Adds a position to a track, or counts it as left out.
    pub fn add(&mut self, name: &str, time: Option<Stamp>, fix: Fix) {
        if fix.is_nowhere() {
            self.without_fix += 1;
            return;
        }
        if self.held >= MAX_POINTS {
            self.lost += 1;
            return;
        }
        let time = match time {
            Some(Stamp::Utc(time)) => Some(time),
            _ => None,
        };
        let points = self.tracks.entry(name.to_owned()).or_default();
        self.held += if points.is_empty() {
            POINTS_PER_STATION
        } else {
            1
        };
        points.push(Point {
            time,
            latitude: fix.latitude,
            longitude: fix.longitude,
            altitude: fix.altitude,
        });
    }

    /// Sorts each track by time, since some archives are in reverse order. Points with no time cannot be put among
    /// those that have one, so they then get a track of their own.
    fn sorted(&mut self) -> &BTreeMap<String, Vec<Point>> {
        let mut others = Vec::new();
        for (name, points) in &mut self.tracks {
            points.sort_by_key(|point| point.time);
            let untimed = points.partition_point(|point| point.time.is_none());
            if untimed > 0 && untimed < points.len() {
                others.push((
                    format!("{name} (no time)"),
                    points.drain(..untimed).collect(),
                ));
            }
        }
        self.tracks.extend(others);
        &self.tracks
    }

    /// The GPX 1.1 document.
    pub fn render_gpx(&mut self) -> String {
        let mut text = format!(
            "{XML}<gpx version=\"1.1\" creator=\"sattnc\" xmlns=\"http://www.topografix.com/GPX/1/1\">\n"
        );
        for (name, points) in self.sorted() {
            let _ = writeln!(text, "<trk><name>{}</name><trkseg>", xml_text(name));
            for point in points {
                // GPX has no longitude of +180.
                let longitude = if point.longitude == 180.0 {
                    -180.0
                } else {
                    point.longitude
                };
                text += &format!("<trkpt lat=\"{}\" lon=\"{longitude}\">", point.latitude);
                text.extend(point.altitude.map(|metres| format!("<ele>{metres}</ele>")));
                text.extend(point.time.map(|time| format!("<time>{time}</time>")));
                text += "</trkpt>\n";
            }
            text += "</trkseg></trk>\n";
        }
        text + "</gpx>\n"
    }

    /// Renders the KML document. KML reads a missing altitude as 0, so such a point gets the last known altitude.
    pub fn render_kml(&mut self) -> String {
        let mut text = format!("{XML}<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document>\n");
        for (name, points) in self.sorted() {
            // A line of no length would be invisible.
            let mut places = points
                .iter()
                .map(|point| (point.latitude, point.longitude, point.altitude));
            let points = if places.all_equal() {
                &points[..1]
            } else {
                points
            };
            let shape = if points.len() == 1 {
                "Point"
            } else {
                "LineString"
            };
            let mut altitude = points.iter().find_map(|point| point.altitude);
            let mode = if altitude.is_some() {
                "absolute"
            } else {
                "clampToGround"
            };
            let _ = writeln!(
                text,
                "<Placemark><name>{}</name><{shape}><altitudeMode>{mode}</altitudeMode><coordinates>",
                xml_text(name)
            );
            for point in points {
                altitude = point.altitude.or(altitude);
                let height = altitude
                    .map(|metres| format!(",{metres}"))
                    .unwrap_or_default();
                let _ = writeln!(text, "{},{}{height}", point.longitude, point.latitude);
            }
            let _ = writeln!(text, "</coordinates></{shape}></Placemark>");
        }
        text + "</Document></kml>\n"
    }

    /// The GeoJSON feature collection.
    pub fn render_geojson(&mut self) -> Vec<u8> {
        // Each feature gets a line of its own.
        let mut out = br#"{"type":"FeatureCollection","features":["#.to_vec();
        for (place, (name, points)) in self.sorted().iter().enumerate() {
            out.extend(if place == 0 { "\n" } else { ",\n" }.bytes());
            json_line::append(&Feature::of(name, points), &mut out);
        }
        out.extend(b"]}\n");
        out
    }
}

/// Splits a track where it crosses 180°, as RFC 7946 asks. Otherwise a map would draw a line round the world.
fn cut_at_antimeridian(points: &[Point]) -> Vec<Vec<Point>> {
    let mut parts = Vec::new();
    let mut part: Vec<Point> = Vec::new();
    for &point in points {
        if let Some(&last) = part.last()
            && (point.longitude - last.longitude).abs() > 180.0
        {
            let crossing = crossing_between(last, point);
            part.push(crossing);
            parts.push(part);
            part = vec![Point {
                longitude: -crossing.longitude,
                ..crossing
            }];
        }
        part.push(point);
    }
    parts.push(part);
    parts
}

/// Where the line between two points meets 180°, on the side of the first.
fn crossing_between(from: Point, to: Point) -> Point {
    let before = 180.0 - from.longitude.abs();
    let after = 180.0 - to.longitude.abs();
    let share = if before > 0.0 {
        before / (before + after)
    } else {
        0.0
    };
    let between = |from: f64, to: f64| from + share * (to - from);
    let altitudes = from.altitude.zip(to.altitude);
    let times = from.time.zip(to.time);
    Point {
        time: times.and_then(|(from, to)| {
            let milliseconds = between(from.as_millisecond() as f64, to.as_millisecond() as f64);
            jiff::Timestamp::from_millisecond(milliseconds as i64).ok()
        }),
        latitude: rounded(between(from.latitude, to.latitude), 6),
        longitude: 180f64.copysign(from.longitude),
        altitude: altitudes.map(|(from, to)| rounded(between(from, to), 2)),
    }
}

#[derive(Serialize)]
#[serde(tag = "type")]
struct Feature<'a> {
    properties: Properties<'a>,
    geometry: Geometry,
}

#[derive(Serialize)]
struct Properties<'a> {
    name: &'a str,
    #[serde(rename = "coordTimes", skip_serializing_if = "Option::is_none")]
    times: Option<Times>,
}

/// The time of each point, nested in the same way as the coordinates.
#[derive(Serialize)]
#[serde(untagged)]
enum Times {
    Line(Vec<String>),
    Lines(Vec<Vec<String>>),
}

#[derive(Serialize)]
#[serde(tag = "type", content = "coordinates")]
enum Geometry {
    Point(Vec<Number>),
    LineString(Vec<Vec<Number>>),
    MultiLineString(Vec<Vec<Vec<Number>>>),
}

impl<'a> Feature<'a> {
    fn of(name: &'a str, points: &[Point]) -> Self {
        let coordinates = |point: &Point| {
            let numbers = [point.longitude, point.latitude]
                .into_iter()
                .chain(point.altitude);
            numbers.map(Number).collect()
        };
        let line = |part: &Vec<Point>| part.iter().map(coordinates).collect();
        let times = |part: &Vec<Point>| {
            part.iter()
                .map(|point| Some(point.time?.to_string()))
                .collect::<Option<_>>()
        };
        let parts = cut_at_antimeridian(points);
        let geometry = match (points, &parts[..]) {
            ([point], [_]) => Geometry::Point(coordinates(point)),
            (_, [part]) => Geometry::LineString(line(part)),
            _ => Geometry::MultiLineString(parts.iter().map(line).collect()),
        };
        let times = match &parts[..] {
            [part] => times(part).map(Times::Line),
            _ => {
                let lines: Option<_> = parts.iter().map(times).collect();
                lines.map(Times::Lines)
            }
        };
        Self {
            properties: Properties { name, times },
            geometry,
        }
    }
}
