//! The ring.

use devs_core::Stream;
use nexosim::model::{Context, Model, schedulable};
use nexosim::ports::Output;
use nexosim::simulation::{Mailbox, SimInit};
use serde::{Deserialize, Serialize};

use super::delay;
use crate::findings::Tokens;
use crate::states::stream;

#[derive(Serialize, Deserialize)]
struct Node {
    next: Output<()>,
    stream: Stream,
    tokens: Tokens,
}

#[Model]
impl Node {
    #[nexosim(init)]
    async fn init(&mut self, cx: &Context<Self>) {
        self.wait(cx);
    }

    fn wait(&mut self, cx: &Context<Self>) {
        cx.schedule_event(delay(self.stream.exponential(1.0)), schedulable!(Self::fire), ()).unwrap();
    }

    #[nexosim(schedulable)]
    async fn fire(&mut self, _: (), cx: &Context<Self>) {
        self.next.send(()).await;
        self.wait(cx);
    }

    fn receive(&mut self) {
        self.tokens.count += 1;
    }
}

pub fn assemble(bench: SimInit, nodes: usize) -> SimInit {
    // A mailbox holds at most a node's own event and a token. A small one spares the cache.
    let mailboxes: Vec<_> = (0..nodes).map(|_| Mailbox::with_capacity(2)).collect();
    let addresses: Vec<_> = mailboxes.iter().map(Mailbox::address).collect();
    mailboxes.into_iter().enumerate().fold(bench, |bench, (index, mailbox)| {
        let path = format!("nodes[{index}]");
        let tokens = Tokens { node: index as u32, count: 0 };
        let mut node = Node { next: Output::new(), stream: stream(&path), tokens };
        node.next.connect(Node::receive, &addresses[(index + 1) % nodes]);
        bench.add_model(node, mailbox, &path)
    })
}
