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
import { type Hasher, type Section, sectionBytes } from "./state-hash.js";

class CheckpointFile<Header> {
  /** Known once all pieces have been taken. */
  stateHash = "";
  private readonly head: Buffer;

  constructor(
    step: number,
    header: Header,
    private readonly sections: Section[],
  ) {
    const table = sections.map(({ name, length }) => ({ name, length }));
    if (new Set(table.map(({ name }) => name)).size < table.length) throw new RangeError("Two sections share a name.");
    this.head = encodeHead({ step, sections: table, header });
  }

  async *pieces(hasher: Hasher = createHash("sha256")): AsyncGenerator<Uint8Array> {
    yield this.head;
    for await (const bytes of sectionBytes(this.sections)) {
      await hasher.update(bytes);
      yield bytes;
    }
    this.stateHash = await hasher.digest("hex");
    yield createHash("sha256").update(this.head).update(this.stateHash, "hex").digest();
  }
}

/** The checkpoints of one run. Header is plain data that JSON can hold, with any double as a number. */
export class CheckpointStore<Header> {
  private readonly damagedSteps = new Set<number>();

  constructor(private readonly folder: RunFolder) {}

  /** Returns the sections' hash, as hashSections would. The file is whole and on the disk by then, or not there. */
  async write(step: number, header: Header, sections: Section[], hasher?: Hasher): Promise<string> {
    const file = new CheckpointFile(step, header, sections);
    await this.folder.streamAtomically(stepFileName(CHECKPOINT_FILES, step), file.pieces(hasher));
    this.damagedSteps.delete(step);
    return file.stateHash;
  }

  /** Writes the same to a temporary file, which is none of the run's checkpoints. Returns its path. */
  stash(step: number, header: Header, sections: Section[], hasher?: Hasher): Promise<string> {
    return this.folder.stash(new CheckpointFile(step, header, sections).pieces(hasher));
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
