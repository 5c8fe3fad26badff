//! Cutting text into lines, where a quoted cell may hold a line break.

use super::number::starts_like_number;

/// Each line that is not blank, with its number, from 1.
pub(super) fn lines(mut text: &str) -> Vec<(usize, &str)> {
    let (mut lines, mut number) = (Vec::new(), 1);
    while !text.is_empty() {
        let (line, rest) = text.split_at(line_end(text));
        lines.extend((!line.trim().is_empty()).then_some((number, line)));
        number += 1 + line.matches(['\n', '\r']).count() - line.matches("\r\n").count();
        text = rest.strip_prefix("\r\n").unwrap_or(rest.get(1..).unwrap_or_default());
    }
    lines
}

fn line_end(text: &str) -> usize {
    let (bytes, mut at, mut starts_cell) = (text.as_bytes(), 0, true);
    let is_note = text.starts_with("# ");
    while let Some(&byte) = bytes.get(at).filter(|byte| !b"\r\n".contains(byte)) {
        at += if byte == b'"' && starts_cell && !is_note {
            quoted_len(&bytes[at..]).unwrap_or(1)
        } else {
            1
        };
        starts_cell = b",;\t".contains(&byte) || starts_cell && byte == b' ';
    }
    at
}

/// The length of the quoted cell that `bytes` starts with, unless its quote does not end a cell.
fn quoted_len(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += 1 + bytes[at..].iter().position(|&byte| byte == b'"')?;
        match bytes.get(at) {
            Some(b'"') => at += 1,
            None | Some(b',' | b';' | b'\t' | b'\r' | b'\n') => return Some(at),
            Some(_) => return None,
        }
    }
}

/// A note needs its space, since a spreadsheet's `#N/A` is a value that went wrong.
pub(super) fn is_note(line: &str) -> bool {
    let rest = line.trim().trim_start_matches('#');
    line.trim().starts_with('#') && (rest.is_empty() || rest.starts_with([' ', '\t']))
}

/// What each pair of brackets holds, if the line is like `(0,0) (1,2)` or `[[0, 0], [1, 2]]`.
pub(super) fn bracketed(line: &str) -> Option<Vec<&str>> {
    const OPENING: [char; 3] = ['(', '[', '{'];
    const CLOSING: [char; 3] = [')', ']', '}'];
    let is_filler = |text: &str| {
        text.chars().all(|c| c.is_whitespace() || CLOSING.contains(&c) || matches!(c, ',' | ';'))
    };
    let mut parts = line.split(OPENING);
    if !line.contains(OPENING) && !line.contains(CLOSING) || !is_filler(parts.next()?) {
        return None;
    }
    let mut groups = Vec::new();
    for part in parts.filter(|part| !is_filler(part)) {
        let (inside, _) = part
            .split_once(CLOSING)
            .filter(|(inside, after)| starts_like_number(inside.trim()) && is_filler(after))?;
        groups.push(inside);
    }
    Some(groups)
}
