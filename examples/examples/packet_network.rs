//! The packet network of the CD++Builder paper, made of state graphs.

use std::process::ExitCode;

use devs_examples::graphs::packet_network::PacketNetwork;
use devs_run::App;

fn main() -> ExitCode {
    App::classic(PacketNetwork::new).until(100.0).main()
}
