//! Finds, at compile time, the declared phases that a machine leaves out.

/// A message that constant evaluation can put together.
///
/// A generic model is checked when it is built, which is later than the snapshot tests look:
///
/// ```compile_fail,E0080
/// use devs_runtime::prelude::*;
///
/// #[atomic(phases(Idle, Forgotten))]
/// struct Holder<T>(T);
///
/// machine! {
///     impl<T> Holder<T> { to start passivate in Idle; }
/// }
///
/// let _ = Simulation::new(Holder(1));
/// ```
#[derive(Debug)]
pub struct Omissions {
    bytes: [u8; 512],
    length: usize,
}

impl Omissions {
    /// Describes the `declared` phases that are not among the `described` ones, if there are any.
    pub const fn find(declared: &[&str], described: &[&str]) -> Option<Self> {
        let mut message = Self { bytes: [0; 512], length: 0 };
        let mut rest = declared;
        while let [phase, tail @ ..] = rest {
            if !contains(described, phase) && message.length + phase.len() < 256 {
                let is_first = message.length == 0;
                message.push(if is_first {
                    "this machine never mentions the phase `"
                } else {
                    ", nor `"
                });
                message.push(phase);
                message.push("`");
            }
            rest = tail;
        }
        if message.length == 0 {
            return None;
        }
        message.push(
            "\ngive it a lifetime and a rule that leads to it, or leave it out of `phases(...)`",
        );
        Some(message)
    }

    /// The message.
    pub const fn text(&self) -> &str {
        match core::str::from_utf8(self.bytes.split_at(self.length).0) {
            Ok(text) => text,
            Err(_) => unreachable!(),
        }
    }

    const fn push(&mut self, text: &str) {
        let free = self.bytes.split_at_mut(self.length).1;
        free.split_at_mut(text.len()).0.copy_from_slice(text.as_bytes());
        self.length += text.len();
    }
}

const fn contains(mut names: &[&str], name: &str) -> bool {
    while let [first, tail @ ..] = names {
        if equal(first.as_bytes(), name.as_bytes()) {
            return true;
        }
        names = tail;
    }
    false
}

const fn equal(mut a: &[u8], mut b: &[u8]) -> bool {
    while let ([x, a_tail @ ..], [y, b_tail @ ..]) = (a, b) {
        if *x != *y {
            return false;
        }
        (a, b) = (a_tail, b_tail);
    }
    a.is_empty() && b.is_empty()
}
