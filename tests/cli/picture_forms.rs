//! Pictures as other programs store them, and parts of different pictures that must not be joined.

use crate::workdir::{Workdir, case};

const RECEIVE: &str = "sattnc pictures --dir $WORK";

fn complete_pictures(script: &str) -> (usize, usize) {
    let lines = case("pictures", script).lines();
    (
        lines
            .iter()
            .filter(|line| line.ends_with(" complete"))
            .count(),
        lines.len(),
    )
}

#[test]
fn the_forms_of_other_programs_give_the_whole_picture() {
    for input in [
        "packets.ssdv",
        "--from raw packets.ssdv",
        "< packets.ssdv",
        "no-sync-byte.hex",
        "damaged-type.hex",
    ] {
        assert_eq!(
            complete_pictures(&format!("{RECEIVE} {input}")),
            (1, 1),
            "{input}"
        );
    }
    for input in ["geoscan-with-crc.hex", "geoscan-type-2098.hex"] {
        case(
            "pictures",
            &format!("{RECEIVE} {input}; cmp made-up.jpg $WORK/*.jpg"),
        )
        .ok();
    }
}

#[test]
fn packets_end_to_end_may_have_any_size_and_junk_between_them() {
    for options in ["", "--no-fec", "--packet-size 128"] {
        let script = format!(
            "sattnc pictures --encode made-up.jpg --call N0CALL --raw {options} > $WORK/all
             (head -c 256 $WORK/all; echo junk; tail -c +257 $WORK/all) | {RECEIVE}"
        );
        assert_eq!(complete_pictures(&script), (1, 1), "{options}");
    }
}

#[test]
fn parts_of_two_photos_are_not_joined() {
    assert_eq!(
        complete_pictures(&format!("{RECEIVE} two-photos.hex")),
        (0, 2)
    );
    assert_eq!(
        complete_pictures(&format!("{RECEIVE} june.txt september.txt")),
        (0, 2)
    );
    let in_two_runs =
        format!("{RECEIVE} june.txt > /dev/null; {RECEIVE} september.txt > /dev/null; ls $WORK");
    assert_eq!(complete_pictures(&in_two_runs), (0, 2));
}

#[test]
fn parts_that_share_a_packet_are_joined_however_far_apart_they_are() {
    let script = format!(
        "sattnc convert packets.ssdv > $WORK/.all
         sed -n '1,2s/^/2026-06-01T10:00:00Z /p; 2,$s/^[^ ]*$/2026-09-01T10:00:00Z &/p' $WORK/.all > $WORK/.log
         sed -n '2s/^/2026-09-01T10:00:00Z /p' $WORK/.all >> $WORK/.log
         {RECEIVE} $WORK/.log"
    );
    assert_eq!(complete_pictures(&script), (1, 1));
}

#[test]
fn each_photo_gets_a_number_of_its_own() {
    let script = format!(
        "for photo in made-up.jpg $ROOT/examples/data/photo.jpg; do sattnc pictures --encode $photo --call N0CALL; done \
         | {RECEIVE}"
    );
    let lines = case("pictures", &script).lines();
    assert!(
        lines.len() == 2 && !lines.concat().contains("_2.jpg"),
        "{lines:?}"
    );
}

#[test]
fn new_pieces_are_appended_and_a_kill_leaves_nothing_behind() {
    let work = Workdir::new();
    let script = "sattnc convert $ROOT/tests/data/cases/pictures/packets.ssdv > all
        head -n 2 all | sattnc pictures --dir out
        set=$(echo out/.sattnc-pieces/*/0); ln $set same-file
        sed -n 3p all | sattnc pictures --dir out
        cmp $set same-file
        printf '3 0403' >> $set; touch out/.sattnc-pieces/.sattnc-aB3dEf
        tail -n +4 all | sattnc pictures --dir out";
    assert!(work.run(script).text().ends_with(" complete\n"));
    assert_eq!(work.run("find out -name '.sattnc-*' -type f").text(), "");
}
