//! Whether text may take installed fonts for what its own lack.

use inkcast::font::SystemFonts;
use inkcast::text::Layout;

use crate::draw::{note, warn};
use crate::fonts::FontOptions;

#[derive(clap::Args)]
pub(crate) struct FallbackOptions {
    /// Take installed fonts for missing characters, even with --font or --strict
    #[arg(long, overrides_with = "no_system_fonts")]
    pub(crate) system_fonts: bool,

    /// Take no installed font for a missing character
    #[arg(long, overrides_with = "system_fonts")]
    no_system_fonts: bool,

    /// Make a character that no font has an error; it keeps to the given fonts
    #[arg(long)]
    pub(crate) strict: bool,
}

impl FallbackOptions {
    /// Those who test a font rely on seeing what it lacks.
    fn uses_system(&self, fonts: &FontOptions) -> bool {
        self.system_fonts || !(self.no_system_fonts || self.strict || fonts.names_a_file())
    }

    /// The fonts that may fill gaps.
    pub(crate) fn lenders(
        &self,
        fonts: &FontOptions,
        installed: &SystemFonts,
    ) -> Option<SystemFonts> {
        match self.uses_system(fonts) {
            false => fonts.in_folders(),
            true if self.system_fonts || fonts.looks_for_fonts() => Some(installed.clone()),
            // Unless it was asked for, the machine is read only to avoid a box.
            true => Some(installed.clone().only_for_missing()),
        }
    }

    /// Says which fonts were taken. A missing character is a warning, or under `--strict` the error.
    pub(crate) fn report(&self, fonts: &FontOptions, layout: &Layout) -> Result<(), String> {
        layout.borrowing_note().iter().for_each(|message| note(message));
        layout.font_warnings().iter().for_each(|message| warn(message));
        let Some(problem) = layout.warning() else { return Ok(()) };
        let advice = match self.uses_system(fonts) {
            true => "install a font that has it, or give one with --font",
            false => "--system-fonts would try the installed ones",
        };
        let message = format!("{problem}; {advice}");
        if self.strict {
            return Err(message);
        }
        warn(&message);
        Ok(())
    }
}
