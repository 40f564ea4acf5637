import { type Pieces, textIfPresent } from "../folder/files.js";
import type { RunFolder } from "../folder/run-folder.js";
import { type StepFiles, stepFileName, stepsOnDisk } from "../folder/step-files.js";

interface Entry {
  step: number;
  time: number;
}

/** A ParaView time series: a file per step, and the .pvd that lists them. It never lists a file that is not whole. */
export class Collection {
  private readonly name: string;
  private entries: Entry[];

  constructor(
    private readonly folder: RunFolder,
    private readonly kind: StepFiles,
  ) {
    this.name = `${kind.directory}.pvd`;
    const text = textIfPresent(folder.file(this.name)) ?? "";
    const listed = text.matchAll(/<DataSet timestep="([^"]+)"[^>]* file="[^"]*step-(\d+)\.\w+"/g);
    this.entries = Array.from(listed, ([, time, step]) => ({ step: Number(step), time: Number(time) }));
  }

  async add(step: number, time: number, content: Pieces): Promise<void> {
    await this.folder.streamAtomically(stepFileName(this.kind, step), content);
    const others = this.entries.filter((entry) => entry.step !== step);
    this.list([...others, { step, time }].sort((first, second) => first.step - second.step));
  }

  cutFrom(step: number): void {
    this.folder.confirmHeld();
    const kept = this.entries.filter((entry) => entry.step < step);
    if (kept.length < this.entries.length) this.list(kept);
    // Going by the disk also finds a file whose run was killed before listing it.
    for (const found of stepsOnDisk(this.folder.path, this.kind)) {
      if (found >= step) this.folder.remove(stepFileName(this.kind, found));
    }
  }

  private list(entries: Entry[]): void {
    const lines = [
      '<?xml version="1.0"?>',
      '<VTKFile type="Collection" version="1.0" byte_order="LittleEndian">',
      "<Collection>",
      ...entries.map(({ step, time }) => `<DataSet timestep="${time}" file="${stepFileName(this.kind, step)}"/>`),
      "</Collection>",
      "</VTKFile>\n",
    ];
    // With nothing to list, the folder is left as if nothing had been written.
    if (entries.length === 0) this.folder.remove(this.name);
    else this.folder.writeAtomically(this.name, lines.join("\n"));
    this.entries = entries;
  }
}
