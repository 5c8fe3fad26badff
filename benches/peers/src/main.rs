//! Time and error of inkcast beside other rasterizers, all in one run.

mod artwork;
mod blurs;
mod booleans;
mod brush;
mod freetype;
mod generated;
mod glyph_peers;
mod glyphs;
mod hinting;
mod magnified;
mod scaling;
mod scene_peers;
mod scenes;
mod shapes;
mod timing;
#[path = "../../../tests/library/true_area.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod true_area;

use std::error::Error;
use std::path::{Path, PathBuf};

use clap::Parser;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Prints the time and error of each rasterizer as Markdown tables.
#[derive(Clone, Parser)]
struct Options {
    /// Fonts, SVG files and folders of SVG icons to measure, instead of those that the project ships.
    files: Vec<PathBuf>,
    /// Which tables to print. Fonts serve those of glyphs and hinting, and SVG files that of scenes.
    #[arg(
        long,
        value_delimiter = ',',
        default_value = "glyphs,hinting,scenes,shapes,paints,tangles,scaling,blurs,booleans"
    )]
    tables: Vec<Table>,
    /// Scene widths in pixels.
    #[arg(long, value_delimiter = ',', default_value = "256,1024,4096")]
    widths: Vec<u32>,
    /// Save each rasterizer's scenes, and a magnified picture of their errors, in this folder.
    #[arg(long)]
    pictures: Option<PathBuf>,
    /// Glyph sizes in pixels an em.
    #[arg(long, value_delimiter = ',', default_value = "12,16,32,64,256")]
    sizes: Vec<f64>,
    /// Only the rasterizers whose name contains one of these, or is `=NAME`. For profiling.
    #[arg(long, value_delimiter = ',')]
    only: Vec<String>,
    /// Only the scenes whose name contains this, for profiling.
    #[arg(long, default_value = "")]
    scene: String,
    /// Skip the brute-force area, which takes most of the time.
    #[arg(long)]
    no_error: bool,
    /// How many turns each rasterizer takes. The fastest one counts.
    #[arg(long, default_value_t = 15)]
    rounds: u32,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Table {
    Glyphs,
    Hinting,
    Scenes,
    Shapes,
    Paints,
    Tangles,
    Scaling,
    Blurs,
    Booleans,
}

impl Options {
    fn includes(&self, name: &str) -> bool {
        self.only.is_empty()
            || self
                .only
                .iter()
                .any(|part| name.contains(part.as_str()) || *part == format!("={name}"))
    }
}

fn main() -> Result<()> {
    let options = Options::parse();
    let is_artwork = |file: &PathBuf| {
        file.is_dir() || file.extension().is_some_and(|end| end == "svg" || end == "svgz")
    };
    let (drawings, mut fonts): (Vec<_>, Vec<_>) =
        options.files.iter().cloned().partition(is_artwork);
    let mut artworks =
        drawings.iter().map(|file| artwork::load(file)).collect::<Result<Vec<_>>>()?;
    let ships = |table| options.files.is_empty() && options.tables.contains(&table);
    if ships(Table::Glyphs) || ships(Table::Hinting) {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fonts");
        let shipped = ["Quicksand-Regular.ttf", "LeagueSpartan-Regular.otf", "Inter-roman.var.ttf"];
        fonts.extend(shipped.map(|name| folder.join(name)));
    }
    if ships(Table::Scenes) {
        artworks = generated::scenes()?;
    }
    if !fonts.is_empty() && options.tables.contains(&Table::Glyphs) {
        glyphs::report(&fonts, &options)?;
    }
    if !fonts.is_empty() && options.tables.contains(&Table::Hinting) {
        hinting::report(&fonts, options.rounds)?;
    }
    if !artworks.is_empty() {
        scenes::report(&artworks, &options.widths, "vello_cpu", &options)?;
    }
    for (table, sheets) in
        [(Table::Shapes, shapes::plain as fn() -> _), (Table::Paints, shapes::painted)]
    {
        if ships(table) {
            scenes::report(&sheets(), &[shapes::WIDTH], "vello_cpu", &options)?;
        }
    }
    if ships(Table::Tangles) {
        let few_rounds =
            Options { rounds: options.rounds.min(2), no_error: true, ..options.clone() };
        scenes::report(&generated::tangles(), &[1024], "tiny-skia", &few_rounds)?;
    }
    if ships(Table::Scaling) {
        scaling::report(options.rounds)?;
    }
    if ships(Table::Blurs) {
        blurs::report(options.rounds)?;
    }
    if ships(Table::Booleans) {
        booleans::report(options.rounds)?;
    }
    if let Some(folder) = &options.pictures {
        magnified::picture()?.save(folder.join("errors.png"))?;
    }
    Ok(())
}
