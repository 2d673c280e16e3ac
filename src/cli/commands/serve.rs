//! `bygone serve`.

use crate::cli::console::Console;
use crate::cli::{Status, args};
use crate::error::{Diagnostic, Result};
use crate::report::Settings;
use crate::workbench::{ModelFile, Workbench};

pub(in crate::cli) fn serve(args: &args::Serve, console: &Console) -> Result<Status> {
    if args.file.as_os_str() == "-" {
        return Err(Diagnostic::new("standard input cannot be watched").hint("save the model as a file").into());
    }
    // The page shows the progress.
    let quiet = &console.without_progress();
    let file =
        ModelFile { path: args.file.clone(), reading: args.model.reading(quiet), overrides: args.model.overrides() };
    // A file that is wrong can be mended while the page is open, but a name that is wrong cannot.
    file.bytes()?;
    let settings = Settings {
        method: args.method.get(),
        budget: args.model.budget(quiet),
        shown_budget: args.model.shown_budget(quiet),
        style: args.style.get(),
        ..Settings::default()
    };
    let workbench = Workbench::listen(args.port)?;
    console.say(workbench.address())?;
    console.note(&format!("the page follows {} until you press Ctrl-C", args.file.display()));
    if !args.no_open
        && let Err(cause) = open::that_detached(workbench.address())
    {
        console.warn(&[Diagnostic::new(format!("cannot start a browser: {cause}")).hint("open the address yourself")]);
    }
    workbench.run(file, settings).map(|()| Status::Done)
}
