//! Stop and wait, over delayed couplings of which one loses a frame.

use devs_runtime::prelude::*;
use serde_json::json;

use crate::Page;

#[atomic(inputs(ack: u8), outputs(frame: u8), phases(Sending, Waiting))]
#[derive(Debug)]
struct Sender {
    next: u8,
}

machine! {
    impl Sender {
        to start hold in Sending for 0.5;
        after Sending output frame(self.next);
        from Sending go to Waiting;
        hold in Waiting for 5.0;
        from Waiting go to Sending;
        when in Waiting and receive ack go to Sending { self.next += 1; }
        show delivered = self.next;
    }
}

#[atomic(inputs(frame: u8), outputs(ack: u8), phases(Listening, Answering))]
#[derive(Debug)]
struct Receiver(u8);

machine! {
    impl Receiver {
        to start passivate in Listening;
        when in Listening and receive frame(frame) go to Answering { self.0 = *frame; }
        hold in Answering for 0.5;
        after Answering output ack(self.0);
        from Answering go to Listening;
    }
}

coupled! {
    struct Far {
        inputs { frame: u8 }
        outputs { ack: u8 }
        components { receiver: Receiver = Receiver(0) }
        couplings {
            self.frame -> receiver.frame;
            receiver.ack -> self.ack;
        }
    }
}

coupled! {
    struct Link {
        outputs { received: u8 }
        components { sender: Sender = Sender { next: 0 }, far: Far = Far::new() }
        couplings {
            sender.frame.filter(|_, at| at.now() != 4.5).delay(2.0) -> far.frame;
            far.ack.delay(1.0) -> sender.ack;
            far.ack -> self.received;
        }
    }
}

#[test]
fn a_page_knows_the_couplings_and_their_delays() {
    let page = Page::of("protocol", Link::new(), 14.0);
    let socket = |path, input| json!({"path": path, "port": "frame", "input": input});
    let mut links = page.list("/recording/links/all").iter();
    let link = links.find(|link| link["from"] == socket("sender", false)).unwrap();
    let rest = ["to", "delay", "mapped", "selective"].map(|key| link[key].clone());
    assert_eq!(rest, [socket("far", true), json!(2.0), json!(false), json!(true)]);
}
