import { limits } from "../../base/errors";
import { tryListDirectory } from "../../base/fileSystem";
import { join } from "../../base/paths";
import { decodeText } from "../../base/text";
import { resolveDocumentScope, type ScopeOptions } from "../project/scope";

const CHECK_COMMAND = "treescribe --check --staged";
const INTRODUCTION = "To check them at each commit, ";

const HUSKY = `add this line to .husky/pre-commit:

${CHECK_COMMAND}
`;

const LEFTHOOK = `add this to lefthook.yml and run lefthook install:

pre-commit:
  jobs:
    - name: treescribe
      run: ${CHECK_COMMAND}
`;

const LINT_STAGED = `add this task to your lint-staged configuration. Run lint-staged with --diff-filter=ACMRD, or it skips a commit that only deletes files:

{ "*": "${CHECK_COMMAND}" }
`;

const PRE_COMMIT = `put this in .pre-commit-config.yaml and run pre-commit install:

repos:
  - repo: local
    hooks:
      - id: treescribe
        name: Check the trees in documents
        entry: ${CHECK_COMMAND}
        language: system
        pass_filenames: false
        always_run: true
`;

/** Returns instructions for running the check from the hook manager of the repository of `document`. */
export async function getHookInstructions(
  document: string,
  options: ScopeOptions,
): Promise<string> {
  const { fileSystem, boundary } = await resolveDocumentScope(document, options);
  const entries = [
    ...((await tryListDirectory(fileSystem, boundary)) ?? []),
    ...((await tryListDirectory(fileSystem, join(boundary, ".config"))) ?? []),
  ];
  const hasEntry = (pattern: RegExp): boolean => entries.some(({ name }) => pattern.test(name));
  const manifest = await fileSystem
    .readFile(join(boundary, "package.json"), limits.ruleFileBytes)
    .then((bytes) => (bytes ? decodeText(bytes) : ""))
    .catch(() => "");
  // lefthook does not put node_modules/.bin on the PATH.
  const runner = manifest.includes('"treescribe":') ? "run: npx " : "run: ";
  if (hasEntry(/^\.?lefthook\.\w+$/)) return INTRODUCTION + LEFTHOOK.replace("run: ", runner);
  if (hasEntry(/^\.husky$/)) return INTRODUCTION + HUSKY;
  const usesLintStaged =
    hasEntry(/^\.lintstagedrc|^lint-staged\.config\./) || manifest.includes('"lint-staged":');
  return INTRODUCTION + (usesLintStaged ? LINT_STAGED : PRE_COMMIT);
}
