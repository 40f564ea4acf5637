// Along a grid line, (1 + 2β) x[k] − β (x[k−1] + x[k+1]) = f[k]. With r/β = (1 − r)² and r < 1, that factors into two
// recurrences with one constant coefficient:
//
//   y[k] = r y[k−1] + (1 − r)² f[k]        upwards
//   x[k] = r x[k+1] + y[k]                 downwards
//
// Going up, a block assumes that nothing enters from below, and sums two edge values for each line: Y, the last y, and
// Z = Σ r^k y[k]. From those come A, the true y below the block, and B, the true x above it (see edges.ts). Going down,
// it adds A r^(k+1) to y[k].

/** The lines of one velocity component along one axis. Filled in by src/physics/flow/line-solver.ts, in this order. */
@unmanaged
export class Lines {
  axis: i32;
  component: i32;
  /** The unknowns on each line. */
  length: i32;
  /** r^k from k = 0, and 0 once that is negligible. */
  powers: usize;
  /** Two arrays with a number for each line: Y and Z going up, then A and B. Across rows, a row is padded to pairs. */
  edges: usize;
  /** Two more, with the values given at the low and the high end. */
  given: usize;
  /** Of each of those arrays. */
  bytes: usize;
}
