//! How fine a mesh is, and where it goes.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use inkcast::Color;
use inkcast::surface::{Mesh, PolygonMesh, View};

use crate::draw::preview;
use crate::draw::{parse_point, parse_size};
use crate::failure::{About, Failure, Result};

#[derive(clap::Args)]
#[command(next_help_heading = "Output options")]
pub(crate) struct Output {
    /// The file to write: .obj, .stl, .png, or - for OBJ [default: OBJ on standard output, or a preview on a terminal]
    #[arg(short, long, visible_alias = "output-file", value_name = "FILE")]
    output: Option<PathBuf>,

    /// How far the triangles may be from the surface [default: 1/4000 of the outline or em; 0.005 for patches]
    #[arg(long, value_name = "N")]
    pub(super) tolerance: Option<f64>,

    /// Degrees that the eye is to the right of the front, and above it [default: 20,20]
    #[arg(long, value_name = "AZIMUTH,ELEVATION", value_parser = parse_point)]
    view: Option<(f64, f64)>,

    /// The picture's size in pixels [default: the model's shape, 800 long]
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    canvas: Option<(u32, u32)>,

    /// The model's colour in full light [default: copper]
    #[arg(long, visible_alias = "foreground", value_name = "C")]
    color: Option<Color>,

    /// The colour behind the model [default: white]
    #[arg(long, value_name = "C")]
    background: Option<Color>,
}

impl Output {
    /// Writes the mesh. With `is_z_up`, a picture shows it with its z axis upright.
    pub(super) fn deliver(&self, mesh: Mesh, is_z_up: bool) -> Result<()> {
        let render =
            |mesh: Mesh| self.view().render(&if is_z_up { mesh.z_up_to_y_up() } else { mesh });
        let mut stdout = io::stdout().lock();
        match &self.output {
            Some(file) if file != Path::new("-") => {
                match file.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
                    Some("obj" | "") => {
                        self.refuse_picture_options()?;
                        Ok(mesh.save_obj(file)?)
                    }
                    Some("stl") => {
                        self.refuse_picture_options()?;
                        Ok(mesh.save_stl(file)?)
                    }
                    Some("png") => Ok(render(mesh)?.save(file)?),
                    _ => Err(Failure::new("a surface is saved as .obj, .stl or .png"))
                        .about(file.display()),
                }
            }
            None if stdout.is_terminal() => {
                let preview = preview::half_blocks(&render(mesh)?, preview::terminal_columns());
                stdout.write_all(preview.as_bytes()).about("standard output")
            }
            _ => {
                self.refuse_picture_options()?;
                mesh.write_obj(stdout).about("standard output")
            }
        }
    }

    /// The same, but that an OBJ file keeps the polygons.
    pub(super) fn deliver_polygons(&self, mesh: &PolygonMesh, is_z_up: bool) -> Result<()> {
        let is_obj =
            |file: &Path| file.extension().is_none_or(|own| own.eq_ignore_ascii_case("obj"));
        if !self.output.as_deref().map_or(!io::stdout().is_terminal(), is_obj) {
            return self.deliver(mesh.to_mesh()?, is_z_up);
        }
        self.refuse_picture_options()?;
        match self.output.as_deref().filter(|file| *file != Path::new("-")) {
            Some(file) => Ok(mesh.save_obj(file)?),
            None => mesh.write_obj(io::stdout().lock()).about("standard output"),
        }
    }

    fn refuse_picture_options(&self) -> Result<()> {
        let options = [
            ("--view", self.view.is_some()),
            ("--canvas", self.canvas.is_some()),
            ("--color", self.color.is_some()),
            ("--background", self.background.is_some()),
        ];
        match options.into_iter().find(|&(_, is_given)| is_given) {
            Some((name, _)) => {
                Err(Failure::new(format!("{name} does not apply to OBJ or STL; use -o FILE.png")))
            }
            None => Ok(()),
        }
    }

    fn view(&self) -> View {
        let mut view = View::new().background(self.background.unwrap_or(Color::WHITE));
        if let Some((azimuth, elevation)) = self.view {
            view = view.angles(azimuth, elevation);
        }
        if let Some((width, height)) = self.canvas {
            view = view.size(width, height);
        }
        self.color.into_iter().fold(view, View::color)
    }
}
