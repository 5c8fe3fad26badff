//! The computed values of one element.

use std::rc::Rc;

use super::Property;
use super::variables::Variables;
use crate::Color;

/// The `medium` of browsers, in pixels.
pub(super) const MEDIUM_FONT_SIZE: f64 = 16.0;

/// The computed value of a property.
#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::svg) enum Value {
    /// The property's initial value, which those who read it know.
    #[default]
    Initial,
    /// A keyword, in the spelling of its specification. `currentColor` is one.
    Word(&'static str),
    /// A number, or a length in user units.
    Number(f64),
    /// A percentage or a factor, where 1 is all of something.
    Share(f64),
    /// A length and a share, from `calc()`.
    Sum([f64; 2]),
    Color(Color),
    /// The address in `url()`, and the paint to use if it leads nowhere.
    Link(Rc<(String, Value)>),
    Numbers(Rc<[f64]>),
    Families(Rc<[Family]>),
    Filters(Rc<[FilterStep]>),
    /// Several words, or what can be read only once the element's box is known.
    Text(Rc<str>),
}

/// An entry of `font-family`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::svg) enum Family {
    Named(String),
    /// `serif`, `sans-serif`, `monospace`, `cursive`, `fantasy` or `system-ui`.
    Generic(&'static str),
}

/// An entry of `filter`.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::svg) enum FilterStep {
    Link(String),
    /// A function such as `blur(2)`, with nothing left to compute.
    Function(String),
}

/// Every property of an element. Clones are cheap.
#[derive(Clone, PartialEq)]
pub(in crate::svg) struct Style {
    inherited: Rc<[Value; Property::INHERITED]>,
    own: Vec<(Property, Value)>,
    pub(super) variables: Variables,
}

impl Style {
    /// What the root inherits.
    pub(in crate::svg) fn initial(color: Color) -> Self {
        let inherited = Rc::new(std::array::from_fn(|_| Value::Initial));
        let mut style = Self { inherited, own: Vec::new(), variables: Variables::default() };
        style.set(Property::Color, Value::Color(color));
        style
    }

    /// The style of a child that declares nothing.
    pub(in crate::svg) fn for_child(&self) -> Self {
        let (inherited, variables) = (self.inherited.clone(), self.variables.clone());
        Self { inherited, own: Vec::new(), variables }
    }

    pub(in crate::svg) fn get(&self, property: Property) -> &Value {
        let own = || self.own.iter().find(|(own, _)| *own == property).map(|(_, value)| value);
        self.inherited.get(property as usize).or_else(own).unwrap_or(&Value::Initial)
    }

    pub(in crate::svg) fn set(&mut self, property: Property, value: Value) {
        if !property.is_inherited() {
            self.own.retain(|(own, _)| *own != property);
            self.own.extend((value != Value::Initial).then_some((property, value)));
        } else if *self.get(property) != value {
            Rc::make_mut(&mut self.inherited)[property as usize] = value;
        }
    }

    /// Whether any property is set that is not inherited.
    pub(in crate::svg) fn has_own(&self) -> bool {
        !self.own.is_empty()
    }

    /// The value if it is a keyword, and otherwise an empty string.
    pub(in crate::svg) fn word(&self, property: Property) -> &'static str {
        if let Value::Word(word) = self.get(property) { word } else { "" }
    }

    /// The value if it is text, and otherwise an empty string.
    pub(in crate::svg) fn text(&self, property: Property) -> &str {
        if let Value::Text(text) = self.get(property) { text } else { "" }
    }

    /// Whether a value of several words has this one.
    pub(in crate::svg) fn has_word(&self, property: Property, word: &str) -> bool {
        self.text(property).split(' ').any(|own| own == word)
    }

    pub(in crate::svg) fn number(&self, property: Property) -> Option<f64> {
        if let Value::Number(number) = self.get(property) { Some(*number) } else { None }
    }

    /// A length, of which a percentage is of `whole`.
    pub(in crate::svg) fn length(&self, property: Property, whole: f64) -> Option<f64> {
        match self.get(property) {
            Value::Share(share) => Some(share * whole),
            Value::Sum([length, share]) => Some(length + share * whole),
            _ => self.number(property),
        }
    }

    pub(in crate::svg) fn color(&self, property: Property) -> Option<Color> {
        self.color_of(self.get(property))
    }

    /// A value's colour, if it is one or is `currentColor`.
    pub(in crate::svg) fn color_of(&self, value: &Value) -> Option<Color> {
        match value {
            Value::Color(color) => Some(*color),
            Value::Word("currentColor") => Some(self.current_color()),
            _ => None,
        }
    }

    pub(in crate::svg) fn current_color(&self) -> Color {
        if let Value::Color(color) = self.get(Property::Color) { *color } else { Color::BLACK }
    }

    pub(in crate::svg) fn font_size(&self) -> f64 {
        self.number(Property::FontSize).unwrap_or(MEDIUM_FONT_SIZE)
    }

    pub(in crate::svg) fn is_displayed(&self) -> bool {
        self.word(Property::Display) != "none"
    }

    pub(in crate::svg) fn is_stroked(&self) -> bool {
        !matches!(self.get(Property::Stroke), Value::Initial | Value::Word("none"))
    }

    pub(in crate::svg) fn is_visible(&self) -> bool {
        !matches!(self.word(Property::Visibility), "hidden" | "collapse")
    }
}
