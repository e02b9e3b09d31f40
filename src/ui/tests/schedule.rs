//! Scheduled changes in the window, through rewinding and restarts.

use super::*;
use crate::testing::tiny;

#[test]
fn a_scheduled_change_acts_once_in_each_future_and_again_after_a_restart() {
    let mut window = Window::new(tiny()).opened_on("#side=6&rounds=5&at=3:p_mut=1&generation=0");
    let p_mut = |shown: Arc<Snapshot>| shown.generation().params.p_mut;
    assert_eq!([p_mut(window.steps(2)), p_mut(window.steps(1))], [0.05, 1.0]);
    assert_eq!(p_mut(window.enter("Mutation value", "0.5")), 0.5);
    window.steps(2);
    window.send([Command::Seek(1)]);
    assert_eq!(p_mut(window.steps(3)), 0.5);

    window.send([Command::Seek(1)]);
    window.enter("Memory value", "2");
    let branch = window.steps(3).generation().params;
    assert_eq!((branch.p_mut, branch.memory), (1.0, 2));
    let restarted = window.key(Key::R).generation().params;
    assert_eq!((restarted.p_mut, restarted.memory, p_mut(window.steps(3))), (0.05, 2, 1.0));
    window.click("Restart without them");
    assert_eq!(p_mut(window.steps(4)), 0.05);
}

#[test]
fn a_scheduled_change_that_the_user_has_ruled_out_is_reported() {
    let link = "#game=hawk-dove&set=V=2,C=3&rule=birth_death&fitness_map=linear&selection=0.05&side=4&at=2:p_mut=0.5,3:selection=0.3&generation=0";
    let mut window = Window::new(tiny()).opened_on(link);
    window.steps(4);
    assert!(!window.shows("was not made"));
    window.send([Command::Seek(1)]);
    window.enter("Value of C", "8");
    window.steps(1);
    assert!(!window.shows("was not made"));
    assert_eq!(window.steps(1).generation().params.selection, 0.05);
    assert!(window.shows("scheduled for generation 3 was not made"));
}
