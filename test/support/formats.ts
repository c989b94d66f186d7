import assert from "node:assert/strict";
import path from "node:path";
import { applyEdits } from "../../src/core/documents/edit/textEdits";
import { type GitHistory } from "../../src/core/documents/project/fileHistory";
import { getMoveDestination } from "../../src/core/documents/project/moves";
import { toLocation } from "../../src/node/location";
import { makeDirectory } from "./directories";
import { checkDocumentText } from "./documents";

export interface Project {
  files: string[];
  /** Old paths and new ones. An empty new one is a deletion. */
  moved?: Record<string, string>;
}

/** Updates a text as if it were a document of the project, whose past needs no git. */
export async function updateInProject({ files, moved = {} }: Project, name: string, text: string) {
  const directory = makeDirectory([".git/HEAD", ...files]);
  const toAbsolute = (relativePath: string) => toLocation(path.join(directory, relativePath));
  const moves = Object.entries(moved).map(([from, to]) => ({
    from: toAbsolute(from),
    to: to && toAbsolute(to),
  }));
  const traceEntry = (location: string) => {
    const isDeleted = moves.some(({ from, to }) => from === location && to === "");
    const to = isDeleted ? undefined : getMoveDestination(moves, location);
    return Promise.resolve(isDeleted || to !== undefined ? { to } : undefined);
  };
  const history: GitHistory = () => ({
    traceEntry,
    wasRemoved: async (location) => (await traceEntry(location)) !== undefined,
    traceReplacedFile: () => Promise.resolve(undefined),
    listRemovedNames: () => Promise.resolve([]),
    getLimitation: () => Promise.resolve(undefined),
  });
  const checked = await checkDocumentText(directory, text, name, { history });
  const edits = checked.blocks.flatMap((block) => block.edits);
  const problems = checked.blocks.flatMap(({ error, marker }) =>
    error ? `${marker.line + 1}: ${error}` : [],
  );
  return { ...checked, text: applyEdits(text, edits), problems };
}

/** An update gives this text, and a second one changes nothing. */
export async function expectUpdate(project: Project, name: string, before: string, after: string) {
  for (const text of [before, after]) {
    const result = await updateInProject(
      text === after ? { files: project.files } : project,
      name,
      text,
    );
    assert.deepEqual(result.problems, []);
    assert.equal(result.text, after);
  }
}

/** Lines as a text. Backticks are hard to type in a template, so `´` stands for one. */
export const joinDocumentLines = (...lines: string[]) =>
  `${lines.join("\n").replaceAll("´", "`")}\n`;
