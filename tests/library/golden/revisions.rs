//! Goldens across an upgrade.

use std::fs;

use inkcast::golden::{Outcome, Pixels, Tolerance, Update, compare};
use inkcast::kurbo::{Affine, Rect};
use inkcast::raster::{Mask, Rasterizer};
use inkcast::{Canvas, Color, FillRule, Frame, Image, Scene, Text};

use super::workflow::{empty_folder, golden_in};

/// A PNG of one pixel from an independent encoder, with a mark if one is given.
fn png(pixel: [u8; 4], mark: Option<&str>) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 1, 1);
    encoder.set_color(png::ColorType::Rgba);
    encoder.add_text_chunk("Comment".into(), "inkcast-revision ".repeat(9)).unwrap();
    let mut writer = encoder.write_header().unwrap();
    writer.write_image_data(&pixel).unwrap();
    if let Some(mark) = mark {
        writer
            .write_text_chunk(&png::text_metadata::TEXtChunk::new("inkcast-revision", mark))
            .unwrap();
    }
    writer.finish().unwrap();
    file
}

fn foreign(pixel: [u8; 4]) -> Image {
    Image::from_rgba(1, 1, pixel).unwrap()
}

#[test]
fn every_png_says_who_drew_it() {
    let read_back = |png: &[u8]| Image::decode_png(png).unwrap().revision();
    let (scene, mut streamed) = (Scene::new(), Vec::new());
    Frame::new().place(&scene).unwrap().write_png(&mut streamed).unwrap();
    assert_eq!(read_back(&streamed), Some(Image::REVISION));
    let mut mask = Mask::new(2, 2).unwrap();
    Rasterizer::new().fill(Rect::ZERO, Affine::IDENTITY, FillRule::NonZero, &mut mask).unwrap();
    let of_mask = |mask: &Mask| Image::from_mask(mask.clone(), Color::BLACK, Color::WHITE);
    let drawn = of_mask(&mask);
    mask.data_mut()[0] = 9;
    for (image, revision) in [
        (Text::new("a").render().unwrap(), Some(Image::REVISION)),
        (Canvas::new(1, 1).unwrap().to_image().unwrap(), Some(Image::REVISION)),
        (drawn, Some(Image::REVISION)),
        (of_mask(&mask), None),
        (foreign([0; 4]), None),
        (Image::decode_png(&png([0; 4], None)).unwrap(), Some(1)),
        (Image::decode_png(&png([0; 4], Some("77"))).unwrap(), Some(77)),
        (Image::decode_png(&png([0; 4], Some("soon"))).unwrap(), None),
    ] {
        assert_eq!(
            (image.revision(), read_back(&image.encode_png().unwrap())),
            (revision, revision)
        );
    }
}

#[test]
fn only_rounding_since_an_earlier_revision_passes() {
    let folder = empty_folder("revisions");
    fs::create_dir_all(&folder).unwrap();
    let (now, later) = (Image::REVISION.to_string(), (Image::REVISION + 1).to_string());
    let (grey, faint) = ([100, 100, 100, 255], [255, 0, 0, 4]);
    for (stored, mark, drawn, passes) in [
        (grey, None, [102, 98, 100, 255], true),
        (grey, None, [103, 100, 100, 255], false),
        (grey, None, [100, 100, 100, 252], false),
        // Premultiplied, the red is 4 in the golden, and 2 and then 1 in the picture.
        (faint, None, [128, 0, 0, 4], true),
        (faint, None, [64, 0, 0, 4], false),
        (grey, Some(&*now), [101, 100, 100, 255], false),
        (grey, Some(&*later), [101, 100, 100, 255], false),
        (grey, Some("none"), [101, 100, 100, 255], false),
    ] {
        fs::write(folder.join("a.png"), png(stored, mark)).unwrap();
        let (golden, image) = (golden_in(&folder, Update::None), foreign(drawn));
        assert!(golden.check(&image).is_err(), "another renderer stays exact");
        let image = image.drawn_by_inkcast();
        assert_eq!(
            golden.check(&image).ok(),
            passes.then_some(Outcome::Matched),
            "{drawn:?} {mark:?}"
        );
        let old = Pixels::open(folder.join("a.png")).unwrap();
        assert!(!compare(&old, &Pixels::from(&image), Tolerance::EXACT).passed());
    }
}

#[test]
fn renewing_makes_a_golden_exact_again_and_accepts_no_failure() {
    let folder = empty_folder("renewing");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("a.png"), png([50, 0, 0, 255], None)).unwrap();
    let check = |update, red| {
        golden_in(&folder, update).check(&foreign([red, 0, 0, 255]).drawn_by_inkcast()).ok()
    };
    assert_eq!(check(Update::Failing, 51), Some(Outcome::Matched));
    assert_eq!(check(Update::Outdated, 60), None);
    let loose = golden_in(&folder, Update::Outdated).tolerance(Tolerance::EXACT.levels(10));
    assert_eq!(
        loose.check(&foreign([60, 0, 0, 255]).drawn_by_inkcast()).unwrap(),
        Outcome::Matched
    );
    assert_eq!(check(Update::Outdated, 51), Some(Outcome::Written));
    assert_eq!(check(Update::Outdated, 51), Some(Outcome::Matched));
    assert_eq!(check(Update::None, 50), None);
}
