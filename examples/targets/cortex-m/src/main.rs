//! Runs the model on a Cortex-M with no operating system. A panic makes QEMU exit with a failure.

#![no_std]
#![no_main]

use cortex_m_rt::entry;
use cortex_m_semihosting::{debug, hprintln};
use embedded_alloc::LlffHeap;
use panic_semihosting as _;

const HEAP_BYTES: usize = 2048;

#[global_allocator]
static HEAP: LlffHeap = LlffHeap::empty();

#[entry]
fn main() -> ! {
    // SAFETY: This runs once, before the first allocation.
    unsafe {
        embedded_alloc::init!(HEAP, HEAP_BYTES);
    }
    let Ok(shop) = model::run() else { panic!("the run failed") };
    shop.check();
    hprintln!("Cortex-M: the results agree with theory");
    debug::exit(debug::EXIT_SUCCESS);
    unreachable!()
}
