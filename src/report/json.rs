//! JSON as keller writes it: an object with one field a line, and nothing in it that a terminal could act on.
//!
//! Each result describes its JSON by a struct that derives `Serialize`, beside the code that fills it.

use std::{fmt::Write, io};

use indexmap::IndexMap;
use serde::{Serialize, Serializer, ser::Error};
use serde_json::{
    ser::{CompactFormatter, Formatter},
    value::RawValue,
};

use crate::notation::is_invisible;

const ALWAYS_WORKS: &str = "names, numbers and lists of them always serialise";

/// A whole object, laid out.
#[derive(Clone, Debug)]
pub(crate) struct Json {
    text: String,
}

/// The object of a result that has no fields to give.
#[derive(Serialize)]
struct NoFields {}

impl Default for Json {
    fn default() -> Self {
        Self::new(&NoFields {})
    }
}

/// As a field of another object.
impl Serialize for Json {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fields: IndexMap<String, &RawValue> =
            serde_json::from_str(&self.text).map_err(serde::ser::Error::custom)?;
        fields.serialize(serializer)
    }
}

impl Json {
    pub(crate) fn new(object: &impl Serialize) -> Self {
        let mut bytes = Vec::new();
        let mut serializer = serde_json::Serializer::with_formatter(&mut bytes, FieldPerLine::default());
        object.serialize(&mut serializer).expect(ALWAYS_WORKS);
        Self { text: String::from_utf8(bytes).expect("JSON is UTF-8") }
    }

    /// One object with the fields of all parts.
    pub(crate) fn merged(parts: &[Self]) -> Self {
        let mut fields = IndexMap::<String, &RawValue>::new();
        for part in parts {
            let own: IndexMap<String, &RawValue> = serde_json::from_str(&part.text).expect("each part is an object");
            fields.extend(own);
        }
        Self::new(&fields)
    }

    pub(crate) fn into_text(self, ascii: bool) -> String {
        escaped(self.text, ascii)
    }
}

/// Lays out the outermost object, and leaves its values compact.
#[derive(Default)]
struct FieldPerLine {
    depth: usize,
}

impl Formatter for FieldPerLine {
    fn begin_object<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth += 1;
        out.write_all(b"{")
    }

    fn end_object<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth -= 1;
        out.write_all(if self.depth == 0 { b"\n}\n" } else { b"}" })
    }

    fn begin_object_key<W: io::Write + ?Sized>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        CompactFormatter.begin_object_key(out, is_first)?;
        out.write_all(if self.depth == 1 { b"\n  " } else { b"" })
    }

    fn begin_object_value<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(if self.depth == 1 { b": " } else { b":" })
    }
}

/// A list that may be very long. Each item is serialised as it comes, which takes far less room than keeping it.
#[derive(Clone, Debug)]
pub(crate) struct JsonList {
    /// These bytes are a whole JSON list at all times, with its closing bracket.
    bytes: Vec<u8>,
}

impl JsonList {
    pub(crate) fn new() -> Self {
        Self { bytes: b"[]".into() }
    }

    /// Returns the item's size in bytes.
    pub(crate) fn push(&mut self, item: &impl Serialize) -> usize {
        self.bytes.pop();
        let has_items = self.bytes.len() > 1;
        if has_items {
            self.bytes.push(b',');
        }
        let start = self.bytes.len();
        serde_json::to_writer(&mut self.bytes, item).expect(ALWAYS_WORKS);
        let size = self.bytes.len() - start;
        self.bytes.push(b']');
        size
    }
}

impl<T: Serialize> FromIterator<T> for JsonList {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut list = Self::new();
        for item in items {
            list.push(&item);
        }
        list
    }
}

impl Serialize for JsonList {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serde_json::from_slice::<&RawValue>(&self.bytes).map_err(S::Error::custom)?.serialize(serializer)
    }
}

/// Where some items stand in a list that is written piece by piece.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Portion {
    pub(crate) is_first: bool,
    pub(crate) is_last: bool,
}

/// The texts of all portions, one after another, are an object whose only field is the list of all their items.
pub(crate) fn portion_text(
    field: &str,
    items: impl Iterator<Item = impl Serialize>,
    portion: Portion,
    ascii: bool,
) -> String {
    let mut bytes = Vec::new();
    write_portion(&mut bytes, field, items, portion).expect(ALWAYS_WORKS);
    escaped(String::from_utf8(bytes).expect("JSON is UTF-8"), ascii)
}

fn write_portion(
    out: &mut Vec<u8>,
    field: &str,
    items: impl Iterator<Item = impl Serialize>,
    portion: Portion,
) -> io::Result<()> {
    // A later portion starts inside the object that the first one has opened.
    let depth = if portion.is_first { 0 } else { 1 };
    let mut formatter = FieldPerLine { depth };
    if portion.is_first {
        formatter.begin_object(out)?;
        formatter.begin_object_key(out, true)?;
        serde_json::to_writer(&mut *out, field)?;
        formatter.begin_object_value(out)?;
        formatter.begin_array(out)?;
    }
    for (index, item) in items.enumerate() {
        formatter.begin_array_value(out, portion.is_first && index == 0)?;
        serde_json::to_writer(&mut *out, &item)?;
    }
    if portion.is_last {
        formatter.end_array(out)?;
        formatter.end_object(out)?;
    }
    Ok(())
}

/// Escapes the characters that a terminal could act on. serde has escaped the line breaks inside strings, so those that
/// are left belong to the layout.
fn escaped(json: String, ascii: bool) -> String {
    let is_safe = |c: char| matches!(c, ' '..='~' | '\n') || (!ascii && !is_invisible(c));
    if json.chars().all(is_safe) {
        return json;
    }
    let mut text = String::with_capacity(json.len());
    for c in json.chars() {
        if is_safe(c) {
            text.push(c);
        } else {
            for unit in c.encode_utf16(&mut [0; 2]) {
                let _ = write!(text, "\\u{unit:04x}");
            }
        }
    }
    text
}
