import path from "node:path";
import { Scheduler } from "../../src/core/base/scheduler";
import { checkTrees, type CheckOptions } from "../../src/core/documents/checkTrees";
import { isUserText } from "../../src/core/documents/edit/removedText";
import { applyEdits } from "../../src/core/documents/edit/textEdits";
import { asyncFileSystem } from "../../src/node/asyncFileSystem";
import { createGitHistory } from "../../src/node/history/gitHistory";
import { toLocation } from "../../src/node/location";

export { toMarkedBlock, toCodeBlock } from "./documentText";

/** The trees of a text, were it a document in this workspace folder. */
export const checkDocumentText = (
  directory: string,
  text: string,
  name = "README.md",
  more: Partial<CheckOptions> = {},
) =>
  checkTrees(text, toLocation(path.join(directory, name)), {
    fileSystem: asyncFileSystem,
    scheduler: new Scheduler(),
    workspace: toLocation(directory),
    unmarked: true,
    history: createGitHistory(),
    ...more,
  });

export async function updateDocument(
  directory: string,
  text: string,
  name?: string,
  more?: Partial<CheckOptions>,
) {
  const { blocks } = await checkDocumentText(directory, text, name, more);
  return {
    text: applyEdits(
      text,
      blocks.flatMap(({ edits }) => edits),
    ),
    lost: blocks.flatMap(({ removedTexts }) =>
      removedTexts.filter(isUserText).map((loss) => loss.text),
    ),
    problems: blocks.flatMap(({ error }) => error ?? []),
  };
}
