//! The public API's main uses. A change that makes one of these need an edit breaks users.

use std::fmt::Debug;

use inkcast::curve::{self, PathData, Smoothness, Tolerances};
use inkcast::kurbo::{Affine, Line, Rect, Shape};
use inkcast::raster::{self, Mask, PreparedPath, Rasterizer};
use inkcast::{
    Canvas, Color, Error, ErrorKind, FillRule, Font, Frame, Gradient, Image, Paint, Pattern,
    Picture, Result, Scene, Stroke, Text, font, inspect, text, tiny_skia,
};

const RED: Color = Color::rgb(255, 0, 0);

const fn shared<T: Debug + Send + Sync>() {}

macro_rules! values {
    ($($type:ty),*) => {
        const _: () = {
            const fn value<T: Clone + Debug + Send + Sync + 'static>() {}
            $(value::<$type>();)*
        };
    };
}

values!(Color, ErrorKind, Font, Frame, Gradient, Image, Paint, Pattern, Scene, Stroke, Text);
values!(Mask, PreparedPath, Rasterizer, raster::SimdLevel, raster::Span<'static>);
values!(font::Axis, font::Description, font::GlyphId, font::Metrics, font::NamedInstance);
values!(text::Align, text::Direction, text::Layout, text::Line, text::PositionedGlyph, text::Span);
values!(PathData, Tolerances, curve::ArcLength, curve::Continuity, curve::NearMiss);
values!(curve::Bezier, curve::BSpline, curve::Spline, inspect::Inspector, inspect::Specimen);
#[cfg(feature = "golden")]
values!(inkcast::golden::Golden, inkcast::golden::Pixels, inkcast::golden::Report);
#[cfg(feature = "surface")]
values!(inkcast::surface::Mesh, inkcast::surface::Patch, inkcast::surface::Warp);
#[cfg(feature = "svg")]
values!(inkcast::svg::Svg, inkcast::svg::SvgOptions);

const _: () = {
    shared::<Canvas<'_>>();
    shared::<Picture<'_>>();
    shared::<Error>();
    #[cfg(feature = "system-fonts")]
    shared::<font::SystemFonts>();
};

#[test]
fn a_string_becomes_a_png() -> Result<()> {
    let image = Text::new("Hello").size(48.0).color(RED).render()?;
    let decoded = Image::decode_png(&image.encode_png()?)?.to_rgba();
    assert_eq!(decoded, image.to_rgba());
    assert_eq!(image.pixel(0, 0), Some(Color::WHITE));
    assert!(decoded.chunks(4).any(|pixel| pixel == RED.to_array()));
    Ok(())
}

#[test]
fn a_canvas_draws_on_the_callers_pixels_with_the_callers_paths() -> Result<()> {
    let mut pixmap = tiny_skia::Pixmap::new(3, 1).unwrap();
    let square = tiny_skia::Rect::from_xywh(0.0, 0.0, 1.0, 1.0).unwrap();
    let mut canvas = Canvas::on_pixmap(&mut pixmap)?;
    canvas.fill(tiny_skia::PathBuilder::from_rect(square), RED)?;
    canvas.stroke(Line::new((2.5, 0.0), (2.5, 1.0)), &Stroke::new(1.0), Color::BLACK)?;
    drop(canvas);
    assert_eq!(pixmap.data(), [255, 0, 0, 255, 0, 0, 0, 0, 0, 0, 0, 255]);
    Ok(())
}

#[test]
fn a_frame_fits_a_scene() -> Result<()> {
    let mut scene = Scene::new();
    scene.fill(Rect::new(-5.0, -5.0, 5.0, 15.0), RED);
    let picture = Frame::new().margin(2).place(&scene)?;
    assert_eq!((picture.width(), picture.height()), (14, 24));
    assert_eq!(picture.to_image()?.pixel(2, 2), Some(RED));
    assert!(picture.to_svg()?.contains("<svg") && !picture.is_blank()?);
    Ok(())
}

#[test]
fn an_outline_becomes_a_mask_or_spans() -> Result<()> {
    let (bar, rule) = (Rect::new(0.8, 0.0, 2.0, 1.0), FillRule::NonZero);
    let (mut rasterizer, mut mask) = (Rasterizer::new(), Mask::new(3, 1)?);
    rasterizer.fill(bar, Affine::IDENTITY, rule, &mut mask)?;
    assert_eq!(mask.data(), [51, 255, 0]);

    let (path, mut total) = (bar.to_path(0.1), 0);
    rasterizer.spans(&path, Affine::IDENTITY, rule, (3, 1), |span| match span {
        raster::Span::Uniform { len, coverage, .. } => total += len * u32::from(coverage),
        raster::Span::Varying { coverage, .. } => {
            total += coverage.iter().map(|&level| u32::from(level)).sum::<u32>();
        }
    })?;
    assert_eq!(total, 51 + 255);

    let prepared = PreparedPath::new(path, rule)?;
    rasterizer.fill_prepared(&prepared, Affine::translate((1.0, 0.0)), &mut mask)?;
    assert_eq!(mask.data(), [0, 51, 255]);
    Ok(())
}

#[test]
fn a_glyphs_advance_is_that_of_shaped_text_at_every_weight() -> Result<()> {
    let mut last = 0.0;
    for weight in [100.0, 400.0, 900.0] {
        let font = Font::builtin().with_variation("wght", weight)?;
        let layout = Text::new("m").font(&font).size(font.units_per_em()).layout()?;
        let shaped = &layout.glyphs()[0];
        assert_eq!(font.glyph_id('m'), Some(shaped.id));
        assert_eq!(font.advance(shaped.id), Some(shaped.advance));
        assert_eq!(font.advance(font::GlyphId(font.glyph_count())), None);
        assert!(shaped.advance > last);
        last = shaped.advance;
    }
    Ok(())
}

#[test]
fn path_data_is_flattened_measured_and_checked() -> Result<()> {
    let path: PathData = "M0 0H3V4".parse()?;
    assert_eq!(curve::flatten(&path, 0.1)?.segments().count(), 2);
    assert!((curve::ArcLength::new(&path, 1e-6)?.length() - 7.0).abs() < 1e-6);
    let corner = &curve::continuity(&path, Tolerances::default().angle(1.0))?.joins[0];
    assert!(corner.meets(Smoothness::C0) && !corner.meets(Smoothness::G1));
    Ok(())
}

#[test]
fn errors_have_kinds_and_can_be_boxed() {
    let error = Font::open("no-such-font.ttf").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io);
    let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
    assert!(boxed.to_string().contains("no-such-font.ttf"));
    assert_eq!("M0 ?".parse::<PathData>().unwrap_err().kind(), ErrorKind::Syntax);
    assert_eq!(Font::from_bytes(b"not a font", 0).unwrap_err().kind(), ErrorKind::Font);
    assert_eq!(Text::new("a").size(-1.0).render().unwrap_err().kind(), ErrorKind::InvalidInput);
    assert_eq!(Mask::new(u32::MAX, 1).unwrap_err().kind(), ErrorKind::LimitExceeded);
}

#[cfg(feature = "golden")]
#[test]
fn a_golden_is_written_and_then_guards_the_picture() -> Result<()> {
    use inkcast::golden::{Golden, Outcome, Update};

    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("api-golden");
    let golden = Golden::new(folder.join("label.png")).failure_dir(&folder).update(Update::None);
    let (right, wrong) = (Text::new("Hello").render()?, Text::new("Hallo").render()?);
    golden.clone().update(Update::Failing).assert(&right);
    assert_eq!(golden.check(&right)?, Outcome::Matched);
    assert_eq!(golden.check(&wrong).unwrap_err().kind(), ErrorKind::Mismatch);
    Ok(())
}

#[cfg(feature = "svg")]
#[test]
fn an_svg_document_becomes_an_image() -> Result<()> {
    use inkcast::svg::{Svg, SvgOptions};

    let document = r#"<svg xmlns="http://www.w3.org/2000/svg" width="2" height="1">
        <rect width="1" height="1" fill="red"/></svg>"#;
    let image = Svg::from_bytes(document, &SvgOptions::new().scale(2.0))?.render()?;
    assert_eq!((image.width(), image.height(), image.pixel(1, 1)), (4, 2, Some(RED)));
    Ok(())
}
