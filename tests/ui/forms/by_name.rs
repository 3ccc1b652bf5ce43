use devs_core::prelude::*;
use parts::{Job, Sink, Source, simulate};
use frunk::LabelledGeneric;

#[derive(Debug, LabelledGeneric)]
struct Order {
    id: u32,
}

#[derive(Debug, LabelledGeneric)]
struct Invoice {
    id: u32,
    total: f64,
}

coupled! {
    struct Shop { orders: Source<Order>, jobs: Source<Job>, invoices: Sink<Invoice> }
    couplings {
        orders.Out -> invoices.In via by_name; //~ `orders.Out` sends `Order`, whose fields do not make the `Invoice`
        jobs.Out -> invoices.In via by_name; //~ `jobs.Out` sends `Job`, whose fields do not make the `Invoice`
    }
}

simulate!(Shop);

fn main() {}
