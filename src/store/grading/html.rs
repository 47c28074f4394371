//! The text of a web page, as the student has seen it in the editor of Moodle or Canvas.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use crate::notation::superscripts;

/// Each of these elements stands on lines of its own.
const BLOCKS: [&str; 15] =
    ["p", "div", "br", "pre", "li", "tr", "table", "blockquote", "hr", "h1", "h2", "h3", "h4", "h5", "h6"];

/// keller reads a model by its content, so one that is merely named `.html` stays as it is.
pub(super) fn is_page(name: &str, text: &str) -> bool {
    let name = name.to_lowercase();
    let has_markup = ["</", "<br", "<p>", "&gt;"].iter().any(|markup| text.contains(markup));
    (name.ends_with(".html") || name.ends_with(".htm")) && has_markup
}

#[derive(Default)]
struct PageText {
    text: String,
    /// The element whose content is no part of the answer, while it is open.
    skipped: Option<String>,
    /// Where in `text` the open subscript or superscript starts.
    script_start: Option<usize>,
    /// Canvas puts a title before the answer, and repeats it as the first heading.
    has_title: bool,
    /// A row of a table becomes one line, with bars between its cells.
    is_in_row: bool,
    /// For each open list, the number of its next item. A list with bullets has none.
    lists: Vec<Option<usize>>,
    /// The number of an item goes before its first text, which may be in a paragraph of its own.
    item_number: Option<usize>,
}

pub(super) fn text(html: &str) -> String {
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let mut page = PageText::default();
    for Ok(token) in Tokenizer::new_with_emitter(html, emitter) {
        match token {
            Token::StartTag(tag) => page.open(&tag),
            Token::EndTag(tag) => page.close(&String::from_utf8_lossy(&tag.name)),
            Token::String(text) if page.skipped.is_none() => page.write(&String::from_utf8_lossy(&text)),
            Token::String(_)
            | Token::Comment(_)
            | Token::Doctype(_)
            | Token::ProcessingInstruction(_)
            | Token::Error(_) => {}
        }
    }
    let text = page.text.replace('\u{a0}', " ");
    text.lines().map(str::trim_end).filter(|line| !line.is_empty()).flat_map(|line| [line, "\n"]).collect()
}

impl PageText {
    fn write(&mut self, text: &str) {
        match self.item_number.take_if(|_| !text.trim().is_empty()) {
            Some(number) => self.text += &format!("{number}. {}", text.trim_start()),
            None => self.text += text,
        }
    }

    fn open(&mut self, tag: &StartTag<()>) {
        let element = &*String::from_utf8_lossy(&tag.name);
        match element {
            _ if self.skipped.is_some() => {}
            "ul" => self.lists.push(None),
            "ol" => {
                let start = tag.attributes.get(&b"start"[..]);
                self.lists.push(start.and_then(|start| String::from_utf8_lossy(start).parse().ok()).or(Some(1)));
            }
            "li" => {
                if let Some(Some(next)) = self.lists.last_mut() {
                    self.item_number = Some(*next);
                    *next = next.saturating_add(1);
                }
                self.break_line_at(element);
            }
            "title" | "style" | "script" => {
                self.has_title |= element == "title";
                self.skipped = Some(element.into());
            }
            "h1" if self.has_title => {
                self.has_title = false;
                self.skipped = Some(element.into());
            }
            "sub" | "sup" => self.script_start = Some(self.text.len()),
            "td" | "th" => {
                self.trim_end();
                self.text += if self.is_in_row { " " } else { "\n| " };
                self.is_in_row = true;
            }
            _ => self.break_line_at(element),
        }
    }

    fn close(&mut self, element: &str) {
        match element {
            _ if self.skipped.is_some() => {
                self.skipped.take_if(|skipped| skipped == element);
            }
            "ul" | "ol" => {
                self.lists.pop();
                self.item_number = None;
            }
            "sub" | "sup" => {
                let start = self.script_start.take().unwrap_or(self.text.len());
                let script = self.text.split_off(start);
                self.text += &if element == "sub" { subscript(script.trim()) } else { superscript(script.trim()) };
            }
            "td" | "th" => {
                self.trim_end();
                self.text += " |";
            }
            _ => self.break_line_at(element),
        }
    }

    fn break_line_at(&mut self, element: &str) {
        if matches!(element, "tr" | "table") {
            self.is_in_row = false;
        }
        if BLOCKS.contains(&element) {
            self.text.push(if self.is_in_row { ' ' } else { '\n' });
        }
    }

    fn trim_end(&mut self) {
        self.script_start = None;
        self.text.truncate(self.text.trim_end().len());
    }
}

fn subscript(text: &str) -> String {
    match text.chars().count() {
        0 => String::new(),
        1 => format!("_{text}"),
        _ => format!("_{{{text}}}"),
    }
}

fn superscript(text: &str) -> String {
    if matches!(text, "*" | "+") {
        text.into()
    } else {
        superscripts::raised(text).unwrap_or_else(|| format!("^{{{text}}}"))
    }
}
