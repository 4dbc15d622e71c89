//! The table of what became of each packet, at each of its receivers.

use std::io::{self, Write};

use crate::ledger::{Fate, Packet};
use crate::metrics::Closed;
use crate::seconds;

const HEADER: &str = "packet,class,source,destination,bytes,sent_s,fate,delay_ms,hops,lost_at";

/// `site` gives the node at which a unicast packet was lost. The broadcasts come after the others.
pub(crate) fn write(
    run: &Closed<'_>,
    site: impl Fn(u32) -> u32,
    file: &mut impl Write,
) -> io::Result<()> {
    writeln!(file, "{HEADER}")?;
    let class = |class: usize| &run.scenario.classes[class].name;
    for (id, (packet, fate)) in (0..).zip(run.books) {
        write!(
            file,
            "{id},{}",
            class(run.flows[packet.flow as usize].class)
        )?;
        write_fate(packet, *fate, Some(site(id)), file)?;
    }
    let is_same =
        |a: &(Packet, Fate), b: &(Packet, Fate)| (a.0.flow, a.0.sent_ns) == (b.0.flow, b.0.sent_ns);
    for (id, receivers) in (run.books.len()..).zip(run.broadcasts.receivers.chunk_by(is_same)) {
        for (packet, fate) in receivers {
            write!(
                file,
                "{id},{}",
                class(run.world.broadcasts[packet.flow as usize].class)
            )?;
            write_fate(packet, *fate, None, file)?;
        }
    }
    Ok(())
}

fn write_fate(
    packet: &Packet,
    fate: Fate,
    site: Option<u32>,
    file: &mut impl Write,
) -> io::Result<()> {
    let Packet {
        source,
        destination,
        bytes,
        sent_ns,
        ..
    } = *packet;
    write!(file, ",{source},{destination},{bytes},{}", seconds(sent_ns))?;
    match fate {
        Fate::Delivered { hops, .. } => {
            writeln!(
                file,
                ",delivered,{},{hops},",
                fate.delay_ms(packet).unwrap_or_default()
            )
        }
        Fate::Lost(cause) => {
            let site = site.map(|node| node.to_string()).unwrap_or_default();
            writeln!(file, ",{},,,{site}", cause.metric())
        }
    }
}
