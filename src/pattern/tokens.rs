//! Codes as people type them: digits, separated numbers, colour letters or colour names.

use crate::color::{Palette, Rgb};
use crate::error::{Error, Result, invalid, quoted};
use crate::text::is_digits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Code(u8),
    Color(Rgb),
}

/// The pieces of a text between separators, brackets and quotes.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    let separates = |c: char| c.is_whitespace() || ",;|[](){}\"'“”‘’\u{feff}\u{200b}".contains(c);
    text.split(separates).filter(|word| !word.is_empty())
}

/// Whether a word stands for one or more codes.
pub(super) fn is_codes(word: &str) -> bool {
    is_digits(word)
        || whole_number(word).is_some()
        || is_letters(word)
        || Rgb::named(word).is_some()
}

/// Refuses a text that no palette could make sense of.
pub(super) fn check_words(text: &str) -> Result<()> {
    if words(text).all(is_codes) { Ok(()) } else { parse(text, Palette::default().len()).map(drop) }
}

fn is_letters(word: &str) -> bool {
    word.chars().all(|letter| Rgb::from_letter(letter).is_some())
}

/// Reads `3`, and the `3.0` and `3.000e+00` that spreadsheets and numpy write.
fn whole_number(word: &str) -> Option<f64> {
    let plain = is_digits(word) || word.contains('.');
    word.parse().ok().filter(|number: &f64| plain && *number >= 0.0 && number.fract() == 0.0)
}

/// Reads a text for a palette of `alphabet` colours.
pub(super) fn parse(text: &str, alphabet: usize) -> Result<Vec<Token>> {
    // No code has four digits, so such words are one run of digits that was wrapped into lines.
    let count = words(text).count();
    let digit_runs = words(text).take(count.saturating_sub(1)).all(|word| word.len() >= 4);
    let mut tokens = Vec::new();
    for word in words(text) {
        let position = tokens.len();
        if is_digits(word) && digit_runs && alphabet <= 10 {
            tokens.extend(word.bytes().map(|digit| Token::Code(digit - b'0')));
        } else if is_digits(word)
            && digit_runs
            && word.len() > 1
            && (word.len() > 3 || word.starts_with('0'))
        {
            return Err(invalid!(
                "{} is ambiguous with {alphabet} colours, where a code can have several digits; \
                 put commas or spaces between the codes",
                quoted(word)
            ));
        } else if let Some(number) = whole_number(word) {
            if number > f64::from(u8::MAX) {
                return Err(out_of_range(&quoted(word), position, alphabet));
            }
            tokens.push(Token::Code(number as u8));
        } else if is_letters(word) {
            tokens.extend(word.chars().filter_map(Rgb::from_letter).map(Token::Color));
        } else {
            tokens.push(Token::Color(word.parse().map_err(|_| unreadable(word, position))?));
        }
    }
    Ok(tokens)
}

pub(super) fn no_codes() -> Error {
    invalid!("it holds no codes; write them as in 0120, 0,1,2,0 or rgbr")
}

fn unreadable(word: &str, position: usize) -> Error {
    // In a long run, the one stray character is what the user has to find.
    let digits = word.starts_with(|c: char| c.is_ascii_digit());
    let fits = |c: char| if digits { c.is_ascii_digit() } else { Rgb::from_letter(c).is_some() };
    let place = match word.chars().enumerate().find(|&(_, c)| !fits(c)) {
        Some((offset, stray)) if offset > 1 => {
            format!(
                "{} at position {}, in {},",
                quoted(&stray.to_string()),
                position + offset,
                quoted(word)
            )
        }
        _ => format!("{} at position {position}", quoted(word)),
    };
    invalid!(
        "{place} is not a code or a colour; use whole numbers from 0, the letters \
         b g c r m y w k, or colour names"
    )
}

fn out_of_range(code: &str, position: usize, alphabet: usize) -> Error {
    invalid!(
        "code {code} at position {position} is out of range: {alphabet} colours have the codes 0 "
        "to " (alphabet - 1) "; count from 0, or give more with " [codes] " or " [palette]
    )
}

/// Each token's code in a palette.
pub(super) fn to_codes(tokens: &[Token], palette: &Palette) -> Result<Vec<u8>> {
    let code = |(position, token): (usize, &Token)| match *token {
        Token::Code(code) if usize::from(code) < palette.len() => Ok(code),
        Token::Code(code) => Err(out_of_range(&code.to_string(), position, palette.len())),
        Token::Color(color) => palette.code_of(color).ok_or_else(|| {
            invalid!(
                (color.name()) " at position {position} is not in the palette, "
                (quoted(&palette.to_string())) "; give a " [palette] " that has it"
            )
        }),
    };
    tokens.iter().enumerate().map(code).collect()
}

/// The shortest text that [`parse`] reads back as these codes.
pub(super) fn to_text(codes: &[u8], alphabet: usize) -> String {
    let numbers: Vec<String> = codes.iter().map(u8::to_string).collect();
    numbers.join(if alphabet <= 10 { "" } else { "," })
}
