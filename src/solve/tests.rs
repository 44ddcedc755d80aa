use super::*;
use crate::limits::Budget;
use crate::player::Player;

/// A random game whose edges mostly go to nearby vertices, so that it has many components.
fn random_arena(random: &mut fastrand::Rng, size: u32, ranks: u16) -> Arena {
    let mut arena = Arena::default();
    let vertices: Vec<Vertex> = (0..size).map(|_| arena.add()).collect();
    let reach = random.u32(1..=size);
    for vertex in vertices {
        let near =
            vertex.0.saturating_sub(reach).max(1)..=(vertex.0 + random.u32(0..3)).min(arena.end().0 - 1);
        let edges: Vec<_> = (0..random.usize(1..4))
            .map(|_| Edge::new(Vertex(random.u32(near.clone())), random.bool()))
            .collect();
        arena.close(vertex, Player::claiming(random.bool()), random.u16(0..ranks), &edges);
    }
    arena
}

/// Defender's region by the nested fixpoint that defines it.
fn nested_fixpoint(arena: &Arena, rank: u16, regions: &mut Vec<Vec<bool>>) -> Vec<bool> {
    regions[rank as usize] = vec![rank.is_multiple_of(2); arena.end().index()];
    loop {
        let wins = |vertex| {
            let mut outcomes =
                arena.successors(vertex).map(|to| regions[arena.rank(vertex) as usize][to.index()]);
            if arena.owner(vertex) == Player::Defender {
                outcomes.any(|won| won)
            } else {
                outcomes.all(|won| won)
            }
        };
        let next = if rank == 0 {
            arena.vertices().map(wins).collect()
        } else {
            nested_fixpoint(arena, rank - 1, regions)
        };
        if next == regions[rank as usize] {
            return next;
        }
        regions[rank as usize] = next;
    }
}

fn solved(arena: &Arena) -> Solution {
    solve(arena, &Player::BOTH, &Budget::default()).unwrap()
}

#[test]
fn winners_are_those_of_the_defining_fixpoint() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let arena = random_arena(&mut random, 25, 5);
        let expected = nested_fixpoint(&arena, 4, &mut vec![Vec::new(); 5]);
        assert_eq!(
            solved(&arena).winners.0,
            expected.into_iter().map(|won| Some(Player::claiming(won))).collect::<Vec<_>>()
        );
    }
}

#[test]
fn the_checker_confirms_the_strategies_of_larger_games() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..500 {
        let arena = random_arena(&mut random, 400, 12);
        let solution = solved(&arena);
        assert!(solution.winners.iter().all(Option::is_some));
        confirm(&arena, &solution, &Budget::default()).unwrap();
    }
}

#[test]
fn the_checker_rejects_a_wrong_winner() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..500 {
        let arena = random_arena(&mut random, 12, 4);
        let mut solution = solved(&arena);
        let vertex = Vertex(random.u32(Arena::FIRST.0..arena.end().0));
        let successor = random.choice(arena.edges(vertex)).unwrap().vertex();
        solution.decide(vertex, solution.winner(vertex).unwrap().opponent(), successor);
        assert!(confirm(&arena, &solution, &Budget::default()).is_err());
    }
}

#[test]
fn the_checker_accepts_a_changed_strategy_exactly_if_it_still_wins() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut rejected = 0;
    for _ in 0..2000 {
        let arena = random_arena(&mut random, 10, 4);
        let mut solution = solved(&arena);
        let vertex = Vertex(random.u32(Arena::FIRST.0..arena.end().0));
        solution.strategy[vertex] = random.choice(arena.edges(vertex)).unwrap().vertex();
        // The game in which each winner can only follow the strategy has the same winners if it is winning.
        let mut bound = Arena::default();
        Arena::FIRST.until(arena.end()).for_each(|_| _ = bound.add());
        for vertex in Arena::FIRST.until(arena.end()) {
            let choice = [Edge::new(solution.strategy[vertex], false)];
            let is_bound = solution.winner(vertex) == Some(arena.owner(vertex));
            bound.close(
                vertex,
                arena.owner(vertex),
                arena.rank(vertex),
                if is_bound { &choice } else { arena.edges(vertex) },
            );
        }
        let still_wins = solved(&bound).winners == solution.winners;
        assert_eq!(confirm(&arena, &solution, &Budget::default()).is_ok(), still_wins);
        rejected += usize::from(!still_wins);
    }
    assert!(rejected > 100);
}

#[test]
fn what_a_part_of_the_game_decides_holds_in_the_whole() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut decided = 0;
    for _ in 0..500 {
        let whole = random_arena(&mut random, 30, 4);
        let mut part = Arena::default();
        Arena::FIRST.until(whole.end()).for_each(|_| _ = part.add());
        for vertex in Arena::FIRST.until(whole.end()).filter(|_| random.u8(..5) > 0) {
            part.close(vertex, whole.owner(vertex), whole.rank(vertex), whole.edges(vertex));
        }
        let (early, late) = (solved(&part), solved(&whole));
        confirm(&part, &early, &Budget::default()).unwrap();
        for vertex in Arena::FIRST.until(whole.end()).filter(|&vertex| early.winner(vertex).is_some()) {
            assert_eq!(early.winner(vertex), late.winner(vertex));
            decided += 1;
        }
    }
    assert!(decided > 1000);
}

struct TwoThreads;

impl crate::host::Host for TwoThreads {
    fn threads(&self) -> usize {
        2
    }
}

/// Large games are confirmed on two threads.
#[test]
fn a_large_game_is_solved_and_a_flaw_anywhere_in_its_strategy_is_found() {
    let mut arena = random_arena(&mut fastrand::Rng::with_seed(6), 150_000, 6);
    let traps = [1, 3, 5].map(|rank| {
        let trap = arena.add();
        let edges = [trap, sink(Player::Defender)].map(|to| Edge::new(to, false));
        arena.close(trap, Player::Defender, rank, &edges);
        trap
    });
    let solution = solved(&arena);
    assert!(solution.winners.iter().all(Option::is_some));
    let budget = Budget::new(<_>::default(), std::rc::Rc::new(TwoThreads));
    confirm(&arena, &solution, &budget).unwrap();
    for trap in traps {
        let mut corrupted = solution.clone();
        corrupted.strategy[trap] = trap;
        assert!(confirm(&arena, &corrupted, &budget).is_err());
    }
    for vertex in [Arena::FIRST, Vertex(arena.end().0 / 2 - 1), Vertex(arena.end().0 / 2), traps[2]] {
        let mut corrupted = solution.clone();
        corrupted.decide(vertex, arena.owner(vertex), Vertex(u32::MAX));
        assert!(confirm(&arena, &corrupted, &budget).is_err());
    }
}

#[test]
fn a_vertex_keeps_all_its_edges_however_many_they_are() {
    let mut arena = Arena::default();
    let closed = [1, 254, 255, 256, 70_000, 2].map(|count| {
        let (vertex, edges) = (arena.add(), Vec::from_iter((0..count).map(|to| Edge::new(Vertex(to), true))));
        arena.close(vertex, Player::Attacker, 3, &edges);
        (vertex, edges)
    });
    closed.iter().for_each(|(vertex, edges)| assert!(arena.edges(*vertex) == edges, "{}", edges.len()));
}
