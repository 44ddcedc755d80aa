// A browser optimises WebAssembly only once it has run for a while. A check of our own, made while the user is
// still reading the page, spares their first one that wait.

import type { Shell } from "embedded:glue";

const SCRIPT = `automaton ring {
  initial start
  start -- fill(new a, new b, new c, new d, new e, new f) --> full(a, b, c, d, e, f)
  full(a, b, c, d, e, f) -- put(new g) --> full(b, c, d, e, f, g)
  full(a, b, c, d, e, f) -- get(a) --> full(b, c, d, e, f, a)
}
check ring |= nu W. [_] W && forall v, w, x, y, z. nu X. [_] X && [get(v) . get(w)] (x != y || y != z || <put> true)`;

export function warmUp(shell: Shell): void {
  shell.enter(SCRIPT);
}
