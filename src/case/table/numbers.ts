import { parseDecimal } from "../decode.js";
import type { Refuse } from "../document.js";

/** Either a decimal or a thousands separator could explain these, as in 2,500. */
const GROUPED = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

interface MarkExample {
  line: number;
  text: string;
}

/** Reads a table's numbers with either decimal mark, and afterwards checks that the reading was the only one. */
export class NumberReader {
  private readonly certain: Partial<Record<"." | ",", MarkExample>> = {};
  private readonly doubtful: Partial<Record<"." | ",", MarkExample>> = {};

  constructor(private readonly refuse: Refuse) {}

  read(text: string, column: string, line: number): number {
    const mark = text.includes(",") ? "," : text.includes(".") ? "." : undefined;
    const value = parseDecimal(mark === "," ? text.replace(",", ".") : text);
    if (value === undefined || !Number.isFinite(value)) {
      const remedy = "Write a plain number, without units or thousands separators.";
      throw this.refuse(line, `${column} is "${text.slice(0, 40)}", which is not a finite number. ${remedy}`);
    }
    if (mark && !this.certain[mark]) {
      const examples = GROUPED.test(text) ? this.doubtful : this.certain;
      examples[mark] ??= { line, text };
    }
    return value + 0;
  }

  finish(): void {
    const { certain, doubtful } = this;
    const [point, comma] = [certain["."] ?? doubtful["."], certain[","] ?? doubtful[","]];
    if (!comma || (certain[","] && !point)) return;
    const [odd, other] = point && certain[","] && !certain["."] ? [point, comma] : [comma, point];
    const cause = other
      ? `line ${other.line} has "${other.text}", with the other decimal mark`
      : "its comma could mark decimals or thousands";
    throw this.refuse(
      odd.line,
      `"${odd.text}" is ambiguous: ${cause}. Use decimal points and no thousands separators.`,
    );
  }
}
