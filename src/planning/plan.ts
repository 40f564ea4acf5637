import { totalmem } from "node:os";
import { briefBytes } from "../brief.js";
import type { Case } from "../case/case.js";
import { InputError } from "../errors.js";
import { AXIS_NAMES, axesOf, type Domain, perAxis, product, type Triple } from "../grid/domain.js";
import { fieldBytes } from "../grid/field.js";
import { Layout, THINNEST_BLOCK } from "../grid/layout.js";
import { Body } from "../physics/bodies/state.js";
import { couplingBytes } from "../physics/methods/memory.js";
import { BLOCK_LIMIT, blockBytes, fieldCountOf } from "./block-memory.js";
import { mayBeImplicit } from "./case-numbers.js";
import { refuseEndlessRun } from "./least-steps.js";
import { addressSpaceLimit } from "./machine/address-space.js";
import { usableCores } from "./machine/cores.js";

/** How a case will be run on this machine. */
export interface Plan {
  /** With even layers. The run cuts them by cost, which takes no more memory in all. */
  layout: Layout;
  threads: number;
  /** Whether the coordinator's own thread is one of those that compute. */
  inline: boolean;
  /** What the run cannot do without, with implicit viscosity if it may come to use it. */
  bytes: number;
  /** The part of that for fields and particles, by the viscous scheme. */
  dataBytes: { explicit: number; implicit: number };
  warnings: string[];
}

export interface PlanOptions {
  /** Default: the cores that the process may use. */
  threads?: number;
  /** Blocks along each axis. Default: slabs, one for each thread. */
  blocks?: readonly number[];
  /** The memory that the run may take. Default: this machine's. */
  bytes?: number;
}

/** Below this many cells a block spends longer on messages than a second thread saves. */
const SMALLEST_DEFAULT_BLOCK = 40_000;
/** With more cells than this, a thread would keep signals and the control API waiting. */
const LARGEST_INLINE_SHARE = 3_000_000;
const MOST_BLOCKS = 1024;
const THREAD_BYTES = 60e6;
/** The registry's records, matrices and messages for one particle. */
const PARTICLE_BYTES = 8 * Body.length + 2000;

/** This machine's memory, or the limit of its container or of `ulimit -v`. */
export function availableBytes(): number {
  return Math.min(totalmem(), addressSpaceLimit(), process.constrainedMemory?.() || Number.POSITIVE_INFINITY);
}

function refuseIfTooLarge(domain: Domain, bytes: number, limit = availableBytes(), isImplicit = false): void {
  const available = Math.min(limit, MOST_BLOCKS * BLOCK_LIMIT);
  if (bytes <= available) return;
  throw new InputError(
    `The grid of ${domain.cells.slice(0, domain.dimension).join(" × ")} cells needs about ${briefBytes(bytes)} of memory, ` +
      `and there are ${briefBytes(available)}. Use fewer domain.cells${isImplicit ? ", or time.viscosity: explicit" : ""}.`,
  );
}

/** Refuses a grid whose fields alone cannot fit, before any time is spent on the rest of the case. */
export function checkGridFits(domain: Domain, available?: number): void {
  refuseIfTooLarge(domain, (2 * domain.dimension + 2) * fieldBytes(domain.cells, domain.dimension), available);
}

function mostBlocksAlong(domain: Domain, axis: number): number {
  return Math.max(1, Math.floor(domain.cells[axis] / THINNEST_BLOCK));
}

function checkedCounts(domain: Domain, blocks: readonly number[]): Triple {
  const name = `--blocks ${blocks.join("x")}`;
  if (blocks.length !== domain.dimension && !(blocks.length === 3 && blocks[2] === 1)) {
    throw new InputError(
      `${name} does not fit a ${domain.dimension}D case. Give ${domain.dimension === 2 ? "AxB" : "AxBxC"}.`,
    );
  }
  for (const axis of axesOf(domain)) {
    if (!Number.isInteger(blocks[axis]) || blocks[axis] < 1)
      throw new InputError(`${name}: counts must be whole numbers from 1.`);
    if (blocks[axis] <= mostBlocksAlong(domain, axis)) continue;
    throw new InputError(
      `${name} is too many blocks for the grid: a block is at least ${THINNEST_BLOCK} cells thick, so the ` +
        `${domain.cells[axis]} cells along ${AXIS_NAMES[axis]} allow at most ${mostBlocksAlong(domain, axis)}.`,
    );
  }
  const counts = perAxis((axis) => blocks[axis] ?? 1);
  if (product(counts) > MOST_BLOCKS) throw new InputError(`${name} is too many blocks: the limit is ${MOST_BLOCKS}.`);
  return counts;
}

/** Slabs need no regrouping for the pressure. There is one per thread, or a multiple of that if memory demands it. */
function defaultCounts(
  domain: Domain,
  threads: number,
  markerBytes: number,
  fields: number,
  isImplicit: boolean,
): Triple {
  const slabAxis = domain.dimension - 1;
  const most = mostBlocksAlong(domain, slabAxis);
  const useful = Math.max(1, Math.min(threads, most, Math.floor(product(domain.cells) / SMALLEST_DEFAULT_BLOCK)));
  for (let slabs = useful; ; slabs = Math.min(slabs + useful, most)) {
    const counts = perAxis((axis) => (axis === slabAxis ? slabs : 1));
    const bytes = blockBytes(new Layout(domain, counts), slabs - 1, fields, isImplicit) + (2 * markerBytes) / slabs;
    if (bytes <= BLOCK_LIMIT || slabs === most) return counts;
  }
}

export function planRun(definition: Case, options: PlanOptions = {}): Plan {
  refuseEndlessRun(definition);
  const { domain, particles, coupling, time } = definition;
  checkGridFits(domain, options.bytes);
  const wanted = options.threads ?? usableCores();
  const markerBytes = couplingBytes(particles, domain, coupling);
  const fields = fieldCountOf(definition);
  const isImplicit = mayBeImplicit(definition);
  const counts = options.blocks
    ? checkedCounts(domain, options.blocks)
    : defaultCounts(domain, wanted, markerBytes, fields, isImplicit);
  const layout = new Layout(domain, counts);
  const threads = Math.min(wanted, layout.blockCount);
  const inline = product(domain.cells) / threads <= LARGEST_INLINE_SHARE;
  const sizesWith = (implicit: boolean): number[] =>
    layout.blocks().map((block) => blockBytes(layout, block, fields, implicit));
  const dataOf = (each: number[]): number =>
    each.reduce((sum, size) => sum + size) + markerBytes + PARTICLE_BYTES * particles.length;
  const totalOf = (each: number[]): number => dataOf(each) + THREAD_BYTES * (inline ? threads : 1 + threads);
  // An adaptive `auto` may never take an implicit step, so only what it surely needs can refuse it.
  const isSure = isImplicit && (time.viscosity === "implicit" || time.dt !== undefined);
  const sizes = sizesWith(isSure);
  refuseIfTooLarge(domain, totalOf(sizes), options.bytes, isSure);
  if (Math.max(...sizes) > BLOCK_LIMIT) {
    throw new InputError(
      `A block would need about ${briefBytes(Math.max(...sizes))} of memory, and one holds at most ` +
        `${briefBytes(BLOCK_LIMIT)}. Use more blocks: --blocks.`,
    );
  }
  const most = sizesWith(isImplicit);
  const bytes = totalOf(most);
  const fits = bytes <= (options.bytes ?? availableBytes()) && Math.max(...most) <= BLOCK_LIMIT;
  const warning =
    `If the flow is slow enough for implicit steps, the run will need about ${briefBytes(bytes)} of memory, ` +
    "which does not fit. Set time.viscosity to explicit to rule that out.";
  const dataBytes = { explicit: dataOf(sizesWith(false)), implicit: dataOf(most) };
  return { layout, threads, inline, bytes, dataBytes, warnings: fits ? [] : [warning] };
}
