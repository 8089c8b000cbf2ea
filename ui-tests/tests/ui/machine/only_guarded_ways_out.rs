use devs_runtime::prelude::*;

#[atomic(phases(Sending))]
struct Radio(u32);

machine! {
    impl Radio {
        to start hold in Sending for 1.0;
        from Sending if self.0 > 0 go to Sending { self.0 -= 1 }
    }
}

fn main() {}
