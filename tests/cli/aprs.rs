//! The expected values are those of the APRS specification's own examples, where it has one.

use serde_json::{Value, json};

use crate::workdir::{Workdir, field, json, sattnc};

/// Checks the keys that `expected` has. Numbers may differ by a part in 10,000.
#[track_caller]
fn decodes(frame: &str, expected: Value) {
    let packet = json(&sattnc("aprs --to json", frame).text());
    for (key, value) in expected.as_object().unwrap() {
        match (value.as_f64(), packet[key].as_f64()) {
            (Some(wanted), Some(got)) => {
                assert!(
                    (wanted - got).abs() <= wanted.abs() / 1e4,
                    "{key}: {packet}"
                )
            }
            _ => assert_eq!(&packet[key], value, "{key}: {packet}"),
        }
    }
}

#[test]
fn plain_positions_and_their_extensions() {
    decodes(
        "A>APRS:@092345z4903.50N/07201.75W>088/036/A=001234 hi",
        json!({"type": "position", "latitude": 49.05833, "longitude": -72.02917, "course": 88,
            "speed": 66.67, "altitude": 376.12, "symbol": "/>", "timestamp": "092345z", "comment": "hi"}),
    );
    decodes(
        "A>APRS:=4903.50S/07201.75E#PHG5132",
        json!({"latitude": -49.05833, "phg": {"power": 25, "height": 6.1, "gain": 3, "direction": 90}}),
    );
    decodes(
        "A>APRS:!49  .  N/072  .  W-",
        json!({"latitude": 49.5, "longitude": -72.5, "ambiguity": 4}),
    );
    decodes(
        "A>APRS:!0000.00N/00000.00E-!W36!",
        json!({"latitude": 0.00005, "longitude": 0.0001, "comment": ""}),
    );
}

#[test]
fn compressed_positions() {
    decodes(
        "A>APRS:=/5L!!<*e7>7P[",
        json!({"latitude": 49.5, "longitude": -72.75, "course": 88, "speed": 67.1}),
    );
    decodes("A>APRS:=/5L!!<*e7OS]S", json!({"altitude": 3049.38}));
}

#[test]
fn mic_e() {
    decodes(
        "A>S32UVT:`(_fn\"Oj/\"4T}",
        json!({"latitude": 33.42733, "longitude": -112.129, "speed": 37.04, "course": 251,
            "altitude": 61, "symbol": "/j"}),
    );
}

#[test]
fn nmea_sentences() {
    decodes(
        "A>GPS:$GPGGA,102705,5157.9762,N,00029.3256,W,1,04,2.0,75.7,M,47.6,M,,*62",
        json!({"latitude": 51.96627, "longitude": -0.48876, "altitude": 75.7}),
    );
    decodes(
        "A>GPS:$GPRMC,063909,A,3349.4302,N,11700.3721,W,43.022,89.3,291099,13.6,E*52",
        json!({"latitude": 33.82384, "speed": 79.68, "course": 89.3}),
    );
}

#[test]
fn objects_items_and_third_parties() {
    decodes(
        "A>APRS:;LEADER   _092345z4903.50N/07201.75W>088/036",
        json!({"type": "object", "name": "LEADER", "alive": false}),
    );
    decodes(
        "A>APRS:)AID #2!4903.50N/07201.75WA",
        json!({"type": "item", "name": "AID #2", "alive": true}),
    );
    decodes(
        "GATE>APRS:}W1AW>APRS,TCPIP,GATE*:>on the air",
        json!({"type": "status", "source": "W1AW", "gateway": "GATE", "text": "on the air"}),
    );
}

#[test]
fn weather_is_metric() {
    let frame = "A>APRS:_10090556c220s004g005t077r000p000P000h50b09900wRSW";
    let packet = json(&sattnc("aprs --to json", frame).text());
    assert_eq!(packet["type"], "weather");
    assert_eq!(packet["weather"]["temperature"], 25);
    assert_eq!(packet["weather"]["pressure"], 990);
    assert_eq!(packet["weather"]["humidity"], 50);
}

#[test]
fn messages_acks_bulletins_and_telemetry() {
    decodes(
        "A>APRS::WU2Z     :Testing{003",
        json!({"type": "message", "addressee": "WU2Z", "text": "Testing", "id": "003"}),
    );
    decodes(
        "A>APRS::KB2ICI-14:ack003",
        json!({"type": "ack", "id": "003"}),
    );
    decodes(
        "A>APRS::BLN3     :Snow",
        json!({"type": "bulletin", "text": "Snow"}),
    );
    decodes(
        "A>APRS:T#005,199,000,255,073,123,01101001",
        json!({"telemetry": {"seq": 5, "values": [199, 0, 255, 73, 123], "bits": "01101001"}}),
    );
}

#[test]
fn a_frame_that_cannot_be_decoded_says_why_and_is_no_error() {
    let packet = sattnc("aprs --to json", "A>APRS:!9903.50N/07201.75W-").text();
    let packet = json(&packet);
    assert!(
        packet["error"].as_str().unwrap().contains("latitude"),
        "{packet}"
    );
    assert_eq!(packet["latitude"], Value::Null);
}

fn flight(command: &str) -> Vec<String> {
    let script = format!("sattnc {command} $ROOT/examples/data/flight.log");
    Workdir::new().run(&script).lines()
}

#[test]
fn csv_and_geojson_have_each_chosen_position() {
    let rows = flight("aprs --to csv --until 2026-06-01T10:07:00Z");
    let start =
        "2026-06-01T10:00:00.000Z,N0CALL-11,position,,40.166667,-104.916667,120.09,33.34,60,/O,";
    assert!(rows.len() == 3 && rows[1].starts_with(start), "{rows:?}");
    let map = json(&flight("aprs --to geojson").concat());
    let points = &map["features"][0]["geometry"]["coordinates"];
    assert_eq!(points[0], json!([-104.916667, 40.166667, 120.09]));
    assert_eq!(points.as_array().unwrap().len(), 12);
    assert!(flight("aprs --call W1AW").is_empty());
}

#[test]
fn a_flights_altitude_is_a_channel() {
    let rows = flight("tlm-decode --with-position --field altitude");
    assert!(rows[1].ends_with(",120.09,m"), "{rows:?}");
    assert_eq!(rows.len(), 1 + 12);
}

#[test]
#[ignore = "needs gpsbabel"]
fn gpsbabel_reads_each_kind_of_track() {
    let awkward = "A>APRS:;<a&\"b'>  *092345z4903.50N/07201.75W>";
    for format in ["gpx", "kml", "geojson"] {
        let script = format!(
            "sattnc aprs --to {format} $ROOT/examples/data/flight.log - > track
            gpsbabel -i {format} -f track -x transform,wpt=trk -x transform,wpt=rte -o unicsv -F -"
        );
        let points = Workdir::new().pipe(&script, awkward).text();
        for expected in ["40.166667,-104.916667", "49.058333,-72.029167"] {
            assert!(points.contains(expected), "{format}: {points}");
        }
        // gpsbabel takes no altitudes from a GeoJSON line.
        assert!(
            format == "geojson" || points.contains("12800.1"),
            "{points}"
        );
    }
}

#[test]
#[ignore = "needs the field data"]
fn nearly_all_of_a_real_feed_is_decoded() {
    let log = field("logs/aprs-is-2012.log.gz");
    let packets = sattnc(&format!("aprs --to json '{}'", log.display()), "").lines();
    let undecoded = packets.iter().filter(|line| line.contains("\"error\":"));
    assert!(packets.len() > 130_000 && undecoded.count() < packets.len() / 20);
}

#[test]
fn fields_that_run_into_each_other() {
    let decode = |frame: &str| json(&sattnc("aprs --to json", frame).text());
    assert!(decode("N0CALL>TPPPPP:` Nel <0x1c>>/")["error"].is_string());
    let weather =
        &decode("N0CALL>APRS:!4000.00N/10500.00W_180/005g010t060h...b10132L100")["weather"];
    assert!(
        weather["pressure"] == 1013.2 && weather["luminosity"] == 100,
        "{weather}"
    );
    assert_eq!(
        decode("N0CALL>APRS:!4000.00N/10500.00W#PHG2360A/A=005000 hello")["comment"],
        "hello"
    );
    let mic_e = decode(r##"N0CALL-9>TPPPPP:`hXNl <0x1c>>/'hello|!"#$%&|!wzz!|3"##);
    assert!(
        mic_e["latitude"] == 40.000163 && !mic_e["comment"].to_string().contains('#'),
        "{mic_e}"
    );
    let message = decode("N0CALL>APRS::N1CALL   :hi{42}7");
    assert!(
        message["id"] == "42" && message["acknowledges"] == "7",
        "{message}"
    );
}

#[test]
fn a_track_is_cut_where_it_crosses_180_degrees() {
    let log = "N0CALL-11>APRS:!4000.00N/17900.00EO\nN0CALL-11>APRS:!4000.00N/17900.00WO\n";
    let map = json(&sattnc("aprs --to geojson", log).text());
    let geometry = &map["features"][0]["geometry"];
    assert_eq!(geometry["type"], "MultiLineString");
    let ends = [
        &geometry["coordinates"][0][1][0],
        &geometry["coordinates"][1][0][0],
    ];
    assert_eq!(
        ends.map(|longitude| longitude.as_f64().unwrap()),
        [180.0, -180.0]
    );
}

#[test]
fn a_station_that_does_not_move_is_a_point_in_kml() {
    let kml = sattnc("aprs --to kml", "A>B:!4903.50N/07201.75W-\n".repeat(2)).text();
    assert!(
        kml.contains("<Point>") && kml.matches("49.058").count() == 1,
        "{kml}"
    );
}

#[test]
fn the_dummy_position_of_the_iss_is_not_mapped() {
    let map = crate::workdir::case("frames", "sattnc aprs --to gpx iss.log").text();
    assert!(map.contains("N0CALL-1") && !map.contains("RS0ISS"), "{map}");
}

#[test]
fn points_with_no_time_are_not_joined_to_those_with_one() {
    let log = "\
2026-06-01T10:01:00Z N0CALL>APRS:!4002.00N/07500.00WO
N0CALL>APRS:!4003.00N/07500.00WO
2026-06-01T10:00:00Z N0CALL>APRS:!4001.00N/07500.00WO
";
    let map: Value = serde_json::from_str(&sattnc("aprs --to geojson", log).text()).unwrap();
    let [timed, untimed] = [0, 1].map(|place| &map["features"][place]);
    assert_eq!(
        timed["properties"]["coordTimes"],
        json!(["2026-06-01T10:00:00Z", "2026-06-01T10:01:00Z"])
    );
    assert_eq!(untimed["properties"]["name"], "N0CALL (no time)");
}
