import { InputError } from "../errors.js";

export type KeyPath = readonly (string | number)[];

export function formatPath(path: KeyPath): string {
  return path.map((key, depth) => (typeof key === "number" ? `[${key}]` : depth > 0 ? `.${key}` : key)).join("");
}

/** Takes particles.0.density as well as particles[0].density. */
export function parsePath(text: string): KeyPath {
  const keys = text.replace(/\[(\d+)\]/g, ".$1").split(".");
  return keys.map((key) => (/^\d+$/.test(key) ? Number(key) : key));
}

/** Where each value of a case came from, so that a refusal points at the line or the --set to change. */
export class Origin {
  readonly warnings: string[] = [];

  constructor(
    private readonly file: string | undefined,
    private readonly lines: ReadonlyMap<string, number>,
    private readonly overrides: readonly { path: KeyPath; text: string }[],
  ) {}

  refusal(path: KeyPath, message: string): InputError {
    return new InputError(this.describe(path, message));
  }

  warn(path: KeyPath, message: string): void {
    this.warnings.push(this.describe(path, message));
  }

  private describe(path: KeyPath, message: string): string {
    return [this.place(path), formatPath(path), message].filter(Boolean).join(": ");
  }

  private place(path: KeyPath): string | undefined {
    const override = this.overrides.findLast((each) =>
      each.path.every((key, depth) => depth >= path.length || key === path[depth]),
    );
    if (override && path.length > 0) return `--set ${override.text}`;
    // A missing key has no line of its own, so name that of the section that lacks it.
    for (let length = path.length; length > 0; length--) {
      const line = this.lines.get(formatPath(path.slice(0, length)));
      if (line !== undefined) return `${this.file}, line ${line}`;
    }
    return this.file;
  }
}
