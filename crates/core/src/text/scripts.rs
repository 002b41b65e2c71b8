//! The writing systems that the editor treats in a way of their own. They are told apart only in UTF-8.

use super::Encoding;

/// A script whose words no spaces set apart, so that a change of script is the best sign of a word's end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Script {
    Han,
    Hiragana,
    Katakana,
    Hangul,
}

fn first_code_point(text: &[u8], encoding: &Encoding) -> Option<char> {
    if !encoding.is_utf8() {
        return None;
    }
    text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

impl Script {
    pub fn at_start_of(text: &[u8], encoding: &Encoding) -> Option<Self> {
        match u32::from(first_code_point(text, encoding)?) {
            0x3005..=0x3007 | 0x3400..=0x9fff | 0xf900..=0xfaff | 0x20000..=0x3ffff => Some(Self::Han),
            0x3040..=0x309f => Some(Self::Hiragana),
            0x30a0..=0x30ff | 0x31f0..=0x31ff | 0xff66..=0xff9f => Some(Self::Katakana),
            0x1100..=0x11ff | 0x3130..=0x318f | 0xac00..=0xd7ff => Some(Self::Hangul),
            _ => None,
        }
    }
}

/// How many bytes Backspace takes from the end of one character. In the scripts of India and South-East Asia each vowel
/// and tone mark is a key of its own, so only the last goes. Any other character goes whole.
pub fn rubbed_out_length(character: &[u8], encoding: &Encoding) -> usize {
    let first = first_code_point(character, encoding).map_or(0, u32::from);
    let is_typed_in_parts = matches!(first, 0x0900..=0x109f | 0x1780..=0x17ff);
    match str::from_utf8(character).ok().and_then(|text| text.chars().next_back()) {
        Some(last) if is_typed_in_parts => last.len_utf8(),
        _ => character.len(),
    }
}
