import { globSync, readFileSync } from "node:fs";
import path from "node:path";
import { UserError } from "../../core/base/errors";
import { DOCUMENT_LIMITS } from "../../core/documents/limits";
import {
  readStagedDocument,
  type CheckOptions,
  type ScopeOptions,
} from "../../core/documents/service";
import { writeAtomically } from "../../node/atomicFile";
import { runGit } from "../../node/git";
import { toLocation } from "../../node/location";
import { syncFileSystem } from "../../node/syncFileSystem";
import { decodeInput, encodeOutput } from "../encoding";
import { writeAll } from "../output";

/** The per-document work of `--check`, `--update` or `--adopt`. */
export interface DocumentJob {
  /** The number of documents to process concurrently. Defaults to 1. */
  concurrency?: number;
  /** The order of the documents in a directory. Defaults to the order of the listing. */
  compareFiles?: (a: string, b: string) => number;
  /** Returns the exit code, or a function that prints the result and is called in document order. */
  processDocument(
    document: DocumentFile,
    checkOptions: Omit<CheckOptions, "unmarked">,
  ): Promise<number | (() => number | Promise<number>)>;
  /** Called after the last document. */
  finish?(): void;
}

/** The mode and object id in a line of `git ls-files --stage`, unless the path is unmerged. */
const MERGED_ENTRY = /^(\d+) (\w+) 0\t/;

/** The abbreviated id of the blob that a patch applies to. */
const PATCH_BASE_ID = /(?<=^index )\w+/gm;

/** A document in the work tree or in git's index. */
export interface DocumentFile {
  /** The path as passed on the command line. */
  file: string;
  absolutePath: string;
  text: string;
  /** Set if the file is not valid in its encoding. `text` is then approximate. */
  decodingError?: UserError;
  /** Writes `text` in the original encoding. Throws if the document changed since it was read. */
  save(text: string): Promise<void>;
  /** For a staged document: whether lefthook holds a patch of its unstaged changes. */
  hasLefthookPatch?(): Promise<boolean>;
}

export async function openDocumentFile(file: string, encoding: string): Promise<DocumentFile> {
  const bytes = await readDocumentBytes(file);
  const { text, error: decodingError } = await decodeInput(bytes, encoding);
  const assertUnchanged = async (): Promise<void> => {
    if (Buffer.compare(await readDocumentBytes(file), bytes) !== 0)
      throw new UserError("document-changed-on-disk");
  };
  const save = async (updated: string): Promise<void> => {
    const encoded = await encodeOutput(updated, bytes, encoding);
    await writeAtomically(file, (descriptor) => writeAll(descriptor, encoded), assertUnchanged);
  };
  return { file, absolutePath: toLocation(path.resolve(file)), text, decodingError, save };
}

async function readDocumentBytes(file: string): Promise<Uint8Array> {
  const bytes = await syncFileSystem.readFile(toLocation(file), DOCUMENT_LIMITS.documentBytes);
  if (bytes === undefined) throw new UserError("document-not-readable");
  return bytes;
}

/** Opens the staged version of `file`. Its `save` updates the index but not the work tree. */
export async function openStagedDocument(
  file: string,
  encoding: string,
  scopeOptions: ScopeOptions,
): Promise<DocumentFile> {
  const absolutePath = toLocation(path.resolve(file));
  const { bytes, root, path: relativePath } = await readStagedDocument(scopeOptions, absolutePath);
  const { text, error: decodingError } = await decodeInput(bytes, encoding);
  const hashBlob = async (input: Uint8Array, ...flags: string[]): Promise<string> =>
    (await runGit(root, ["hash-object", "--stdin", ...flags], { input })).trim();

  const save = async (updatedText: string): Promise<void> => {
    const oldId = await hashBlob(bytes);
    const newId = await hashBlob(await encodeOutput(updatedText, bytes, encoding), "-w");
    const replaceEntry = async (env?: Record<string, string>): Promise<boolean> => {
      const listArgs = ["--literal-pathspecs", "ls-files", "--stage", "--", relativePath];
      const [, mode, id] = MERGED_ENTRY.exec(await runGit(root, listArgs, { env })) ?? [];
      if (id !== oldId) return false;
      await runGit(root, ["update-index", "--cacheinfo", mode, newId, relativePath], { env });
      return true;
    };
    if (!(await replaceEntry())) throw new UserError("stage-conflict");
    // `git commit FILE` commits a temporary index, and then makes `index.lock` the index.
    const indexPath = path.resolve(process.env.GIT_INDEX_FILE ?? "");
    if (path.basename(indexPath).startsWith("next-index-"))
      await replaceEntry({ GIT_INDEX_FILE: path.join(path.dirname(indexPath), "index.lock") });
  };
  const hasLefthookPatch = async (): Promise<boolean> => {
    const infoPath = (await runGit(root, ["rev-parse", "--git-path", "info"])).trim();
    const cwd = path.resolve(root, infoPath);
    const patches = globSync("lefthook-unstaged*.patch", { cwd })
      .map((name) => readFileSync(path.join(cwd, name), "latin1"))
      .join("");
    const id = await hashBlob(bytes);
    return [...patches.matchAll(PATCH_BASE_ID)].some(([prefix]) => id.startsWith(prefix));
  };
  return { file, absolutePath, text, decodingError, save, hasLefthookPatch };
}
