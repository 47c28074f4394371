//! `keller convert`.

use super::{
    arguments::{ModelFile, one_of_with_help, text},
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::{
    engine::{budget::Budget, regular::Fa, symbols::StateId, transform::kinds::Construction},
    report::{line::Line, titles},
    views::{
        base::input::{Detail, ViewInput},
        elimination, log,
    },
};

/// Apply a construction, with its steps if wanted
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller convert cnf grammars/cnf.cfg --steps --course hopcroft")]
pub(super) struct ConvertCommand {
    /// The construction
    #[arg(id = "op", value_name = "OP", value_parser = one_of_with_help(Operation::all(), Operation::id, Operation::title))]
    operation: Operation,
    #[command(flatten)]
    model: ModelFile,
    /// The second model of union, concat and intersect
    #[arg(value_name = "FILE2", value_parser = text)]
    second: Option<String>,
    /// Print each stage and each step with its reason
    #[arg(long)]
    steps: bool,
    /// Print the result of each stage, without the steps
    #[arg(long, conflicts_with = "steps")]
    stages: bool,
    /// For regex: the states to remove first, such as q2,q0 [default: each time the one that adds least]
    #[arg(long, value_name = "STATES", value_parser = text)]
    order: Vec<String>,
}

/// State elimination has choices of its own, so it is no [`Construction`].
#[derive(Clone, Copy, PartialEq, Eq)]
enum Operation {
    Construction(Construction),
    Elimination,
}

impl Operation {
    fn all() -> impl Iterator<Item = Self> {
        Construction::ALL.iter().copied().map(Self::Construction).chain([Self::Elimination])
    }

    fn id(self) -> &'static str {
        match self {
            Self::Construction(construction) => construction.id(),
            Self::Elimination => elimination::ID,
        }
    }

    fn title(self) -> &'static str {
        match self {
            Self::Construction(construction) => titles::construction(construction).long,
            Self::Elimination => elimination::TITLE,
        }
    }
}

/// The parts between the commas that no brackets enclose, so that `[p,q],[p]` is two names.
fn split_outside_brackets(list: &str) -> Vec<&str> {
    let mut depth = 0_usize;
    let is_separator = |c: char| {
        match c {
            '[' | '(' | '{' => depth += 1,
            ']' | ')' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        c == ',' && depth == 0
    };
    list.split(is_separator).map(str::trim).collect()
}

/// The states that `--order` names. A name may have commas itself, so an argument is first tried whole.
fn named_states(arguments: &[String], fa: &Fa) -> Result<Vec<StateId>, Failure> {
    let mut states = Vec::new();
    for argument in arguments {
        let names: Vec<&str> =
            if fa.states.get(argument).is_some() { vec![argument] } else { split_outside_brackets(argument) };
        for name in names {
            let state = fa.states.get(name).ok_or_else(|| {
                let known = Line::list(fa.states.iter().map(|name| Line::verbatim(name)), "and");
                Failure::new(format!("The automaton has no state {name}. It has {known}."))
            })?;
            if states.contains(&state) {
                return Err(Failure::new(format!("--order names {name} twice, but a state goes only once.")));
            }
            states.push(state);
        }
    }
    Ok(states)
}

impl ConvertCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        let takes_two =
            matches!(self.operation, Operation::Construction(construction) if construction.takes_two_models());
        if self.second.is_some() != takes_two {
            let files = if takes_two { "two files" } else { "one file" };
            return Err(Failure::new(format!("{} takes {files}.", self.operation.id())));
        }
        if !self.order.is_empty() && self.operation != Operation::Elimination {
            return Err(Failure::new("--order belongs to convert regex."));
        }
        let cached = context.load(&self.model.file)?;
        let second = self.second.map(|name| context.load(&name)).transpose()?;
        // The construction of the sets has nothing to show but its steps.
        let wants_steps = self.steps || self.operation == Operation::Construction(Construction::Sets);
        let detail = if wants_steps {
            Detail::Steps
        } else if self.stages {
            Detail::Stages
        } else {
            Detail::ResultOnly
        };
        match self.operation {
            Operation::Construction(construction) => context.present(&cached, &[], |input| {
                log::to_print(ViewInput { second: second.as_ref(), ..input }, construction, detail)
            }),
            Operation::Elimination => {
                let nfa = context.attempt(&cached, cached.recognizer.nfa(&Budget::default()))?;
                let order = named_states(&self.order, nfa)?;
                context.present(&cached, &[], |input| elimination::build(input, &order, detail))
            }
        }
    }
}
