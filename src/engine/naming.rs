//! Names for what a construction introduces. Every name made here can be typed and read back.

const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

pub(crate) fn subscript(number: usize) -> String {
    number.to_string().bytes().map(|digit| SUBSCRIPTS[usize::from(digit - b'0')]).collect()
}

/// Turns a prime or a subscript digit into the character that a keyboard has for it.
pub(crate) fn typeable(c: char) -> char {
    match SUBSCRIPTS.iter().position(|&digit| digit == c) {
        Some(digit) => char::from(b'0' + digit as u8),
        None if matches!(c, '′' | '’') => '\'',
        None => c,
    }
}

/// One spelling for look-alikes such as `A₁`, `A_1`, `A_{1}` and `A1`. A new name must differ from the others even in
/// this spelling.
pub(crate) fn folded(name: &str) -> String {
    name.chars().filter_map(folded_char).collect()
}

pub(crate) fn folded_char(c: char) -> Option<char> {
    (!matches!(c, '_' | '{' | '}')).then(|| typeable(c))
}

/// Whether a name is one character, perhaps with primes.
pub(crate) fn is_one_letter(name: &str) -> bool {
    let mut chars = name.chars();
    chars.next().is_some() && chars.all(|c| c == '′')
}

pub(crate) fn is_bracketed(name: &str) -> bool {
    name.len() > 2 && (name.starts_with('<') && name.ends_with('>') || name.starts_with('[') && name.ends_with(']'))
}

/// Changes a name inside its brackets, if it has any.
pub(crate) fn decorated(name: &str, change: impl FnOnce(&str) -> String) -> String {
    if is_bracketed(name) {
        let end = name.len() - 1;
        format!("{}{}{}", &name[..1], change(&name[1..end]), &name[end..])
    } else {
        change(name)
    }
}

pub(crate) fn primed(name: &str) -> String {
    decorated(name, |inner| format!("{inner}′"))
}

/// A user's symbol as a part of a new name, without the characters that have a meaning in the notation.
pub(crate) fn part(symbol: &str) -> String {
    let symbol = if is_bracketed(symbol) { &symbol[1..symbol.len() - 1] } else { symbol };
    let mut part = String::new();
    for c in symbol.chars() {
        match c {
            '\'' => part.push('′'),
            ' ' => part.push('_'),
            '|' => part.push_str("bar"),
            '<' => part.push_str("lt"),
            '>' => part.push_str("gt"),
            '[' => part.push_str("lb"),
            ']' => part.push_str("rb"),
            '=' => part.push_str("eq"),
            '/' => part.push_str("div"),
            '{' | '}' if symbol.contains("_{") => {}
            _ if c.is_alphanumeric() || "_′#$⊥⊣∅+-*(),.;!?^~@%".contains(c) => part.push(c),
            _ => part.push_str(&format!("u{:X}", u32::from(c))),
        }
    }
    part
}

/// Joins symbols into a name such as `[p,X,q]`.
pub(crate) fn tuple<'a>(parts: impl IntoIterator<Item = &'a str>) -> String {
    format!("[{}]", parts.into_iter().map(part).collect::<Vec<_>>().join(","))
}

/// A stack symbol as the name of a nonterminal. One that would not read as such, like `#`, gets brackets.
pub(crate) fn as_nonterminal(symbol: &str) -> String {
    let mut chars = symbol.chars();
    let is_capital = chars.next().is_some_and(|c| c.is_ascii_uppercase()) && chars.all(|c| c.is_numeric() || c == '′');
    if is_capital { symbol.to_owned() } else { tuple([symbol]) }
}

/// The most members that [`set`] lists.
pub(crate) const LARGEST_LISTED_SET: usize = 12;

/// How a state is shown that stands for several, such as `{p, q}`. Unlike a name, this need not read back.
pub(crate) fn set<'a>(members: impl IntoIterator<Item = &'a str>) -> String {
    let mut members = members.into_iter();
    let mut listed: Vec<&str> = members.by_ref().take(LARGEST_LISTED_SET).collect();
    listed.extend(members.next().map(|_| "…"));
    if listed.is_empty() { "∅".into() } else { format!("{{{}}}", listed.join(", ")) }
}

/// Fills a course's pattern such as `V_{}` with a terminal: `V_a`, `V_{+}`.
pub(crate) fn for_terminal(pattern: &str, terminal: &str) -> String {
    let part = part(terminal);
    if part.chars().all(char::is_alphanumeric) {
        pattern.replace("{}", &part)
    } else {
        pattern.replace("_{}", "{}").replace("{}", &format!("_{{{part}}}"))
    }
}
