// A limit on the address space, as `ulimit -v` sets on many clusters.
import type { ResourceLimits } from "node:worker_threads";
import { systemFile } from "../../output/folder/files.js";

/** V8 surrounds each WebAssembly memory with this much reserved space, in place of checking each address. */
const GUARDED_BYTES = 10 * 2 ** 30;
const CHECK_ADDRESSES = "--disable-wasm-trap-handler";
const RESTARTED_AFTER = "SILT_RESTARTED_AFTER";
/** What Node.js itself reserves, for the process and for each further thread. */
const PROCESS_BYTES = 1.9e9;
const THREAD_BYTES = 0.2e9;
/** For a thread's compiled code, in place of 512. */
const CODE_MEGABYTES = 64;

/** In bytes; infinite if there is none. */
export function addressSpaceLimit(): number {
  return Number(/^Max address space +(\d+)/m.exec(systemFile("/proc/self/limits"))?.[1] ?? Infinity);
}

/** What the limit leaves for the blocks of a process that computes on this many threads. */
export function addressSpaceForBlocks(threads: number): number {
  const limit = addressSpaceLimit();
  return Math.max(limit / 16, limit - PROCESS_BYTES - THREAD_BYTES * (threads - 1));
}

/** What the limit leaves just now. */
export function freeAddressSpace(): number {
  return addressSpaceLimit() - 1024 * Number(/^VmSize:\s+(\d+)/m.exec(systemFile("/proc/self/status"))?.[1] ?? 0);
}

/** How many more threads there is room for. Node.js aborts the whole process if one does not fit. */
export function roomForThreads(): number {
  return Math.max(0, Math.floor(freeAddressSpace() / THREAD_BYTES) - 1);
}

export function threadLimits(): ResourceLimits {
  return Number.isFinite(addressSpaceLimit()) ? { codeRangeSizeMb: CODE_MEGABYTES } : {};
}

/**
 * Starts this process again without guard regions, if the limit has no room for those of these blocks.
 * It keeps its id and its streams. Node.js 20 cannot do that, and there the first memory to fail names the remedy.
 */
export function fitAddressSpace(blocks: number): void {
  const { execve } = process as { execve?: (file: string, parameters: string[], env: NodeJS.ProcessEnv) => never };
  const isFitted = [...process.execArgv, process.env.NODE_OPTIONS].join().includes(CHECK_ADDRESSES);
  // Each has its own memory, and after a recovery the old one may linger.
  if (isFitted || addressSpaceLimit() > 2 * (blocks + 1) * GUARDED_BYTES) return;
  const parameters = [process.argv0, CHECK_ADDRESSES, ...process.execArgv, ...process.argv.slice(1)];
  execve?.(process.execPath, parameters, { ...process.env, [RESTARTED_AFTER]: String(performance.now()) });
}

/** The restart sets performance.now() back by this much. */
export function millisecondsBeforeRestart(): number {
  return Number(process.env[RESTARTED_AFTER]) || 0;
}
