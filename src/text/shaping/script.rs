//! Which script each cluster is shaped as.

use harfrust::Script;
use unicode_bidi::{BidiDataSource, HardcodedBidiData};

/// The most open brackets that are remembered, as in UAX 9.
const MAX_BRACKETS: usize = 63;

/// Gives digits, spaces and punctuation the script of the text before them. A closing bracket
/// gets that of its opening one.
pub(crate) struct ScriptTracker {
    current: Option<Script>,
    brackets: Vec<(char, Option<Script>)>,
}

impl ScriptTracker {
    pub(crate) fn new(paragraph: &str) -> Self {
        Self { current: first_script(paragraph), brackets: Vec::new() }
    }

    /// The script of the paragraph's next cluster.
    pub(crate) fn next(&mut self, cluster: &str) -> Option<Script> {
        if let Some(script) = first_script(cluster) {
            self.current = Some(script);
        } else if let Some(first) = cluster.chars().next()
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
        self.current
    }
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
