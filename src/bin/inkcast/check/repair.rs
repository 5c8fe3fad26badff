//! `inkcast check --repair`.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

use inkcast::curve::{Repairs, repair_path_data};
use inkcast::ufo::Source;
use serde_json::json;

use super::listing::{counted, describe_miss, prefix, rounded};
use super::subject::label_of;
use super::{Args, Label};
use crate::draw::warn;
use crate::failure::{About, Failure, Result};

/// The status is 1 if a near miss is left.
pub(super) fn run(args: &Args, target: &Path) -> Result<ExitCode> {
    let uses_stdout = target == Path::new("-");
    let all = match args.source_file() {
        Some(_) if uses_stdout => {
            return Err(Failure::new("--repair needs a name for the mended .glif or .ufo"));
        }
        Some(file) => repair_source(args, file, target)?,
        None if args.svg_file().is_some() => {
            return Err(Failure::new(
                "--repair takes path data, a .glif or a .ufo; give it the d attribute of the shape",
            ));
        }
        None => vec![(Label::default(), repair_path(args, target)?)],
    };
    let mut out: BufWriter<Box<dyn Write>> =
        BufWriter::new(if uses_stdout { Box::new(io::stderr()) } else { Box::new(io::stdout()) });
    let write = if args.json { write_json } else { write_list };
    write(&mut out, &all).and_then(|()| out.flush()).about("standard output")?;
    Ok(ExitCode::from(u8::from(all.iter().any(|(_, repairs)| !repairs.left.is_empty()))))
}

fn repair_source(args: &Args, file: &Path, target: &Path) -> Result<Vec<(Label, Repairs)>> {
    let mut source = Source::open(file)?;
    let mut chosen = args.chosen(&source).about(file.display())?;
    chosen.sort_unstable();
    source.damaged().iter().for_each(|(_, cause)| warn(&format!("{cause}; it is copied as it is")));
    let glyphs =
        source.glyphs_mut().enumerate().filter(|(index, _)| chosen.binary_search(index).is_ok());
    let all = glyphs
        .map(|(_, glyph)| Ok((label_of(glyph), glyph.repair(args.tolerances(1.0))?)))
        .collect::<Result<_>>()?;
    source.save_as(target)?;
    Ok(all)
}

fn repair_path(args: &Args, target: &Path) -> Result<Repairs> {
    args.check_has_no_glyphs()?;
    let real = |file: &Path| file.canonicalize().ok();
    if args.input.file.as_deref().and_then(real).is_some_and(|file| Some(file) == real(target)) {
        return Err(Failure::new("a repair never writes over its input; give it another name"))
            .about(target.display());
    }
    let Written(text) = args.input.parse()?;
    let (mut text, repairs) = repair_path_data(&text, args.tolerances(0.0))?;
    if args.input.file.is_none() && !text.ends_with('\n') {
        text.push('\n');
    }
    if target == Path::new("-") {
        io::stdout().write_all(text.as_bytes()).about("standard output")?;
    } else {
        write_whole(target, &text).about(target.display())?;
    }
    Ok(repairs)
}

/// Writes a file whole or not at all. A device or a pipe is written as it comes.
fn write_whole(target: &Path, text: &str) -> io::Result<()> {
    if target.metadata().is_ok_and(|own| !own.is_file()) {
        return fs::write(target, text);
    }
    let mut draft = target.as_os_str().to_owned();
    draft.push(format!(".{}.tmp", std::process::id()));
    fs::write(&draft, text)
        .and_then(|()| fs::rename(&draft, target))
        .inspect_err(|_| drop(fs::remove_file(&draft)))
}

/// Valid path data, as it was written.
struct Written(String);

impl std::str::FromStr for Written {
    type Err = inkcast::Error;

    fn from_str(text: &str) -> inkcast::Result<Self> {
        text.parse::<inkcast::curve::PathData>().map(|_| Self(text.into()))
    }
}

fn write_list(out: &mut dyn Write, all: &[(Label, Repairs)]) -> io::Result<()> {
    for (label, repairs) in all {
        for own in &repairs.moves {
            let (kind, distance) =
                (if own.is_handle { "handle" } else { "point" }, rounded(own.distance()));
            writeln!(
                out,
                "{}moved the {kind} at {},{} by {distance}, to {},{}",
                prefix(label),
                own.from.x,
                own.from.y,
                own.to.x,
                own.to.y
            )?;
        }
        for miss in &repairs.left {
            writeln!(
                out,
                "{}left as it is at {},{}: {}",
                prefix(label),
                miss.at.x,
                miss.at.y,
                describe_miss(miss)
            )?;
        }
    }
    let distances = || all.iter().flat_map(|(_, repairs)| &repairs.moves).map(|own| own.distance());
    write!(out, "{} moved", counted(distances().count(), "point", "s"))?;
    distances()
        .reduce(f64::max)
        .map_or(Ok(()), |most| write!(out, ", by at most {}", rounded(most)))?;
    writeln!(
        out,
        ", {} left",
        counted(all.iter().map(|(_, repairs)| repairs.left.len()).sum(), "near miss", "es")
    )
}

fn write_json(out: &mut dyn Write, all: &[(Label, Repairs)]) -> io::Result<()> {
    let (mut moves, mut left) = (Vec::new(), Vec::new());
    for (Label { name, .. }, repairs) in all {
        moves.extend(repairs.moves.iter().map(|own| {
            json!({ "name": name, "from": [own.from.x, own.from.y], "to": [own.to.x, own.to.y], "distance": own.distance(), "handle": own.is_handle })
        }));
        left.extend(
            repairs.left.iter().map(
                |miss| json!({ "name": name, "at": [miss.at.x, miss.at.y], "size": miss.size }),
            ),
        );
    }
    writeln!(out, "{}", json!({ "moves": moves, "left": left }))
}
