//! `bygone sizes` and `bygone compare`.

use serde_json::Value;

use crate::automaton::LimitReached;
use crate::cli::Status;
use crate::cli::args::{self, TableFormat};
use crate::cli::console::Console;
use crate::cli::inputs::{self, Input};
use crate::error::{Error, Result};
use crate::opacity::{self, Construction, Problem, Study};
use crate::report::{Markup, Table, Templates, comparison_json, comparison_table, sizes_json, sizes_table};

fn print(table: &Table, objects: &[Value], format: TableFormat, console: &Console) -> Result<()> {
    match format {
        TableFormat::Text => console.say(table.to_text()),
        TableFormat::Markdown => console.emit(&table.to_markup(Markup::Markdown, &Templates::default())?),
        TableFormat::Latex => console.emit(&table.to_markup(Markup::Latex, &Templates::default())?),
        TableFormat::Json => console.emit(objects.iter().map(|object| format!("{object}\n")).collect::<String>()),
    }
}

/// Tells of each distinct limit that a model met.
fn tell_limits(input: &Input, limits: impl Iterator<Item = LimitReached>, console: &Console) -> Status {
    let mut told = Vec::new();
    for limit in limits {
        if !told.contains(&limit) {
            console.fail(&Error::from(limit).in_file(&input.name()));
            told.push(limit);
        }
    }
    if told.is_empty() { Status::Done } else { Status::Limit }
}

/// Stems where they tell the models apart, and otherwise paths.
fn names(inputs: &[Input]) -> Vec<String> {
    let distinct =
        inputs.iter().map(|input| &input.stem).collect::<std::collections::BTreeSet<_>>().len() == inputs.len();
    inputs.iter().map(|input| if distinct { input.stem.clone() } else { input.name() }).collect()
}

pub(in crate::cli) fn sizes(args: &args::Sizes, console: &Console) -> Result<Status> {
    let inputs = inputs::expand(&args.models)?;
    let (mut rows, mut objects, mut status) = (Vec::new(), Vec::new(), Status::Done);
    for ((input, name), model) in
        inputs.iter().zip(names(&inputs)).zip(inputs::load_all(&inputs, &args.model, console)?)
    {
        args.only.iter().try_for_each(|construction| construction.check(&model))?;
        let wanted = if args.only.is_empty() { Construction::covered(&model.question) } else { args.only.clone() };
        let mut study = Study::new(Problem::new(&model, &args.model.budget(console)));
        let extents: Vec<_> =
            wanted.into_iter().map(|construction| (construction, study.build(construction))).collect();
        status = status.max(tell_limits(input, extents.iter().filter_map(|entry| entry.1.limit), console));
        objects.push(sizes_json(&name, &model, &extents));
        if args.output.format() == TableFormat::Text && model.question.order() == 1 {
            console.say(format!("{name}: the constructions for {} opacity", model.question.name()))?;
        }
        rows.push((name, extents));
    }
    print(&sizes_table(&rows), &objects, args.output.format(), console)?;
    Ok(status)
}

pub(in crate::cli) fn compare(args: &args::Compare, console: &Console) -> Result<Status> {
    let inputs = inputs::expand(&args.models)?;
    let (names, models) = (names(&inputs), inputs::load_all(&inputs, &args.model, console)?);
    let (mut rows, mut objects, mut status) = (Vec::new(), Vec::new(), Status::Done);
    for ((input, name), model) in inputs.iter().zip(&names).zip(&models) {
        let comparisons = opacity::compare(model, args.method.get(), &args.model.budget(console));
        let limits = comparisons.iter().flat_map(|of| {
            of.decisions.iter().filter_map(|one| one.violation.clone().err()).chain(of.least_delay.err())
        });
        status = status.max(tell_limits(input, limits, console));
        objects.push(comparison_json(name, model, &comparisons));
        rows.push((name.as_str(), model, comparisons));
    }
    print(&comparison_table(&rows), &objects, args.output.format(), console)?;
    Ok(status)
}
