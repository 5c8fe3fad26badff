//! Our own goldens of text and paths.

use inkcast::curve::PathData;
use inkcast::golden::{Pixels, Tolerance, compare};
use inkcast::kurbo::{Affine, Vec2};
use inkcast::{Color, FillRule, Font, Frame, Image, Text};

use super::suite::{first_released, golden, path_of};
use crate::font::build::{TRUETYPE, id_of, longs, tables_of, truetype, words};

const STAR: &str = "M32 3 L49.5 58 L3 23.5 L61 23.5 L14.5 58 Z";
const CURVES: &str = "M4 40 C90 -20 -26 -20 60 40 Q32 80 4 40 Z M22 46 A10 6 20 1 0 22 45.9 Z";
/// Wedges thinner than a pixel, and a bar drawn twice with its edges at half coverage.
const SLIVERS: &str = "M2 2 L62 9 L62 10 Z M2 6 L9 62 L9.4 62 Z M8 12 L60 60 L60 58 Z \
                       M40.5 16.5 h18 v9 h-18 Z M40.5 16.5 h18 v9 h-18 Z";

golden!(text_small, small(Vec2::ZERO));
golden!(text_cff, cff(Vec2::ZERO));
golden!(text_turned_on_clear, turned(Vec2::ZERO));
golden!(text_in_color, in_color());
#[cfg(feature = "hinting")]
golden!(text_hinted, hinted());
golden!(path_nonzero, path(STAR, FillRule::NonZero, Vec2::ZERO));
golden!(path_evenodd, path(STAR, FillRule::EvenOdd, Vec2::ZERO));
golden!(path_curves, path(CURVES, FillRule::EvenOdd, Vec2::ZERO));
golden!(path_slivers, path(SLIVERS, FillRule::NonZero, Vec2::ZERO));

fn frame(width: u32, origin: (f64, f64), shift: Vec2) -> Frame {
    Frame::new().size(width, 64).origin((origin.0 + shift.x, origin.1 + shift.y))
}

fn font(file: &str) -> Font {
    Font::open(format!("{}/fonts/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn small(shift: Vec2) -> Image {
    let text = Text::new("Sphinx of black quartz,\njudge my vow: AVATAR\n0123456789 é ñ ß @&%");
    text.size(12.0).frame(frame(152, (4.3, 20.0), shift)).render().unwrap()
}

/// A colour glyph of each version of `COLR`: a plain layer, and a gradient.
fn in_color() -> Image {
    let mut tables = tables_of(TRUETYPE);
    let (plain, shaded) = (id_of('R'), id_of('g'));
    let header = [words(&[1, 1, 0, 34, 0, 40, 1]), longs(&[44, 0, 0, 0, 0])].concat();
    let layers = words(&[plain, 0, 1, plain, 0]);
    let glyph =
        [longs(&[1]), words(&[shaded]), longs(&[10]), vec![10, 0, 0, 6], words(&[shaded])].concat();
    let gradient = [
        vec![4, 0, 0, 16],
        words(&[0, 0, 0, 500, 500, 0]),
        vec![0],
        words(&[2, 0, 0, 0x4000, 0x4000, 1, 0x4000]),
    ]
    .concat();
    let palette = [words(&[0, 2, 1, 2, 0, 14, 0]), vec![0, 0, 255, 255, 255, 90, 0, 255]].concat();
    tables.extend([(*b"COLR", [header, layers, glyph, gradient].concat()), (*b"CPAL", palette)]);
    Text::new("Rag")
        .font(&truetype(&tables))
        .size(48.0)
        .frame(frame(104, (4.0, 44.0), Vec2::ZERO))
        .render()
        .unwrap()
}

#[cfg(feature = "hinting")]
fn hinted() -> Image {
    let text = Text::new("Sphinx of black quartz,\njudge my vow: E=mc²").size(12.0).underline(true);
    text.hinting(inkcast::font::Hinting::Light)
        .frame(frame(152, (4.3, 20.0), Vec2::ZERO))
        .render()
        .unwrap()
}

fn cff(shift: Vec2) -> Image {
    let text = Text::new("Rag&8").font(&font("LeagueSpartan-Regular.otf"));
    text.size(48.0).frame(frame(144, (4.0, 44.0), shift)).render().unwrap()
}

fn turned(shift: Vec2) -> Image {
    // A matrix with no sines, which the system's library might round differently.
    let turn = Affine::new([0.96, -0.28, 0.28, 0.96, 0.0, 0.0]);
    let frame = frame(104, (10.0, 54.0), shift).transform(turn).background(Color::TRANSPARENT);
    let text = Text::new("Waltz").font(&font("Quicksand-Regular.ttf"));
    text.color(Color::rgb(200, 40, 90)).frame(frame).render().unwrap()
}

fn path(data: &str, rule: FillRule, shift: Vec2) -> Image {
    let path: PathData = data.parse().unwrap();
    frame(64, (0.0, 0.0), shift).fill(&path, rule, Color::BLACK).unwrap()
}

#[test]
fn each_golden_catches_a_shift_of_a_sixteenth_of_a_pixel() {
    if std::env::var_os("INKCAST_UPDATE").is_some_and(|value| !value.is_empty() && value != "none")
    {
        // The other tests are writing the files that this one reads.
        return;
    }
    for shift in [(1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)] {
        let shift = Vec2::from(shift) / 16.0;
        for (name, moved) in [
            ("text_small", small(shift)),
            ("text_cff", cff(shift)),
            ("text_turned_on_clear", turned(shift)),
            ("path_nonzero", path(STAR, FillRule::NonZero, shift)),
            ("path_evenodd", path(STAR, FillRule::EvenOdd, shift)),
            ("path_curves", path(CURVES, FillRule::EvenOdd, shift)),
            ("path_slivers", path(SLIVERS, FillRule::NonZero, shift)),
        ] {
            let stored = Pixels::open(path_of(name)).unwrap();
            let found = compare(&stored, &Pixels::from(&moved), Tolerance::EXACT);
            assert!(found.same_size() && !found.passed(), "{name}");
            // An edge across a pixel sweeps 255 / 16 levels, and both pictures are rounded.
            assert!((15..=33).contains(&found.max_level), "{name} {shift}: {found}");
            let scratch = concat!(env!("CARGO_TARGET_TMPDIR"), "/shifted");
            assert!(first_released(name).unwrap().failure_dir(scratch).check(&moved).is_err());
        }
    }
}
