//! Other tools' files, read so that they mean what they mean there. `docs/formats.md` describes them.
//! It uses `model`, `syntax` and the ground.

mod aldebaran;
mod caal;
mod content;
mod decode;
mod file;
mod format;
mod formula;
mod fra;
mod lines;
mod named;
mod pi;
mod pi_reach;
mod plain_triple;
mod rabit;
mod ralib;
mod ram_c;
mod scan;
mod unread;
mod xml;

pub use content::{Content, import, import_hiding, unless_unread};
pub use decode::{lenient_text, with_plain_line_ends};
pub use file::read;
pub use lines::Lines;
pub use named::NamedModel;
