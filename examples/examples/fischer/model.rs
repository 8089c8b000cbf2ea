//! Fischer's protocol: mutual exclusion with one shared variable and a wait.

use devs_runtime::explore::Explorer;
use devs_runtime::prelude::*;

/// The process that the variable names, if any.
type Owner = Option<u8>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Delays {
    /// The longest time from seeing the variable free to having written it.
    pub write: u8,
    /// The time from the write to the second look.
    pub wait: u8,
}

/// A nudge makes it ask for the lock, ends a write early, or makes it leave.
#[atomic(
    inputs(nudge: u8, owner: Owner),
    outputs(store: Owner),
    phases(Idle, Writing, Storing, Waiting, Critical, Leaving)
)]
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Process {
    id: u8,
    delays: Delays,
    owner: Owner,
}

machine! {
    impl Process {
        to start passivate in Idle;
        when in _ and receive owner(owner) stay { self.owner = *owner; }
        when in Idle and receive nudge if self.owner.is_none() go to Writing;

        hold in Writing for self.delays.write.into();
        when in Writing and receive nudge go to Storing;
        from Writing go to Storing;

        hold in Storing for 0.0;
        after Storing output store(Some(self.id));
        from Storing go to Waiting;

        hold in Waiting for self.delays.wait.into();
        from Waiting if self.owner == Some(self.id) go to Critical;
        from Waiting go to Idle;

        passivate in Critical;
        when in Critical and receive nudge go to Leaving;

        hold in Leaving for 0.0;
        after Leaving output store(None);
        from Leaving go to Idle;
    }
}

/// Tells all processes what was stored last.
#[atomic(inputs(store: Owner), outputs(owner: Owner), phases(Steady, Changed))]
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variable(Owner);

machine! {
    impl Variable {
        to start passivate in Steady;
        when in _ and receive store(owner) go to Changed { self.0 = *owner; }
        hold in Changed for 0.0;
        after Changed output owner(self.0);
        from Changed go to Steady;
    }
}

coupled! {
    #[derive(Clone)]
    pub struct Fischer(n: u8, delays: Delays) {
        inputs { nudge: u8 }
        components {
            processes: [Process] = (0..n).map(|id| Process { id, delays, owner: None }),
            variable: Variable = Variable(None),
        }
        couplings {
            self.nudge -> processes[|&id| id.into()].nudge;
            processes[..].store -> variable.store;
            variable.owner -> processes[..].owner;
        }
    }
}

impl Fischer {
    fn inside(&self) -> usize {
        self.processes.iter().filter(|process| process.phase() == ProcessPhase::Critical).count()
    }
}

pub fn explorer<'a>(processes: u8, delays: Delays) -> Explorer<'a, Fischer> {
    // ANCHOR: explorer
    let mut explorer = Explorer::new(Fischer::new(processes, delays), 1.0)
        .always("mutual exclusion", |fischer| fischer.inside() <= 1)
        .reachable("a process gets in", |fischer| fischer.inside() == 1);
    for id in 0..processes {
        explorer = explorer.input(format!("nudge({id})"), |input| input.nudge.send(id));
    }
    // ANCHOR_END: explorer
    explorer
}
