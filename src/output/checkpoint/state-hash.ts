import { createHash } from "node:crypto";
import { promisedBytes } from "../folder/files.js";

/** One named array of a run's state, streamed in order. */
export interface Section {
  name: string;
  /** In doubles. */
  length: number;
  chunks: AsyncIterable<Float64Array> | Float64Array[];
}

/** The sections' bytes, one section after another. */
export async function* sectionBytes(sections: Section[]): AsyncGenerator<Uint8Array> {
  for (const { name, length, chunks } of sections) yield* promisedBytes(name, length, chunks);
}

/** The hex SHA-256 of the sections' bytes alone, however they are cut into chunks. */
export async function hashSections(sections: Section[]): Promise<string> {
  const hash = createHash("sha256");
  for await (const bytes of sectionBytes(sections)) hash.update(bytes);
  return hash.digest("hex");
}
