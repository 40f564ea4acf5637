import { createHash } from "node:crypto";
import { bytesOf, promised } from "../folder/files.js";

/** One named array of a run's state, streamed in order. */
export interface Section {
  name: string;
  /** In doubles. */
  length: number;
  chunks: AsyncIterable<Float64Array> | Float64Array[];
}

export function bytesIn(sections: Section[]): number {
  return sections.reduce((sum, { length }) => sum + 8 * length, 0);
}

/** Computes a SHA-256, perhaps on another thread. The bytes may be reused once `update` has settled. */
export interface Hasher {
  update(bytes: Uint8Array): unknown;
  digest(encoding: "hex"): string | Promise<string>;
}

/** The sections' bytes, one section after another. */
export async function* sectionBytes(sections: Section[]): AsyncGenerator<Uint8Array> {
  for (const { name, length, chunks } of sections)
    for await (const chunk of promised(name, length, chunks)) yield bytesOf(chunk);
}

/** The hex SHA-256 of the sections' bytes alone, however they are cut into chunks. */
export async function hashSections(sections: Section[], hasher: Hasher = createHash("sha256")): Promise<string> {
  for await (const bytes of sectionBytes(sections)) await hasher.update(bytes);
  return hasher.digest("hex");
}
