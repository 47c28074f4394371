//! The formats that keller knows by sight but does not read.

use thiserror::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
pub(crate) enum Foreign {
    #[error(
        "This is ABNF, which keller does not read. Write it as EBNF: | for /, x* for *x, x+ for 1*x, and quotes around \
         each terminal."
    )]
    Abnf,
    #[error(
        "This is an ANTLR grammar, which keller does not read. Keep only its parser rules, without actions and labels, \
         and put the line %ebnf above them."
    )]
    Antlr,
    #[error(
        "This is a Lark grammar, which keller does not read. Keep only its rules, without directives, /patterns/ and \
         aliases, and put the line %ebnf above them."
    )]
    Lark,
    #[error(
        "This is a LALRPOP grammar, which keller does not read. Write its rules without types and actions, as in \
         Sum -> Sum \"+\" Term | Term."
    )]
    Lalrpop,
    #[error("This is a Graphviz drawing, which keller does not read. {EDGES}")]
    Graphviz,
    #[error("This is a Mermaid diagram, which keller does not read. {EDGES}")]
    Mermaid,
    #[error("This is a TikZ picture, which keller does not read. {EDGES}")]
    Tikz,
    #[error("This is a PDF file, not text. Copy the model out of it, and paste it into keller or a text file.")]
    Pdf,
    #[error("This is a Word document, not plain text. Copy the model out of it, or save it as plain text (.txt).")]
    Word,
    #[error("This is a zip archive, not text. Unpack it, and name one of the files in it.")]
    Zip,
    #[error("This is a picture, not text. Type the model into keller or a text file.")]
    Picture,
}

const EDGES: &str = "Write a line such as p -> q: a for each edge, under the lines start: p and final: q.";
