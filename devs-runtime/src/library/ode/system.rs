use super::Crossings;

/// The equations M x′ = f(t, x), and what happens to them at discrete events.
///
/// The fields of the implementing type hold all that changes only at events: parameters, inputs
/// and modes. See [the module](super) for an example.
#[expect(unused_variables, reason = "the names are for the reader of the docs")]
pub trait System: Clone {
    /// The continuous variables x, such as `[f64; 3]` or `Vec<f64>`. Their number never changes.
    type State: Clone + AsRef<[f64]> + AsMut<[f64]>;
    /// The messages on the port `input`; `()` if there are none.
    type Input: Clone;
    /// The names of the crossings, which are sent on the port `crossed`; `()` if there are none.
    type Event: Clone + PartialEq;

    /// The names of the variables in reports and series. By default they are `state[0]` and so on.
    const NAMES: &'static [&'static str] = &[];

    /// The state at the start. For an algebraic variable a rough guess will do.
    fn initial(&self) -> Self::State;

    /// f(t, x). For an algebraic variable, the expression that must be zero.
    ///
    /// The solver also calls this for times and states that the run may never reach.
    #[doc(alias = "rhs")]
    fn derivatives(&self, time: f64, state: &Self::State) -> Self::State;

    /// An entry of the mass matrix M, which by default is the identity. A variable whose row and
    /// column are zero is algebraic, and its equations must have index 1.
    #[doc(alias = "DAE")]
    fn mass(&self, row: usize, column: usize) -> f64 {
        f64::from(row == column)
    }

    /// Handles one message on `input`. It may change the system, the state or both.
    fn receive(&mut self, time: f64, state: &mut Self::State, input: &Self::Input) {}

    /// Lists the values whose passing through zero is an event. The list may depend on the mode.
    #[doc(alias("roots", "guards"))]
    fn crossings(&self, time: f64, state: &Self::State, watch: &mut Crossings<Self::Event>) {}

    /// Handles a crossing, just before `event` is sent. It may change the system, the state or both.
    #[doc(alias = "reset")]
    fn cross(&mut self, time: f64, state: &mut Self::State, event: &Self::Event) {}
}
