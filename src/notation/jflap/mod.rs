//! JFLAP 7's `.jff` files, with JFLAP's meaning: every symbol is one character, and a PDA starts with `Z` on its stack.

mod placing;
mod read;
mod write;
mod xml;

pub(super) use read::read;
pub(crate) use write::{JflapRefusal, write};

/// Whether text is XML rather than, say, BNF.
pub(crate) fn is_xml(text: &str) -> bool {
    let text = text.trim_start();
    let opens_structure = text.strip_prefix("<structure").is_some_and(|rest| {
        rest.trim_start().starts_with("type")
            || rest.strip_prefix('>').is_some_and(|rest| rest.trim_start().starts_with(['<', '&']))
    });
    text.starts_with("<?xml")
        || text.starts_with("<!")
        || opens_structure
        || text.starts_with('<') && text.contains("</type>")
}
