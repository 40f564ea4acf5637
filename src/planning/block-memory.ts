// What one block takes, and so how thick it may be.

import type { Case } from "../case/case.js";
import { product, type Triple } from "../grid/domain.js";
import { fieldBytes } from "../grid/field.js";
import { HEAP_LIMIT } from "../grid/heap.js";
import { Layout, splitPoint, THINNEST_BLOCK } from "../grid/layout.js";
import { implicitViscosityBytes } from "../physics/flow/implicit-viscosity.js";
import { couplingBytes } from "../physics/methods/memory.js";
import { modelsOf } from "../physics/models/index.js";

export const BLOCK_LIMIT = 0.85 * HEAP_LIMIT;
/** A layer that is cut by cost has at most this many times its even share of the levels, and so of the memory. */
const THICKEST_SHARE = 4;

export function blockBytes(layout: Layout, block: number, fields: number, isImplicit: boolean): number {
  const { dimension, cells } = layout.domain;
  const slab = layout.slabOf(block);
  // Regrouping takes a slab's worth of memory, and as much again in messages and in staging them.
  const regrouping = layout.layerOf(block).length > 1 ? 3 * fieldBytes(slab.size, dimension) : 0;
  // Mode tables, the momentum kernel's fluxes, boundary values and halos each take a few levels.
  const levels = (54 * 8 * product(cells)) / cells[layout.slabAxis];
  const { size } = layout.boxOf(block);
  const viscosity = isImplicit ? implicitViscosityBytes(size, dimension) : 0;
  return fields * fieldBytes(size, dimension) + regrouping + levels + viscosity;
}

export function fieldCountOf(definition: Case): number {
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
