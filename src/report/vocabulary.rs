//! One name and one symbol for each construction: the paper's, or the model's own.

use crate::figure::{own_symbol, renaming};
use crate::model::Model;
use crate::notation::Math;
use crate::opacity::Construction::{self, *};
use crate::opacity::Direction::{Backward, Forward};

pub(crate) fn name(model: &Model, construction: Construction) -> &str {
    let own = model.presentation.notation.get(construction.name()).and_then(|term| term.name.as_deref());
    own.unwrap_or(match construction {
        G => "automaton",
        GInv => "inverse automaton",
        ObserverA1 => "observer",
        ObserverA1Inv => "inverse observer",
        ObserverA2 => "second agent’s observer",
        ObserverA2Inv => "second agent’s inverse observer",
        SelfComposition => "self-composition",
        Cc => "concurrent composition",
        CcInv => "inverse concurrent composition",
        Order2Observer => "order-2 observer",
        Order2ObserverInv => "order-2 inverse observer",
        Composition => "interleaving",
        CompositionEstimates => "relabelled interleaving",
    })
}

/// A symbol is made of those of its parts, so that renaming one renames it everywhere.
pub(super) fn symbol(model: &Model, construction: Construction) -> Math {
    if let Some(typed) = model.presentation.notation.get(construction.name()).and_then(|term| term.symbol.as_ref()) {
        return own_symbol(model, typed);
    }
    let (renaming, of) = (renaming(model), |part| symbol(model, part));
    let formula = |tex| renaming.formula(tex);
    let inverse = |part| of(part).with_more_scripts(Math::default(), Math::upright("inv"));
    let seen_by_first = |part| of(part).with_more_scripts(formula("A_1"), Math::default());
    let composed = |parts: Vec<Math>| Math::upright("CC").then(Math::tuple(parts));
    let factors =
        || Math::tuple([Forward, Backward].map(|side| of(Construction::factor(model.question.order(), side))));
    let unlabelled = |operator: Math| operator.scripts(formula(r"\ell_\varepsilon"), Math::default()).then(factors());
    let is_renamed =
        |part: Construction| model.presentation.notation.get(part.name()).is_some_and(|term| term.symbol.is_some());
    match construction {
        G => formula("G"),
        GInv => inverse(G),
        ObserverA1 => formula(r"\mathrm{Obs}_{A_1}"),
        ObserverA1Inv => inverse(ObserverA1),
        ObserverA2 => formula(r"\mathrm{Obs}_{A_2}"),
        ObserverA2Inv => inverse(ObserverA2),
        SelfComposition => composed(vec![seen_by_first(G)]),
        Cc => composed(vec![seen_by_first(G), of(ObserverA1)]),
        CcInv => composed(vec![seen_by_first(GInv), of(ObserverA1Inv)]),
        Order2Observer => formula(r"\mathrm{Obs}_{A_1 \leftarrow A_2}(G)"),
        Order2ObserverInv if is_renamed(Order2Observer) => inverse(Order2Observer),
        Order2ObserverInv => formula(r"\mathrm{Obs}_{A_1 \leftarrow A_2}^{\mathrm{inv}}(G)"),
        Composition => unlabelled(Math::upright("CC")),
        CompositionEstimates => unlabelled(Math::overlined("CC")),
    }
}
