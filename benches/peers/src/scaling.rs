//! How inkcast's time grows with ten times the work.

use std::hint::black_box;

use inkcast::{Frame, Text};

use crate::Result;
use crate::generated::line_chart;
use crate::scene_peers::{Job, scene};
use crate::timing::fastest;

pub fn report(rounds: u32) -> Result<()> {
    println!("\n| Work | Milliseconds | With 10 times as much | Ratio |\n|---|---|---|---|");
    let print = |work: &str, seconds: Vec<f64>| {
        let (once, tenfold) = (seconds[0] * 1e3, seconds[1] * 1e3);
        println!("| {work} | {once:.2} | {tenfold:.2} | {:.1} |", tenfold / once);
    };
    let line = "Sphinx of black quartz, judge my vow; pack my box with five dozen liquor jugs.\n";
    let mut texts = [100, 1000]
        .map(|lines| Text::new(line.repeat(lines)).size(16.0).frame(Frame::new().threads(1)));
    print(
        "Text: 100 lines at 16 px, shaped and drawn",
        fastest(&mut texts, rounds, |text| _ = black_box(text.render().unwrap())),
    );

    let [short, long] = [1000, 10_000].map(|points| line_chart("", 6, points, 0.0));
    for (work, jobs) in [
        ("Segments: 6,000 in a chart at 1024 px", [Job::new(&short, 1024), Job::new(&long, 1024)]),
        ("Canvas area: that chart at 1024 px", [Job::new(&short, 1024), Job::new(&short, 3238)]),
    ] {
        let mut painters = [scene(jobs[0], 1)?, scene(jobs[1], 1)?];
        print(work, fastest(&mut painters, rounds, |paint| paint(&mut |rgba| _ = black_box(rgba))));
    }
    Ok(())
}
