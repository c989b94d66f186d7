import fs from "node:fs";
import path from "node:path";
import { collectFindings, createBlockReports } from "../../src/core/documents/service";
import { makeDirectory, writeFiles, type Files } from "./directories";
import { checkDocumentText, updateDocument } from "./documents";
import { createIsolatedGit } from "./git";

/** Each file holds its own path, so that git can tell a rename. */
export const createDistinctFiles = (paths: readonly string[]) =>
  Object.fromEntries(paths.map((file) => [file, `${file}\n`]));

/** A repository with one commit of these files, and short ways to change it and to ask about it. */
export function createTestRepository(files: Files | string[]) {
  const directory = makeDirectory(Array.isArray(files) ? createDistinctFiles(files) : files);
  const { git: run } = createIsolatedGit();
  const git = (...args: string[]) => run(directory, ...args);
  const commit = (subject = "Change") => (git("add", "-A"), git("commit", "-qm", subject));
  git("init", "-qb", "main");
  commit("Start");
  return {
    directory,
    git,
    commit,
    write: (more: Files | string[]) =>
      writeFiles(directory, Array.isArray(more) ? createDistinctFiles(more) : more),
    move(from: string, to: string) {
      fs.mkdirSync(path.dirname(path.join(directory, to)), { recursive: true });
      fs.renameSync(path.join(directory, from), path.join(directory, to));
    },
    remove: (file: string) => fs.rmSync(path.join(directory, file), { recursive: true }),
    /** A clone that was made with these flags. */
    clone(...flags: string[]) {
      const clone = path.join(makeDirectory(), "clone");
      git("config", "uploadpack.allowFilter", "true");
      git("clone", "-q", ...flags, `file://${directory}`, clone);
      return clone;
    },
  };
}

/** What an update makes of a text, what it says, and what would still fail a check. */
export async function getUpdateResult(directory: string, text: string, more = {}) {
  const checked = await checkDocumentText(directory, text, "README.md", {
    unmarked: false,
    ...more,
  });
  const findings = await collectFindings(checked);
  const left = findings.filter(({ code }) => code === "unknown" || code === "marker");
  return {
    text: (await updateDocument(directory, text, "README.md", more)).text,
    reports: checked.blocks.flatMap(createBlockReports).map((report) => report.text),
    failures: left.filter(({ sure }) => sure).map(({ message }) => message),
    findings,
  };
}
