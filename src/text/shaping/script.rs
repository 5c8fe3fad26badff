//! Which script each cluster is shaped as.

use harfrust::Script;
use unicode_bidi::{BidiClass, BidiDataSource, HardcodedBidiData, bidi_class};

use super::extensions::scripts_of;

/// The most open brackets that are remembered, as in UAX 9.
const MAX_BRACKETS: usize = 63;

/// Gives digits, spaces and punctuation the script of the text before them. A closing bracket
/// gets that of its opening one.
pub(crate) struct ScriptTracker {
    current: Option<Script>,
    /// The scripts so far that run from the right, and the last one that does not.
    backward: Vec<Script>,
    forward: Option<Script>,
    brackets: Vec<(char, Option<Script>)>,
}

impl ScriptTracker {
    pub(crate) fn new(paragraph: &str) -> Self {
        let current = first_script(paragraph);
        let backward = Vec::from_iter(current.filter(|_| starts_backward(paragraph)));
        Self { current, backward, forward: None, brackets: Vec::new() }
    }

    /// The script of the paragraph's next cluster, which `after` follows. `runs_forward` says that
    /// the cluster runs from the left, and is not part of a number.
    pub(crate) fn next(
        &mut self,
        cluster: &str,
        after: &str,
        runs_forward: bool,
    ) -> Option<Script> {
        if let Some(script) = first_script(cluster) {
            self.current = Some(script);
            if self.forward != self.current && !self.backward.contains(&script) {
                if starts_backward(cluster) {
                    self.backward.push(script)
                } else {
                    self.forward = self.current
                }
            }
            return self.current;
        }
        if let Some(script) = self.narrowed(cluster, after) {
            self.current = Some(script);
            return self.current;
        }
        if let Some(first) = cluster.chars().next()
            && let Some(bracket) = HardcodedBidiData.bidi_matched_opening_bracket(first)
        {
            if bracket.is_open {
                if self.brackets.len() < MAX_BRACKETS {
                    self.brackets.push((bracket.opening, self.current));
                }
            } else if let Some(at) = self.brackets.iter().rposition(|b| b.0 == bracket.opening) {
                self.current = self.brackets[at].1;
                self.brackets.truncate(at);
            }
        }
        // The shaper would read signs backwards, and make `>-` an arrow, if it took them for Hebrew.
        if runs_forward && self.current.is_some_and(|script| self.backward.contains(&script)) {
            self.forward
        } else {
            self.current
        }
    }

    /// The script that follows, for a cluster that is used with that and not with the one before.
    fn narrowed(&self, cluster: &str, after: &str) -> Option<Script> {
        /// How many bytes ahead a letter still counts.
        const SIGHT: usize = 64;
        let tags = scripts_of(cluster.chars().next()?)?;
        let allows = |script: Script| {
            let own = script.tag().to_be_bytes();
            tags.split(' ')
                .any(|tag| tag.as_bytes() == own || (tag == "Hira" && script == Script::KATAKANA))
        };
        if self.current.is_some_and(allows) {
            return None;
        }
        let end = (0..=after.len().min(SIGHT)).rfind(|&end| after.is_char_boundary(end))?;
        first_script(&after[..end]).filter(|&script| allows(script))
    }
}

/// Whether the first character that has a script runs from the right.
fn starts_backward(text: &str) -> bool {
    let mut letters =
        text.chars().filter(|letter| first_script(letter.encode_utf8(&mut [0; 4])).is_some());
    letters.next().is_some_and(|letter| matches!(bidi_class(letter), BidiClass::R | BidiClass::AL))
}

/// The script of the first character that belongs to one.
pub(crate) fn first_script(text: &str) -> Option<Script> {
    text.chars().find_map(|character| match harfrust::unicode::script(character.into()) {
        Script::COMMON | Script::INHERITED | Script::UNKNOWN => None,
        // OpenType has one tag for both, and fonts kern between them.
        Script::HIRAGANA => Some(Script::KATAKANA),
        script => Some(script),
    })
}

/// Whether a script's letters are joined, so that no space may be put between them.
pub(crate) fn is_cursive(script: Option<Script>) -> bool {
    const CURSIVE: [&[u8; 4]; 8] =
        [b"Arab", b"Adlm", b"Mand", b"Mong", b"Nkoo", b"Phag", b"Rohg", b"Syrc"];
    script.is_some_and(|script| CURSIVE.contains(&&script.tag().to_be_bytes()))
}
