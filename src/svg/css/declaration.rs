//! A property with the text of its value, which is read only if it wins.

use std::borrow::Cow;

use cssparser::{
    AtRuleParser, CowRcStr, DeclarationParser, Parser, ParserState, QualifiedRuleParser,
    RuleBodyItemParser, RuleBodyParser, Token, parse_important,
};

use super::Property;
use super::shorthand::Shorthand;
use super::unsupported::{self, Unsupported};
use super::values::Parsed;

#[derive(Clone)]
pub(super) struct Declaration<'a> {
    pub(super) name: Name,
    pub(super) text: Cow<'a, str>,
    pub(super) is_important: bool,
}

#[derive(Clone)]
pub(super) enum Name {
    /// With the shorthand that the text is of, if it is of one.
    Longhand(Property, Option<Shorthand>),
    Variable(String),
    Unsupported(&'static Unsupported),
}

impl<'a> Declaration<'a> {
    pub(super) fn of(property: Property, text: &'a str) -> Self {
        Self { name: Name::Longhand(property, None), text: text.trim().into(), is_important: false }
    }

    pub(super) fn into_owned(self) -> Declaration<'static> {
        Declaration {
            name: self.name,
            text: self.text.into_owned().into(),
            is_important: self.is_important,
        }
    }
}

/// Adds what `name: text` declares, which is nothing if the name is unknown.
pub(super) fn declare<'a>(
    name: &str,
    text: &'a str,
    is_important: bool,
    list: &mut Vec<Declaration<'a>>,
) {
    let mut add = |name| list.push(Declaration { name, text: text.trim().into(), is_important });
    if name.starts_with("--") {
        return add(Name::Variable(name.into()));
    }
    let name = if name.bytes().any(|byte| byte.is_ascii_uppercase()) {
        name.to_ascii_lowercase().into()
    } else {
        Cow::from(name)
    };
    let name = match name.strip_prefix("-webkit-").unwrap_or(&name) {
        "mask-image" => "mask",
        "font-width" => "font-stretch",
        "word-wrap" => "overflow-wrap",
        "text-wrap" => "text-wrap-mode",
        name => name,
    };
    if let Some(property) = Property::named(name) {
        add(Name::Longhand(property, None));
    } else if let Some(shorthand) = Shorthand::named(name) {
        shorthand
            .longhands()
            .iter()
            .for_each(|&longhand| add(Name::Longhand(longhand, Some(shorthand))));
        if shorthand == Shorthand::Background && unsupported::has_image(text) {
            unsupported::named("background-image")
                .into_iter()
                .for_each(|own| add(Name::Unsupported(own)));
        }
    } else if let Some(own) = unsupported::named(name) {
        add(Name::Unsupported(own));
    }
}

/// The text of a value, and whether it is important. A value with a block is a nested rule.
pub(super) fn value<'i>(name: &str, input: &mut Parser<'i>) -> Parsed<(&'i str, bool)> {
    input.skip_whitespace();
    let start = input.position();
    let mut text = "";
    loop {
        if input
            .try_parse(|input| parse_important(input).and_then(|()| input.expect_exhausted()))
            .is_ok()
        {
            return Ok((text, true));
        }
        match input.next() {
            Err(_) => return Ok((text, false)),
            Ok(Token::CurlyBracketBlock) if !name.starts_with("--") => {
                return super::values::invalid();
            }
            // The rest of a function is passed on the way to the next token.
            Ok(
                Token::Function(_)
                | Token::ParenthesisBlock
                | Token::SquareBracketBlock
                | Token::CurlyBracketBlock,
            ) => input.skip_whitespace(),
            Ok(_) => {}
        }
        text = input.slice_from(start);
    }
}

/// Calls `each` with the name, the value and the importance of the declarations in a list.
pub(super) fn for_each<'i>(input: &mut Parser<'i>, each: &mut dyn FnMut(&str, &'i str, bool)) {
    RuleBodyParser::new(input, &mut List(each)).for_each(drop);
}

/// Adds the declarations of a `style` attribute.
pub(super) fn read_list<'a>(text: &'a str, list: &mut Vec<Declaration<'a>>) {
    for_each(&mut Parser::new(text), &mut |name, text, is_important| {
        declare(name, text, is_important, list)
    });
}

struct List<'a, 'i>(&'a mut dyn FnMut(&str, &'i str, bool));

impl<'i> DeclarationParser<'i> for List<'_, 'i> {
    type Declaration = ();
    type Error = ();

    fn parse_value(
        &mut self,
        name: CowRcStr<'i>,
        input: &mut Parser<'i>,
        _: &ParserState,
    ) -> Parsed<()> {
        value(&name, input).map(|(text, is_important)| self.0(&name, text, is_important))
    }
}

impl<'i> AtRuleParser<'i> for List<'_, 'i> {
    type Prelude = ();
    type AtRule = ();
    type Error = ();
}

impl<'i> QualifiedRuleParser<'i> for List<'_, 'i> {
    type Prelude = ();
    type QualifiedRule = ();
    type Error = ();
}

impl<'i> RuleBodyItemParser<'i, (), ()> for List<'_, 'i> {
    fn parse_declarations(&self) -> bool {
        true
    }

    fn parse_qualified(&self) -> bool {
        false
    }
}
