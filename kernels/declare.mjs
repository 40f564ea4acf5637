import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

const TYPES = { void: "void", bool: "boolean" };

/** A transform that writes the module's exports as a TypeScript interface, so that no call can differ from its kernel. */
export function declareAs(name, path) {
  return class {
    afterCompile() {
      const typeOf = (type) => TYPES[type.toString()] ?? "number";
      const lines = [...this.program.filesByName.values()]
        .filter(({ source }) => source.sourceKind === 1)
        .flatMap(function exportsOf(file) {
          return [...(file.exports ?? []), ...(file.exportsStar ?? []).flatMap(exportsOf)];
        })
        .map(([exported, { instances }]) => {
          const [kernel] = instances.values();
          const { parameterTypes, returnType } = kernel.signature;
          const parameters = parameterTypes.map((type, index) => `${kernel.getParameterName(index)}: ${typeOf(type)}`);
          // A bool comes back as 0 or 1.
          return `  ${exported}(${parameters.join(", ")}): ${typeOf(returnType) === "void" ? "void" : "number"};\n`;
        });
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, `// Written by kernels/build.mjs.\nexport interface ${name} {\n${lines.join("")}}\n`);
    }
  };
}
