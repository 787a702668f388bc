//! TOML sets: top-level keys are defaults, and each `[[pattern]]` is a pattern.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::cell;
use super::lines::SetLines;
use super::setting::{Field, SetFile, SettingTable};
use crate::color::Rgb;
use crate::error::{Result, invalid, printable, quoted};
use crate::recipe::Key;
use crate::text::normalized;
use crate::text::number::Comma;

pub(super) fn parse(text: &str, lines: &SetLines) -> Result<SetFile> {
    let document = DeTable::parse(text).map_err(|error| {
        let place = lines.at(error.span().map_or(0, |span| span.start));
        let typed = text.lines().nth(place.line - 1).unwrap_or_default().trim();
        if typed.contains('\\') && typed.contains('"') {
            return invalid!(
                "{place}: {} has a backslash between double quotes, which TOML takes for an escape; \
                 put the text in single quotes, or write / for each backslash",
                quoted(typed)
            );
        }
        let cause = match typed.contains(|c: char| c.is_whitespace() && !c.is_ascii()) {
            true => "it holds a no-break space",
            false => error.message().trim(),
        };
        invalid!(
            "{place}: {} is not valid TOML ({}); write one key a line, as in name = \"scan\", with \
             straight quotes around text and ranges",
            quoted(typed),
            printable(cause)
        )
    })?;
    let mut set = SetFile {
        defaults: SettingTable::new(lines.at(0)),
        patterns: Vec::new(),
        warnings: Vec::new(),
    };
    for (key, value) in document.get_ref() {
        let is_patterns = matches!(normalized(key.get_ref()).as_str(), "pattern" | "patterns");
        let tables = value.get_ref().as_array().map_or(std::slice::from_ref(value), |array| array);
        if is_patterns {
            for table in tables {
                set.patterns.push(pattern(table, lines)?);
            }
        } else if tables.first().is_some_and(|first| first.get_ref().is_table()) {
            return Err(invalid!(
                "{}: unknown table {}; did you mean [[pattern]]? Defaults stand above the first \
                 pattern, with no heading",
                lines.at(key.span().start),
                quoted(key.get_ref())
            ));
        } else {
            add(&mut set.defaults, key.get_ref(), key.span().start, value.get_ref(), lines)?;
        }
    }
    // [[pattern]] and [[Pattern]] are two arrays to TOML, and one to the user.
    set.patterns.sort_by_key(|pattern| pattern.place.line);
    Ok(set)
}

fn pattern(value: &Spanned<DeValue<'_>>, lines: &SetLines) -> Result<SettingTable> {
    let mut table = SettingTable::new(lines.at(value.span().start));
    let Some(entries) = value.get_ref().as_table() else {
        return Err(invalid!(
            "{}: 'pattern' is a heading, not a key; write [[pattern]] on a line of its own",
            table.place
        ));
    };
    for (key, value) in entries {
        add(&mut table, key.get_ref(), key.span().start, value.get_ref(), lines)?;
    }
    Ok(table)
}

fn add(
    table: &mut SettingTable,
    key: &str,
    offset: usize,
    value: &DeValue<'_>,
    lines: &SetLines,
) -> Result<()> {
    let line = lines.at(offset);
    let field = Field::parse(key).map_err(|error| error.in_line(&line))?;
    table.add(field, values(field, value), line)
}

fn values(field: Field, value: &DeValue<'_>) -> Result<Vec<String>> {
    let items = match value {
        DeValue::String(text) => return cell::values(field, text, Comma::Separator),
        DeValue::Array(items) => items,
        single => return Ok(vec![scalar(field, single)?]),
    };
    let numbers: Option<Vec<&str>> =
        items.iter().map(|item| Some(item.get_ref().as_integer()?.as_str())).collect();
    match (field, numbers.as_deref()) {
        (Field::Option(Key::Size), Some([width, height])) => {
            return Ok(vec![format!("{width}x{height}")]);
        }
        (Field::Option(Key::Color | Key::Tint), Some(levels @ [_, _, _])) => {
            return Ok(vec![levels.join(",")]);
        }
        _ => {}
    }
    let is_list = matches!(field, Field::Option(Key::Palette | Key::Sequence | Key::Tint));
    let texts = items.iter().map(|item| match item.get_ref() {
        DeValue::Array(inner) if is_list => {
            let parts = inner.iter().map(|part| scalar(field, part.get_ref()));
            Ok(parts.collect::<Result<Vec<_>>>()?.join(","))
        }
        single => scalar(field, single),
    });
    let texts = texts.collect::<Result<Vec<_>>>()?;
    let is_code = |item: &Spanned<DeValue<'_>>| match item.get_ref() {
        DeValue::String(text) => {
            text.len() == 1 || (text.parse::<Rgb>().is_ok() && text.parse::<u32>().is_err())
        }
        other => !other.is_array(),
    };
    let is_one_percentage = |text: &String| text.matches('%').count() == 1;
    Ok(match field {
        Field::Option(Key::Palette) => cell::palettes(texts),
        Field::Option(Key::Tint) if texts.iter().all(is_one_percentage) && !texts.is_empty() => {
            vec![texts.join(",")]
        }
        Field::Option(Key::Sequence) if items.iter().all(is_code) => vec![texts.join(",")],
        _ => texts,
    })
}

fn scalar(field: Field, value: &DeValue<'_>) -> Result<String> {
    match value {
        DeValue::String(text) => Ok(text.trim().to_owned()),
        DeValue::Integer(_)
            if matches!(field, Field::Option(Key::Color | Key::Palette | Key::Tint)) =>
        {
            Err(invalid!(
                "a number is not a colour; write a name or hex in quotes, as in \"#808080\""
            ))
        }
        DeValue::Integer(number) => Ok(i128::from_str_radix(number.as_str(), number.radix())
            .map_or_else(|_| number.to_string(), |number| number.to_string())),
        DeValue::Float(number) => Ok(number.as_str().to_owned()),
        DeValue::Boolean(switch) => Ok(switch.to_string()),
        DeValue::Datetime(date) => Ok(date.to_string()),
        DeValue::Array(_) | DeValue::Table(_) => Err(invalid!(
            "a nested {} is not a value; write a value, a list such as [64, 114] or a range such \
             as \"60..64\"",
            value.type_str()
        )),
    }
}
