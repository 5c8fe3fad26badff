//! The grammar of SVG path data.

use std::str::FromStr;

use kurbo::{PathEl, Point, Vec2};

use super::PathData;
use super::ellipse::{ArcParameters, EllipticalArc};
use super::scanner::Scanner;
use crate::{Error, Result};

/// As many as a shape may have edges.
const MAX_COMMANDS: usize = 1 << 23;

impl FromStr for PathData {
    type Err = Error;

    /// Reads SVG path data. Empty text is an empty path.
    ///
    /// # Errors
    ///
    /// A syntax error, with its offset and what was expected there, if the text breaks the
    /// grammar or a coordinate is not finite. Also if there are over 8,388,608 commands.
    fn from_str(text: &str) -> Result<Self> {
        // Text that may be past the limit is read once without being kept, to refuse it cheaply.
        if text.len() > MAX_COMMANDS {
            Parser::new(text, None).parse()?;
        }
        Parser::new(text, Some(Self::default())).parse()
    }
}

/// A path, and for each of its elements the offset at which the text for it ends.
pub(super) fn with_places(text: &str) -> Result<(PathData, Vec<usize>)> {
    let mut parser =
        Parser { places: Some(Vec::new()), ..Parser::new(text, Some(PathData::default())) };
    Ok((parser.parse()?, parser.places.unwrap_or_default()))
}

struct Parser<'a> {
    places: Option<Vec<usize>>,
    scanner: Scanner<'a>,
    /// `None` while commands are only counted.
    path: Option<PathData>,
    commands: usize,
    /// Where the contour began.
    start: Point,
    current: Point,
    /// The last element, in which an arc counts as its chord.
    previous: PathEl,
    relative: bool,
    /// Whether a comma followed the last argument, which promises another.
    comma: bool,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, path: Option<PathData>) -> Self {
        Self {
            scanner: Scanner::new(text),
            places: None,
            path,
            commands: 0,
            start: Point::ZERO,
            current: Point::ZERO,
            previous: PathEl::MoveTo(Point::ZERO),
            relative: false,
            comma: false,
        }
    }

    fn parse(&mut self) -> Result<PathData> {
        self.scanner.skip_space();
        if !matches!(self.scanner.peek(), None | Some(b'M' | b'm')) {
            return Err(self.scanner.expected("a move (M or m) to start the path"));
        }
        while self.scanner.peek().is_some() {
            let Some(letter) = self.scanner.take(b"MmLlHhVvCcSsQqTtAaZz") else {
                return Err(self.scanner.expected("a command (one of MLHVCSQTAZ)"));
            };
            self.scanner.skip_space();
            self.relative = letter.is_ascii_lowercase();
            let letter = letter.to_ascii_uppercase();
            self.command(letter)?;
            while letter != b'Z' && (self.comma || self.scanner.at_number()) {
                self.command(if letter == b'M' { b'L' } else { letter })?;
            }
        }
        Ok(self.path.take().unwrap_or_default())
    }

    /// Reads one set of arguments for the command `letter`.
    fn command(&mut self, letter: u8) -> Result<()> {
        self.commands += 1;
        if self.commands > MAX_COMMANDS {
            return Err(Error::limit(format!(
                "the path is past the limit of {MAX_COMMANDS} commands"
            )));
        }
        if self.previous == PathEl::ClosePath {
            match letter {
                b'M' => {}
                b'Z' => return Ok(()),
                _ => {
                    self.push(PathEl::MoveTo(self.start));
                    // This move is not written, so it has no text of its own.
                    if let Some([.., before, own]) = self.places.as_deref_mut() {
                        *own = *before;
                    }
                }
            }
        }
        let element = match letter {
            b'M' => PathEl::MoveTo(self.point()?),
            b'L' => PathEl::LineTo(self.point()?),
            b'H' => PathEl::LineTo(Point::new(self.x()?, self.current.y)),
            b'V' => PathEl::LineTo(Point::new(self.current.x, self.y()?)),
            b'C' => PathEl::CurveTo(self.point()?, self.point()?, self.point()?),
            b'S' => PathEl::CurveTo(self.reflection(letter)?, self.point()?, self.point()?),
            b'Q' => PathEl::QuadTo(self.point()?, self.point()?),
            b'T' => PathEl::QuadTo(self.reflection(letter)?, self.point()?),
            b'A' => return self.arc(),
            _ => PathEl::ClosePath,
        };
        self.push(element);
        Ok(())
    }

    fn push(&mut self, element: PathEl) {
        if let PathEl::MoveTo(start) = element {
            self.start = start;
        }
        self.current = element.end_point().unwrap_or(self.start);
        self.previous = element;
        self.keep(|path| path.push(element));
    }

    fn keep(&mut self, add: impl FnOnce(&mut PathData)) {
        if let Some(path) = &mut self.path {
            add(path);
            if let Some(places) = &mut self.places {
                places.resize(path.len(), self.scanner.offset());
            }
        }
    }

    fn arc(&mut self) -> Result<()> {
        let offset = self.scanner.offset();
        let parameters = ArcParameters {
            radii: Vec2::new(self.number("the x radius")?, self.number("the y radius")?),
            rotation: self.number("the arc's rotation")?,
            large: self.flag("the large-arc flag (0 or 1)")?,
            sweep: self.flag("the sweep flag (0 or 1)")?,
        };
        let (from, to) = (self.current, self.point()?);
        // SVG leaves out an arc that ends where it starts.
        if from != to {
            match EllipticalArc::new(from, to, parameters) {
                Some(arc) if arc.is_finite() => self.keep(|path| path.push_arc(arc)),
                Some(_) => return Err(overflow(offset, "arc")),
                None => self.keep(|path| path.push(PathEl::LineTo(to))),
            }
        }
        (self.current, self.previous) = (to, PathEl::LineTo(to));
        Ok(())
    }

    /// The handle that `S` or `T` implies.
    fn reflection(&self, letter: u8) -> Result<Point> {
        let handle = match (letter, self.previous) {
            (b'S', PathEl::CurveTo(_, handle, end)) | (b'T', PathEl::QuadTo(handle, end)) => {
                end + (end - handle)
            }
            _ => self.current,
        };
        let finite = handle.is_finite().then_some(handle);
        finite.ok_or_else(|| overflow(self.scanner.offset(), "reflected handle"))
    }

    fn point(&mut self) -> Result<Point> {
        Ok(Point::new(self.x()?, self.y()?))
    }

    fn x(&mut self) -> Result<f64> {
        self.coordinate("an x coordinate", self.current.x)
    }

    fn y(&mut self) -> Result<f64> {
        self.coordinate("a y coordinate", self.current.y)
    }

    fn coordinate(&mut self, role: &str, current: f64) -> Result<f64> {
        let offset = self.scanner.offset();
        let value = self.number(role)? + if self.relative { current } else { 0.0 };
        let finite = value.is_finite().then_some(value);
        finite.ok_or_else(|| overflow(offset, "coordinate"))
    }

    fn number(&mut self, role: &str) -> Result<f64> {
        let number = self.scanner.number(role)?;
        self.comma = self.scanner.skip_separator();
        Ok(number)
    }

    fn flag(&mut self, wanted: &str) -> Result<bool> {
        let digit = self.scanner.take(b"01");
        let digit = digit.ok_or_else(|| self.scanner.expected(wanted))?;
        self.comma = self.scanner.skip_separator();
        Ok(digit == b'1')
    }
}

fn overflow(offset: usize, what: &str) -> Error {
    let problem = format!("expected a finite {what}, found one that overflows");
    Error::syntax_at(offset, problem)
}
