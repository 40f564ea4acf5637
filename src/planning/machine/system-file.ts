import { readFileSync } from "node:fs";

/** The text of a file under /proc or /sys. It is empty on a system that lacks the file, or hides it. */
export function systemFile(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}
