import * as vscode from "vscode";
import { tryListDirectory } from "../../core/base/fileSystem";
import { getBasename, getDirname } from "../../core/base/paths";
import * as journals from "../../core/documents/editor/journal";
import type { Move } from "../../core/documents/service";
import { host } from "../host";
import { createErrorLogger } from "../log";
import { createTaskQueue } from "../progress";
import { resolveFileSystem } from "../workspace/fileSystems";
import { watchWorkspace } from "../workspace/fileWatchers";
import { getFileSystemId, getUriPath, isSameFileSystem } from "../workspace/uris";

type Journal = journals.Journal;

const enqueue = createTaskQueue();

/**
 * Records the editor's renames and deletions in the workspace state. Git cannot trace a file that
 * was never committed, and an undo in the Explorer renames without requesting edits.
 */
export function registerRenameJournal(): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.workspace.onDidRenameFiles(({ files }) =>
      updateJournal(files[0].oldUri, async (journal) =>
        journals.withMoves(journal, await resolveMoves(files, getJournalPath)),
      ),
    ),
    // Only this event proves a deletion. The file watcher also reports a rename as one.
    vscode.workspace.onDidDeleteFiles(({ files }) =>
      updateJournal(files[0], async (journal) => {
        const uris = files.filter((uri) => isSameFileSystem(uri, files[0]));
        return journals.withDeletions(journal, await Promise.all(uris.map(getJournalPath)));
      }),
    ),
    watchWorkspace((uri, isEdit) => {
      if (isEdit || !isRecordedName(uri)) return;
      updateJournal(uri, async (journal) => {
        const { fileSystem, absolutePath: path } = await resolveFileSystem(uri);
        // The event may be a deletion, or late. Only a listing tells `cart.ts` from `Cart.ts`.
        const entries = await tryListDirectory(fileSystem, getDirname(path) ?? path);
        if (!entries?.some(({ name }) => name === getBasename(path))) return journal;
        return journals.withPathReused(journal, await getJournalPath(uri));
      });
    }),
  );
}

/** Returns the journal of the file system of `uri`, after all pending updates. */
export function readRenameJournal(uri: vscode.Uri): Promise<Journal> {
  return enqueue(() => loadJournal(uri));
}

function loadJournal(uri: vscode.Uri): Journal {
  return journals.parseJournal(host.context.workspaceState.get(`renames ${getFileSystemId(uri)}`));
}

function updateJournal(uri: vscode.Uri, update: (journal: Journal) => Promise<Journal>): void {
  enqueue(async () => {
    const journal = await update(loadJournal(uri));
    void host.context.workspaceState.update(`renames ${getFileSystemId(uri)}`, journal);
  }).catch(createErrorLogger(`Recording a change of ${uri.path}`));
}

/** Returns the paths of the `renames` that stay on the file system of the first one. */
export async function resolveMoves(
  renames: vscode.FileRenameEvent["files"],
  getPath = async (uri: vscode.Uri) => (await resolveFileSystem(uri)).absolutePath,
): Promise<Move[]> {
  const moves: Move[] = [];
  for (const { oldUri, newUri } of renames)
    if ([oldUri, newUri].every((uri) => isSameFileSystem(uri, renames[0].oldUri)))
      moves.push({ from: await getPath(oldUri), to: await getPath(newUri) });
  return moves;
}

/** Returns the path of `uri` as the journal stores it: parent links resolved, and in NFC. */
async function getJournalPath(uri: vscode.Uri): Promise<string> {
  const { fileSystem, absolutePath } = await resolveFileSystem(uri);
  return (await journals.resolveParentLinks(fileSystem, absolutePath)).normalize();
}

/** Whether a renamed or deleted path had this base name. A prefilter that runs for each new file. */
function isRecordedName(uri: vscode.Uri): boolean {
  const suffix = `/${getBasename(getUriPath(uri)).normalize()}`;
  return loadJournal(uri).some((moves) => moves.some(({ from }) => from.endsWith(suffix)));
}
