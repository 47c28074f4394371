//! The last pass over text: the course's notation, ASCII where wanted, and never a control character.

use super::line::{Line, Role};
use crate::{
    engine::{course::Notation, naming},
    notation::{is_invisible, superscripts, write::Style},
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Look {
    pub(crate) ascii: bool,
    pub(crate) notation: Notation,
}

/// The ASCII spelling of a sign that keller writes itself.
pub(crate) fn in_ascii(c: char) -> Option<&'static str> {
    Some(match c {
        '→' | '⟶' => "->",
        '←' => "<-",
        '⇒' => "=>",
        '⇐' => "<=",
        '⊢' => "|-",
        '⊣' => "-|",
        'ε' | 'ϵ' => "eps",
        'λ' | 'Λ' => "lambda",
        'Σ' => "Sigma",
        'Γ' => "Gamma",
        'δ' => "delta",
        'α' => "alpha",
        'β' => "beta",
        '∅' => "{}",
        '∪' => "u",
        '∩' => "n",
        '∈' => "in",
        '≥' => ">=",
        '≤' => "<=",
        '…' => "...",
        '·' | '•' => ".",
        '✓' => "+",
        '✗' | '×' => "x",
        '⊕' => "(+)",
        '⊖' => "(-)",
        '↻' => "@",
        '▸' | '›' | '»' => ">",
        '‹' | '«' => "<",
        '▾' | '↓' => "v",
        '▲' | '↑' => "^",
        '⊥' => "@",
        'ü' => "ue",
        'ö' => "oe",
        '≠' => "!=",
        '⊆' => "in",
        '─' | '–' | '−' => "-",
        '━' => "=",
        '│' | '∣' => "|",
        '┃' => "#",
        '┊' => ":",
        '┌'..='╋' | '╭'..='╰' => "+",
        _ => return None,
    })
}

/// Whether the terminal is likely to show more than ASCII. Windows has no such variables, and always can.
pub(crate) fn locale_is_utf8() -> bool {
    let mut values = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(|name| std::env::var(name).ok());
    let Some(locale) = values.find(|value| !value.is_empty()) else { return cfg!(windows) };
    locale.to_lowercase().replace('-', "").contains("utf8")
}

/// No look changes such a text.
pub(crate) fn is_printable_ascii(text: &str) -> bool {
    text.bytes().all(|byte| matches!(byte, b' '..=b'~'))
}

impl Look {
    pub(crate) fn style(self) -> Style {
        Style { epsilon: self.notation.epsilon, ascii: self.ascii }
    }

    pub(crate) fn ellipsis(self) -> &'static str {
        if self.ascii { "..." } else { "…" }
    }

    /// Respells a line in this look. Applying a look twice changes nothing more.
    pub(crate) fn apply(self, mut line: Line) -> Line {
        for fragment in &mut line.fragments {
            if !self.keeps(&fragment.text, fragment.role) {
                fragment.text = self.text(&fragment.text, fragment.role).into();
            }
        }
        line
    }

    /// Whether it is plain that a text stays as it is.
    fn keeps(self, text: &str, role: Role) -> bool {
        is_printable_ascii(text)
            || !self.ascii && text.chars().all(|c| self.respelled(c, role) == c && !is_invisible(c))
    }

    /// The line in this look, as one fragment. Only plain text, which ignores roles, can use that.
    pub(crate) fn flattened(self, line: Line) -> Line {
        Line::verbatim(&self.apply(line).to_string())
    }

    /// Respells a reader's message, which mixes keller's signs with the user's text in one verbatim fragment. Such a
    /// fragment is put into ASCII if that is wanted, but not into the course's notation.
    pub(crate) fn message(self, mut line: Line) -> Line {
        let neutral = Self { notation: Notation::default(), ..self };
        for fragment in &mut line.fragments {
            if fragment.role == Role::Verbatim {
                fragment.text = neutral.text(&fragment.text, Role::Prose).into();
            }
        }
        self.apply(line)
    }

    pub(crate) fn text(self, text: &str, role: Role) -> String {
        let lowered = (self.ascii && !role.is_users()).then(|| superscripts::with_carets(text));
        let mut shown = String::with_capacity(text.len());
        for c in lowered.as_deref().unwrap_or(text).chars() {
            let c = self.respelled(c, role);
            // Four signs count as keller's own even in a name: constructions put ⊥, ∅ and … into names, and ⊣ is the
            // usual end marker.
            let is_ours = !role.is_users() || matches!(c, '⊥' | '∅' | '…' | '⊣');
            match in_ascii(c).filter(|_| self.ascii && is_ours) {
                Some(ascii) => shown.push_str(ascii),
                None if is_invisible(c) => shown.extend(c.escape_default()),
                None => shown.push(c),
            }
        }
        shown
    }

    /// The character that the course, or a plain keyboard, has in the place of `c`.
    fn respelled(self, c: char, role: Role) -> char {
        let is_ours = !role.is_users();
        if is_ours && c == 'ε' {
            self.notation.epsilon
        } else if is_ours && c == '⇒' {
            self.notation.derives
        } else if is_ours && c == '⇐' && self.notation.derives == '⊢' {
            '⊣'
        } else if self.ascii && role != Role::Verbatim {
            naming::typeable(c)
        } else {
            c
        }
    }
}
