/** Snapshots of what users depend on. They prove nothing right; they make a change deliberate. */
import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { Command } from "commander";
import ts from "typescript";
import { expect, it } from "vitest";

async function expectRecorded(name, lines) {
  const advice =
    "The public API differs from its snapshot. If nothing is removed or changed, run `npm run api` to refresh it";
  await expect(`${lines.join("\n")}\n`, advice).toMatchFileSnapshot(`snapshots/${name}`);
}

it("keeps the exports and their types", async () => {
  const { exports, bin } = JSON.parse(readFileSync("package.json", "utf8"));
  const entries = Object.entries(exports).filter(([, target]) => target.types !== undefined);
  const program = ts.createProgram(
    entries.map(([, { types }]) => types),
    { module: ts.ModuleKind.NodeNext, types: [], noLib: true },
  );
  const names = entries.flatMap(([entry, { types }]) => {
    const checker = program.getTypeChecker();
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(types)));
    return ["", `entry ${entry}`, ...exported.map(({ name }) => `    ${name}`).sort()];
  });
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const declarations = program
    .getSourceFiles()
    .flatMap((file) =>
      file.statements
        .filter((statement) => !ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement))
        .map((statement) => printer.printNode(ts.EmitHint.Unspecified, statement, file)),
    );
  const paths = [`bin ${Object.keys(bin)}`, ...Object.keys(exports).map((path) => `path ${path}`)];
  const handbooks = readdirSync("dist/handbooks").map((name) => `path ./handbooks/${name}`);
  await expectRecorded("exports.txt", [...paths, ...handbooks, ...names, "", ...declarations.sort()]);
});

function linesOf(command) {
  const usage = command.registeredArguments.map((argument) => {
    const name = `${argument.name()}${argument.variadic ? "..." : ""}`;
    return argument.required ? `<${name}>` : `[${name}]`;
  });
  const flags = command.options.map(({ flags, mandatory, argChoices, defaultValue }) =>
    [
      flags,
      mandatory && "required",
      argChoices?.join("|"),
      defaultValue !== undefined && `default ${JSON.stringify(defaultValue)}`,
    ]
      .filter(Boolean)
      .join("  "),
  );
  const inner = [...flags.sort(), ...command.commands.flatMap(linesOf)];
  return [[command.name(), ...command.aliases(), ...usage].join(" "), ...inner.map((line) => `    ${line}`)];
}

it("keeps the commands and their flags", async () => {
  const lines = [];
  for (const name of readdirSync("scripts/commands")
    .map((file) => basename(file, ".ts"))
    .sort()) {
    const command = new Command(name);
    (await import(`../../scripts/commands/${name}.ts`)).define(command);
    lines.push(...linesOf(command));
  }
  await expectRecorded("commands.txt", lines);
});
