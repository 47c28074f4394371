//! Seeded property tests across the layers, against plain and slow algorithms that share no code with the engine.

mod automata;
mod constructions;
mod diagram_reader;
pub(crate) mod diagrams;
mod exercises;
mod finite;
mod oracle;
mod parsers;
pub(crate) mod pasted;
mod precedence;
mod proofs;
mod random;
mod reading;
mod recognition;
mod sets;
mod stored_states;
mod tables;
mod teaching;
mod test_words;
mod writing;
