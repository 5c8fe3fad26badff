//! Time and error of inkcast beside other rasterizers, all in one run.

mod freetype;
mod glyph_peers;
mod glyphs;
mod timing;
#[path = "../../../tests/library/true_area.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod true_area;

use std::error::Error;
use std::path::{Path, PathBuf};

use clap::Parser;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Prints the time and error of each rasterizer as Markdown tables.
#[derive(Parser)]
struct Options {
    /// Fonts to measure, instead of those that the project ships.
    files: Vec<PathBuf>,
    /// Glyph sizes in pixels an em.
    #[arg(long, value_delimiter = ',', default_value = "12,16,32,64,256")]
    sizes: Vec<f64>,
    /// Only the rasterizers whose name contains one of these, for profiling.
    #[arg(long, value_delimiter = ',')]
    only: Vec<String>,
    /// Skip the brute-force area, which takes most of the time.
    #[arg(long)]
    no_error: bool,
    /// How many turns each rasterizer takes. The fastest one counts.
    #[arg(long, default_value_t = 15)]
    rounds: u32,
}

impl Options {
    fn includes(&self, name: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|part| name.contains(part))
    }
}

fn main() -> Result<()> {
    let options = Options::parse();
    let mut fonts = options.files.clone();
    if fonts.is_empty() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fonts");
        let shipped = ["Quicksand-Regular.ttf", "LeagueSpartan-Regular.otf", "Inter-roman.var.ttf"];
        fonts.extend(shipped.map(|name| folder.join(name)));
    }
    glyphs::report(&fonts, &options)
}
