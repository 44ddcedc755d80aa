//! Colours, as `RRGGBB`. The fills are tints of Okabe and Ito's sky blue and orange.

use crate::player::Player;

pub const INK: &str = "1A1A1A";
pub const FAINT: &str = "555555";
pub const PAPER: &str = "FFFFFF";

pub fn fill(winner: Option<Player>) -> &'static str {
    match winner {
        Some(Player::Defender) => "BBE1F6",
        Some(Player::Attacker) => "F7D68F",
        None => PAPER,
    }
}
