//! The life of a golden test: missing, accepted, passing, failing, and accepted again.
//!
//! Run it with `cargo run --example golden`. A real test is one call of `assert_matches`, and takes
//! its `Update` from the variable `INKCAST_UPDATE`. This uses `check`, to go on after a failure.

use inkcast::golden::{Golden, Outcome, Update};
use inkcast::{ErrorKind, Frame, Image, Text};

fn label(x: f64) -> inkcast::Result<Image> {
    Text::new("Hello").frame(Frame::new().size(96, 40).origin((x, 32.0))).render()
}

fn main() -> inkcast::Result<()> {
    let folder = std::env::temp_dir().join(format!("inkcast-example-{}", std::process::id()));
    let test = Golden::new(folder.join("label.png")).update(Update::None);
    let accept = test.clone().update(Update::Failing);
    let (original, moved) = (label(8.0)?, label(8.0625)?);

    for (step, golden, image, expected) in [
        ("A new test has no golden", &test, &original, Err(ErrorKind::Mismatch)),
        ("Accept the image", &accept, &original, Ok(Outcome::Written)),
        ("Now the test passes", &test, &original, Ok(Outcome::Matched)),
        ("The text moves by 1/16 px", &test, &moved, Err(ErrorKind::Mismatch)),
        ("Accept the change", &accept, &moved, Ok(Outcome::Written)),
        ("The test passes again", &test, &moved, Ok(Outcome::Matched)),
    ] {
        let result = golden.check(image);
        match &result {
            Ok(outcome) => println!("== {step}\n{outcome:?}\n"),
            Err(error) => println!("== {step}\n{error}\n"),
        }
        assert_eq!(result.map_err(|error| error.kind()), expected);
    }
    Ok(std::fs::remove_dir_all(folder)?)
}
