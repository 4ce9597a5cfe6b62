//! Questions from several trades, drawn close to the border between "found" and "impossible".

use fastrand::Rng;

use super::instance::{Instance, Transition};

pub(super) struct Trade {
    pub(super) name: &'static str,
    pub(super) sizes: [usize; 3],
    pub(super) make: fn(usize, &mut Rng) -> Instance,
}

pub(super) const TRADES: [Trade; 6] = [
    Trade { name: "vehicles", sizes: [8, 12, 16], make: vehicles },
    Trade { name: "threads", sizes: [200, 400, 800], make: threads },
    Trade { name: "tournament", sizes: [5, 6, 7], make: tournament },
    Trade { name: "streets", sizes: [30, 45, 60], make: streets },
    Trade { name: "dataflow", sizes: [10, 20, 30], make: dataflow },
    Trade { name: "starved", sizes: [30, 60, 120], make: starved },
];

/// Vehicles cross a square grid on fixed routes, and leave it at their goals. A cell holds one vehicle.
fn vehicles(side: usize, rng: &mut Rng) -> Instance {
    let mut net = Instance::default();
    let mut starts = net.add_places(side * side, 1);
    rng.shuffle(&mut starts);
    for &start in &starts[..side * 2] {
        let (goal, mut cell, mut stage) = (rng.usize(..side * side), start, net.add_place(1));
        net.tokens[start] = 0;
        while cell != goal {
            let goes_sideways = cell / side == goal / side || (cell % side != goal % side && rng.bool());
            let (stride, is_ahead) = if goes_sideways { (1, goal % side > cell % side) } else { (side, goal > cell) };
            let (next_cell, next_stage) = (if is_ahead { cell + stride } else { cell - stride }, net.add_place(0));
            net.transitions.push(Transition::plain(1, &[stage, next_cell], &[next_stage, cell]));
            (cell, stage) = (next_cell, next_stage);
        }
        net.transitions.push(Transition::plain(1, &[stage], &[cell]));
    }
    net
}

/// Threads take and release locks, and wait for each other's messages. The messages alone allow an order.
fn threads(steps: usize, rng: &mut Rng) -> Instance {
    let mut net = Instance::default();
    let locks = net.add_places(steps / 25, 1);
    let mut threads: Vec<_> = net.add_places(steps / 20, 1).into_iter().map(|stage| (stage, Vec::new())).collect();
    for rank in 0..steps {
        let (thread, lock) = (rng.usize(..threads.len()), locks[rng.usize(..locks.len())]);
        let (stage, held) = &mut threads[thread];
        let next = net.add_place(0);
        let mut step = Transition::plain(1, &[std::mem::replace(stage, next)], &[next]);
        if held.contains(&lock) || rng.usize(..3) < held.len() {
            step.outputs.insert(held.swap_remove(rng.usize(..held.len())), 1);
        } else {
            step.inputs.insert(lock, 1);
            held.push(lock);
        }
        if rank > 0 && rng.u8(..4) == 0 {
            let message = net.add_place(0);
            net.transitions[rng.usize(rank.saturating_sub(steps / 4)..rank)].outputs.insert(message, 1);
            step.inputs.insert(message, 1);
        }
        net.transitions.push(step);
    }
    net.transitions.extend(threads.iter().map(|(stage, held)| Transition::plain(1, &[*stage], held)));
    net
}

/// Games of three players must form rounds in which everybody plays once. Half the time, two games swap a player.
fn tournament(rounds: usize, rng: &mut Rng) -> Instance {
    let (mut net, players) = (Instance::default(), 24);
    let (fresh, tired) = (net.add_places(players, 1), net.add_places(players, 0));
    let (mut seating, mut games): (Vec<_>, Vec<[usize; 3]>) = ((0..players).collect(), Vec::new());
    for _ in 0..rounds {
        rng.shuffle(&mut seating);
        games.extend(seating.as_chunks().0);
    }
    rng.shuffle(&mut games);
    let is_apart = |game: &[usize; 3]| !game.iter().any(|player| games[0].contains(player));
    if let Some(other) = games.iter().position(is_apart).filter(|_| rng.bool()) {
        (games[0][0], games[other][0]) = (games[other][0], games[0][0]);
    }
    let play = |game: &[usize; 3]| Transition::plain(1, &game.map(|at| fresh[at]), &game.map(|at| tired[at]));
    net.transitions = games.iter().map(play).chain([Transition::plain(rounds as u64, &tired, &fresh)]).collect();
    net
}

/// A lorry drives each one-way street once, and loads or unloads there. Its load must stay between empty and full.
fn streets(streets: usize, rng: &mut Rng) -> Instance {
    let mut net = Instance::default();
    let junctions = net.add_places(streets / 3, 0);
    let mut stops = junctions.repeat(3);
    rng.shuffle(&mut stops);
    net.tokens[stops[0]] = 1;
    let (load, room) = (net.add_place(10), net.add_place(rng.u64(6..=14)));
    let mut loads: Vec<_> = (0..streets / 2).map(|_| rng.u64(1..=12)).flat_map(|w| [(w, true), (w, false)]).collect();
    rng.shuffle(&mut loads);
    for (rank, (weight, is_loaded)) in loads.into_iter().enumerate() {
        let mut street = Transition::plain(1, &[stops[rank]], &[stops[(rank + 1) % streets]]);
        street.inputs.insert(if is_loaded { room } else { load }, weight);
        street.outputs.insert(if is_loaded { load } else { room }, weight);
        net.transitions.push(street);
    }
    net
}

/// One iteration of a synchronous dataflow graph, all of whose channels share one memory.
fn dataflow(actors: usize, rng: &mut Rng) -> Instance {
    let mut net = Instance::default();
    let memory = net.add_place(0);
    net.transitions = (0..actors).map(|_| Transition::plain([1, 2, 3, 4, 6][rng.usize(..5)], &[], &[])).collect();
    let mut volumes = 0;
    for reader in (1..actors).flat_map(|reader| [reader; 2]) {
        let (writer, channel) = (rng.usize(reader.saturating_sub(6)..reader), net.add_place(0));
        let volume = 12 * rng.u64(1..=4);
        let (written, read) = (volume / net.transitions[writer].count, volume / net.transitions[reader].count);
        net.transitions[writer].outputs.insert(channel, written);
        *net.transitions[writer].inputs.entry(memory).or_default() += written;
        net.transitions[reader].inputs.insert(channel, read);
        *net.transitions[reader].outputs.entry(memory).or_default() += read;
        volumes += volume;
    }
    net.tokens[memory] = volumes * rng.u64(35..=50) / 10 / actors as u64;
    net
}

/// A dense tight net that has lost a fifth of its tokens.
fn starved(transitions: usize, rng: &mut Rng) -> Instance {
    let mut net = Instance::tight(transitions, 3.0, rng);
    let mut tokens: Vec<_> = (0..).zip(&net.tokens).flat_map(|(place, &held)| vec![place; held as usize]).collect();
    rng.shuffle(&mut tokens);
    net.has_order = false;
    for &place in &tokens[..tokens.len() / 5] {
        net.tokens[place] -= 1;
    }
    net
}
