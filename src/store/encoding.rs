//! Turns the bytes of a file, as people's editors save them, into text with `\n` line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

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
    /// Whether it is UTF-8 but for some stray bytes, which are read as Windows-1252.
    is_mixed: bool,
    byte_order_mark: bool,
    line_ending: LineEnding,
}

impl Default for Storage {
    fn default() -> Self {
        Self { encoding: UTF_8, is_mixed: false, byte_order_mark: false, line_ending: LineEnding::Lf }
    }
}

/// The encoding that an XML declaration names.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes.strip_prefix(b"<?xml")?[..bytes.len().min(200) - 5]).into_owned();
    Encoding::for_label(head.split_once("encoding=")?.1.split(['"', '\'']).nth(1)?.as_bytes())
        .filter(|known| known.is_ascii_compatible())
}

#[derive(Clone, Debug)]
pub(crate) struct Decoded {
    pub(crate) text: String,
    pub(crate) storage: Storage,
}

pub(crate) fn decode(bytes: &[u8]) -> Decoded {
    let marked = Encoding::for_bom(bytes);
    let zeros = |parity: usize| bytes.iter().take(400).skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let quarter = bytes.len().min(400) / 4;
    let strays: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let encoding = match marked {
        Some((encoding, _)) => encoding,
        None if zeros(1) > quarter && zeros(0) <= quarter / 4 => UTF_16LE,
        None if zeros(0) > quarter && zeros(1) <= quarter / 4 => UTF_16BE,
        None if strays
            <= bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count() =>
        {
            UTF_8
        }
        None => declared(bytes).filter(|&known| known != UTF_8).unwrap_or(WINDOWS_1252),
    };
    let (body, is_mixed) = (&bytes[marked.map_or(0, |(_, length)| length)..], encoding == UTF_8 && strays > 0);
    let text = match is_mixed {
        true => body
            .utf8_chunks()
            .flat_map(|chunk| [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0])
            .collect::<String>()
            .into(),
        false => encoding.decode_without_bom_handling(body).0,
    };
    let line_ending = match text.find(['\r', '\n']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => LineEnding::CrLf,
        Some(rest) if rest.starts_with('\r') => LineEnding::Cr,
        _ => LineEnding::Lf,
    };
    Decoded {
        text: unix_lines(&text),
        storage: Storage { encoding, is_mixed, byte_order_mark: marked.is_some(), line_ending },
    }
}

pub(crate) fn unix_lines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

impl Storage {
    /// What to tell the user if the encoding is only a guess.
    pub(crate) fn doubt(self, name: &str) -> Option<String> {
        let what = if self.is_mixed { "has bytes that are not UTF-8, which were" } else { "is not UTF-8, so it was" };
        (self.is_mixed || self.encoding == WINDOWS_1252)
            .then(|| format!("{name} {what} read as Windows-1252. If symbols look wrong, save it as UTF-8."))
    }

    /// Falls back to UTF-8 where the old encoding cannot hold the text.
    pub(crate) fn encode(self, text: &str) -> Vec<u8> {
        let text = match self.line_ending {
            LineEnding::Lf => text.to_owned(),
            LineEnding::CrLf => text.replace('\n', "\r\n"),
            LineEnding::Cr => text.replace('\n', "\r"),
        };
        let text = if self.byte_order_mark { format!("\u{feff}{text}") } else { text };
        if self.encoding == UTF_16LE || self.encoding == UTF_16BE {
            let bytes = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return text.encode_utf16().flat_map(bytes).collect();
        }
        match self.encoding.encode(&text) {
            (bytes, _, false) if decode(&bytes).text == unix_lines(text.trim_start_matches('\u{feff}')) => {
                bytes.into_owned()
            }
            _ => text.into_bytes(),
        }
    }
}
