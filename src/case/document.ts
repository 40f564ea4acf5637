import { Composer, type CST, isAlias, isMap, isScalar, isSeq, Lexer, LineCounter, type Node, Parser } from "yaml";
import { InputError } from "../errors.js";
import { MAX_ALIASED_VALUES, MAX_NESTING } from "./limits.js";
import { formatPath, type KeyPath } from "./origin.js";

export interface ParsedDocument {
  value: unknown;
  /** The line of each key and list item, by formatted key path. */
  lines: Map<string, number>;
}

/** Builds the error for a fault at a line. */
export type Refuse = (line: number, message: string) => InputError;

const TOO_DEEP = `nesting is deeper than the limit of ${MAX_NESTING} levels. Check the brackets and aliases.`;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function refuseInFile(file: string): Refuse {
  return (line, message) => new InputError(`${file}, line ${line}: ${message}`);
}

/** Reads YAML 1.2, and so JSON, into plain data within the limits on nesting and aliases. */
export function parseDocument(text: string, refuse: Refuse): ParsedDocument {
  const counter = new LineCounter();
  const lineAt = (offset: number): number => counter.linePos(offset).line;
  // The core schema holds even under "%YAML 1.1", where the key y would mean true and 1e-3 would be text.
  const composer = new Composer({ schema: "core", uniqueKeys: false, resolveKnownTags: false });
  const [document, ...others] = composer.compose(tokenize(text, counter, refuse), true, text.length);
  const extra = others.find(({ contents }) => contents && !(isScalar(contents) && contents.value === null));
  if (extra) throw refuse(lineAt(extra.range[0]), "a second YAML document starts here. Keep one case in a file.");
  const fault = document.errors[0] ?? document.warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
  if (fault) {
    const remedy = "Check the indentation, brackets and quotes.";
    throw refuse(lineAt(fault.pos[0]), `not valid YAML or JSON: ${fault.message.slice(0, 200)}. ${remedy}`);
  }
  return toPlainData(document.contents, (node) => lineAt(node.range?.[0] ?? 0), refuse);
}

/** Depth is checked token by token, because composing a deep document would overflow the stack. */
function* tokenize(text: string, counter: LineCounter, refuse: Refuse): Generator<CST.Token> {
  const parser = new Parser(counter.addNewLine);
  counter.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // The parser's stack also holds the document and the current scalar.
    if (parser.stack.length > MAX_NESTING + 2) throw refuse(counter.linePos(parser.offset).line, TOO_DEEP);
  }
  yield* parser.end();
}

function toPlainData(root: Node | null, lineOf: (node: Node) => number, refuse: Refuse): ParsedDocument {
  const lines = new Map<string, number>();
  const anchors = new Map<string, Node>();
  let aliasedValues = 0;

  /** `alias` is the outermost alias being expanded. `depth` counts merges too, which do not lengthen the path. */
  function convert(node: Node | null, path: KeyPath, depth: number, alias?: Node): unknown {
    if (!node) return null;
    if (depth > MAX_NESTING) throw refuse(lineOf(alias ?? node), TOO_DEEP);
    if (alias && ++aliasedValues > MAX_ALIASED_VALUES) {
      throw refuse(lineOf(alias), `aliases expand past the limit of ${MAX_ALIASED_VALUES} values. Use fewer aliases.`);
    }
    if (isAlias(node)) {
      const target = anchors.get(node.source);
      if (target) return convert(target, path, depth, alias ?? node);
      throw refuse(lineOf(node), `the alias *${node.source} has no anchor. Define &${node.source} above it.`);
    }
    if (node.anchor && !alias) anchors.set(node.anchor, node);
    if (isSeq<Node>(node)) {
      return node.items.map((item, index) => {
        lines.set(formatPath([...path, index]), lineOf(item));
        return convert(item, [...path, index], depth + 1, alias);
      });
    }
    if (!isMap<Node, Node | null>(node)) return isScalar(node) ? node.value : null;

    const own = new Map<string, { line: number; value: unknown }>();
    let merged: unknown[] = [];
    for (const pair of node.items) {
      const line = lineOf(pair.key ?? node);
      if (!isScalar(pair.key)) throw refuse(line, "a key must be a plain name. Check the brackets.");
      const key = String(pair.key.value);
      const earlier = own.get(key);
      if (earlier) {
        throw refuse(
          line,
          `${formatPath([...path, key])}: duplicate key, first given on line ${earlier.line}. Keep one.`,
        );
      }
      const value = convert(pair.value, key === "<<" ? path : [...path, key], depth + 1, alias);
      own.set(key, { line, value });
      if (key === "<<") merged = [value].flat();
    }
    if (!merged.every(isRecord)) throw refuse(lineOf(node), "<< merges maps only. Give it the alias of a map.");
    own.delete("<<");
    for (const [key, { line }] of own) lines.set(formatPath([...path, key]), line);
    // A map's own keys beat merged ones, and an earlier merge beats a later one.
    const inherited = merged.toReversed().flatMap((each) => Object.entries(each));
    return Object.fromEntries([...inherited, ...[...own].map(([key, { value }]) => [key, value])]);
  }

  return { value: convert(root, [], 0), lines };
}
