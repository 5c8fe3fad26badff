//! Which characters a font must have ink for.

/// The characters that are not spaces or controls, and are still blank by design: Unicode's
/// `Default_Ignorable_Code_Point`, and a few that only take room or mark a place.
#[rustfmt::skip]
const BLANK: &[(u32, u32)] = &[
    (0xAD, 0xAD), (0x34F, 0x34F), (0x61C, 0x61C), (0x115F, 0x1160), (0x17B4, 0x17B5), (0x180B, 0x180F),
    (0x200B, 0x200F), (0x202A, 0x202E), (0x2060, 0x206F), (0x2800, 0x2800), (0x3164, 0x3164),
    (0xFE00, 0xFE0F), (0xFEFF, 0xFEFF), (0xFFA0, 0xFFA0), (0xFFF0, 0xFFFC), (0x13430, 0x13446),
    (0x16FE4, 0x16FE4), (0x1BCA0, 0x1BCA3), (0x1D159, 0x1D159), (0x1D173, 0x1D17A), (0xE0000, 0xE0FFF),
];

pub(crate) fn is_visible(character: char) -> bool {
    let code = u32::from(character);
    let is_blank = |&(first, last): &(u32, u32)| (first..=last).contains(&code);
    character.is_ascii_graphic()
        || !(character.is_whitespace() || character.is_control() || BLANK.iter().any(is_blank))
}
