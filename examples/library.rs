//! Finds how late the eavesdropper must be allowed to look back before the robot's floor leaks, and what stops it.
//!
//! Run it with `cargo run --example library`.

use bygone::{Analysis, Construction, Model, Moment, Property, RepairOptions};

fn main() -> Result<(), bygone::Error> {
    let model = Model::from_json(include_str!("robot.json"))?;
    let observer = Analysis::new(&model).size(Construction::Order2Observer)?;
    println!("{} rooms; the order-2 observer has {} states", model.states().len(), observer.states);

    for delay in 0..4 {
        let mut property = Property::default();
        property.moment = Moment::Within(delay);
        let model = model.clone().with_property(&property)?;
        let analysis = Analysis::new(&model);
        let Some(witness) = analysis.verify()?.witness else {
            println!("delay {delay}: opaque");
            continue;
        };
        let [alpha, beta] =
            [&witness.alpha, &witness.beta].map(|word| word.iter().map(String::as_str).collect::<Vec<_>>());
        println!("delay {delay}: {alpha:?} then {beta:?} gives {:?}", analysis.estimate(&alpha, &beta)?);
        break;
    }

    let found = Analysis::new(&model).repair(&RepairOptions::default())?;
    for change in found.repairs.first().into_iter().flatten() {
        println!("repair: show {} as {}", change.event, change.label.as_deref().unwrap_or("nothing"));
    }
    Ok(())
}
