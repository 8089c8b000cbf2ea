use devs_runtime::prelude::*;

#[atomic(inputs(job: u32), outputs(done: u32), phases(Idle, Busy))]
struct Server {
    current: u32,
}

impl Atomic for Server {
    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.done.push(self.current);
    }
}

fn main() {}
