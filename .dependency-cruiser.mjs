/**
 * The parts of each directory, in import order: a part imports only from those before it. A file
 * that is not listed comes before all listed parts.
 */
const IMPORT_ORDER = {
  src: "core node extension webview cli",
  // The overview is built from documents, so it comes after the rest of summarize.
  "src/core": `base options git summarize/describe walk summarize/budget render theme syntax import
    create documents summarize/overview`,
  "src/core/theme": "files lookup icons parseTheme.ts appearance.ts loadTheme.ts",
  "src/core/syntax": `lines content nameGrammar.ts syntaxTree.ts nameCandidates.ts printTree.ts
    parse edit`,
  "src/core/documents": `formats project resolve edit markers block.ts update detect checkTrees.ts
    report.ts finding.ts adopt editor service.ts`,
  "src/extension": `settings workspace theme render sidebar extension.ts prompts copy hide documents
    overview preview picker editTree convert create changes chat drop colors api activate.ts node.ts
    browser.ts`,
  "src/cli": "colors printTrees.ts documents commands windowsArguments.ts main.ts",
};

const toPathPattern = (parent, parts) =>
  `^${parent}/(?:${parts.map((part) => (part.endsWith(".ts") ? part : `${part}/`)).join("|")})`;

function createOrderRules(parent, parts) {
  const name = `import order in ${parent}`;
  const unlisted = { path: `^${parent}/`, pathNot: toPathPattern(parent, parts) };
  return parts.map((_, index) => ({
    name,
    from: index === 0 ? unlisted : { path: toPathPattern(parent, [parts[index - 1]]) },
    to: { path: toPathPattern(parent, parts.slice(index)) },
  }));
}

const nodeBuiltins = { dependencyTypes: ["core"] };
const vscode = { path: "^vscode$|/@types/vscode/" };

export default {
  forbidden: [
    { name: "no cycles", from: {}, to: { circular: true } },
    { name: "no unused files", from: { orphan: true, path: "\\.ts$" }, to: {} },
    ...Object.entries(IMPORT_ORDER).flatMap(([parent, parts]) =>
      createOrderRules(parent, parts.split(/\s+/)),
    ),
    { name: "runs in a browser", from: { path: "^src/(?:core|webview)/" }, to: nodeBuiltins },
    { name: "runs in a browser", from: { path: "^src/webview/" }, to: { path: "^src/node/" } },
    { name: "runs outside the editor", from: { pathNot: "^src/extension/" }, to: vscode },
    {
      name: "runs outside the editor",
      from: { path: "^src/cli/" },
      to: { path: "^src/(?:extension|webview)/" },
    },
    {
      name: "documents have one entry point",
      from: { path: "^src/(?:extension|cli)/" },
      to: {
        path: "^src/core/documents/",
        // The others are small, and are used before the engine behind service.ts is loaded.
        pathNot: "/(?:service|limits|journal|fileHistory|conventions)\\.ts$|/formats/",
      },
    },
  ].map((rule) => ({ severity: "error", ...rule })),
  options: {
    // Counts the imports of types, which the compiler drops.
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
    doNotFollow: { path: "node_modules" },
  },
};
