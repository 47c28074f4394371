//! Turns the bytes of a file, as people's editors save them, into text with `\n` line ends.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How many bytes at the start of a file are searched for an XML declaration of its encoding.
const DECLARATION_BYTES: usize = 200;
/// How many bytes at the start of a file decide whether it is UTF-16.
const SAMPLED_BYTES: usize = 400;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum LineEnding {
    #[default]
    Lf,
    CrLf,
    Cr,
}

/// How a file was stored, so that saving can store it in the same way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Storage {
    encoding: &'static Encoding,
    /// Whether the file is UTF-8 but for some stray bytes, which are read as Windows-1252.
    is_mixed: bool,
    byte_order_mark: bool,
    line_ending: LineEnding,
}

impl Default for Storage {
    fn default() -> Self {
        Self { encoding: UTF_8, is_mixed: false, byte_order_mark: false, line_ending: LineEnding::Lf }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Decoded {
    pub(crate) text: String,
    pub(crate) storage: Storage,
}

pub(crate) fn decode(bytes: &[u8]) -> Decoded {
    let stray_bytes: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess_encoding(bytes, stray_bytes), 0));
    let body = &bytes[mark_length..];
    let is_mixed = encoding == UTF_8 && stray_bytes > 0;
    let text = if is_mixed { Cow::Owned(decode_mixed(body)) } else { decode_as(encoding, body) };
    let storage =
        Storage { encoding, is_mixed, byte_order_mark: mark_length > 0, line_ending: first_line_ending(&text) };
    Decoded { text: unix_lines(&text), storage }
}

/// The encoding of a file without a byte order mark. `stray_bytes` of its bytes are not UTF-8.
fn guess_encoding(bytes: &[u8], stray_bytes: usize) -> &'static Encoding {
    if let Some(utf_16) = guess_utf_16(bytes) {
        return utf_16;
    }
    // Text in another encoding hardly ever has UTF-8 characters beyond ASCII, so each of those outweighs a stray byte.
    let valid_chars = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    let beyond_ascii = valid_chars.filter(|c| !c.is_ascii()).count();
    if stray_bytes <= beyond_ascii {
        return UTF_8;
    }
    declared_encoding(bytes).filter(|&declared| declared != UTF_8).unwrap_or(WINDOWS_1252)
}

/// In UTF-16, each ASCII character has a zero byte, and the byte order decides on which side.
fn guess_utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLED_BYTES)];
    let zeros_from = |first: usize| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let even_zeros = zeros_from(0);
    let odd_zeros = zeros_from(1);
    let many = sample.len() / 4;
    let few = many / 4;
    if odd_zeros > many && even_zeros <= few {
        Some(UTF_16LE)
    } else if even_zeros > many && odd_zeros <= few {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// The encoding that an XML declaration names.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(DECLARATION_BYTES)];
    let declaration = String::from_utf8_lossy(head.strip_prefix(b"<?xml")?);
    let (_, quoted) = declaration.split_once("encoding=")?;
    let label = quoted.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|known| known.is_ascii_compatible())
}

fn decode_as<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> Cow<'a, str> {
    let (text, _has_errors) = encoding.decode_without_bom_handling(bytes);
    text
}

/// Reads UTF-8, and the stray bytes in it as Windows-1252.
fn decode_mixed(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&decode_as(WINDOWS_1252, chunk.invalid()));
    }
    text
}

fn first_line_ending(text: &str) -> LineEnding {
    let Some(at) = text.find(['\r', '\n']) else { return LineEnding::Lf };
    let rest = &text[at..];
    if rest.starts_with("\r\n") {
        LineEnding::CrLf
    } else if rest.starts_with('\r') {
        LineEnding::Cr
    } else {
        LineEnding::Lf
    }
}

pub(crate) fn unix_lines(text: &str) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() }
}

impl Storage {
    /// What to tell the user if the encoding is only a guess.
    pub(crate) fn doubt(self, name: &str) -> Option<String> {
        let what = if self.is_mixed {
            "has bytes that are not UTF-8, which were"
        } else if self.encoding == WINDOWS_1252 {
            "is not UTF-8, so it was"
        } else {
            return None;
        };
        Some(format!("{name} {what} read as Windows-1252. If symbols look wrong, save it as UTF-8."))
    }

    /// Falls back to UTF-8 where the old encoding cannot hold the text.
    pub(crate) fn encode(self, text: &str) -> Vec<u8> {
        let text = match self.line_ending {
            LineEnding::Lf => text.to_owned(),
            LineEnding::CrLf => text.replace('\n', "\r\n"),
            LineEnding::Cr => text.replace('\n', "\r"),
        };
        let text = if self.byte_order_mark { format!("\u{feff}{text}") } else { text };
        if self.encoding == UTF_16LE {
            return text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        }
        if self.encoding == UTF_16BE {
            return text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        }
        let (bytes, _, has_lost_characters) = self.encoding.encode(&text);
        // The encoding is guessed anew when the file is read, so the bytes also have to lead back to this text.
        if !has_lost_characters && decode(&bytes).text == unix_lines(text.trim_start_matches('\u{feff}')) {
            return bytes.into_owned();
        }
        text.into_bytes()
    }
}
