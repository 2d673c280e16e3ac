//! The library as a program meets it: what releases promised, and work that is watched from outside.

use std::collections::BTreeMap;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use bygone::*;

use crate::support::{BINARY, Sandbox, worked_example};

fn model() -> Model {
    Model::from_json(&worked_example().to_string()).unwrap()
}

/// Uses each name of both releases, with its type.
#[test]
fn a_program_for_the_releases_still_works() -> Result<(), Error> {
    fn is_plain<T: Copy + Send + Sync + UnwindSafe + RefUnwindSafe + std::fmt::Debug>(value: T) -> T {
        value
    }
    let (sandbox, limits) = (Sandbox::with(&worked_example()), is_plain(Limits::default()));
    let model = Model::read(sandbox.path("m.json"), limits)?.with_property(&Property::default())?;
    let (states, events, warnings): (Vec<&str>, Vec<&str>, Vec<String>) =
        (model.states(), model.events(), model.warnings());
    assert_eq!((states.len(), events.len(), warnings.len()), (6, 4, 0));
    let mut style = is_plain(Style::default());
    (style.width, style.height, style.short_names) = (300.0, None, Some(false));
    (style.everything, style.empty_set, style.spell_sets, style.emphasis, style.legend) =
        (true, false, false, true, true);
    let analysis =
        is_plain(Analysis::new(&model).method(Method::Paper).limits(limits).timeout(Duration::MAX).style(style));

    let Witness { alpha, beta, run: Run { states, events, cut, .. }, .. } = analysis.verify()?.witness.unwrap();
    assert_eq!(
        (alpha.concat(), beta.len(), states.concat(), events.concat(), cut),
        ("γζ".into(), 0, "012".into(), "ab".into(), 2)
    );
    assert_eq!(analysis.estimate(&["γ", "ζ"], &["ζ"])?, [["2"]]);
    assert_eq!(analysis.current_estimate(&["γ", "ζ"])?, [["2"]]);
    assert_eq!(analysis.agent_estimate(1, &["α"], &["α"])?, ["2"]);
    let Size { states, .. } = analysis.size(Construction::Order2Observer)?;
    assert_eq!(states, 5_u64);
    for format in [FigureFormat::Dot, FigureFormat::Svg, FigureFormat::Tikz] {
        let _: String = analysis.figure(Construction::G, format)?;
    }
    let files: BTreeMap<String, String> = analysis.report("m")?;
    assert!(files.contains_key("brief.tex"));

    let Repairs { repairs, is_least: true, limit: None, .. } = analysis.repair(&RepairOptions::default())? else {
        panic!()
    };
    let Change { agent: 1 | 2, event: _, label: _, .. } = &repairs[0][0] else { panic!() };
    let repaired = model.clone().with_changes(&repairs[0])?;
    let certificate: Certificate = Analysis::new(&repaired).certify()?.unwrap();
    assert_eq!(Analysis::new(&repaired).find_flaw(&certificate)?, None::<String>);
    assert!(Certificate::CHECKER.contains("def "));

    let mut options = FindOptions::default();
    (options.holds, options.fails) = (vec!["current-state".parse::<Notion>()?], vec!["1-step".parse()?]);
    (options.deterministic, options.no_dead_ends, options.merge_states) = (false, false, false);
    (options.secret, options.seed, options.max_models) = (Some(true), 1, 100_000);
    let Separation::Found { model: found, .. } = options.find()? else { panic!() };
    let found = Analysis::new(&found).shrink(&options)?.with_notion(options.fails[0])?;
    assert!(!Analysis::new(&Model::from_json(&found.to_json())?).verify()?.is_opaque());

    let automaton = LabeledAutomaton::new(&["0"], &[("0", "a", "1")], &[("a", "x")]);
    assert_eq!((automaton.inverse().transitions(), automaton.label("a")), (vec![("1", "a", "0")], Some("x")));
    assert_eq!(automaton.concurrent_composition(&automaton.observer(limits)?, limits)?.states().len(), 2);
    assert_eq!(Model::from_json("{").unwrap_err().kind(), ErrorKind::Input);
    assert_ne!(Moment::Within(1), Moment::default());
    Ok(())
}

#[test]
fn cancelling_and_a_timeout_reach_the_layout() {
    let (model, monitor) = (model(), Monitor::default());
    let figure = Analysis::new(&model).monitor(&monitor).figure_with("cc", &FigureOptions::default()).unwrap();
    monitor.cancel();
    assert_eq!(figure.render(FigureFormat::Svg).unwrap_err().kind(), ErrorKind::Cancelled);
    let hurried = Analysis::new(&model).timeout(Duration::ZERO).figure(Construction::G, FigureFormat::Svg);
    assert_eq!(hurried.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn find_tells_its_progress_and_can_be_stopped_from_there() {
    let mut options = FindOptions::default();
    options.holds = vec!["order-2-30-step".parse().unwrap()];
    options.fails = vec!["order-2-31-step".parse().unwrap()];
    let (stop, calls) = (Monitor::default(), Arc::new(AtomicUsize::new(0)));
    let counted = calls.clone();
    let monitor = stop.clone().on_progress(move |_| {
        counted.fetch_add(1, Relaxed);
        stop.cancel();
    });
    assert_eq!(options.find_with(Limits::default(), &monitor).unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(calls.load(Relaxed) > 0);
    let hurried = options.find_with(Limits::default(), &Monitor::default().timeout(Duration::ZERO));
    assert_eq!(hurried.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
#[cfg(target_os = "linux")]
fn writing_files_installs_no_signal_handler() {
    let (sandbox, model) = (Sandbox::new(), model());
    let report = Analysis::new(&model).report_with("m", &ReportOptions::default()).unwrap();
    assert_eq!(Writer::default().report(&report, sandbox.path("m")).unwrap().changed, report.files.len());
    assert!(sandbox.path("m/brief.md").exists());
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
    let (hang_up, interrupt, terminate) = (1 << 0, 1 << 1, 1 << 14);
    assert_eq!(u64::from_str_radix(caught.trim(), 16).unwrap() & (hang_up | interrupt | terminate), 0);
}

#[test]
fn the_program_holds_three_fonts_and_their_notices() {
    let program = std::fs::read(BINARY).unwrap();
    // A font's directory of tables lists these two one after the other.
    let directories = regex::bytes::Regex::new(r"(?s-u)hhea.{12}hmtx").unwrap();
    assert_eq!(directories.find_iter(&program).count(), 3);
    let notices = Sandbox::new().run("licenses").exits(0).out;
    assert!(["GUST Font License", "Bitstream", "Eclipse Public License"].iter().all(|name| notices.contains(name)));
}
