use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::task::{Poll, Waker};
use std::time::Duration;
use std::{fmt, future, mem};

use super::{Control, Fill, lock};

/// Gives input to the root of a real-time run, from any thread or async task. `I` is the root's
/// input type.
///
/// Input wakes the run, and its simulation time is the moment when it entered the queue. While a
/// sender exists, a run with nothing scheduled waits for input instead of ending.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::realtime::RealTime;
///
/// #[atomic(inputs(add: u32))]
/// struct Total(u32);
///
/// impl Atomic for Total {
///     fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
///         self.0 += input.add.iter().sum::<u32>();
///     }
/// }
///
/// let mut run = RealTime::new(Simulation::new(Total(0))?);
/// let sender = run.sender();
/// std::thread::spawn(move || {
///     for number in 1..=100 {
///         sender.send(move |input| input.add.send(number)).expect("the run goes on");
///     }
/// });
/// run.run()?;
/// assert_eq!(run.finish().0, 5050);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
pub struct Sender<I>(Arc<Channel<I>>);

/// Why input was refused. It hands back the closure, and so the messages in it.
#[non_exhaustive]
pub enum SendError<F> {
    /// The queue is full. Only [`Sender::try_send`] returns this.
    Full(F),
    /// The [`RealTime`](super::RealTime) is gone.
    Closed(F),
}

/// Unlike a general channel, it stamps input as it admits it, and lets the runner see the stamp
/// of the first without taking it.
struct Channel<I> {
    control: Control,
    queue: Mutex<Queue<I>>,
    room: Condvar,
}

struct Queue<I> {
    waiting: VecDeque<Stamped<I>>,
    capacity: usize,
    senders: usize,
    closed: bool,
    /// The async senders that wait for room.
    tasks: Vec<Waker>,
}

pub(super) struct Stamped<I> {
    pub(super) moment: Duration,
    pub(super) fill: Fill<I>,
}

impl<I> Queue<I> {
    fn must_wait(&self) -> bool {
        !self.closed && self.waiting.len() >= self.capacity
    }
}

impl<I> Sender<I> {
    /// Queues `fill`, which the run calls to send the messages. It blocks while the queue is full,
    /// so on the run's own thread use [`try_send`](Self::try_send).
    ///
    /// # Errors
    ///
    /// If the run is gone.
    pub fn send<F>(&self, fill: F) -> Result<(), SendError<F>>
    where
        F: FnOnce(&mut I) + Send + 'static,
    {
        let queue = self.0.room.wait_while(lock(&self.0.queue), |queue| queue.must_wait());
        self.admit(queue.unwrap_or_else(PoisonError::into_inner), fill)
    }

    /// As [`send`](Self::send), but it never blocks.
    ///
    /// # Errors
    ///
    /// If the queue is full or the run is gone.
    pub fn try_send<F>(&self, fill: F) -> Result<(), SendError<F>>
    where
        F: FnOnce(&mut I) + Send + 'static,
    {
        self.admit(lock(&self.0.queue), fill)
    }

    /// As [`send`](Self::send), for any async executor. If the future is dropped before it is
    /// ready, nothing is sent.
    ///
    /// # Errors
    ///
    /// If the run is gone.
    pub async fn send_async<F>(&self, mut fill: F) -> Result<(), SendError<F>>
    where
        F: FnOnce(&mut I) + Send + 'static,
    {
        loop {
            match self.try_send(fill) {
                Err(SendError::Full(refused)) => fill = refused,
                outcome => return outcome,
            }
            future::poll_fn(|task| self.poll_room(task.waker())).await;
        }
    }

    fn poll_room(&self, waker: &Waker) -> Poll<()> {
        let mut queue = lock(&self.0.queue);
        if !queue.must_wait() {
            return Poll::Ready(());
        }
        if !queue.tasks.iter().any(|known| known.will_wake(waker)) {
            queue.tasks.push(waker.clone());
        }
        Poll::Pending
    }

    fn admit<F>(&self, mut queue: MutexGuard<'_, Queue<I>>, fill: F) -> Result<(), SendError<F>>
    where
        F: FnOnce(&mut I) + Send + 'static,
    {
        if queue.closed {
            return Err(SendError::Closed(fill));
        }
        if queue.must_wait() {
            return Err(SendError::Full(fill));
        }
        let moment = self.0.control.read().now;
        queue.waiting.push_back(Stamped { moment, fill: Box::new(fill) });
        drop(queue);
        self.0.control.wake();
        Ok(())
    }

    fn of(channel: &Arc<Channel<I>>) -> Self {
        lock(&channel.queue).senders += 1;
        Self(Arc::clone(channel))
    }
}

impl<I> Clone for Sender<I> {
    fn clone(&self) -> Self {
        Self::of(&self.0)
    }
}

impl<I> Drop for Sender<I> {
    fn drop(&mut self) {
        lock(&self.0.queue).senders -= 1;
        self.0.control.wake();
    }
}

impl<I> fmt::Debug for Sender<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sender").finish_non_exhaustive()
    }
}

/// The runner's end of the queue.
pub(super) struct Receiver<I>(Arc<Channel<I>>);

impl<I> Receiver<I> {
    pub(super) fn new(control: Control, capacity: usize) -> Self {
        let queue =
            Queue { waiting: VecDeque::new(), capacity, senders: 0, closed: false, tasks: vec![] };
        Self(Arc::new(Channel { control, queue: Mutex::new(queue), room: Condvar::new() }))
    }

    pub(super) fn sender(&self) -> Sender<I> {
        Sender::of(&self.0)
    }

    pub(super) fn capacity(&self) -> usize {
        lock(&self.0.queue).capacity
    }

    pub(super) fn set_capacity(&self, capacity: usize) {
        self.make_room(|queue| queue.capacity = capacity);
    }

    pub(super) fn len(&self) -> usize {
        lock(&self.0.queue).waiting.len()
    }

    /// Whether no input can ever come.
    pub(super) fn is_spent(&self) -> bool {
        let queue = lock(&self.0.queue);
        queue.senders == 0 && queue.waiting.is_empty()
    }

    /// Takes the oldest input, if its stamp is `wanted`.
    pub(super) fn take_if(&self, wanted: impl FnOnce(Duration) -> bool) -> Option<Stamped<I>> {
        let moment = lock(&self.0.queue).waiting.front()?.moment;
        wanted(moment).then(|| self.make_room(|queue| queue.waiting.pop_front())).flatten()
    }

    fn make_room<T>(&self, change: impl FnOnce(&mut Queue<I>) -> T) -> T {
        let mut queue = lock(&self.0.queue);
        let (was_full, result) = (queue.must_wait(), change(&mut queue));
        let tasks = mem::take(&mut queue.tasks);
        drop(queue);
        if was_full {
            self.0.room.notify_all();
        }
        tasks.into_iter().for_each(Waker::wake);
        result
    }
}

impl<I> Drop for Receiver<I> {
    fn drop(&mut self) {
        // Dropped outside the lock, since a closure may own a sender.
        let _unread = self.make_room(|queue| {
            queue.closed = true;
            mem::take(&mut queue.waiting)
        });
    }
}

impl<F> fmt::Display for SendError<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Full(_) => "the queue of real-time input is full",
            Self::Closed(_) => "the real-time run is over",
        })
    }
}

impl<F> fmt::Debug for SendError<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<F> std::error::Error for SendError<F> {}
