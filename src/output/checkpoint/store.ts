import { createHash } from "node:crypto";
import { existsSync, renameSync } from "node:fs";
import { basename } from "node:path";
import { StorageError } from "../../errors.js";
import { onceFree } from "../folder/in-use.js";
import type { RunFolder } from "../folder/run-folder.js";
import { CHECKPOINT_FILES, DAMAGED_CHECKPOINTS, stepFileName, stepsOnDisk } from "../folder/step-files.js";
import { attempt } from "../folder/storage-failure.js";
import { encodeHead } from "./format.js";
import { Damage, type OpenCheckpoint, openCheckpoint } from "./reader.js";
import { type Section, sectionBytes } from "./state-hash.js";

/** The checkpoints of one run. Header is plain data that JSON can hold, with any double as a number. */
export class CheckpointStore<Header> {
  private readonly damagedSteps = new Set<number>();

  constructor(private readonly folder: RunFolder) {}

  /** Returns the sections' hash, as hashSections would. The file is whole and on the disk by then, or not there. */
  async write(step: number, header: Header, sections: Section[]): Promise<string> {
    const table = sections.map(({ name, length }) => ({ name, length }));
    if (new Set(table.map(({ name }) => name)).size < table.length) throw new RangeError("Two sections share a name.");
    const head = encodeHead({ step, sections: table, header });
    let stateHash = "";
    async function* pieces(): AsyncGenerator<Uint8Array> {
      yield head;
      const state = createHash("sha256");
      for await (const bytes of sectionBytes(sections)) {
        state.update(bytes);
        yield bytes;
      }
      stateHash = state.digest("hex");
      yield createHash("sha256").update(head).update(stateHash, "hex").digest();
    }
    await this.folder.streamAtomically(stepFileName(CHECKPOINT_FILES, step), pieces());
    this.damagedSteps.delete(step);
    return stateHash;
  }

  /** Keeps the newest `keep` and the protected one. Those known to be damaged are neither counted nor deleted. */
  prune(keep: number, protectedStep?: number): void {
    this.folder.confirmHeld();
    const steps = this.newestFirst().filter((step) => !this.damagedSteps.has(step));
    for (const step of steps.slice(keep)) {
      if (step !== protectedStep) this.folder.discard(stepFileName(CHECKPOINT_FILES, step));
    }
  }

  /** The newest sound checkpoint, or undefined if the run has none at all. Changes nothing on disk. */
  async openNewest(report: (message: string) => void): Promise<OpenCheckpoint<Header> | undefined> {
    const steps = this.newestFirst();
    this.damagedSteps.clear();
    for (const step of steps) {
      try {
        return await openCheckpoint<Header>(this.pathOf(step), step);
      } catch (error) {
        if (!(error instanceof Damage)) throw error;
        this.damagedSteps.add(step);
        const next = step === steps.at(-1) ? "" : " Trying the one before.";
        report(`Checkpoint ${this.pathOf(step)} is damaged: ${error.message}.${next}`);
      }
    }
    if (steps.length === 0) return undefined;
    const names = steps.map((step) => basename(this.pathOf(step))).join(", ");
    throw new StorageError(
      `Cannot resume: every checkpoint in ${this.folder.file(CHECKPOINT_FILES.directory)} is damaged (${names}). ` +
        "Restore one from a backup, or start again with --overwrite.",
    );
  }

  /** Moves the checkpoints that openNewest found damaged to where they can be examined. */
  setAsideDamaged(): void {
    for (const step of this.damagedSteps) {
      const source = this.pathOf(step);
      const firstChoice = this.folder.prepare(`${DAMAGED_CHECKPOINTS}/${basename(source)}`);
      let target = firstChoice;
      for (let copy = 2; existsSync(target); copy++) target = `${firstChoice}.${copy}`;
      attempt("move", source, () => onceFree("move", source, () => renameSync(source, target)));
      this.damagedSteps.delete(step);
    }
  }

  /** Moves there too the checkpoints after this step, or all if there is none, so that no resume starts from them. */
  setAsideAfter(last = -1): void {
    for (const step of this.newestFirst()) if (step > last) this.damagedSteps.add(step);
    this.setAsideDamaged();
  }

  private newestFirst(): number[] {
    return stepsOnDisk(this.folder.path, CHECKPOINT_FILES).reverse();
  }

  private pathOf(step: number): string {
    return this.folder.file(stepFileName(CHECKPOINT_FILES, step));
  }
}
