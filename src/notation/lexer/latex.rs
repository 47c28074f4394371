//! The LaTeX commands that people write their models with.

/// Commands without an argument, and the text that replaces them. No replacement is longer than the command with its
/// backslash, because it has to fit in the same place.
const SIGNS: &[(&[&str], &str)] = &[
    (&["to", "rightarrow", "longrightarrow", "Rightarrow", "Longrightarrow", "mapsto", "Coloneqq", "ra"], "→"),
    (&["leftarrow"], "←"),
    (&["leftrightarrow"], "↔"),
    (&["coloneqq"], ":="),
    (&["mid", "vert", "textbar", "lvert", "rvert"], "|"),
    (&["epsilon", "varepsilon", "lambda", "Lambda", "eps", "emptyword"], "ε"),
    (&["prime"], "′"),
    (&["langle", "lt", "textless"], "<"),
    (&["rangle", "gt", "textgreater"], ">"),
    (&["lparen"], "("),
    (&["rparen"], ")"),
    (&["lbrace"], "{"),
    (&["rbrace"], "}"),
    (&["lbrack"], "["),
    (&["rbrack"], "]"),
    (&["bot", "perp"], "⊥"),
    (&["top"], "⊤"),
    (&["dashv"], "⊣"),
    (&["vdash"], "⊢"),
    (&["cup"], "∪"),
    (&["cap"], "∩"),
    (&["in"], "∈"),
    (&["ni"], "∋"),
    (&["notin"], "∉"),
    (&["subseteq"], "⊆"),
    (&["forall"], "∀"),
    (&["exists"], "∃"),
    (&["emptyset", "varnothing"], "∅"),
    (&["cdot"], "·"),
    (&["circ"], "∘"),
    (&["times"], "×"),
    (&["div"], "÷"),
    (&["ast", "star"], "*"),
    (&["land", "wedge"], "∧"),
    (&["lor", "vee"], "∨"),
    (&["lnot", "neg"], "¬"),
    (&["le", "leq"], "≤"),
    (&["ge", "geq"], "≥"),
    (&["ne", "neq"], "≠"),
    (&["dots", "ldots", "cdots"], "…"),
    (&["sharp"], "#"),
    (&["square", "Box"], "□"),
    (&["backslash", "setminus"], "\\"),
    (&["colon"], ":"),
    (&["quad", "qquad"], "  "),
    (&["space", "enspace", "thinspace", "enskip"], " "),
    (&["newline", "tabularnewline"], "\n"),
    (&["raggedright", "endhead"], " "),
    (&["item", "hline", "toprule", "midrule", "bottomrule", "nonumber", "notag", "noindent", "centering"], " "),
    (&["left", "right", "big", "Big", "bigl", "bigr", "Bigl", "Bigr", "displaystyle", "rm", "tt", "bf", "it"], ""),
];

/// The Greek letters in Unicode's order, from α on and without a gap. `epsilon` and `lambda` spell the empty word, and
/// are found in `SIGNS` first.
const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
    "omicron", "pi", "rho", "varsigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

/// Commands that only choose a font for their argument.
pub(super) const FONTS: [&str; 21] = [
    "text",
    "texttt",
    "textit",
    "textbf",
    "textrm",
    "textsf",
    "textsc",
    "textnormal",
    "mathtt",
    "mathit",
    "mathbf",
    "mathrm",
    "mathsf",
    "mathcal",
    "mathbb",
    "boldsymbol",
    "emph",
    "mbox",
    "operatorname",
    "underline",
    "ensuremath",
];

/// Commands whose argument is about the page, not the model.
pub(super) const LAYOUT: [&str; 7] = ["label", "tag", "hspace", "vspace", "cline", "phantom", "caption"];

/// Commands that draw a frame around their argument, as a table does with a final state.
pub(super) const FRAMES: [&str; 4] = ["textcircled", "circled", "boxed", "fbox"];

/// Commands that write their argument on an arrow.
pub(super) const LABELLED_ARROWS: [&str; 2] = ["xrightarrow", "xlongrightarrow"];

/// The command at the start of `text`, without its backslash.
pub(super) fn command(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('\\')?;
    let length = rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len());
    (length > 0).then_some(&rest[..length])
}

/// The text that a command without an argument stands for.
pub(super) fn replacement(name: &str) -> Option<String> {
    if let Some((_, sign)) = SIGNS.iter().find(|(names, _)| names.contains(&name)) {
        return Some((*sign).to_owned());
    }
    let plain = name.strip_prefix("var").unwrap_or(name);
    let index = GREEK.iter().position(|letter| letter.eq_ignore_ascii_case(plain))?;
    let alpha = if plain.starts_with(char::is_uppercase) { 'Α' } else { 'α' };
    char::from_u32(u32::from(alpha) + index as u32).filter(|letter| letter.is_alphabetic()).map(String::from)
}

/// Whether a line that has this command is LaTeX beyond doubt.
pub(super) fn is_known(name: &str) -> bool {
    name == "begin" || LABELLED_ARROWS.contains(&name) || replacement(name).is_some()
}
