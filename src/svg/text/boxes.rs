//! The blocks of a label in their places: stacked, or in one row or column of a flex box.

use kurbo::{Insets, Point, Rect, Size, Vec2};

use super::lines::{Paragraph, alignment};
use super::marks::Typeset;
use super::span::Span;
use crate::svg::css::Property::{self, *};
use crate::svg::document::Reading;
use crate::{Color, Result};

pub(super) struct Block {
    span: Span,
    children: Vec<Child>,
    /// The narrowest and the widest that its contents would be.
    content_widths: [f64; 2],
}

pub(super) enum Child {
    Block(Box<Block>),
    Paragraph(Box<Paragraph>),
}

/// What a box may take up. Its height is known only if a box around it has one.
#[derive(Clone, Copy)]
struct Room {
    width: f64,
    height: Option<f64>,
    /// Whether a box with no width of its own is only as wide as its contents.
    shrinks: bool,
}

/// A box that is laid out, with its top left corner at the origin.
#[derive(Default)]
struct Laid<'a> {
    size: Size,
    margins: Insets,
    items: Vec<(Rect, Item<'a>)>,
}

enum Item<'a> {
    Background(Color, f64),
    Paragraph(&'a Paragraph),
}

impl Child {
    fn widths(&self) -> [f64; 2] {
        match self {
            Self::Paragraph(paragraph) => paragraph.widths(),
            Self::Block(block) => {
                let around =
                    block.sides(PADDING, 0.0).x_value() + block.sides(MARGINS, 0.0).x_value();
                block.content_widths.map(|natural| block.width(natural, f64::NAN) + around)
            }
        }
    }

    fn lay_out(&self, room: Room) -> Laid<'_> {
        match self {
            Self::Block(block) => block.lay_out(room),
            Self::Paragraph(paragraph) => {
                let width =
                    if room.shrinks { fit(paragraph.widths(), room.width) } else { room.width };
                let size = Size::new(width, paragraph.height(width));
                Laid {
                    size,
                    margins: Insets::ZERO,
                    items: vec![(size.to_rect(), Item::Paragraph(paragraph))],
                }
            }
        }
    }
}

const MARGINS: [Property; 4] = [MarginLeft, MarginTop, MarginRight, MarginBottom];
const PADDING: [Property; 4] = [PaddingLeft, PaddingTop, PaddingRight, PaddingBottom];

fn fit([narrowest, widest]: [f64; 2], room: f64) -> f64 {
    widest.min(room).max(narrowest)
}

impl Block {
    pub(super) fn new(span: Span, children: Vec<Child>) -> Self {
        let mut block = Self { span, children, content_widths: [0.0; 2] };
        let join = if block.is_flex() && block.is_row() { |a, b| a + b } else { f64::max };
        block.content_widths = block
            .children
            .iter()
            .map(Child::widths)
            .fold([0.0; 2], |a, b| [join(a[0], b[0]), join(a[1], b[1])]);
        block
    }

    /// Lays the block out as the whole of a box, and adds what it draws.
    pub(super) fn draw_in(
        &self,
        size: Size,
        typeset: &mut Typeset,
        reading: Reading<'_>,
    ) -> Result<()> {
        let mut laid =
            self.stack(Room { width: size.width, height: Some(size.height), shrinks: false });
        laid.enclose_margins([true; 2]);
        for (area, item) in laid.items {
            match item {
                Item::Background(color, opacity) => typeset.add_box(area, color, opacity),
                Item::Paragraph(paragraph) => {
                    paragraph.draw((area.origin(), area.width()), typeset, reading)?
                }
            }
        }
        Ok(())
    }

    fn word(&self, property: Property) -> &'static str {
        self.span.style.word(property)
    }

    fn is_flex(&self) -> bool {
        self.word(Display).ends_with("flex")
    }

    fn is_row(&self) -> bool {
        self.word(FlexDirection) != "column"
    }

    fn sides(&self, properties: [Property; 4], whole: f64) -> Insets {
        let [left, top, right, bottom] =
            properties.map(|side| self.span.style.length(side, whole).unwrap_or(0.0));
        Insets::new(left, top, right, bottom)
    }

    /// A size that the style gives the contents. A percentage of what is not known counts as none.
    fn stated(&self, property: Property, whole: f64) -> Option<f64> {
        let padding = self.sides(PADDING, 0.0);
        let around = if matches!(property, Height | MaxHeight) {
            padding.y_value()
        } else {
            padding.x_value()
        };
        let size = self.span.style.length(property, whole).filter(|size| !size.is_nan())?;
        Some((size - if self.word(BoxSizing) == "border-box" { around } else { 0.0 }).max(0.0))
    }

    fn width(&self, natural: f64, whole: f64) -> f64 {
        let width = self.stated(Width, whole).unwrap_or(natural);
        // A table is never narrower than what it holds.
        let width =
            if self.word(Display) == "table" { width.max(self.content_widths[0]) } else { width };
        width
            .min(self.stated(MaxWidth, whole).unwrap_or(width))
            .max(self.stated(MinWidth, whole).unwrap_or(0.0))
    }

    fn lay_out(&self, room: Room) -> Laid<'_> {
        let (padding, mut margins) =
            (self.sides(PADDING, room.width), self.sides(MARGINS, room.width));
        let (display, spare) =
            (self.word(Display), room.width - padding.x_value() - margins.x_value());
        let shrinks = room.shrinks
            || display.starts_with("inline")
            || display.starts_with("table")
            || !self.word(Width).is_empty() && self.word(Width) != "auto";
        let width =
            self.width(if shrinks { fit(self.content_widths, spare) } else { spare }, room.width);
        let height = self.stated(Height, room.height.unwrap_or(f64::NAN));
        let inner = Room { width, height, shrinks: false };
        let mut laid = if self.is_flex() { self.flex(inner) } else { self.stack(inner) };
        // The margins of a plain block's children pass through its edges.
        let is_plain =
            display == "block" && !room.shrinks && matches!(self.word(Overflow), "" | "visible");
        laid.enclose_margins([
            !is_plain || padding.y0 > 0.0,
            !is_plain || padding.y1 > 0.0 || height.is_some(),
        ]);
        let height = height
            .unwrap_or(laid.size.height)
            .min(self.stated(MaxHeight, room.height.unwrap_or(f64::NAN)).unwrap_or(f64::MAX));
        let drop = match (display, self.word(VerticalAlign)) {
            ("table-cell", "middle") => 0.5,
            ("table-cell", "bottom") => 1.0,
            _ => 0.0,
        };
        laid.shift(Vec2::new(padding.x0, padding.y0 + drop * (height - laid.size.height).max(0.0)));
        laid.size = Size::new(width, height) + padding.size();
        let color = self
            .span
            .style
            .color(BackgroundColor)
            .filter(|color| color.a > 0 && self.span.style.is_visible());
        laid.items.splice(
            ..0,
            color.map(|color| (laid.size.to_rect(), Item::Background(color, self.span.opacity))),
        );
        if self.word(MarginLeft) == "auto" && !room.shrinks {
            margins.x0 =
                (spare - width).max(0.0) / if self.word(MarginRight) == "auto" { 2.0 } else { 1.0 };
        }
        laid.margins = Insets {
            y0: margins.y0.max(laid.margins.y0),
            y1: margins.y1.max(laid.margins.y1),
            ..margins
        };
        laid
    }

    /// The children one below another. Margins that meet overlap.
    fn stack(&self, room: Room) -> Laid<'_> {
        let mut all = Laid::default();
        for (index, child) in self.children.iter().enumerate() {
            let own = child.lay_out(room);
            let is_inline =
                matches!(child, Child::Block(block) if block.word(Display).starts_with("inline"));
            let spare = if is_inline { (room.width - own.outer().width).max(0.0) } else { 0.0 };
            if index == 0 {
                all.margins.y0 = own.margins.y0;
            } else {
                all.size.height += all.margins.y1.max(own.margins.y0);
            }
            let corner =
                Point::new(own.margins.x0 + spare * alignment(&self.span), all.size.height);
            (all.size.height, all.margins.y1) = (all.size.height + own.size.height, own.margins.y1);
            all.take(own, corner);
        }
        all
    }

    /// The children in one line, which may overflow on either side.
    fn flex(&self, room: Room) -> Laid<'_> {
        let (style, is_row) = (&self.span.style, self.is_row());
        let share = |property| match style.text(property).rsplit(' ').next() {
            Some("center") => Some(0.5),
            Some("end" | "flex-end" | "right") => Some(1.0),
            Some("start" | "flex-start" | "left") => Some(0.0),
            _ => None,
        };
        let squeeze = (room.width / self.content_widths[1]).min(1.0);
        let lay_out = |child| {
            let width = if is_row && self.children.len() > 1 {
                Child::widths(child)[1] * squeeze
            } else {
                room.width
            };
            Child::lay_out(
                child,
                Room { width, shrinks: is_row || share(AlignItems).is_some(), ..room },
            )
        };
        let children: Vec<_> = self.children.iter().map(lay_out).collect();
        // Sizes are along the line and then across it.
        let turn = |size: Size| if is_row { size } else { Size::new(size.height, size.width) };
        let line = children
            .iter()
            .map(|own| turn(own.outer()))
            .fold(Size::ZERO, |a, b| Size::new(a.width + b.width, a.height.max(b.height)));
        let mut all = Laid {
            size: Size::new(room.width, room.height.unwrap_or(turn(line).height)),
            ..Laid::default()
        };
        let whole = turn(all.size);
        let mut pen = (whole.width - line.width) * share(JustifyContent).unwrap_or(0.0);
        for own in children {
            let outer = turn(own.outer());
            let corner = turn(Size::new(
                pen,
                (whole.height - outer.height) * share(AlignItems).unwrap_or(0.0),
            ));
            pen += outer.width;
            let corner = Point::new(corner.width + own.margins.x0, corner.height + own.margins.y0);
            all.take(own, corner);
        }
        all
    }
}

impl Laid<'_> {
    fn outer(&self) -> Size {
        self.size + self.margins.size()
    }

    fn shift(&mut self, offset: Vec2) {
        self.items.iter_mut().for_each(|(area, _)| *area = *area + offset);
    }

    fn take(&mut self, mut other: Self, corner: Point) {
        other.shift(corner.to_vec2());
        self.items.append(&mut other.items);
    }

    /// Makes the margins at the top and at the bottom a part of the height.
    fn enclose_margins(&mut self, [top, bottom]: [bool; 2]) {
        if top {
            self.shift(Vec2::new(0.0, self.margins.y0));
            self.size.height += std::mem::take(&mut self.margins.y0);
        }
        if bottom {
            self.size.height += std::mem::take(&mut self.margins.y1);
        }
    }
}
