//! Time travel. The timeline only grows: each text that is given is an entry after the others, and
//! the furthest step ever reached is the frontier.
//!
//! To go back, the timeline restores a checkpoint and replays from it. That is exact because a run
//! depends only on its state and on the recorded input. What does depend on timing (where a run was
//! stopped, where the memory ran out) is recorded the first time, and a replay obeys the record.

mod checkpoints;
mod cuts;
mod goal;
mod pace;
mod record;
mod replay;
mod run;
mod search;
mod seek;
mod travel;

pub use goal::{Goal, Stop};
pub use replay::Replay;
pub use run::Timeline;
pub use travel::Arrival;
