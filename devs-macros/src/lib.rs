//! The procedural macros of `devs-runtime`. Depend on that crate, which re-exports them.

mod atomic;
mod cfg;
mod coupled;
mod errors;
mod gate;
mod machine;
mod ports;
mod recover;
mod runtime;
mod suggest;
mod tokens;

use proc_macro::TokenStream;

/// Declares the ports and phases of an atomic model.
#[proc_macro_attribute]
pub fn atomic(options: TokenStream, item: TokenStream) -> TokenStream {
    atomic::expand(options.into(), item.into()).into()
}

/// Declares a coupled model.
#[proc_macro]
pub fn coupled(input: TokenStream) -> TokenStream {
    coupled::expand(input.into()).into()
}

/// Writes the `impl Atomic` of a model from the sentences of a state machine.
///
/// ```ignore
/// use devs_runtime::prelude::*;
///
/// #[atomic(inputs(job: u32), outputs(done: u32), phases(Idle, Busy))]
/// struct Processor {
///     current: u32,
/// }
///
/// machine! {
///     impl Processor {
///         to start passivate in Idle;
///         when in Idle and receive job(job) go to Busy {
///             self.current = *job;
///         }
///
///         hold in Busy for 2.0;
///         after Busy output done(self.current);
///         from Busy go to Idle;
///     }
/// }
///
/// let mut sim = Simulation::new(Processor { current: 0 })?;
/// sim.inject(1.0, |input| input.job.send(42))?;
/// sim.run()?;
/// assert_eq!((sim.now(), sim.output().done[0]), (3.0, 42));
/// # Ok::<(), devs_runtime::Error>(())
/// ```
///
/// | Sentence | Meaning |
/// |---|---|
/// | `passivate in P;` `hold in P for duration;` | The lifetime of `P`, evaluated on each entry, after the rule's block. One of them is prefixed `to start`. |
/// | `after P output port(message);` | Sent when `P` expires. Without `(message)` it sends `()`. |
/// | `from P [if guard] go to Q` | The internal transition. |
/// | `when in P and receive port[(pattern)] [if guard] go to Q` | Once for each message, given as `&T`. Entering `Q`, even from `Q`, starts its timer. |
/// | `when ... stay` | In place of `go to`: keeps the phase and the deadline. |
/// | `when ... receive all port(bag) ...` | Once for a bag that is not empty, given as `&[T]`. |
///
/// A rule ends in `;` or in a block, which has `&mut self` and a read-only `cx`. The first rule that
/// matches wins, and input that none matches is ignored. Ports are handled in the order in which the
/// rules first mention them. Input that comes just as a phase expires meets the next phase.
///
/// The `impl` may have generics and attributes, and a sentence may have `#[cfg]`. If the runtime has
/// another name, begin with `crate = path;`.
///
/// Faults of the graph are compile errors: a missing or second start or lifetime, a timed phase with
/// no unguarded way out, an output or `from` rule on a passive phase, a phase that is never reached,
/// a rule that an earlier one hides, and a cycle that takes no time.
#[proc_macro]
pub fn machine(input: TokenStream) -> TokenStream {
    machine::expand(input.into()).into()
}
