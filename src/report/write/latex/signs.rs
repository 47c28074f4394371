//! How each character is written in LaTeX.

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use crate::{
    engine::naming,
    notation::superscripts,
    report::line::{self, Line},
};

/// The characters that `[U+6F22]` takes.
const CODE_POINT_WIDTH: usize = 7;

/// A character that a base installation cannot set is written as its code point.
pub(super) fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for grapheme in text.graphemes(true) {
        match spelling(grapheme) {
            Some(latex) => escaped += &latex,
            None => escaped.extend(grapheme.chars().map(|c| character(c).unwrap_or_else(|| code_point(c)))),
        }
    }
    escaped
}

pub(super) fn is_lacking(grapheme: &str) -> bool {
    spelling(grapheme).is_none()
}

/// About how many characters a text takes on the page.
pub(super) fn printed_width(text: &str) -> usize {
    if text.is_ascii() {
        return text.len();
    }
    let width = |grapheme: &str| {
        if is_lacking(grapheme) { CODE_POINT_WIDTH * grapheme.chars().count() } else { line::width(grapheme) }
    };
    text.graphemes(true).map(width).sum()
}

pub(super) fn line_width(line: &Line) -> usize {
    line.fragments.iter().map(|fragment| printed_width(&fragment.text)).sum()
}

fn code_point(c: char) -> String {
    format!("\\texttt{{{{[}}U+{:04X}]}}", u32::from(c))
}

fn spelling(grapheme: &str) -> Option<String> {
    grapheme.parse().ok().and_then(character).or_else(|| accented(grapheme))
}

fn character(c: char) -> Option<String> {
    Some(match c {
        '&' | '%' | '#' | '_' => format!("\\{c}"),
        '$' | '{' | '}' => format!("$\\{c}$"),
        '<' | '>' => format!("${c}$"),
        '^' => "\\^{}".into(),
        // With babel, a plain quotation mark may be a command.
        '"' => "\\texttt{\\char34}".into(),
        // Without braces, these signs could form ligatures, or be read as an option of a `\\` before them.
        '[' | ']' | '*' | '-' | '`' | '\'' => format!("{{{c}}}"),
        '′' => "\\/$'$".into(),
        _ if let Some(plain) = superscripts::lowered(c) => format!("$^{plain}$"),
        '₀'..='₉' => format!("\\textsubscript{{{}}}", naming::typeable(c)),
        ' '..='z' if c != '\\' => c.into(),
        'À'..='ÿ' if !"ÐÞðþ×÷".contains(c) => c.into(),
        _ if let Some(command) = math_command(c) => format!("$\\{command}$"),
        _ => text_spelling(c)?.into(),
    })
}

/// A Latin letter with accents, which TeX puts together.
fn accented(grapheme: &str) -> Option<String> {
    let mut parts = grapheme.nfd().peekable();
    let base = parts.next().filter(|base| base.is_alphabetic())?;
    let has_accent_above = parts.peek().is_some_and(|&mark| mark < '\u{315}');
    let mut latex = if has_accent_above && matches!(base, 'i' | 'j') { format!("\\{base}") } else { character(base)? };
    for mark in parts {
        latex = match mark {
            // The default fonts have no ogonek, so it is a mirrored cedilla.
            '\u{328}' => format!("{{\\leavevmode\\ooalign{{{latex}\\crcr\\hidewidth\\reflectbox{{\\c{{}}}}}}}}"),
            _ => format!("\\{}{{{latex}}}", accent_command(mark)?),
        };
    }
    Some(latex)
}

fn accent_command(mark: char) -> Option<char> {
    Some(match mark {
        '\u{300}' => '`',
        '\u{301}' => '\'',
        '\u{302}' => '^',
        '\u{303}' => '~',
        '\u{304}' | '\u{305}' => '=',
        '\u{306}' => 'u',
        '\u{307}' => '.',
        '\u{308}' => '"',
        '\u{30a}' => 'r',
        '\u{30b}' => 'H',
        '\u{30c}' => 'v',
        '\u{323}' => 'd',
        '\u{326}' | '\u{327}' => 'c',
        '\u{331}' => 'b',
        _ => return None,
    })
}

/// Letters and signs that the default fonts have in text mode.
fn text_spelling(c: char) -> Option<&'static str> {
    const GREEK_CAPITALS: &str = "ΑΒΕΖΗΙΚΜΝΟΡΤΧο";
    const LATIN_TWINS: &str = "ABEZHIKMNOPTXo";
    if let Some(index) = GREEK_CAPITALS.chars().position(|greek| greek == c) {
        return Some(&LATIN_TWINS[index..=index]);
    }
    Some(match c {
        'ł' => r"{\l}",
        'Ł' => r"{\L}",
        'œ' => r"{\oe}",
        'Œ' => r"{\OE}",
        'ı' => r"{\i}",
        'đ' => r"d\llap{\raisebox{.8ex}{-}}",
        'Đ' | 'Ð' => r"\mbox{\rlap{\raisebox{.3ex}{-}}D}",
        '¡' => "{!`}",
        '¿' => "{?`}",
        '–' => "{--}",
        '—' | '─' => "{---}",
        '−' => "$-$",
        '‘' => "{`}",
        '’' => "{'}",
        '“' => "{``}",
        '”' => "{''}",
        '„' => "{,,}",
        '°' => r"$^\circ$",
        '\u{a0}' => "~",
        '␣' => r"\textvisiblespace{}",
        _ => return None,
    })
}

/// The command for a character in math mode, without its backslash.
pub(super) fn math_command(c: char) -> Option<&'static str> {
    greek_command(c).or(sign_command(c))
}

/// The command for a Greek letter in math mode, without its backslash.
fn greek_command(c: char) -> Option<&'static str> {
    Some(match c {
        'α' => "alpha",
        'β' => "beta",
        'γ' => "gamma",
        'δ' => "delta",
        'ε' => "varepsilon",
        'ϵ' => "epsilon",
        'ζ' => "zeta",
        'η' => "eta",
        'θ' => "theta",
        'ι' => "iota",
        'κ' => "kappa",
        'λ' => "lambda",
        'μ' => "mu",
        'ν' => "nu",
        'ξ' => "xi",
        'π' => "pi",
        'ρ' => "rho",
        'σ' => "sigma",
        'ς' => "varsigma",
        'τ' => "tau",
        'υ' => "upsilon",
        'φ' => "varphi",
        'ϕ' => "phi",
        'χ' => "chi",
        'ψ' => "psi",
        'ω' => "omega",
        'Γ' => "Gamma",
        'Δ' => "Delta",
        'Θ' => "Theta",
        'Λ' => "Lambda",
        'Ξ' => "Xi",
        'Π' => "Pi",
        'Σ' => "Sigma",
        'Φ' => "Phi",
        'Ψ' => "Psi",
        'Ω' => "Omega",
        _ => return None,
    })
}

/// The command for a sign in math mode, without its backslash.
fn sign_command(c: char) -> Option<&'static str> {
    Some(match c {
        '→' => "rightarrow",
        '←' => "leftarrow",
        '↔' => "leftrightarrow",
        '⇒' => "Rightarrow",
        '⇐' => "Leftarrow",
        '⊢' => "vdash",
        '⊣' => "dashv",
        '⊥' => "bot",
        '∅' => "emptyset",
        '∪' => "cup",
        '∩' => "cap",
        '∈' => "in",
        '≥' => "geq",
        '≤' => "leq",
        '≠' => "neq",
        '⊆' => "subseteq",
        '…' => "ldots",
        '·' => "cdot",
        '•' => "bullet",
        '✓' => "checkmark",
        '✗' => "times",
        '×' => "times",
        '÷' => "div",
        '↻' => "circlearrowright",
        '▸' => "triangleright",
        '∧' => "wedge",
        '∨' => "vee",
        '¬' => "neg",
        '∀' => "forall",
        '∃' => "exists",
        '⟨' => "langle",
        '⟩' => "rangle",
        '∣' => "mid",
        '|' => "vert",
        '\\' => "backslash",
        '⟶' => "longrightarrow",
        '↦' => "mapsto",
        '⇔' => "Leftrightarrow",
        '↑' => "uparrow",
        '↓' => "downarrow",
        '⊤' => "top",
        '∉' => "notin",
        '⊂' => "subset",
        '⊇' => "supseteq",
        '∖' => "setminus",
        '≡' => "equiv",
        '±' => "pm",
        '∞' => "infty",
        '∘' => "circ",
        '∗' => "ast",
        '⊕' => "oplus",
        '⊖' => "ominus",
        '⊔' => "sqcup",
        '□' => "square",
        'ℕ' => "mathbb{N}",
        '§' => "mathsection",
        '¶' => "mathparagraph",
        '£' => "mathsterling",
        'µ' => "mu",
        '«' => "ll",
        '»' => "gg",
        '▾' => "triangledown",
        '│' => "vert",
        '~' => "sim",
        _ => return None,
    })
}
