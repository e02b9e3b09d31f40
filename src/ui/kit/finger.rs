//! Tells a tap, a drag to the side and a swipe apart, so that a swipe scrolls and changes nothing.

use egui::style::ScrollAnimation;
use egui::{Context, Event, Id, Pos2, Response, TouchPhase, Ui, vec2};

/// A finger has a direction once it has moved this many points.
const LEAST_MOVE: f32 = 8.0;

#[derive(Clone, Copy, PartialEq)]
enum Gesture {
    Undecided,
    Tap,
    Sideways,
    Swipe,
}

/// The finger that is on the screen, or was lifted in this frame.
#[derive(Clone, Copy)]
struct Finger {
    origin: Pos2,
    gesture: Gesture,
    is_new: bool,
    is_lifted: bool,
    /// The slider that it came down on.
    slider: Option<Id>,
}

impl Finger {
    fn of(ctx: &Context) -> Option<Self> {
        ctx.data(|data| data.get_temp::<Option<Self>>(Id::NULL)).flatten()
    }

    fn keep(finger: Option<Self>, ctx: &Context) {
        ctx.data_mut(|data| data.insert_temp(Id::NULL, finger));
    }

    fn follow(&mut self, phase: TouchPhase, position: Pos2) {
        let moved = position - self.origin;
        self.is_lifted |= matches!(phase, TouchPhase::End | TouchPhase::Cancel);
        self.gesture = match self.gesture {
            Gesture::Undecided if moved.length() > LEAST_MOVE && moved.x.abs() > moved.y.abs() => {
                Gesture::Sideways
            }
            Gesture::Undecided if moved.length() > LEAST_MOVE => Gesture::Swipe,
            Gesture::Undecided if phase == TouchPhase::End => Gesture::Tap,
            known => known,
        };
    }
}

/// Reads this frame's touches. Call it once in each frame, before anything is drawn.
pub(in crate::ui) fn follow(ctx: &Context) {
    let mut finger =
        Finger::of(ctx).filter(|it| !it.is_lifted).map(|it| Finger { is_new: false, ..it });
    ctx.input(|input| {
        for event in &input.events {
            match *event {
                Event::Touch { phase: TouchPhase::Start, pos: origin, .. } => {
                    finger = Some(Finger {
                        origin,
                        gesture: Gesture::Undecided,
                        is_new: true,
                        is_lifted: false,
                        slider: None,
                    });
                }
                Event::Touch { phase, pos, .. } => {
                    finger.iter_mut().for_each(|it| it.follow(phase, pos))
                }
                _ => {}
            }
        }
    });
    Finger::keep(finger, ctx);
}

/// Where a finger is that came down on this widget and drags to the side.
pub(in crate::ui) fn dragged_sideways(response: &Response) -> Option<Pos2> {
    let is_own =
        |it: &Finger| it.gesture == Gesture::Sideways && response.interact_rect.contains(it.origin);
    Finger::of(&response.ctx).filter(|it| is_own(it) && response.contains_pointer())?;
    response.ctx.input(|input| input.pointer.interact_pos())
}

/// Draws a slider that a finger moves only by a tap or a drag to the side. A swipe on it scrolls.
pub(in crate::ui) fn slider(ui: &mut Ui, draw: impl FnOnce(&mut Ui) -> Response) -> Response {
    let finger =
        Finger::of(ui.ctx()).filter(|it| matches!(it.gesture, Gesture::Undecided | Gesture::Swipe));
    // A slider jumps to any press. Under another id, it is not the one that was pressed.
    let response = ui.push_id(finger.is_some(), draw).inner;
    let Some(mut finger) = finger else { return response };
    if finger.is_new && response.interact_rect.contains(finger.origin) {
        finger.slider = Some(response.id);
        Finger::keep(Some(finger), ui.ctx());
    }
    if finger.slider == Some(response.id) && finger.gesture == Gesture::Swipe && !finger.is_new {
        let moved = ui.input(|input| input.pointer.delta().y);
        ui.scroll_with_delta_animation(vec2(0.0, moved), ScrollAnimation::none());
    }
    if finger.is_lifted {
        // The slider must have its own id again before the next press.
        ui.ctx().request_repaint();
    }
    response
}
