//! The options of every function that makes a picture.

use std::path::PathBuf;

use inkcast::kurbo::Affine;
use inkcast::{Color, Effect, Frame, Image, Picture};
use pyo3::prelude::*;

use super::Options;
use crate::image::{compression, image_of};
use crate::report::{Raise, invalid};
use crate::value::Value;

/// The margin of a fitted picture. A distance field that reaches further gets a wider one.
const DEFAULT_MARGIN: f64 = 16.0;

pub(crate) struct PictureOptions {
    pub(crate) frame: Frame,
    pub(crate) shadows: Effect,
    pub(crate) transform: Affine,
    /// Whether the content lies in the corner of a fixed picture, for want of an option that moves it.
    pub(crate) is_cornered: bool,
    has_photo: bool,
    ignores_margin: bool,
    background: Color,
    spread: Option<f64>,
    output: Option<PathBuf>,
}

impl PictureOptions {
    /// Changes what the options say of `frame`, whose background is `paper`.
    pub(crate) fn take(
        options: &mut Options<'_>,
        mut frame: Frame,
        paper: Color,
    ) -> PyResult<Self> {
        options.conflicts("on", &["canvas"])?;
        options.conflicts("gravity", &["origin"])?;
        options.conflicts("sdf", &["on", "shadow", "background", "tolerance", "mono"])?;
        options.requires("gravity", &["canvas", "on"])?;
        let has_photo = options.has("on");
        let is_fixed = has_photo || options.has("canvas");
        let is_cornered = is_fixed && !options.has("gravity") && !options.has("origin");
        let takes_margin = !options.has("canvas") || options.has("gravity");
        let dpi = options.pixels_per_inch();

        let spread = options.get("sdf", Value::number)?;
        if let Some(spread) = spread.filter(|&spread| spread > DEFAULT_MARGIN && !is_fixed) {
            frame = frame.margin(spread.ceil() as u32);
        }
        if let Some([width, height]) = options.get("canvas", Value::sides)? {
            frame = frame.size(width.whole_pixels(dpi)?, height.whole_pixels(dpi)?);
        }
        frame = options.dpi.into_iter().fold(frame, Frame::dpi);
        frame =
            options.get("on", image_of)?.into_iter().fold(frame, |frame, photo| frame.on(&photo));
        frame = options.get("gravity", Value::parsed)?.into_iter().fold(frame, Frame::gravity);
        frame = options.get("origin", Value::point)?.into_iter().fold(frame, Frame::origin);
        let margins = options.get("margin", |sides| margins(sides, dpi))?;
        frame = margins.into_iter().fold(frame, Frame::margins);
        let background = options.get("background", Value::color)?;
        frame = background.into_iter().fold(frame, Frame::background);
        frame = options.get("seamless", Value::flag)?.into_iter().fold(frame, Frame::seamless);
        frame = options.get("tolerance", Value::number)?.into_iter().fold(frame, Frame::tolerance);
        frame = options.get("threads", Value::whole)?.into_iter().fold(frame, Frame::threads);
        frame = options.get("quality", Value::whole)?.into_iter().fold(frame, Frame::quality);
        frame =
            options.get("compression", compression)?.into_iter().fold(frame, Frame::compression);
        let transform = options.get("transform", Value::transform)?.unwrap_or_default();
        Ok(Self {
            frame: frame.transform(transform),
            shadows: shadows(options, Effect::new())?,
            transform,
            is_cornered,
            has_photo,
            ignores_margin: !takes_margin && margins.is_some_and(|sides| sides != [0; 4]),
            background: background.unwrap_or(paper),
            spread,
            output: options.get("output", output)?,
        })
    }

    pub(crate) fn writes_svg(&self) -> bool {
        let extension = self.output.as_ref().and_then(|file| file.extension());
        extension.is_some_and(|own| own.eq_ignore_ascii_case("svg"))
    }

    /// Draws the picture, and saves it if that was asked for. Any `warnings` hear if it is blank,
    /// or if its margin had no effect.
    pub(crate) fn deliver(
        &self,
        picture: &Picture<'_>,
        warnings: Option<&mut Vec<String>>,
    ) -> PyResult<crate::image::Image> {
        let image = match self.spread {
            Some(spread) => picture.to_distance_field(spread).about("sdf")?,
            None => picture.to_image().or_raise()?,
        };
        if let Some(warnings) = warnings {
            if self.ignores_margin {
                warnings.push(
                    "margin has no effect on a canvas without gravity, as in gravity=\"northwest\""
                        .into(),
                );
            }
            warnings.extend(self.why_blank(picture, &image)?.map(String::from));
        }
        if let Some(file) = &self.output {
            let has_outlines = self.writes_svg() && self.spread.is_none();
            if has_outlines { picture.save(file) } else { image.save(file) }.or_raise()?;
        }
        Ok(image.into())
    }

    fn why_blank(&self, picture: &Picture<'_>, image: &Image) -> PyResult<Option<&'static str>> {
        // From the middle, where a mark is most likely, and soonest found.
        let mut rows = (image.height() / 2..image.height()).chain(0..image.height() / 2);
        let corner = image.pixel(0, 0);
        if !self.has_photo && rows.any(|y| (0..image.width()).any(|x| image.pixel(x, y) != corner))
        {
            return Ok(None);
        }
        if picture.is_blank().or_raise()? {
            return Ok(Some("nothing is drawn: the drawing has no visible area on the picture"));
        }
        let is_hidden = !self.has_photo && self.spread.is_none() && corner == Some(self.background);
        Ok(is_hidden
            .then_some("the picture is blank: the drawing has the colour of the background"))
    }
}

/// The colour of what has none of its own.
pub(crate) fn color(options: &mut Options<'_>) -> PyResult<Color> {
    Ok(options.get("color", Value::color)?.unwrap_or(Color::BLACK))
}

fn output(value: &Value<'_>) -> PyResult<PathBuf> {
    match value.as_str()? {
        Some("-") => Err(invalid("output: to write to a stream, pass it to the image's save")),
        _ => value.path(),
    }
}

fn margins(value: &Value<'_>, dpi: f64) -> PyResult<[u32; 4]> {
    let sides = value.list()?.into_iter().map(|side| side.whole_pixels(dpi));
    let sides = sides.collect::<PyResult<Vec<_>>>()?;
    if !(1..=4).contains(&sides.len()) {
        return Err(value.wrong_value("one to four sides, as in CSS"));
    }
    // A side that is left out is like its opposite, or else like the top.
    let side = |index: usize| sides.get(index).or(sides.get(index % 2)).unwrap_or(&sides[0]);
    Ok([0, 1, 2, 3].map(|index| *side(index)))
}

/// Adds the shadows of the option `shadow` to an effect.
pub(crate) fn shadows(options: &mut Options<'_>, effect: Effect) -> PyResult<Effect> {
    let dpi = options.pixels_per_inch();
    let Some(value) = options.take("shadow") else { return Ok(effect) };
    let items = value.one_or_many()?;
    if items.first().is_some_and(|first| first.length().is_ok()) {
        return add_shadow(effect, &value, items, dpi);
    }
    items.iter().try_fold(effect, |effect, shadow| {
        let parts = match shadow.as_str()? {
            Some(text) => shadow.parts(text.splitn(4, ',')),
            None => shadow.one_or_many()?,
        };
        add_shadow(effect, shadow, parts, dpi)
    })
}

fn add_shadow(
    effect: Effect,
    shadow: &Value<'_>,
    parts: Vec<Value<'_>>,
    dpi: f64,
) -> PyResult<Effect> {
    let [x, y, blur, color] = &parts[..] else {
        return Err(shadow.wrong_value("(dx, dy, blur, color), like (2, 3, 4, \"black\")"));
    };
    let [x, y, blur] = [x, y, blur].map(|own| own.length().map(|length| length.pixels(dpi)));
    Ok(effect.shadow((x?, y?), blur?, color.color()?))
}
