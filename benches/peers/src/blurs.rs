//! A blurred layer and a shadow, beside vello_cpu's.

use inkcast::kurbo::{BezPath, Circle, Shape};
use inkcast::{Canvas, Color, Effect};
use vello_common::filter_effects::{EdgeMode, Filter, FilterPrimitive};
use vello_cpu::color::AlphaColor;
use vello_cpu::color::palette::css::{BLACK, WHITE};
use vello_cpu::{Pixmap, RasterizerSettings, RenderContext, RenderSettings, Resources, TargetInit};

use crate::scene_peers::vello_level;
use crate::{Result, timing};

const SIDE: u16 = 1024;

pub fn report(rounds: u32) -> Result<()> {
    println!(
        "\n| Effect on 1024 x 1024 | Deviation | inkcast, ms | vello_cpu, ms | Speed over vello_cpu |\n|---|---|---|---|---|"
    );
    let mut rng = fastrand::Rng::with_seed(1);
    let disc = |_| {
        (
            Circle::new((1024.0 * rng.f64(), 1024.0 * rng.f64()), 90.0).to_path(0.01),
            [rng.u8(..), rng.u8(..), rng.u8(..)],
        )
    };
    let discs: Vec<(BezPath, [u8; 3])> = (0..40).map(disc).collect();
    let mut canvas = Canvas::new(SIDE.into(), SIDE.into())?;
    let mut context = RenderContext::new_with(
        SIDE,
        SIDE,
        RenderSettings { level: vello_level()?, num_threads: 0 },
    );
    let (mut pixmap, mut resources) = (Pixmap::new(SIDE, SIDE), Resources::new());
    let settings =
        RasterizerSettings { target_init: TargetInit::Clear(WHITE), ..Default::default() };
    for (name, deviation) in ["Blur", "Shadow"]
        .into_iter()
        .flat_map(|name| [1.0, 2.5, 5.0, 10.0, 40.0, 160.0].map(|own| (name, own)))
    {
        let (std_deviation, edge_mode) = (deviation as f32, EdgeMode::None);
        let (effect, primitive) = match name {
            "Blur" => (
                Effect::new().blur(deviation),
                FilterPrimitive::GaussianBlur {
                    std_deviation_x: std_deviation,
                    std_deviation_y: std_deviation,
                    edge_mode,
                },
            ),
            _ => (
                Effect::new().shadow((4.0, 4.0), deviation, Color::BLACK),
                FilterPrimitive::DropShadow {
                    dx: 4.0,
                    dy: 4.0,
                    std_deviation,
                    color: BLACK,
                    edge_mode,
                },
            ),
        };
        let mut ours = || {
            canvas.clear(Color::WHITE);
            canvas.push_effect(&effect).unwrap();
            discs
                .iter()
                .for_each(|(path, [r, g, b])| canvas.fill(path, Color::rgb(*r, *g, *b)).unwrap());
            canvas.pop().unwrap();
        };
        let mut theirs = || {
            context.reset();
            context.push_filter_layer(Filter::from_primitive(primitive.clone()));
            for (path, [r, g, b]) in &discs {
                context.set_paint(AlphaColor::from_rgb8(*r, *g, *b));
                context.fill_path(path);
            }
            context.pop_layer();
            context.flush();
            context.render_with(&mut pixmap, &mut resources, settings);
        };
        let times =
            timing::fastest(&mut [&mut ours as &mut dyn FnMut(), &mut theirs], rounds, |run| run());
        println!(
            "| {name} | {deviation} | {:.1} | {:.1} | {:.1} |",
            1e3 * times[0],
            1e3 * times[1],
            times[1] / times[0]
        );
    }
    Ok(())
}
