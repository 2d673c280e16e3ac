//! `bygone sizes` and `bygone compare`.

use crate::cli::console::Console;
use crate::cli::inputs::{self, Input};
use crate::cli::{Failure, Result, Status, args};
use crate::{Diagnostic, Table, TableFormat};

fn print(table: &Table, format: TableFormat, console: &Console) -> Result<()> {
    let text = table.render(format)?;
    if format == TableFormat::Text { console.say(text) } else { console.emit(text) }
}

fn tell_limits(input: &Input, limits: &[Diagnostic], console: &Console) -> Status {
    let limits: Vec<_> = limits.iter().map(|limit| limit.clone().in_file(&input.name())).collect();
    Failure::unless_none(Status::Limit, &limits).unwrap_or_else(|failure| console.fail(failure))
}

/// Stems where they tell the models apart, and otherwise paths.
fn names(inputs: &[Input]) -> Vec<String> {
    let distinct =
        inputs.iter().map(|input| &input.stem).collect::<std::collections::BTreeSet<_>>().len() == inputs.len();
    inputs.iter().map(|input| if distinct { input.stem.clone() } else { input.name() }).collect()
}

fn named<'a, T>(names: &'a [String], results: &'a [T]) -> Vec<(&'a str, &'a T)> {
    names.iter().map(String::as_str).zip(results).collect()
}

pub(in crate::cli) fn sizes(args: &args::Sizes, console: &Console) -> Result<Status> {
    let inputs = inputs::expand(&args.models)?;
    let (names, mut all, mut status) = (names(&inputs), Vec::new(), Status::Done);
    for ((input, name), model) in inputs.iter().zip(&names).zip(inputs::load_all(&inputs, &args.model, console)?) {
        let sizes = args.model.analysis(&model, console).sizes(&args.only)?;
        status = status.max(tell_limits(input, &sizes.limits, console));
        if args.output.format() == TableFormat::Text && model.property().order == 1 {
            console.say(format!("{name}: the constructions for {} opacity", model.property_name()))?;
        }
        all.push(sizes);
    }
    print(&Table::of_sizes(&named(&names, &all)), args.output.format(), console).map(|()| status)
}

pub(in crate::cli) fn compare(args: &args::Compare, console: &Console) -> Result<Status> {
    let inputs = inputs::expand(&args.models)?;
    let (mut all, mut status) = (Vec::new(), Status::Done);
    for (input, model) in inputs.iter().zip(inputs::load_all(&inputs, &args.model, console)?) {
        let comparison = args.model.analysis(&model, console).method(args.method.get()).compare()?;
        status = status.max(tell_limits(input, &comparison.limits, console));
        all.push(comparison);
    }
    print(&Table::of_comparisons(&named(&names(&inputs), &all)), args.output.format(), console).map(|()| status)
}
