//! Moves to a goal in time slices, so that the host stays responsive. One such move is a journey.

use std::rc::Rc;

use super::run::{Allowance, GRACE, Moved, RunState};
use super::search::Search;
use super::{Goal, Stop, Timeline};
use crate::machine::Phase;
use crate::runtime::Request;

/// The steps of the first slice. Short first slices let a wasm engine move to its optimised code.
const FIRST_SLICE: u64 = 1 << 15;
/// The steps of a full slice: a few milliseconds.
const SLICE: u64 = 1 << 21;

/// Where a journey stands after a slice.
#[derive(Clone, Debug, PartialEq)]
pub enum Arrival {
    /// At its goal, or at the end or a limit.
    There,
    /// It needs another slice.
    NotYet,
    /// Waiting for the host.
    Need(Request),
}

pub(super) enum Destination {
    Step(u64),
    /// The end of the first form that ends after this step.
    FormAfter(u64),
    Search(Box<Search>),
}

pub(super) struct Journey {
    destination: Destination,
    /// The step at which the step limit is met.
    last_step: u64,
    /// The value of `Timeline::time_used` at which it is met too, because the time is used up.
    last_time: u64,
    /// The steps in the next slice.
    slice: u64,
}

impl Timeline {
    /// Starts a journey. `advance` carries it out.
    pub fn begin(&mut self, goal: Goal) {
        let step = self.step();
        let destination = match goal {
            Goal::Step { step } => Destination::Step(step),
            Goal::End => Destination::Step(u64::MAX),
            Goal::Next { stop: Stop::Form, backward: false } => Destination::FormAfter(step),
            Goal::Next { stop: Stop::Form, backward: true } => Destination::Step(
                self.record.forms.iter().rfind(|form| form.step < step).map_or(0, |form| form.step),
            ),
            goal => {
                self.rest_at(step);
                Destination::Search(Box::new(Search::new(goal, &self.vm)))
            }
        };
        let (frontier, limits) = (self.record.frontier, self.vm.cx.limits);
        self.journey = Some(Journey {
            destination,
            last_step: frontier.saturating_add(limits.steps),
            last_time: self.time_used().saturating_add(limits.work().saturating_mul(2)),
            slice: FIRST_SLICE,
        });
    }

    /// New steps and work together: a count that is roughly proportional to time.
    fn time_used(&self) -> u64 {
        self.record.frontier + self.vm.cx.work
    }

    /// Cancels the journey, and stays at the step reached.
    pub fn stop(&mut self) {
        if self.journey.take().is_some() && self.is_running_at_frontier() && !self.is_interrupted()
        {
            self.run_state = RunState::Stopped { entry: self.record.endings.len() };
        }
    }

    fn is_running_at_frontier(&self) -> bool {
        self.step() >= self.record.frontier
            && matches!(self.vm.state.phase, Phase::Running)
            && self.record.endings.len() < self.vm.state.entries
    }

    /// Ends a slice with a watched step if the state may be large. The journey may be stopped here,
    /// and its snapshot would otherwise have to restore a large checkpoint and replay from there.
    fn finish_step(&mut self) {
        let here = self.vm.coverage();
        if here.may_be_large && !here.knows_last_step {
            self.vm.watch(true);
            (self.allowance.steps, self.allowance.work) = (1, self.vm.cx.work + GRACE);
            self.forward(here.step + 1);
        }
    }

    /// Travels for one slice.
    pub fn advance(&mut self) -> Arrival {
        let Some(mut journey) = self.journey.take() else { return Arrival::There };
        let (steps, work) = (journey.slice, self.vm.cx.work + journey.slice / 4);
        self.allowance = Allowance { steps, work, last_step: journey.last_step };
        journey.slice = (journey.slice * 2).min(SLICE);
        let arrival = loop {
            let moved = match &mut journey.destination {
                Destination::Step(step) => self.approach(*step),
                Destination::FormAfter(origin) => {
                    let next = self.record.forms.partition_point(|form| form.step <= *origin);
                    self.approach(self.record.forms.get(next).map_or(u64::MAX, |form| form.step))
                }
                Destination::Search(search) => match self.search(search) {
                    Ok(step) => {
                        journey.destination = Destination::Step(step);
                        continue;
                    }
                    Err(moved) => moved,
                },
            };
            let is_spent = self.vm.cx.work > work || self.allowance.steps == 0;
            let is_search = matches!(journey.destination, Destination::Search(_));
            if is_spent && !is_search && matches!(moved, Moved::Partway) {
                self.finish_step();
            }
            let is_overworked =
                self.time_used() > journey.last_time && self.is_running_at_frontier();
            match moved {
                Moved::Reached | Moved::End => break Arrival::There,
                Moved::Need(request) => break Arrival::Need(request),
                Moved::Partway if !is_overworked && !is_spent => {}
                Moved::Partway if !is_overworked => break Arrival::NotYet,
                Moved::Partway | Moved::Limit => {
                    self.run_state = RunState::AtLimit {
                        entry: self.record.endings.len(),
                        step: self.step(),
                        diagnostic: Rc::new(self.vm.explain_steps(is_overworked)),
                    };
                    break Arrival::There;
                }
            }
        };
        self.allowance = Allowance::ENDLESS;
        self.journey = (arrival != Arrival::There).then_some(journey);
        arrival
    }
}
