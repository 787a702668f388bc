//! Comments in PBM, PGM and PPM files, some of which the decoder takes for damage.

use std::borrow::Cow;

/// A comment runs from `#` to the end of its line. It may stand anywhere in the header, and among
/// samples that are written as text.
pub(super) fn without_comments(file: &[u8]) -> Cow<'_, [u8]> {
    // The words of the header, with the magic number. In a file of text, all words count.
    let mut words_left = match file.get(1) {
        Some(b'1'..=b'3') => usize::MAX,
        Some(b'4') => 3,
        Some(b'5' | b'6') => 4,
        _ => return file.into(),
    };
    let mut text: Vec<u8> = Vec::new();
    let mut is_in_comment = false;
    for (place, &byte) in file.iter().enumerate() {
        is_in_comment = byte == b'#' || (is_in_comment && !matches!(byte, b'\n' | b'\r'));
        if is_in_comment {
            continue;
        }
        let ends_a_word = byte.is_ascii_whitespace()
            && text.last().is_some_and(|last| !last.is_ascii_whitespace());
        text.push(byte);
        words_left -= usize::from(ends_a_word);
        if words_left == 0 {
            let had_comments = text.len() <= place;
            return if had_comments {
                [&text, &file[place + 1..]].concat().into()
            } else {
                file.into()
            };
        }
    }
    text.into()
}
