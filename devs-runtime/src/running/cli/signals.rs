//! The signals that ask a process to end, as this platform has them.

use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(unix), allow(dead_code, reason = "only Unix has them all"))]
pub(super) enum Signal {
    Hangup = 1,
    Interrupt = 2,
    /// Never caught: Rust ignores it, and the log sees its write fail.
    Pipe = 13,
    Terminate = 15,
}

impl Signal {
    /// For how long after a first signal this one only echoes it. `timeout` signals its child and
    /// then its whole group, and a terminal that closes may be heard twice. Ctrl-C is pressed by
    /// a person, who can be quick and mean it.
    pub(super) fn echo(self) -> Duration {
        Duration::from_millis(if self == Self::Interrupt { 50 } else { 1000 })
    }

    /// Ends the process as if the signal had never been caught. A shell stops its loop only then.
    pub(super) fn die(self) -> ! {
        // The first process of a container is immune to its own signals.
        #[cfg(unix)]
        if std::process::id() != 1 {
            let _ = signal_hook::low_level::emulate_default_handler(self as i32);
        }
        std::process::exit(128 + self as i32)
    }
}

/// Has `handle` called, on another thread, for each signal that is not yet ignored or handled.
pub(super) fn catch(handle: fn(Signal)) {
    drop(ctrlc::try_set_handler(move || handle(Signal::Interrupt)));
    #[cfg(unix)]
    for signal in [Signal::Hangup, Signal::Terminate] {
        if unix::has_default_action(signal) {
            // Without it the run is as good, and the signal merely ends it at once.
            drop(unix::catch(signal, handle));
        }
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;
    use std::{fs, io, thread};

    use signal_hook::iterator::Signals;

    use super::Signal;

    pub(super) fn catch(signal: Signal, handle: fn(Signal)) -> io::Result<()> {
        let mut arrivals = Signals::new([0; 0])?;
        let control = arrivals.handle();
        let listen = move || arrivals.forever().for_each(|_| handle(signal));
        // In this order, so that no signal is caught with nobody to hear it.
        thread::Builder::new().name("signal".into()).spawn(listen)?;
        control.add_signal(signal as i32)
    }

    /// Only unsafe code could ask `sigaction`.
    pub(super) fn has_default_action(signal: Signal) -> bool {
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        let is_in = |set: &str| {
            let mask = status.lines().find_map(|line| line.strip_prefix(set))?;
            Some(u128::from_str_radix(mask.trim(), 16).ok()? >> (signal as i32 - 1) & 1 == 1)
        };
        match is_in("SigIgn:").zip(is_in("SigCgt:")) {
            Some((is_ignored, is_caught)) => !is_ignored && !is_caught,
            None => ends_a_child(signal),
        }
    }

    /// A child inherits an "ignore", such as that of `nohup`, and so shows it.
    fn ends_a_child(signal: Signal) -> bool {
        let script = format!("kill -{} $$", signal as i32);
        let child = Command::new("/bin/sh").args(["-c", &script]).output();
        child.is_ok_and(|child| child.status.signal().is_some())
    }

    #[test]
    fn a_child_shows_what_the_kernel_tells() {
        for signal in [Signal::Hangup, Signal::Terminate] {
            assert_eq!(ends_a_child(signal), has_default_action(signal));
        }
    }
}
