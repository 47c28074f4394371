//! The textbook's table with three loops, as a peer for smallest trees and counts.

use serde_json::Value;

/// What the trees of a symbol over a span come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlainCell {
    /// The rules in a smallest tree.
    pub fewest_rules: u32,
    /// The number of trees, modulo 2⁶⁴.
    pub count: u64,
}

impl PlainCell {
    const NO_TREE: Self = Self { fewest_rules: u32::MAX, count: 0 };

    fn or(self, other: Self) -> Self {
        Self { fewest_rules: self.fewest_rules.min(other.fewest_rules), count: self.count.wrapping_add(other.count) }
    }

    fn then(self, next: Self) -> Self {
        let fewest_rules = self.fewest_rules.saturating_add(next.fewest_rules);
        Self { fewest_rules, count: self.count.wrapping_mul(next.count) }
    }
}

/// A row of symbols that the table has values for: one symbol, or two earlier parts.
enum PlainPart {
    Letter(String),
    Var(String),
    Both { left: usize, right: usize },
}

struct PlainRule {
    head: usize,
    body: usize,
}

/// The cell of the whole word. `model` is the JSON of `keller show`, for a grammar without ε-rules and unit rules.
pub fn solve(model: &Value, word: &str) -> PlainCell {
    let mut parts = Vec::new();
    let start = symbol(&mut parts, &model["start"], true);
    let mut rules = Vec::new();
    for rule in model["rules"].as_array().unwrap() {
        let mut body = None;
        for tagged in rule["rhs"].as_array().unwrap() {
            let right = symbol(&mut parts, tagged.get("n").unwrap_or(&tagged["t"]), tagged.get("n").is_some());
            body = Some(body.map_or(right, |left| {
                parts.push(PlainPart::Both { left, right });
                parts.len() - 1
            }));
        }
        rules.push(PlainRule { head: symbol(&mut parts, &rule["lhs"], true), body: body.unwrap() });
    }

    let side = word.len() + 1;
    let mut cells = vec![vec![PlainCell::NO_TREE; side * side]; parts.len()];
    // Each cell is kept at [start, end] and at [end, start], so that both parts of the splits lie in a row.
    let set = |cells: &mut [PlainCell], start: usize, end: usize, value: PlainCell| {
        cells[start * side + end] = value;
        cells[end * side + start] = value;
    };
    for length in 1..side {
        for from in 0..side - length {
            let to = from + length;
            for (index, part) in parts.iter().enumerate() {
                let value = match *part {
                    PlainPart::Letter(ref letter) if word[from..to] == *letter => {
                        PlainCell { fewest_rules: 0, count: 1 }
                    }
                    PlainPart::Letter(_) | PlainPart::Var(_) => continue,
                    PlainPart::Both { left, right } => (from + 1..to)
                        .map(|split| cells[left][from * side + split].then(cells[right][to * side + split]))
                        .fold(PlainCell::NO_TREE, PlainCell::or),
                };
                set(&mut cells[index], from, to, value);
            }
            for &PlainRule { head, body } in &rules {
                let by_rule = cells[body][from * side + to].then(PlainCell { fewest_rules: 1, count: 1 });
                let value = cells[head][from * side + to].or(by_rule);
                set(&mut cells[head], from, to, value);
            }
        }
    }
    cells[start][word.len()]
}

/// The index of the part that is this one symbol.
fn symbol(parts: &mut Vec<PlainPart>, name: &Value, is_var: bool) -> usize {
    let name = name.as_str().unwrap();
    let is_it = |part: &PlainPart| match part {
        PlainPart::Letter(own) => !is_var && own == name,
        PlainPart::Var(own) => is_var && own == name,
        PlainPart::Both { .. } => false,
    };
    parts.iter().position(is_it).unwrap_or_else(|| {
        parts.push(if is_var { PlainPart::Var(name.into()) } else { PlainPart::Letter(name.into()) });
        parts.len() - 1
    })
}
