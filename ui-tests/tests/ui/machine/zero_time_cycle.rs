use devs_runtime::prelude::*;

#[atomic(phases(Dialling, Sending, Checking))]
struct Modem;

machine! {
    impl Modem {
        to start hold in Dialling for 2.0;
        from Dialling go to Sending;

        hold in Sending for 0.0;
        from Sending go to Checking;

        hold in Checking for 0.0;
        from Checking go to Sending;
    }
}

fn main() {}
