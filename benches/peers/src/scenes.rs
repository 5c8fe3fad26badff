//! Whole scenes: paths in, and RGBA out.

use std::hint::black_box;

use inkcast::Image;

use crate::artwork::Artwork;
use crate::scene_peers::{ALL, Job, Painter};
use crate::timing::{fastest, geometric_mean};
use crate::{Options, Result};

/// Prints a table of times, and then each rasterizer's speed over that of `baseline`.
pub fn report(
    artworks: &[Artwork],
    widths: &[u32],
    baseline: &str,
    options: &Options,
) -> Result<()> {
    let entries: Vec<_> = ALL.iter().filter(|(name, _)| options.includes(name)).collect();
    let names: Vec<_> = entries.iter().map(|(name, _)| *name).collect();
    println!("\nMilliseconds a scene (most levels away from the first column's picture)\n");
    println!("| Scene | px | {} |\n|---|---|{}", names.join(" | "), "---|".repeat(names.len()));
    let mut rows = Vec::new();
    for (artwork, &width) in artworks
        .iter()
        .filter(|artwork| artwork.name.contains(&options.scene))
        .flat_map(|artwork| widths.iter().map(move |width| (artwork, width)))
    {
        let job = Job::new(artwork, width);
        let mut painters =
            entries.iter().map(|(_, build)| build(job)).collect::<Result<Vec<_>>>()?;
        let seconds =
            fastest(&mut painters, options.rounds, |paint| paint(&mut |rgba| _ = black_box(rgba)));
        print!("| {} | {width} |", artwork.name);
        let mut first = None;
        for ((painter, seconds), name) in painters.iter_mut().zip(&seconds).zip(&names) {
            print!(" {:.3}", seconds * 1e3);
            if !options.no_error {
                let rgba = picture(painter);
                let exact: &Vec<u8> = first.get_or_insert_with(|| rgba.clone());
                print!(
                    " ({})",
                    exact.iter().zip(&rgba).map(|(a, b)| a.abs_diff(*b)).max().unwrap_or(0)
                );
            }
            if let Some(folder) = &options.pictures {
                let file = folder.join(format!("{} {width} {name}.png", artwork.name));
                Image::from_rgba(job.width, job.height, picture(painter))?.save(file)?;
            }
            print!(" |");
        }
        println!();
        rows.push(seconds);
    }
    if let Some(base) = names.iter().position(|&name| name == baseline) {
        println!(
            "\n| Rasterizer | Speed over {baseline}'s, geometric mean | Least |\n|---|---|---|"
        );
        for (index, name) in names.iter().enumerate() {
            let speeds: Vec<_> =
                rows.iter().map(|seconds| seconds[base] / seconds[index]).collect();
            let least = speeds.iter().copied().fold(f64::INFINITY, f64::min);
            println!("| {name} | {:.2} | {least:.2} |", geometric_mean(&speeds));
        }
    }
    Ok(())
}

fn picture(painter: &mut Painter<'_>) -> Vec<u8> {
    let mut copy = Vec::new();
    painter(&mut |rgba| copy = rgba.to_vec());
    copy
}
