// Whether a copy of the state fits in memory just now. It decides only how a checkpoint is written, never a result.
import { freemem, totalmem } from "node:os";
import { freeAddressSpace } from "./address-space.js";

/** A block stores about this share of what it holds. */
const STORED_SHARE = 0.5;
/** Copies may take this share of what is free. */
const FREE_SHARE = 0.75;

interface Memory {
  used: number;
  free: number;
}

/** That of the machine, that of this process's container, and its address space. */
function measureMemory(): Memory[] {
  const resident = process.memoryUsage.rss();
  const limit = Math.min(totalmem(), process.constrainedMemory?.() || Number.POSITIVE_INFINITY);
  const available = process.availableMemory?.() ?? limit - resident;
  return [
    { used: totalmem() - freemem(), free: freemem() },
    { used: limit - available, free: available },
    // A buffer may reserve twice what it fills.
    { used: resident, free: freeAddressSpace() / 2 },
  ];
}

/**
 * Other blocks and processes will copy at the same moment, and no one of them knows how many share its memory. But
 * together they copy no more than the whole state, nor more than the stored share of all that is in use there.
 */
export function hasRoomForCopy(stateBytes: number, memories: Memory[] = measureMemory()): boolean {
  return memories.every(({ used, free }) => Math.min(stateBytes, STORED_SHARE * used) <= FREE_SHARE * free);
}
