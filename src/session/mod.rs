//! What the window does apart from drawing: keeping work, and reading and writing in the background.

mod opened;
mod tasks;

pub(crate) use opened::Opened;
pub(crate) use tasks::{BackgroundTasks, Done};
