//! Seeded property tests across the layers, against plain and slow algorithms that share no code with the engine.

mod automata;
mod constructions;
mod oracle;
mod parsers;
mod random;
mod reading;
mod recognition;
mod teaching;
mod writing;
