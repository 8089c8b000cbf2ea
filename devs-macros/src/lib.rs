//! The procedural macros of `devs-runtime`. Depend on that crate, which re-exports them.

mod atomic;
// The book shows the expansions of a default build.
#[cfg(all(test, not(feature = "fields")))]
mod book_tests;
mod cfg;
mod coupled;
mod editor;
mod errors;
mod gate;
mod machine;
#[cfg(test)]
mod mutation_tests;
mod ports;
mod recover;
mod runtime;
mod suggest;
mod tokens;

use proc_macro::TokenStream;

/// Declares the ports and phases of an atomic model. Its behaviour is an `impl Atomic`, or a
/// [`machine!`].
///
/// ```
/// use devs_runtime::prelude::*;
///
/// #[atomic(inputs(job: u32), outputs(done: u32), phases(Idle, Busy))]
/// struct Processor {
///     current: u32,
/// }
///
/// impl Atomic for Processor {
///     fn delta_ext(&mut self, cx: &mut Context<Self>, input: &ProcessorInput) {
///         if cx.phase_is(ProcessorPhase::Idle) {
///             self.current = input.job[0];
///             cx.hold_in(ProcessorPhase::Busy, 2.0);
///         }
///     }
///
///     fn lambda(&self, _: &Context<Self>, output: &mut ProcessorOutput) {
///         output.done.send(self.current);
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
/// The struct stays as written. Beside it come `ProcessorInput` and `ProcessorOutput`, with one bag
/// for each port, and the enum `ProcessorPhase`. They are also `Self::Input`, `Self::Output` and
/// `Self::Phase`.
///
/// | Option | Meaning | If left out |
/// |---|---|---|
/// | `inputs(name: Type, ...)` | The input ports. A message type must be `Clone`. | none |
/// | `outputs(name: Type, ...)` | The output ports. | none |
/// | `phases(First, ...)` | The phases. The model starts and rests in the first. | `Passive, Active` |
/// | `ports_of = Model` | Another model's port structs, in place of `inputs` and `outputs`. | |
/// | `crate = path` | Where `devs_runtime` is, if it is renamed or re-exported. | `::devs_runtime` |
///
/// A port or a phase may have doc comments, `#[cfg]` and other attributes. A port that is
/// `#[optional]` needs no coupling, even in a `#[complete]` model.
#[proc_macro_attribute]
pub fn atomic(options: TokenStream, item: TokenStream) -> TokenStream {
    atomic::expand(options.into(), item.into()).into()
}

/// Declares a coupled model: its ports, its components and the couplings between them.
///
/// ```
/// use devs_runtime::prelude::*;
///
/// #[atomic(inputs(job: u32))]
/// struct Worker {
///     jobs: Vec<u32>,
/// }
///
/// impl Atomic for Worker {
///     fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
///         self.jobs.extend_from_slice(&input.job);
///     }
/// }
///
/// coupled! {
///     struct Farm(n: usize) {
///         inputs { job: u32 }
///         components {
///             workers: [Worker] = (0..n).map(|_| Worker { jobs: Vec::new() }),
///         }
///         couplings {
///             self.job.filter(|job| *job > 0) -> workers[|job| *job as usize % n].job;
///         }
///     }
/// }
///
/// let mut sim = Simulation::new(Farm::new(2))?;
/// sim.inject(0.0, |input| input.job.extend(0..5))?;
/// sim.run()?;
/// assert_eq!(sim.model().workers[0].jobs, [2, 4]);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
///
/// This makes the type `Farm`, `Farm::new(n)`, `FarmInput` and `FarmOutput`. The parameters and
/// every section are optional. Generics, attributes and doc comments work as on any struct.
///
/// | Section | Holds |
/// |---|---|
/// | `inputs { name: Type }`, `outputs { ... }` | The model's own ports. |
/// | `ports_of Model;` | Another model's port structs, in place of those two. |
/// | `components { name: Type = value }` | `T` is one model, `[T]` an array made from an iterator, and `Option<T>` one that may be absent or recursive. |
/// | `couplings { ... }` | The lines below. |
/// | `unused { a.port }` | Ports that are left uncoupled on purpose. |
/// | `select { a, b }`, `select(function)` | Classic DEVS: of the components that are due together, which fires first. |
///
/// | Coupling | Meaning |
/// |---|---|
/// | `a.out -> b.x, c.y;` | One source, several targets. |
/// | `self.port` | The model's own input as a source, its own output as a target. |
/// | `xs[i]`, `xs[..]` | One member of an array; all of them. |
/// | `xs[\|message\| index]` | As a target: each message goes to one member. A `.map` after its port runs once the address is read. |
/// | `a.out.map(f)`, `a.out.filter(f)` | Translations, which can be chained. They are given `&T`. |
/// | `\|message, at\| ...` | An address, a map or a filter may take a second argument, with the clock `at.now()` and the index `at.sender()`. It may also read the parameters, which are then cloned, and `xs.len()`. |
/// | `for`, `if`, `let` | Ordinary Rust, run once by `new`. It sees the parameters and the components. |
///
/// Names, directions and types are checked at compile time. With `#[complete]` on the model, so is
/// that each port is coupled, `unused` or `#[optional]`. If the runtime has another name, begin
/// with `crate = path;`.
#[proc_macro]
pub fn coupled(input: TokenStream) -> TokenStream {
    coupled::expand(input.into()).into()
}

/// Writes the `impl Atomic` of a model from the sentences of a state machine.
///
/// ```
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
/// | `passivate in P;` `hold in P for duration;` `hold in P until time;` | How long `P` lasts, evaluated on each entry, after the rule's block. One of them is prefixed `to start`. |
/// | `after P [if guard] output port(message);` | Sent when `P` expires. Without `(message)` it sends `()`. |
/// | `after ... output all port(iterator);` | One message for each item. |
/// | `from P [if guard] go to Q` | The internal transition. |
/// | `when in P and receive port[(pattern)] [if guard] go to Q` | Once for each message, given as `&T`. Entering `Q`, even from `Q`, starts its timer. |
/// | `when ... stay` | In place of `go to`: keeps the phase and the deadline. |
/// | `when ... receive all port(bag) ...` | Once for a bag that is not empty, given as `&[T]`. |
/// | `when in A \| B ...`, `when in _ ...` | One rule for several phases, or for all. |
/// | `on a tie receive first;` | Input that meets the deadline comes first. The phase then expires unless a rule has left it. |
/// | `show name = value[, slope rate, at time];` | Names a quantity for reports and series. |
/// | `to end { ... }` | The `exit` hook. |
///
/// A rule ends in `;` or in a block, which has `&mut self` and a `cx` that can read and `fail`, but
/// not schedule. The first rule that matches wins, and input that none matches is ignored. Ports are
/// handled in the order in which the rules first mention them. By default, input that comes just as a
/// phase expires meets the next phase.
///
/// The `impl` may have generics and attributes, and a sentence may have `#[cfg]`. If the runtime has
/// another name, begin with `crate = path;`.
///
/// Faults of the graph are compile errors: a missing or second start or duration, a timed phase with
/// no unguarded way out, an output or `from` rule on a passive phase, a phase that is never reached,
/// a rule that an earlier one hides, and a cycle that takes no time.
#[proc_macro]
pub fn machine(input: TokenStream) -> TokenStream {
    machine::expand(input.into()).into()
}
