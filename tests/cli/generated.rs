//! The committed pages and completions are what the binary makes.

use crate::workdir::Workdir;

#[test]
fn man_pages_and_completions_are_fresh() {
    let run = Workdir::new()
        .run(r#""$ROOT/docs/generate" .; diff -r man "$ROOT/man"; diff -r completions "$ROOT/completions""#);
    assert_eq!(run.code, 0, "run docs/generate\n{}{}", run.out(), run.err);
}
