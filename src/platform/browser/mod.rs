//! The browser platform. It works together with the JavaScript in `dist/web`.

mod batch;
pub(crate) mod disk;
pub(crate) mod host;
mod task;
mod user;
pub(crate) mod workers;

pub(crate) use self::batch::do_batch;
pub(crate) use self::disk::{DRAFT_PREFIX, Place, Sink};
pub(super) use self::host::worker_number;
pub(crate) use self::task::{Task, receive, take_turn, yield_now};
pub(crate) use self::user::*;
