//! Prints the table without the peers. The program in benches/peers prints it with them.

fn main() -> anyhow::Result<()> {
    devs_benches::table::main(&[])
}
