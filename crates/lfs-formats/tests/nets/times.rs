//! Each editor's times, and those that we save.

use lfs_formats::{Format, Model, write};

use crate::{codes, model, page};

/// The durations, the unit, and the codes of the notes.
fn times(model: &Model) -> String {
    let net = &model.net;
    let durations: Vec<_> = net.transitions().map(|transition| net.duration(transition).to_string()).collect();
    format!("{} {}; {}", durations.join(" "), net.time_unit().unwrap_or("-"), codes(&model.notes))
}

fn transitions(labels: &[String]) -> String {
    labels.iter().zip(1..).map(|(labels, id)| format!("<transition id='t{id}'>{labels}</transition>")).collect()
}

fn woped(time: &str, unit: u8) -> String {
    format!("<toolspecific tool='WoPeD'><time>{time}</time><timeUnit>{unit}</timeUnit></toolspecific>")
}

#[test]
fn wopeds_times_come_in_the_smallest_of_their_units() {
    let read = |labels: &[String]| times(&model(&page(&transitions(labels))));
    assert_eq!(read(&[woped("2", 2), woped("45", 1), woped("0", 0), woped("1", 3)]), "120 45 0 1440 min; ");
    assert_eq!(read(&[woped("1", 4), woped("1", 5)]), "1 30/7 wk; ");
    for bad in [woped("-3", 1), woped("soon", 1), woped("1e30", 1), woped("3", 9)] {
        assert_eq!(read(&[woped("5", 0), bad]), "5 0 s; bad-time");
    }
}

#[test]
fn an_operator_that_joins_and_splits_takes_its_time_once() {
    let inner = "<place id='c'><toolspecific tool='WoPeD'><operator id='t' type='106'/></toolspecific></place>
        <arc source='t1' target='c'/><arc source='c' target='t2'/>";
    assert_eq!(times(&model(&page(&(transitions(&[woped("7", 1), woped("7", 1)]) + inner)))), "7 0 min; ");
}

#[test]
fn yaspers_mean_is_the_duration() {
    let read = |deviation: u8| {
        let time = format!("<mean><text>2.5</text></mean><deviation><text>{deviation}</text></deviation>");
        let data = format!("<toolspecific tool='Yasper'><processingTime>{time}</processingTime></toolspecific>");
        times(&model(&page(&transitions(&[data]))))
    };
    assert_eq!([read(0), read(1)], ["2.5 -; ", "2.5 -; rates"]);
}

#[test]
fn pipes_rates_become_mean_delays() {
    let read = |rates: &[&str], is_infinite: bool| {
        let labels = |rate| {
            format!(
                "<rate><value>{rate}</value></rate><timed>true</timed><infiniteServer>{is_infinite}</infiniteServer>"
            )
        };
        times(&model(&page(&transitions(&rates.iter().map(labels).collect::<Vec<_>>()))))
    };
    assert_eq!(read(&["3.0", "1/8", "2.5E-1"], true), "1/3 8 4 -; rates");
    assert_eq!(read(&["2"], false), "0.5 -; rates durations");
    assert_eq!(read(&["#(P0)"], true), "1 -; durations");
    assert_eq!(read(&["0"], true), "0 -; bad-time");
    assert_eq!(read(&["0.482160077", "0.100603621"], true), "2.074 9.94 -; rates durations");
}

#[test]
fn greatspns_delay_is_a_rate_or_a_density() {
    let read = |transitions: &[&str]| {
        let node = |(rest, id)| format!("<transition name='t{id}' {rest}/>");
        let nodes: String = transitions.iter().zip(1..).map(node).collect();
        let constant = "<constant consttype='REAL' name='mu' value='0.2'/>";
        times(&model(&format!("<project><gspn name='n'><nodes>{constant}{nodes}</nodes></gspn></project>")))
    };
    assert_eq!(read(&["type='EXP' delay='mu/2'", "type='EXP'"]), "10 1 -; rates");
    assert_eq!(read(&["type='GEN' delay='I[3.5]'", "type='IMM'"]), "3.5 0 -; !time !priorities durations");
    assert_eq!(read(&["type='GEN' delay='Uniform[1, 4]'"]), "2.5 -; !time rates durations");
    assert_eq!(read(&["type='EXP' delay='1.0'"]), "0 -; ");
}

#[test]
fn the_lower_end_of_an_interval_stands_in_for_a_duration() {
    let delay = "<delay><interval closure='closed'><cn>3</cn><cn>5</cn></interval></delay>".to_owned();
    for text in
        ["tr t [3,5] ->", "tr t [1,9] [3,w[ ->", "t 0 0 t 3 5 n", "t 0 0 t -3 5 n", &page(&transitions(&[delay]))]
    {
        assert_eq!(times(&model(text)), "3 -; !time durations", "{text}");
    }
}

#[test]
fn pnml_keeps_the_times_and_other_formats_say_that_they_do_not() {
    let mut net = model("pl p (1) tr t p -> q tr u q ->").net;
    let (place, transition) = (net.places().last().unwrap(), net.transitions().next().unwrap());
    net.set_duration(transition, "7/3".parse().unwrap());
    net.set_hold(place, "0.5".parse().unwrap());
    net.set_time_unit("<h>");
    for &format in Format::ALL {
        let written = write(&net, None, format).unwrap();
        let again = model(&written.text);
        if matches!(format, Format::Pnml | Format::Prom) {
            assert_eq!((times(&again).as_str(), again.net.hold(place)), ("7/3 0 <h>; ", net.hold(place)));
        } else {
            assert!(codes(&written.notes).contains("times") && !again.net.is_timed(), "{format}");
        }
    }
}
