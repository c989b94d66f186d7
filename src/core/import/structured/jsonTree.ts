// The default entry of the package cannot be bundled.
import { createScanner, type JSONScanner } from "jsonc-parser/lib/esm/main.js";
import { flattenEntries, type Entry, type EntryKind } from "../../base/entry";
import { LINE_BREAK } from "../../base/text";
import { TREE_TYPE_NAMES } from "../../render/formats/structured";
import { parseEntryError } from "../../syntax/content/parseContent";
import {
  createDepthLimitError,
  createEntryLimitError,
  createLineLengthError,
  ParseError,
  quoteExcerpt,
  textLimits,
} from "../../syntax/lines/textLines";
import { createParsedText, type ParsedText } from "../parsedText";
import { buildTreeFromPaths, splitRoot, type ListedPath } from "../paths/pathTree";

export const KIND_BY_TYPE_NAME = new Map(
  Object.entries(TREE_TYPE_NAMES).map(([kind, name]) => [name, kind as EntryKind]),
);
KIND_BY_TYPE_NAME.set("folder", "directory").set("dir", "directory");
/** An object, or a list that is empty or starts with an object or a string. */
const JSON_START = /^(?:\[\s*(?:\{\s*"|"(?:[^"\\]|\\.)*"\s*[,\]]|\]\s*$)|\{\s*")/;
const DIRECTORY_TYPE = /^(?:dir|directory|folder|tree)$/i;
const MAX_FIELDS = 64;

/** An object whose closing brace has not been read yet. */
interface OpenObject {
  /** The members with scalar values. */
  fields: Map<unknown, unknown>;
  children?: Entry[];
  /** The next token is an element of its list of children. */
  isInList?: boolean;
  /** A package in `npm pack --json`. Only the paths in its `files` are entries. */
  isPackage?: boolean;
}

export function isJsonTree(text: string): boolean {
  return JSON_START.test(text.trimStart().slice(0, 4096));
}

/** Parses the output of `tree -J`, or an array of paths or of objects with paths. */
export function parseJsonTree(text: string): ParsedText {
  checkEntryCount(text);
  const tokens = new JsonTokens(text);
  const parsed = createParsedText("json");
  const first = tokens.read();
  parsed.firstLine = tokens.line;
  if (first !== "[" && first !== "{") throw tokens.createSyntaxError("a list or an object");
  const top: OpenObject = { fields: new Map(), children: [], isInList: first === "[" };
  const stack: OpenObject[] = top.isInList ? [top] : [top, { fields: new Map() }];
  const listed: ListedPath[] = [];
  while (stack.length > 1 || top.isInList) {
    const token = tokens.read();
    const [current, { line }] = [stack[stack.length - 1], tokens];
    if (current.isInList) {
      if (token === "]") current.isInList = false;
      else if (token === "{") stack.push({ fields: new Map() });
      else if (token[0] === '"' && current === top)
        listed.push(splitJsonPath(String(tokens.parseScalar()), line));
      else
        throw tokens.createSyntaxError(
          listed.length > 0 ? "a path in quotes" : 'an entry such as {"type":"file","name":"a"}',
        );
      if (stack.length > textLimits.levels + 2) throw createDepthLimitError(line);
    } else if (token === "}") {
      stack.pop();
      if (current.isPackage) continue;
      const parent = stack[stack.length - 1];
      // A `package.json` has a name too.
      if (parent === top && !top.isInList && !current.children && !current.fields.has("type"))
        throw new ParseError(line, "json-not-a-tree");
      const path = (parent === top || parent.isPackage) && getFullPath(current);
      if (path) listed.push(splitJsonPath(path, line));
      else finishEntry(current, parent, line);
    } else if (token[0] === '"') readMember(current, tokens);
    else throw tokens.createSyntaxError("a name in quotes");
  }
  parsed.lastLine = tokens.line;
  if (tokens.read() !== "") throw tokens.createSyntaxError("nothing more");
  const listedRoots = buildTreeFromPaths((visit) =>
    listed.forEach((path) => path.path && visit(path)),
  );
  return { ...parsed, roots: [...stripParentPaths(top.children ?? []), ...listedRoots] };
}

function splitJsonPath(path: string, line: number): ListedPath {
  return splitRoot(path, line, !path.slice(0, -1).includes("/"));
}

/** Returns the path of an object in a flat list, as in the file lists of GitHub's API. */
function getFullPath({ fields, children }: OpenObject): string | undefined {
  const path = fields.get("path") ?? fields.get("filename");
  if (children || typeof path !== "string" || path === "") return undefined;
  return DIRECTORY_TYPE.test(String(fields.get("type"))) ? `${path}/` : path;
}

/** Reads the member whose key is the current token. Of a list of children, it reads only the `[`. */
function readMember(object: OpenObject, tokens: JsonTokens): void {
  const key = tokens.parseScalar();
  if (tokens.read() !== ":") throw tokens.createSyntaxError("a colon");
  const token = tokens.read();
  if (token === "[" && (key === "contents" || key === "children")) {
    object.children ??= [];
    object.isInList = true;
  } else if (token === "[" && key === "files" && object.fields.has("shasum"))
    object.isPackage = object.isInList = true;
  else if (token === "[" || token === "{") tokens.skipNested();
  else if (object.fields.size < MAX_FIELDS) object.fields.set(key, tokens.parseScalar());
}

/** Adds the entry that a closed object describes to `parent`. */
function finishEntry({ fields, children }: OpenObject, parent: OpenObject, line: number): void {
  const [type, name, error] = [fields.get("type"), fields.get("name"), fields.get("error")];
  if (type === "report") return;
  if (name === undefined && typeof error === "string")
    return void parent.fields.set("error", error);
  if (typeof name !== "string" || name === "")
    throw new ParseError(line, "json-entry-without-name");
  const typeName = type === undefined ? (children ? "directory" : "file") : `${type as string}`;
  const kind = KIND_BY_TYPE_NAME.get(typeName.toLowerCase());
  if (kind === undefined)
    throw new ParseError(line, "json-unknown-entry-type", { type: quoteExcerpt(typeName) });

  const entry: Entry = { name, kind };
  const [target, info, size, mode] = ["target", "info", "size", "mode"].map((key) =>
    fields.get(key),
  );
  if (children?.length) entry.children = children;
  // `tree` prints no target for a root that is a link.
  if (typeof target === "string") entry.link = { target, kind: children ? "directory" : "file" };
  else if (entry.children) entry.kind = "directory";
  if (typeof info === "string") entry.comment = info;
  if (typeof size === "number") entry.stats = { size };
  if (typeof mode === "string") entry.stats = { ...entry.stats, mode: parseInt(mode, 8) || 0 };
  if (typeof error === "string")
    entry.error = parseEntryError(error) ?? { kind: "unreadable", text: error };
  parent.children?.push(entry);
}

function checkEntryCount(text: string): void {
  let count = 0;
  for (let index = text.indexOf('"name"'); index >= 0; index = text.indexOf('"name"', index + 6)) {
    if (text[index + 6] !== "}" && text[index + 6] !== "," && ++count > textLimits.entries)
      throw createEntryLimitError();
  }
}

/** A JSON token stream. The library's recursive parser would overflow before the depth limit. */
class JsonTokens {
  private readonly scanner: JSONScanner;
  private token = "";

  constructor(private readonly text: string) {
    this.scanner = createScanner(text, true);
  }

  get line(): number {
    return this.scanner.getTokenStartLine();
  }

  /** Returns the next token, or "" at the end. Skips commas, which `tree` misplaces after an error. */
  read(): string {
    const { scanner, text } = this;
    do {
      scanner.scan();
      this.token = text.slice(scanner.getTokenOffset(), scanner.getPosition()).trim();
    } while (this.token === "," || (this.token === "" && scanner.getTokenOffset() < text.length));
    return this.token;
  }

  /** Returns the value of the current token. */
  parseScalar(): unknown {
    if (this.token.length > textLimits.lineLength) throw createLineLengthError(this.line);
    try {
      return JSON.parse(this.token);
    } catch {
      throw this.createSyntaxError("a value");
    }
  }

  /** Skips to the end of the list or object that the current token opens. */
  skipNested(): void {
    for (let depth = 1; depth > 0;) {
      const token = this.read();
      if (token === "[" || token === "{") depth++;
      else if (token === "]" || token === "}") depth--;
      else if (token !== ":") this.parseScalar();
    }
  }

  createSyntaxError(expected: string): ParseError {
    const from = this.scanner.getTokenOffset();
    const [rest] = this.text.slice(from, from + 30).split(LINE_BREAK);
    return new ParseError(this.line, "json-syntax", {
      expected,
      actual: rest ? quoteExcerpt(rest) : "its end",
    });
  }
}

/** Strips the parent's path that `-f` prepends to each name. Mutates and returns `roots`. */
export function stripParentPaths(roots: Entry[]): Entry[] {
  // Deepest first, so a directory still has its full path when its children are stripped.
  for (const { name, children = [] } of flattenEntries(roots).reverse()) {
    const prefix = name.endsWith("/") ? name : `${name}/`;
    for (const child of children)
      if (child.name.length > prefix.length && child.name.startsWith(prefix))
        child.name = child.name.slice(prefix.length);
  }
  return roots;
}
