//! The files of OpenCV's `FileStorage`, which are XML, YAML or JSON, as one kind of tree.

use yaml_rust2::parser::{Event, Parser};

use super::binary;
use crate::error::{Error, Result, catching, invalid, printable};

/// A calibration has three levels. The limit keeps the parsers from running out of stack.
const MAX_DEPTH: usize = 32;

pub(super) enum Node {
    Text(String),
    List(Vec<Node>),
    Table(Entries),
}

pub(super) type Entries = Vec<(String, Node)>;

/// The entries at the top of a file.
pub(super) fn parse(text: &str) -> Result<Entries> {
    let text = text.trim_start();
    let root = || {
        Ok(match text.chars().next() {
            Some('<') => xml(text)?,
            Some('{' | '/') => yaml(&json_as_yaml(text), "JSON")?,
            _ => {
                // OpenCV's first line, `%YAML:1.0`, is not YAML. Its end stays, for the line numbers.
                let lines = text.lines().map(|line| if line.starts_with('%') { "" } else { line });
                yaml(&lines.collect::<Vec<_>>().join("\n"), "YAML")?
            }
        })
    };
    match catching(root).unwrap_or_else(|cause| Err(broken("text", cause)))? {
        Node::Table(entries) => Ok(entries),
        _ => Err(invalid!("it holds no named values; give a calibration as JSON, YAML or XML")),
    }
}

fn broken(language: &str, cause: impl ToString) -> Error {
    let cause: String = printable(&cause.to_string()).chars().take(160).collect();
    invalid!("it is broken {language}: {cause}; use a whole, unchanged copy of the calibration")
}

fn too_deep() -> Error {
    invalid!(
        "it is nested more than {MAX_DEPTH} levels deep, which no calibration is; give a calibration file"
    )
}

/// OpenCV's JSON has comments, and numbers such as `1.`, which a JSON parser refuses. A YAML parser
/// reads it once the comments, the tabs and the halves of escaped characters are gone.
fn json_as_yaml(json: &str) -> String {
    let mut yaml = String::new();
    let mut is_in_text = false;
    let mut rest = json;
    while let Some(next) = rest.chars().next() {
        let mut length = next.len_utf8();
        let up_to =
            |end: &str| rest[2..].find(end).map_or(rest.len(), |place| 2 + place + end.len());
        if is_in_text && is_surrogate_escape(rest) {
            length = r"\ud800".len();
        } else if is_in_text && next == '\\' {
            length += rest[1..].chars().next().map_or(0, char::len_utf8);
            yaml += &rest[..length];
        } else if !is_in_text && (rest.starts_with("//") || rest.starts_with("/*")) {
            length = up_to(if rest.starts_with("//") { "\n" } else { "*/" });
            // The line ends stay, for the line numbers.
            yaml.extend(rest[..length].matches('\n'));
        } else {
            is_in_text ^= next == '"';
            yaml.push(if next == '\t' { ' ' } else { next });
        }
        rest = &rest[length..];
    }
    yaml
}

fn is_surrogate_escape(text: &str) -> bool {
    let digits = text.strip_prefix(r"\u").and_then(|rest| rest.get(..4));
    let unit = digits.and_then(|digits| u16::from_str_radix(digits, 16).ok());
    unit.is_some_and(|unit| (0xd800..0xe000).contains(&unit))
}

fn yaml(text: &str, language: &str) -> Result<Node> {
    // OpenCV escapes an apostrophe, which YAML does not allow.
    let parts: Vec<String> = text.split(r"\\").map(|part| part.replace(r"\'", "'")).collect();
    let text = parts.join(r"\\");
    let mut parser = Parser::new_from_str(&text);
    let mut open = vec![Vec::new()];
    loop {
        let node = match parser.next_token().map_err(|error| broken(language, error))?.0 {
            Event::StreamEnd => break,
            Event::SequenceStart(..) | Event::MappingStart(..) if open.len() > MAX_DEPTH => {
                return Err(too_deep());
            }
            Event::SequenceStart(..) | Event::MappingStart(..) => {
                open.push(Vec::new());
                continue;
            }
            Event::SequenceEnd => Node::List(open.pop().unwrap_or_default()),
            Event::MappingEnd => {
                let mut items = open.pop().unwrap_or_default().into_iter();
                let entry =
                    || Some((items.next()?.text().unwrap_or_default().to_owned(), items.next()?));
                Node::Table(std::iter::from_fn(entry).collect())
            }
            Event::Scalar(text, ..) => Node::Text(text),
            // OpenCV writes no alias, and copies of copies could fill the memory.
            Event::Alias(_) => Node::Text("an alias".to_owned()),
            _ => continue,
        };
        open.last_mut().into_iter().zip([node]).for_each(|(parent, node)| parent.push(node));
    }
    // OpenCV appends to a file by starting another document.
    let documents = open.into_iter().flatten().map(|document| match document {
        Node::Table(entries) => entries,
        _ => Vec::new(),
    });
    let entries: Entries = documents.flatten().collect();
    Ok(if entries.is_empty() { Node::List(Vec::new()) } else { Node::Table(entries) })
}

fn xml(text: &str) -> Result<Node> {
    check_xml_depth(text)?;
    Ok(element(
        roxmltree::Document::parse(text).map_err(|error| broken("XML", error))?.root_element(),
    ))
}

/// An element that closes itself counts as open, so the depth is never too low.
fn check_xml_depth(mut text: &str) -> Result<()> {
    let mut depth = 0_usize;
    while let Some((_, tag)) = text.split_once('<') {
        let skipped = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
        text = match skipped.iter().find_map(|(start, end)| Some((tag.strip_prefix(start)?, end))) {
            Some((inside, end)) => inside.split_once(end).map_or("", |(_, rest)| rest),
            None => {
                depth = if tag.starts_with('/') { depth.saturating_sub(1) } else { depth + 1 };
                tag
            }
        };
        if depth > MAX_DEPTH {
            return Err(too_deep());
        }
    }
    Ok(())
}

fn element(node: roxmltree::Node<'_, '_>) -> Node {
    let children = node.children().filter(roxmltree::Node::is_element);
    let entries: Entries =
        children.map(|child| (child.tag_name().name().to_owned(), element(child))).collect();
    if entries.is_empty() {
        let texts = node.children().filter(roxmltree::Node::is_text).filter_map(|text| text.text());
        let words = texts.flat_map(str::split_whitespace);
        let mut words: Vec<Node> =
            words.map(|word| Node::Text(word.trim_matches('"').to_owned())).collect();
        return if words.len() == 1 { words.remove(0) } else { Node::List(words) };
    }
    match entries.iter().all(|(name, _)| name == "_") {
        true => Node::List(entries.into_iter().map(|(_, item)| item).collect()),
        false => Node::Table(entries),
    }
}

impl Node {
    pub(super) fn text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The numbers of a scalar, of nested lists or of a matrix, row by row.
    pub(super) fn numbers(&self) -> Result<Vec<f64>> {
        let words = match self {
            Self::List(items) => items.iter().map(Self::text).collect(),
            _ => self.text().map(str::to_owned),
        };
        if let Some(numbers) = words.and_then(|words: String| binary::numbers(&words)) {
            return numbers;
        }
        let entries = match self {
            Self::Text(text) => {
                return match text.parse::<f64>() {
                    Ok(number) if number.is_finite() => Ok(vec![number]),
                    _ => Err(invalid!(
                        "{} is not a finite number; write numbers as in 1234.5",
                        crate::error::quoted(text)
                    )),
                };
            }
            Self::List(items) => {
                return Ok(items.iter().map(Self::numbers).collect::<Result<Vec<_>>>()?.concat());
            }
            Self::Table(entries) => entries,
        };
        let named = |names: &[&str]| {
            let found = entries
                .iter()
                .filter(|(key, _)| names.iter().any(|name| key.eq_ignore_ascii_case(name)));
            found
                .map(|(_, node)| node.numbers())
                .collect::<Result<Vec<_>>>()
                .map(|all| all.concat())
        };
        let sides = named(&["rows", "cols", "sizes"])?;
        let data = named(&["data"])?;
        // A type such as `3d` has three channels in each element.
        let element = entries.iter().find(|(key, _)| key == "dt").and_then(|(_, node)| node.text());
        let channels =
            element.and_then(|kind| kind.trim_end_matches(char::is_alphabetic).parse().ok());
        if sides.is_empty()
            || sides.iter().product::<f64>() * channels.unwrap_or(1.0) != data.len() as f64
        {
            let sides: Vec<String> = sides.iter().map(f64::to_string).collect();
            return Err(invalid!(
                "it has {} numbers for a matrix of the shape [{}]; give `rows`, `cols` and as much `data`",
                data.len(),
                sides.join(", ")
            ));
        }
        Ok(data)
    }
}
