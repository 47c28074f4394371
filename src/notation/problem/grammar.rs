//! Problems of a grammar in classroom rules.

use thiserror::Error;

use super::excerpt::Excerpt;

#[derive(Clone, Debug, PartialEq, Eq, Error)]
pub(crate) enum GrammarProblem {
    #[error("There are no rules yet. Write one such as S -> aSb | eps, where eps is the empty word.")]
    NoRules,
    #[error("This arrow needs a nonterminal on its left, as in S -> aSb.")]
    NoHead,
    #[error("A rule has one arrow. Start the next rule on a new line, or quote the arrow if it is a terminal.")]
    SecondArrow,
    #[error("This | continues a rule, but there is no rule above it.")]
    NothingToContinue,
    #[error("An arrow is missing before this |. Write a rule as S -> aSb | ε.")]
    NoArrowBeforeBar,
    #[error("This line has no arrow. Write a rule as S -> aSb, or start the line with # to make it a comment.")]
    NoArrow,
    #[error("The left side {0} is not one nonterminal, so this grammar is not context-free.")]
    NotContextFree(Excerpt),
    #[error("%prec takes one token and ends its alternative, as in E -> - E %prec NEG.")]
    MisplacedPrec,

    #[error("\"{0}\" is no rule, so it is skipped. Start the line with # to make it a comment.")]
    SkippedTitle(Excerpt),
    #[error("This {0} is read as a terminal, because the last rule does not end in one.")]
    LastRuleNotClosed(Excerpt),
    #[error("This {name} is read as a terminal. Take it out if it only ends the rule, or write '{mark}'.")]
    CloserAsTerminal { name: &'static str, mark: char },
    #[error("This {name} is read as a terminal. Write | between alternatives, or '{mark}' for the terminal.")]
    SeparatorAsTerminal { name: &'static str, mark: char },
    #[error("This {0} occurs only once, and is read as a terminal. Take it out if it is a leftover, or write '{0}'.")]
    LoneMark(char),
    #[error("The dots in {0} are read as terminals. Write each alternative out.")]
    Ellipsis(Excerpt),
    #[error("The word \"{0}\" is read letter by letter, as terminals. Put // before a remark, or write '{0}'.")]
    WordAsLetters(Excerpt),
    #[error("\"{0}\" is skipped as a remark. Put // before it to make it a comment.")]
    SkippedRemark(Excerpt),
    #[error("\"{0}\" is read as a part of the rule. If it is a remark, put // before it to make it a comment.")]
    RemarkAsSymbols(Excerpt),
    #[error("\"{0}\" names no left side of a rule, so it is skipped.")]
    StartWithoutRules(Excerpt),
    #[error("This {0} is read as the end of the rule. Write '{0}' for a terminal.")]
    TerminalAsCloser(Excerpt),
    #[error("{0} and {1} look alike, but are read as two nonterminals.")]
    LookAlike(Excerpt, Excerpt),
    #[error("{0} is read as the empty word, which adds nothing here. Write '{0}' for a terminal.")]
    NeedlessEpsilon(Excerpt),
    #[error("{0} has no rules, so it derives nothing. Add a rule for it, or write '{0}' for a terminal.")]
    NonterminalWithoutRules(Excerpt),
    #[error("{0} has no rules, so it is read as a terminal. Add a rule for it, or write '{0}'.")]
    NameAsTerminal(Excerpt),
    #[error("{stem}{digits} is read as one nonterminal here. For {stem} and then {digits}, put a space between them.")]
    DigitsInName { stem: Excerpt, digits: Excerpt },
    #[error("{0} is read as a terminal. For the empty word, write ε or add the line %epsilon {0}.")]
    EpsilonAsTerminal(Excerpt),
    #[error("The start symbol is {0}, as its rule comes first, and S is never reached. Add %start S to start there.")]
    UnusualStart(Excerpt),
    #[error(
        "The start symbol is {0}, as its rule comes first, but the rules are only sorted. Add %start S to start there."
    )]
    AlphabeticalStart(Excerpt),
    #[error(
        "This looks like EBNF, but brackets, *, + and ? are read as terminals. Add the line %ebnf to make them \
         operators."
    )]
    LooksLikeEbnf,
}
