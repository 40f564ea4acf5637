/** A byte offset into a block's WebAssembly memory. */
export type Address = number;
