//! The functions that draw what the commands `text`, `path` and `svg` draw.

use inkcast::{Color, Frame, Scene};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::image::Image;
use crate::options::picture::{self, PictureOptions};
use crate::options::svg::Document;
use crate::options::text::TextOptions;
use crate::options::warp::Bend;
use crate::options::{Options, stroke};
use crate::report::{Raise, invalid, released};
use crate::value::Value;

/// Draw text as `inkcast text` does: by default black on white, at 32 pixels an em.
///
/// The keyword arguments are those of `inkcast.options.RenderTextOptions`.
#[pyfunction]
#[pyo3(signature = (text, **options))]
pub(crate) fn render_text(
    text: &Bound<'_, PyAny>,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<Image> {
    let mut options = Options::new("render_text", options)?.with_dpi()?;
    let mut picture = PictureOptions::take(&mut options, Frame::new(), Color::WHITE)?;
    let ignores_tone = picture.writes_svg() && (options.has("mono") || options.has("gamma"));
    picture.frame = picture.frame.crop_to_ink(options.flag("ink")?).mono(options.flag("mono")?);
    picture.frame =
        options.get("gamma", Value::number)?.into_iter().fold(picture.frame, Frame::gamma);
    let style = TextOptions::take(&mut options, &Value::new("text", text), picture.frame.clone())?;
    let bend = Bend::take(&mut options)?;
    options.finish()?;
    released(text.py(), |warnings| {
        if style.aligns_without_width && picture.is_cornered {
            warnings.push("align only lines the lines up with each other; to place the text on the picture, use gravity, as in gravity=\"center\"".into());
        }
        if ignores_tone {
            warnings.push(
                "mono and gamma change pixels, so they have no effect on an .svg file".into(),
            );
        }
        let layout = style.layout(warnings)?;
        let scene = match &bend {
            Some(bend) => bend.apply(&layout, picture.transform).about("warp")?,
            None => layout.to_scene(),
        };
        let scene = picture.frame.apply_effect(&scene, &picture.shadows);
        let placed = picture.frame.place(&scene).or_raise()?;
        picture.deliver(&placed, layout.ink_bounds().and(Some(warnings)))
    })
}

/// Fill or stroke a shape as `inkcast path` does. It is SVG path data, or a list of points.
///
/// The keyword arguments are those of `inkcast.options.RenderPathOptions`.
#[pyfunction]
#[pyo3(signature = (data, **options))]
pub(crate) fn render_path(
    data: &Bound<'_, PyAny>,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<Image> {
    let mut options = Options::new("render_path", options)?.with_dpi()?;
    let picture = PictureOptions::take(&mut options, Frame::new(), Color::WHITE)?;
    let (color, rule) = (picture::color(&mut options)?, stroke::fill_rule(&mut options)?);
    let outline = stroke::outline(&mut options, color)?;
    let fill = options.get("fill", Value::color)?.or(outline.is_none().then_some(color));
    options.finish()?;
    let shape = Value::new("data", data).shape()?;
    released(data.py(), |warnings| {
        let mut scene = Scene::new();
        fill.into_iter().for_each(|color| scene.fill_by(shape.clone(), rule, color));
        outline.into_iter().for_each(|(pen, color)| scene.stroke(shape.clone(), &pen, color));
        let scene = picture.frame.apply_effect(&scene, &picture.shadows);
        let placed = picture.frame.place(&scene).or_raise()?;
        picture.deliver(&placed, Some(warnings))
    })
}

/// Draw an SVG document as `inkcast svg` does: by default at its own size, on a clear background.
///
/// The source is the document as a string or bytes, its path, or an open file. A string with no
/// `<` is a path. The keyword arguments are those of `inkcast.options.RenderSvgOptions`.
#[pyfunction]
#[pyo3(signature = (source, **options))]
pub(crate) fn render_svg(
    source: &Bound<'_, PyAny>,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<Image> {
    let mut options = Options::new("render_svg", options)?.with_dpi()?;
    if options.has("sdf") {
        return Err(invalid("only render_text and render_path make distance fields"));
    }
    let frame = Frame::new().margin(0).background(Color::TRANSPARENT);
    let picture = PictureOptions::take(&mut options, frame, Color::TRANSPARENT)?;
    if picture.writes_svg() {
        return Err(invalid("output: render_svg writes only PNG, JPEG and WebP"));
    }
    let document = Document::take(&mut options, &Value::new("source", source))?;
    options.finish()?;
    released(source.py(), |warnings| {
        let svg = document.read(warnings)?;
        let (frame, scene) = svg.in_frame(&picture.frame, &picture.shadows).or_raise()?;
        let placed = frame.place(&scene).or_raise()?;
        picture.deliver(&placed, (!document.is_quiet).then_some(warnings))
    })
}
