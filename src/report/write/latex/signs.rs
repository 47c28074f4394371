//! How each character is written in LaTeX.

use std::fmt::Write;

use crate::{engine::naming, notation::superscripts};

/// A character that a base installation cannot set is written as its code point.
pub(super) fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        let _ = match c {
            '&' | '%' | '#' | '_' => write!(escaped, "\\{c}"),
            '$' | '{' | '}' => write!(escaped, "$\\{c}$"),
            '<' | '>' => write!(escaped, "${c}$"),
            '^' => write!(escaped, "\\^{{}}"),
            '"' => write!(escaped, "\\texttt{{\"}}"),
            // Without braces, these signs could form ligatures, or be read as an option of a `\\` before them.
            '[' | ']' | '*' | '-' | '`' | '\'' => write!(escaped, "{{{c}}}"),
            '′' => write!(escaped, "\\/$'$"),
            _ if let Some(plain) = superscripts::lowered(c) => write!(escaped, "$^{plain}$"),
            '₀'..='₉' => write!(escaped, "\\textsubscript{{{}}}", naming::typeable(c)),
            ' '..='z' if c != '\\' => write!(escaped, "{c}"),
            'À'..='ÿ' if !"ÐÞðþ×÷".contains(c) => write!(escaped, "{c}"),
            _ => match greek_command(c).or(sign_command(c)) {
                Some(command) => write!(escaped, "$\\{command}$"),
                None => write!(escaped, "\\texttt{{{{[}}U+{:04X}]}}", u32::from(c)),
            },
        };
    }
    escaped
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
        'τ' => "tau",
        'υ' => "upsilon",
        'φ' => "varphi",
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
        '~' => "sim",
        _ => return None,
    })
}
