//! Prints the whole table, with the peers as rivals.

fn main() -> anyhow::Result<()> {
    devs_benches::table::main(&devs_peers::PEERS)
}
