import { totalmem } from "node:os";
import { briefBytes } from "../brief.js";
import type { Case } from "../case/case.js";
import { InputError } from "../errors.js";
import { AXIS_NAMES, axesOf, type Domain, perAxis, product, type Triple } from "../grid/domain.js";
import { fieldBytes } from "../grid/field.js";
import { HEAP_LIMIT } from "../grid/heap.js";
import { Layout, splitPoint, THINNEST_BLOCK } from "../grid/layout.js";
import { Body } from "../physics/bodies/state.js";
import { implicitViscosityBytes } from "../physics/flow/implicit-viscosity.js";
import { couplingBytes } from "../physics/methods/memory.js";
import { modelsOf } from "../physics/models/index.js";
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
const BLOCK_LIMIT = 0.85 * HEAP_LIMIT;
/** A layer that is cut by cost has at most this many times its even share of the levels, and so of the memory. */
const THICKEST_SHARE = 4;
const THREAD_BYTES = 60e6;
/** The registry's records, matrices and messages for one particle. */
const PARTICLE_BYTES = 8 * Body.length + 2000;

function blockBytes(layout: Layout, block: number, fields: number, isImplicit: boolean): number {
  const { dimension, cells } = layout.domain;
  const slab = layout.slabOf(block);
  // Regrouping takes a slab's worth of memory, and as much again in messages and in staging them.
  const regrouping = layout.layerOf(block).length > 1 ? 3 * fieldBytes(slab.size, dimension) : 0;
  // Mode tables, the momentum kernel's fluxes, boundary values and halos each take a few levels.
  const levels = (40 * 8 * product(cells)) / cells[layout.slabAxis];
  const { size } = layout.boxOf(block);
  const viscosity = isImplicit ? implicitViscosityBytes(size, dimension) : 0;
  return fields * fieldBytes(size, dimension) + regrouping + levels + viscosity;
}

function fieldCountOf(definition: Case): number {
  return modelsOf(definition).reduce((sum, { fieldCount }) => sum + fieldCount, 0);
}

/**
 * The most levels that one of several layers may have. The cuts must depend neither on the machine nor on the run's
 * length, so this goes by a block's own limit, and leaves room for implicit viscosity unless the case rules that out.
 */
export function thickestLayer(definition: Case, counts: Triple): number {
  const { domain, particles, coupling, time } = definition;
  const [levels, layers] = [domain.cells, counts].map((along) => along[domain.dimension - 1]);
  const room = BLOCK_LIMIT - (2 * couplingBytes(particles, domain, coupling)) / product(counts);
  const fields = fieldCountOf(definition);
  const fits = (thickness: number): boolean => {
    const below = (_: unknown, index: number): number => splitPoint(levels - thickness, layers - 1, index + 1);
    const layout = new Layout(domain, counts, Array.from({ length: layers - 1 }, below));
    return blockBytes(layout, layout.blockCount - 1, fields, time.viscosity !== "explicit") <= room;
  };
  const even = Math.ceil(levels / layers);
  let thickness = Math.min(THICKEST_SHARE * even, levels - THINNEST_BLOCK * (layers - 1));
  while (thickness > even && !fits(thickness)) thickness--;
  return thickness;
}

/** Where a limit on the address space gives each block `mean` bytes, a thick one gets what the thin ones can spare. */
export function heapLimitOf(layout: Layout, block: number, mean: number): number {
  if (mean >= HEAP_LIMIT) return HEAP_LIMIT;
  const bytesIn = (some: Layout): number => blockBytes(some, block, 2 * layout.domain.dimension + 2, false);
  return Math.min(HEAP_LIMIT, (mean * bytesIn(layout)) / bytesIn(new Layout(layout.domain, layout.counts)));
}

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
