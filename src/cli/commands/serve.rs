//! `bygone serve`.

use crate::cli::console::{Console, is_standard};
use crate::cli::failure::with_hint;
use crate::cli::{Failure, Result, Status, args, failure};
use crate::{Analysis, Monitor, Workbench};

pub(in crate::cli) fn serve(args: args::Serve, console: &Console) -> Result<Status> {
    if is_standard(&args.file) {
        return Err(Failure::hinting("standard input cannot be watched", "save the model as a file"));
    }
    // The page shows the progress.
    let mut reading = args.model.reading(&console.without_progress());
    reading.monitor = args.model.timeout.into_iter().fold(reading.monitor, Monitor::timeout);
    let workbench = Workbench::open(&args.file, reading, args.port)?;
    console.say(workbench.address())?;
    console.note(&format!("the page follows {} until you press Ctrl-C", args.file.display()));
    if !args.no_open
        && let Err(cause) = open::that_detached(workbench.address())
    {
        console.warn_that(&with_hint(format!("cannot start a browser: {cause}"), "open the address yourself"));
    }
    workbench.run(failure::flag, move |analysis| {
        let analysis = args.model.limiting(analysis).method(args.method.get()).style(args.style.get());
        args.model.timeout.into_iter().fold(analysis, Analysis::timeout)
    })?;
    Ok(Status::Done)
}
