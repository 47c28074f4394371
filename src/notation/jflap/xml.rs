//! A flat tree of XML elements. Only the predefined entities are expanded, and nothing is ever fetched.

use quick_xml::{
    Reader,
    events::{BytesStart, Event},
};

use crate::{
    engine::budget::DEEPEST,
    notation::{
        diagnostic::{Diagnostic, Span},
        notes::{Abort, Notes},
        problem::{JflapProblem, TooLarge},
    },
};

/// Far more than a model at the limit on moves needs.
const MOST_ELEMENTS: usize = 2_000_000;

#[derive(Debug, Default)]
pub(super) struct Element {
    pub(super) name: Box<str>,
    pub(super) span: Span,
    attributes: Vec<XmlAttribute>,
    /// The first plain text inside the element. It is never trimmed, because JFLAP does not trim it.
    pub(super) text: Option<Box<str>>,
    children: Vec<u32>,
}

#[derive(Debug)]
struct XmlAttribute {
    name: String,
    value: String,
}

impl Element {
    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|attribute| attribute.name == name).map(|attribute| attribute.value.as_str())
    }
}

pub(super) struct XmlDocument {
    /// The elements are in document order, so the root comes first.
    elements: Vec<Element>,
}

fn element(tag: &BytesStart<'_>, span: Span) -> Result<Element, quick_xml::Error> {
    let mut attributes = Vec::new();
    for attribute in tag.attributes().with_checks(false).take(16) {
        let attribute = attribute?;
        attributes.push(XmlAttribute {
            name: String::from_utf8_lossy(attribute.key.as_ref()).into_owned(),
            value: attribute.unescape_value()?.into_owned(),
        });
    }
    Ok(Element { name: String::from_utf8_lossy(tag.name().as_ref()).into(), span, attributes, ..Element::default() })
}

impl XmlDocument {
    pub(super) fn parse(text: &str, notes: &Notes) -> Result<Self, Abort> {
        let mut reader = Reader::from_str(text);
        let mut elements: Vec<Element> = Vec::new();
        // The indices of the elements that are not closed yet, the innermost last.
        let mut open: Vec<usize> = Vec::new();
        loop {
            let start = reader.buffer_position() as usize;
            let event = reader.read_event();
            let span = start..reader.buffer_position() as usize;
            notes.pass(span.len())?;
            let broken =
                |error: quick_xml::Error| Diagnostic::error(span.clone(), JflapProblem::Malformed(error.to_string()));
            match event.map_err(broken)? {
                ref event @ (Event::Start(ref tag) | Event::Empty(ref tag)) => {
                    if open.len() == DEEPEST || elements.len() == MOST_ELEMENTS {
                        let problem = TooLarge::Xml { depth: DEEPEST, elements: MOST_ELEMENTS };
                        return Err(Diagnostic::error(span, problem).into());
                    }
                    let index = elements.len();
                    elements.push(element(tag, span.clone()).map_err(broken)?);
                    if let Some(&parent) = open.last() {
                        elements[parent].children.push(index as u32);
                    }
                    if matches!(event, Event::Start(_)) {
                        open.push(index);
                    }
                }
                Event::End(_) => {
                    open.pop();
                }
                Event::Text(content) => {
                    let content = content.unescape().map_err(broken)?;
                    if let Some(&parent) = open.last()
                        && elements[parent].text.is_none()
                    {
                        elements[parent].text = Some((*content).into());
                    }
                }
                Event::DocType(content) if content.windows(8).any(|window| window == b"<!ENTITY") => {
                    return Err(Diagnostic::error(span, JflapProblem::Entities).into());
                }
                Event::Eof if elements.is_empty() => {
                    return Err(Diagnostic::error(0..0, JflapProblem::NoElements).into());
                }
                Event::Eof => match open.last() {
                    Some(&last) => {
                        return Err(
                            Diagnostic::error(elements[last].span.clone(), JflapProblem::UnclosedElement).into()
                        );
                    }
                    None => return Ok(Self { elements }),
                },
                _ => {}
            }
        }
    }

    pub(super) fn root(&self) -> &Element {
        &self.elements[0]
    }

    /// The elements of that name, at any depth.
    pub(super) fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Element> {
        self.elements.iter().filter(move |element| &*element.name == name)
    }

    pub(super) fn children<'a>(&'a self, parent: &'a Element, name: &'a str) -> impl Iterator<Item = &'a Element> {
        parent.children.iter().map(|&child| &self.elements[child as usize]).filter(move |child| &*child.name == name)
    }

    /// The text of the last child of that name; empty if there is none.
    pub(super) fn value<'a>(&'a self, parent: &'a Element, name: &'a str) -> &'a str {
        self.children(parent, name).last().and_then(|child| child.text.as_deref()).unwrap_or_default()
    }
}
