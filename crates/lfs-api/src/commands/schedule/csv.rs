//! A schedule for a spreadsheet (RFC 4180).

use lfs_internal::text::printable;
use lfs_net::{Net, Time};

use super::Timetable;

pub(super) fn table(net: &Net, timetable: &Timetable) -> String {
    let mut resources = vec![Vec::new(); timetable.schedule.len()];
    for resource in &timetable.found.resources {
        resource.bookings.iter().for_each(|booking| resources[booking.firing].push(net.node(resource.place).label()));
    }
    let mut is_critical = vec![false; resources.len()];
    timetable.critical.iter().for_each(|&firing| is_critical[firing] = true);
    let beat = timetable.found.beat();
    let mut table =
        format!("transition,id,start,end,duration,resources,critical{}\r\n", beat.map_or("", |_| ",repeats_after"));
    for ((entry, mut resources), is_critical) in timetable.schedule.iter().zip(resources).zip(is_critical) {
        let node = net.node(*entry.transition);
        resources.dedup();
        let mut cells = vec![text(node.label()), text(node.id())];
        cells.extend([*entry.start, *entry.end, net.duration(*entry.transition)].map(number));
        cells.extend([text(&resources.join(", ")), if is_critical { "yes" } else { "no" }.to_owned()]);
        cells.extend(beat.map(number));
        table += &(cells.join(",") + "\r\n");
    }
    // Without this mark, Excel reads the file in the system's own code page.
    if table.is_ascii() { table } else { format!("\u{feff}{table}") }
}

/// A spreadsheet would take a fraction for a date.
fn number(time: Time) -> String {
    Some(time.to_string()).filter(|exact| !exact.contains('/')).unwrap_or_else(|| time.to_f64().to_string())
}

/// An apostrophe keeps a spreadsheet from running a name as a formula.
fn text(name: &str) -> String {
    let name = printable(name);
    let is_formula = name.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    format!("\"{}{}\"", if is_formula { "'" } else { "" }, name.replace('"', "\"\""))
}
