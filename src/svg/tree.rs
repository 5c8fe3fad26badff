//! Plain SVG to usvg's tree. usvg has no text in it, and no way to reach a file.

use usvg::roxmltree::{Document, Error as XmlError};
use usvg::{ImageHrefResolver, Resolvers, Tree};

use super::limits::{Limit, MAX_DEPTH};
use super::stand_in::StandIns;
use crate::{Error, ErrorKind, Result};

pub(super) fn resolve(plain: &str, stand_ins: &StandIns, dpi: f64) -> Result<Tree> {
    let sources = &stand_ins.sources;
    let image_href = ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| None),
        resolve_string: Box::new(|address, _, _| {
            sources.get(address.parse::<usize>().ok()?).cloned()
        }),
    };
    // An element may have become two, and usvg counts a `use` twice.
    let options = usvg::Options {
        dpi: dpi as f32,
        max_depth: 4 * MAX_DEPTH as u32,
        ..usvg::Options::default()
    };
    let tree = Document::parse(plain).map_err(usvg::Error::ParsingFailed);
    #[allow(clippy::needless_update, reason = "the other fields depend on usvg's features")]
    let resolvers = Resolvers { image_href, ..Resolvers::default() };
    tree.and_then(|xml| Tree::from_xmltree(&xml, &options, &resolvers)).map_err(|cause| match cause
    {
        usvg::Error::ElementsLimitReached
        | usvg::Error::ParsingFailed(XmlError::NodesLimitReached) => {
            Limit::CopiedElements.exceeded()
        }
        usvg::Error::InvalidSize => {
            Error::invalid("the document has no size: its width and height must be positive")
        }
        _ => Error::new(ErrorKind::Syntax, cause.to_string()),
    })
}
