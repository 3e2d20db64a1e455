use crate::workdir::{Workdir, frames};

#[test]
fn links_run_their_commands_and_can_be_made_again() {
    let script = "sattnc links bin >&2; sattnc links bin >&2; sattnc links --bare bin >&2; bin/mod | bin/sattnc-demod";
    let work = Workdir::new();
    assert_eq!(work.pipe(script, frames(2)).text(), frames(2));
    assert!(!work.path("bin/man").exists());
}

#[test]
fn a_file_in_the_way_is_kept_and_loses_no_other_link() {
    let work = Workdir::new();
    work.write("bin/convert", "mine")
        .run("sattnc links --bare bin")
        .says(1, "bin/convert");
    assert_eq!(work.read("bin/convert"), b"mine");
    assert!(work.path("bin/digi").is_symlink());
}
