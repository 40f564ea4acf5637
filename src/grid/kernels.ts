import { readFileSync } from "node:fs";
import { ClusterError } from "../errors.js";
import { packagePath } from "../package-path.js";
import type { Kernels } from "./generated/kernels.js";

/** A byte offset into a block's WebAssembly memory. */
export type Address = number;

let compiled: WebAssembly.Module | undefined;

export const PAGE = 65536;

/** One page, for the kernels' own data, which can grow to this many bytes. */
export function createMemory(mostBytes: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: 1, maximum: Math.max(1, Math.floor(mostBytes / PAGE)) });
  } catch {
    throw new ClusterError(
      "Node.js could not reserve 10 GB of address space, as it does for each block, however small. If ulimit -v is " +
        "set, raise it, or set NODE_OPTIONS=--disable-wasm-trap-handler (Node.js 20.15 or later) to reserve none.",
    );
  }
}

export function instantiateKernels(memory: WebAssembly.Memory): Kernels {
  compiled ??= new WebAssembly.Module(readFileSync(packagePath("dist", "kernels.wasm")));
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
}
