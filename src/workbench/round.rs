//! One version of the model, from its verdict to its figures, until a newer one cancels it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::{Sender, channel};

use serde_json::Value;

use super::desk::Desk;
use crate::api::Repairs;
use crate::automaton::Progress;
use crate::error::{Error, Result};
use crate::model::{Model, RepairOptions};
use crate::opacity::{Problem, find_violation};
use crate::report::{Settings, argument, verdict_json};

/// A search for repairs then says what it has.
const REPAIR_PATIENCE: std::time::Duration = std::time::Duration::from_secs(20);

type Task = Box<dyn FnOnce(&mut Desk<'_>) + Send>;

/// How far the verdict has come.
pub(super) enum News {
    Progress(String),
    Verdict(Value),
    Failure(Error),
}

pub(super) struct Round {
    pub number: u64,
    pub model: Arc<Model>,
    settings: Settings,
    cancelled: Arc<AtomicBool>,
    tasks: Sender<Task>,
}

impl Round {
    /// The constructions grow on demand and number their states as they do, so one thread keeps them for the whole round.
    pub(super) fn start(
        number: u64,
        model: Model,
        settings: &Settings,
        tell: impl Fn(News) + Clone + Send + Sync + 'static,
    ) -> Result<Self> {
        let (model, cancelled) = (Arc::new(model), Arc::new(AtomicBool::new(false)));
        let [budget, shown_budget] =
            [&settings.budget, &settings.shown_budget].map(|budget| budget.with_own_count().unless(&cancelled));
        let settings = Settings { budget, shown_budget: shown_budget.until(None), ..settings.clone() };
        let (tasks, asked) = channel::<Task>();
        let round =
            Self { number, model: model.clone(), settings: settings.clone(), cancelled: cancelled.clone(), tasks };
        super::spawn("round", move || {
            let listener = tell.clone();
            let report = move |progress: Progress<'_>| listener(News::Progress(progress.to_string()));
            let problem = Problem::new(&model, &settings.budget.restarted().reporting(report));
            let found = find_violation(&problem, settings.method);
            tell(match &found {
                Ok(violation) => News::Verdict(verdict_json(&problem, &model, violation.as_ref())),
                Err(error) => News::Failure(error.clone()),
            });
            let settings = Settings { budget: settings.budget.with_own_count().until(None), ..settings };
            let (mut desk, mut verdict) = (None, found.ok());
            for task in asked.iter().take_while(|_| !cancelled.load(SeqCst)) {
                task(desk.get_or_insert_with(|| Desk::new(&model, &settings, verdict.take())));
            }
        })?;
        Ok(round)
    }

    pub(super) fn cancel(&self) {
        self.cancelled.store(true, SeqCst);
    }

    /// Waits for its turn at the desk.
    pub(super) fn at_desk<T: Send + 'static>(
        &self,
        task: impl FnOnce(&mut Desk<'_>) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (answer, answered) = channel();
        // If the desk has closed, the task is dropped, and no answer comes.
        let _ = self.tasks.send(Box::new(move |desk| drop(answer.send(task(desk)))));
        answered.recv().unwrap_or_else(|_| Err(Error::internal("the constructions were lost")))
    }

    /// In HTML.
    pub(super) fn argument(&self) -> Result<String> {
        let mut model = Model::clone(&self.model);
        (model.presentation.repair, model.presentation.compare) = (None, false);
        let Settings { budget, shown_budget, style, .. } = &self.settings;
        // Its states must have the names that the page shows on G.
        let style = crate::Style { short_names: Some(style.short_names == Some(true)), ..*style };
        let settings = Settings {
            budget: budget.restarted(),
            shown_budget: shown_budget.with_own_count(),
            style,
            ..self.settings.clone()
        };
        argument(&model, &settings)
    }

    pub(super) fn repairs(&self, agent: usize, hide_only: bool) -> Result<Value> {
        let options = RepairOptions { agent, hide_only, ..self.model.presentation.repair.clone().unwrap_or_default() };
        let budget =
            self.settings.budget.with_own_count().until(Some(crate::automaton::Deadline::after(REPAIR_PATIENCE)));
        let found = crate::design::repair(&self.model, &options, self.settings.method, &budget)?;
        Ok(Repairs::named(&self.model, agent, &found).json())
    }
}
