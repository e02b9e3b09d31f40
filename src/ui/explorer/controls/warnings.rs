//! What is wrong with the settings, or will not do what it seems to.

use std::sync::{Arc, Weak};

use egui::{Id, Ui};

use crate::model::{Field, FixationObstacle, Graph, Key, Params};
use crate::ui::explorer::Session;
use crate::ui::kit::widgets;

pub(super) fn ui(ui: &mut Ui, session: &mut Session) {
    match session.setup() {
        Err(reason) => widgets::error(ui, reason),
        Ok(_) if session.waits_for_restart() => {
            widgets::warning(ui, "Changes to the world wait for a restart.")
        }
        Ok(_) => {}
    }
    if !session.schedule().is_empty() {
        let planned = session.schedule().entries().join("; ");
        widgets::note(
            ui,
            format!(
                "Changes are scheduled for these generations: {}",
                crate::text::shortened(&planned, 200)
            ),
        );
        if ui
            .button("Restart without them")
            .on_hover_text("Start this world again, with no scheduled changes")
            .clicked()
        {
            session.restart_without_schedule();
        }
    }
    let skipped = session
        .snapshot()
        .and_then(|it| it.replay_input.warning_of_skipped_change(it.generation().number));
    skipped.into_iter().for_each(|warning| widgets::warning(ui, warning));
    let settings = session.settings();
    settings.warnings().into_iter().for_each(|warning| widgets::warning(ui, warning));
    if let Some(obstacle) = fixation_obstacle(ui, session).filter(FixationObstacle::is_total) {
        widgets::warning(ui, obstacle.to_string());
    }
    // A setting with no effect has no control, so its warning needs another way to end.
    let unused = settings.changes().into_iter().filter_map(|(key, _)| match key {
        Key::Field(field) => settings.warns_of(field).map(|_| field),
        Key::Shares | Key::Knob(_) => None,
    });
    let unused: Vec<Field> = unused.collect();
    let tooltip = "Give the settings that have no effect their default values";
    if !unused.is_empty() && ui.button("Reset unused settings").on_hover_text(tooltip).clicked() {
        let mut params = settings.params;
        unused.iter().for_each(|field| field.copy(&Params::default(), &mut params));
        session.change(params);
    }
}

/// What hinders the invader of the run on screen, if that run would pause at fixation.
fn fixation_obstacle(ui: &Ui, session: &Session) -> Option<FixationObstacle> {
    type Known = (Weak<Graph>, Params, Option<FixationObstacle>);
    let now = session.snapshot()?.generation();
    let settings = now.settings();
    if settings.check_fixation().is_err() || !settings.may_hinder_fixation() {
        return None;
    }
    // Finding out visits every link, so the answer is kept. A drag in the game does not change it.
    let params = Params { game: Params::default().game, ..now.params };
    let (id, graph) = (Id::unique("fixation obstacle"), Arc::downgrade(&now.graph));
    let known = ui.data(|data| data.get_temp::<Known>(id));
    if let Some(known) = known.filter(|known| known.0.ptr_eq(&graph) && known.1 == params) {
        return known.2;
    }
    let obstacle = settings.fixation_obstacle_on(&now.graph);
    ui.data_mut(|data| _ = data.insert_temp::<Known>(id, (graph, params, obstacle)));
    obstacle
}
