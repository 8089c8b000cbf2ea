use std::any::{TypeId, type_name};
use std::collections::HashMap;
use std::fmt::{self, Debug};
use std::marker::PhantomData;

use super::bags::{self, NetworkPorts};
use super::error::{NetworkError, NetworkErrorKind as Kind};
use super::graph::Graph;
use super::links::Stages;
use super::named::{InputPort, NamedPorts, OutputPort};
use super::node::{Node, node};
use super::port::{Boundary, MessageType, Side};
use super::select::Select;
use super::walks::IntoComponent;
use crate::{Component, Model};

/// A coupled model that is built by calls. It runs as the root, or as a component of another.
///
/// A plain `Network` has ports that are added by name. A `Network<I, O>` has those of the structs
/// `I` and `O`, such as `FarmInput` and `FarmOutput`, so that `coupled!` can couple it. A step
/// costs what is active in it.
///
/// ```
/// use devs_runtime::network::Network;
/// use devs_runtime::prelude::*;
///
/// #[atomic(inputs(job: u32), outputs(done: u32))]
/// #[derive(Debug)]
/// struct Stage(u32);
///
/// impl Atomic for Stage {
///     fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
///         self.0 = input.job[0];
///         cx.hold_in(StagePhase::Active, 2.0);
///     }
///
///     fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
///         output.done.send(self.0 + 1);
///     }
/// }
///
/// let mut line = Network::new();
/// let job = line.add_input::<u32>("job")?;
/// let done = line.add_output::<u32>("done")?;
/// line.add("first", Stage(0))?;
/// line.add("second", Stage(0))?;
/// line.couple("self.job", "first.job")?;
/// line.couple("first.done", "second.job")?;
/// line.couple("second.done", "self.done")?;
///
/// let mut sim = Simulation::new(line)?;
/// sim.inject(1.0, |input| job.send(input, 40))?;
/// sim.run()?;
/// assert_eq!((sim.now(), done.read(sim.output())), (5.0, &[42][..]));
/// assert_eq!(sim.model().component::<Stage>("second")?.0, 41);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias("coupledDevs", "digraph"))]
pub struct Network<I = NamedPorts, O = NamedPorts> {
    /// Boxed to keep the coupled models around it small.
    pub(super) graph: Box<Graph>,
    ports: PhantomData<fn(I) -> O>,
}

fn boundary<P: NetworkPorts>(side: Side) -> Boundary {
    let is_fixed = TypeId::of::<P>() != TypeId::of::<NamedPorts>();
    Boundary::new(side, bags::list(&P::default()), is_fixed)
}

/// An empty network with the ports of `I` and `O`.
impl<I: NetworkPorts, O: NetworkPorts> Default for Network<I, O> {
    fn default() -> Self {
        let graph = Graph::new(boundary::<I>(Side::Input), boundary::<O>(Side::Output));
        Self { graph: Box::new(graph), ports: PhantomData }
    }
}

impl Network {
    /// An empty network whose ports are added by name. For typed ports, use `Network::default()`.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an input for messages of type `T`.
    ///
    /// # Errors
    ///
    /// If the name is malformed, or another input has it.
    #[doc(alias = "addInport")]
    pub fn add_input<T: Clone + Debug + 'static>(
        &mut self,
        name: &str,
    ) -> Result<InputPort<T>, NetworkError> {
        self.add_port(Side::Input, name, MessageType::of_named::<T>())?;
        self.input(name)
    }

    /// Adds an output for messages of type `T`.
    ///
    /// # Errors
    ///
    /// If the name is malformed or `executive`, or another output has it.
    #[doc(alias = "addOutport")]
    pub fn add_output<T: Clone + Debug + 'static>(
        &mut self,
        name: &str,
    ) -> Result<OutputPort<T>, NetworkError> {
        self.add_port(Side::Output, name, MessageType::of_named::<T>())?;
        self.output(name)
    }

    /// The handle that sends to an input.
    ///
    /// # Errors
    ///
    /// If there is no such input, or its messages are not of type `T`.
    pub fn input<T: 'static>(&self, name: &str) -> Result<InputPort<T>, NetworkError> {
        self.graph.inputs.expect(name, MessageType::of::<T>())?;
        Ok(InputPort { name: name.into(), message: PhantomData })
    }

    /// The handle that reads an output.
    ///
    /// # Errors
    ///
    /// If there is no such output, or its messages are not of type `T`.
    pub fn output<T: 'static>(&self, name: &str) -> Result<OutputPort<T>, NetworkError> {
        self.graph.outputs.expect(name, MessageType::of::<T>())?;
        Ok(OutputPort { name: name.into(), message: PhantomData })
    }

    /// Turns the named ports into those of `I` and `O`, which may have more.
    ///
    /// # Errors
    ///
    /// If a port is not among them, or has another type there.
    pub fn with_ports<I: NetworkPorts, O: NetworkPorts>(
        self,
    ) -> Result<Network<I, O>, NetworkError> {
        let mut graph = self.graph;
        let sides = [
            (&mut graph.inputs, boundary::<I>(Side::Input), type_name::<I>()),
            (&mut graph.outputs, boundary::<O>(Side::Output), type_name::<O>()),
        ];
        for (named, typed, struct_name) in sides.into_iter().filter(|(_, typed, _)| typed.is_fixed)
        {
            let fits =
                named.ports().iter().try_for_each(|port| typed.expect(&port.name, port.message));
            fits.map_err(|error| error.cannot(format_args!("take the ports of `{struct_name}`")))?;
            *named = typed;
        }
        Ok(Network { graph, ports: PhantomData })
    }

    pub(crate) fn add_port(
        &mut self,
        side: Side,
        name: &str,
        message: MessageType,
    ) -> Result<(), NetworkError> {
        let added = self.graph.add_port(side, name, message);
        added.map_err(|error| error.cannot(format_args!("add the {side} `{name}`")))
    }
}

impl<I, O> Network<I, O> {
    /// Adds a component: an atomic model, a coupled one or another network.
    ///
    /// # Errors
    ///
    /// If the name is taken, is `self`, or has other characters than letters, digits, `_` and `-`.
    pub fn add(&mut self, name: &str, model: impl IntoComponent) -> Result<(), NetworkError> {
        self.add_node(name, node(model))
    }

    pub(crate) fn add_node(&mut self, name: &str, node: Box<dyn Node>) -> Result<(), NetworkError> {
        let free = self.graph.members.ensure_free(name);
        free.map_err(|error| error.cannot(format_args!("add `{name}`")))?;
        self.graph.insert(name, node);
        Ok(())
    }

    /// Removes a component and its couplings.
    ///
    /// # Errors
    ///
    /// If there is no such component.
    pub fn remove(&mut self, name: &str) -> Result<(), NetworkError> {
        let slot = self.graph.members.find(name);
        self.graph.detach(slot.map_err(|error| error.cannot(format_args!("remove `{name}`")))?);
        Ok(())
    }

    /// Couples two ports, each written `component.port` or `self.port`.
    ///
    /// The target `executive` takes [`Change`](super::Change)s, and applies them to this network.
    ///
    /// # Errors
    ///
    /// If a name, a direction or the type is wrong, both ends are on one model, or the two are
    /// already coupled.
    #[doc(alias = "addCoupling")]
    pub fn couple(&mut self, source: &str, target: &str) -> Result<(), NetworkError> {
        self.link(source, target, Stages::default())
    }

    /// As [`couple`](Self::couple), with a function that maps each message, or drops it.
    ///
    /// # Errors
    ///
    /// As for `couple`. The source must send `A`, and the target take `B`.
    pub fn couple_with<A: 'static, B: 'static>(
        &mut self,
        source: &str,
        target: &str,
        translate: impl Fn(&A) -> Option<B> + 'static,
    ) -> Result<(), NetworkError> {
        self.link(source, target, Stages::translated(translate))
    }

    /// As [`couple`](Self::couple), but each message arrives `delay` later. Such a coupling may lead
    /// from a component to itself.
    ///
    /// # Errors
    ///
    /// As for `couple`, and if `delay` is not finite and above zero.
    pub fn couple_delayed(
        &mut self,
        source: &str,
        target: &str,
        delay: f64,
    ) -> Result<(), NetworkError> {
        self.link(source, target, Stages::default().delayed(delay))
    }

    /// As [`couple_delayed`](Self::couple_delayed), with a function that maps or drops each message
    /// when it is sent.
    ///
    /// # Errors
    ///
    /// As for `couple_delayed` and [`couple_with`](Self::couple_with).
    pub fn couple_delayed_with<A: 'static, B: 'static>(
        &mut self,
        source: &str,
        target: &str,
        delay: f64,
        translate: impl Fn(&A) -> Option<B> + 'static,
    ) -> Result<(), NetworkError> {
        self.link(source, target, Stages::translated(translate).delayed(delay))
    }

    fn link(&mut self, source: &str, target: &str, stages: Stages) -> Result<(), NetworkError> {
        let coupled = self.graph.couple(source, target, stages);
        coupled.map_err(|error| error.cannot(format_args!("couple `{source}` to `{target}`")))
    }

    /// Removes a coupling.
    ///
    /// # Errors
    ///
    /// If there is no such coupling.
    pub fn uncouple(&mut self, source: &str, target: &str) -> Result<(), NetworkError> {
        let uncoupled = self.graph.uncouple(source, target);
        uncoupled.map_err(|error| error.cannot(format_args!("uncouple `{source}` from `{target}`")))
    }

    /// Classic DEVS: of the components that are due, only the first in `order` fires in a step.
    /// Those left out follow, in the order in which they were added.
    ///
    /// # Errors
    ///
    /// If a name is no component's, or is given twice.
    pub fn select(&mut self, order: &[impl AsRef<str>]) -> Result<(), NetworkError> {
        let mut ranks = HashMap::new();
        for (rank, name) in order.iter().map(AsRef::as_ref).enumerate() {
            let refuse = |error: NetworkError| error.cannot(format_args!("select `{name}`"));
            self.graph.members.find(name).map_err(refuse)?;
            if ranks.insert(name.into(), rank as u64).is_some() {
                return Err(refuse(Kind::Duplicate.because("it is in the order twice")));
            }
        }
        self.graph.select = Some(Select::Order(ranks));
        Ok(())
    }

    /// Classic DEVS with a function. It gets the names of two or more components that are due, in
    /// the order in which they were added, and returns the position of the one that fires.
    pub fn select_with(&mut self, select: impl Fn(&[&str]) -> usize + 'static) {
        self.graph.select = Some(Select::Function { select: Box::new(select), names: Vec::new() });
    }

    /// The component at `path`, which reads through to the model. A dotted path such as
    /// `"left.car"` reaches into nested networks.
    ///
    /// # Errors
    ///
    /// If there is no such component, or it is not an `M`.
    #[doc(alias = "getComponentWithName")]
    pub fn component<M: Model + 'static>(&self, path: &str) -> Result<&Component<M>, NetworkError> {
        let found = self.graph.node_at(path).and_then(|node| {
            let reason =
                || format!("its type is `{}`, not `{}`", node.type_name(), type_name::<M>());
            node.component().downcast_ref().ok_or_else(|| Kind::WrongType.because(reason()))
        });
        found.map_err(|error| error.cannot(format_args!("read `{path}`")))
    }

    /// The names of the components, in the order in which they were added.
    #[doc(alias = "getComponents")]
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.graph.members.names()
    }

    /// The couplings, each as `a.out -> b.in`, in the order in which they were made.
    #[doc(alias = "getCouplings")]
    pub fn couplings(&self) -> impl Iterator<Item = &str> {
        self.graph.links().into_iter().map(|link| &*link.text)
    }

    /// The number of components.
    #[must_use]
    pub fn len(&self) -> usize {
        self.graph.members.len()
    }

    /// Whether there are no components.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<I, O> Debug for Network<I, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Network")
            .field("components", &self.names().collect::<Vec<_>>())
            .field("couplings", &self.couplings().collect::<Vec<_>>())
            .finish()
    }
}
