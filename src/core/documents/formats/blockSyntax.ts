import { UserError } from "../../base/errors";
import { encodeUrlPath } from "../../render/escape";
import { unescapeOctal } from "../../syntax/content/nameMarkup";
import { unescapeRowName } from "../../syntax/content/rowContent";
import type { NameContext } from "../../syntax/nameCandidates";
import type { SyntaxTree } from "../../syntax/syntaxTree";
import { unescapeAll } from "./markdownTokens";

const WEB_ADDRESS = /^(?:[a-z][\w+.-]*:|\/\/|\{)/i;
/** Matches markup characters: anywhere, at a word boundary, in pairs or at an item's start. */
const SPECIAL =
  /[\\`*[\]<|]|&(?=#?\w+;)|(?<![^\W_])_|_(?![^\W_])|([~$])(?=.*\1)|(?<=~.*)~|^>|^[#+-](?=#* )|(?<=^\d+)[.)](?= )/g;

export const plainAddress = createUrlLinkKind(
  /\]\( *(?!<)((?:\\.|[^()\s#?\\]|\([^()\s]*\))+)/dg,
  /[\s()<>]|&#?\w+;/,
  unescapeAll,
);
export const angledAddress = createUrlLinkKind(/\]\( *<([^<>#?]+)/dg, /[<>]|&#?\w+;/, unescapeAll);
const attribute = createUrlLinkKind(
  /\s(?:href|src)=["']?((?<=")[^"#?]+|(?<=')[^'#?]+|(?<==)[^\s"'<>#?{]+)/dg,
  /[\s"'<>&]/,
  unescapeAll,
);

export const markdownInline: InlineSyntax = {
  escape(name, open) {
    const backticks = /`+/.exec(open)?.[0];
    if (backticks && name.includes(backticks))
      throw new UserError("name-not-escapable", { name, markup: "backticks" });
    return backticks ? name : name.replace(SPECIAL, "\\$&");
  },
  unescape: (name, open) => unescapeOctal(open.includes("`") ? name : unescapeAll(name)),
  links: [plainAddress, angledAddress, attribute],
  references: {
    pattern: /(?<!\\)\[(?<text>(?:[^\\[\]]|\\.){1,999})\](?:\[(?<label>[^[\]]{1,999})?\]|(?!\())/dg,
    withLabel: (text, label) => `[${text}][${label}]`,
    withAddress: (text, address) => `[${text}](${address})`,
  },
};

/** The inline syntax of a list or a table. `open` is the markup before a name. */
export interface InlineSyntax {
  /** Throws a `UserError` if `name` cannot be represented inside `open`. */
  escape(name: string, open: string): string;
  unescape: (text: string, open: string) => string;
  readonly links: readonly LinkKind[];
  readonly references?: ReferenceSyntax;
}

export interface LinkKind {
  /** Its first group is the address, up to any `#` or `?`. It has the flags `dg`. */
  readonly pattern: RegExp;
  read(address: string): string;
  /** `oldAddress` is the address that it replaces. */
  write(path: string, oldAddress: string): string;
  /** The address omits the file extension, which is one of these. */
  readonly impliedExtensions?: readonly string[];
  /** A leading slash means the site's root, which can be any ancestor directory of the document. */
  readonly isSiteRelative?: boolean;
}

/** Links whose address is defined elsewhere in the document. */
export interface ReferenceSyntax {
  /** Has the groups `text` and, unless the text is the label too, `label`. Its flags are `dg`. */
  readonly pattern: RegExp;
  withLabel(text: string, label: string): string;
  withAddress(text: string, address: string): string;
}

/**
 * Creates a link kind whose `write` percent-encodes a path that matches `unsafe`, or that replaces
 * an encoded address.
 */
export function createUrlLinkKind(
  pattern: RegExp,
  unsafe: RegExp,
  unescape = (address: string): string => address,
): LinkKind {
  return {
    pattern,
    read(address) {
      try {
        return decodeURIComponent(unescape(address));
      } catch {
        return unescape(address);
      }
    },
    write: (path, oldAddress) =>
      unsafe.test(path) || /[#?%|\\]/.test(path) || oldAddress.includes("%")
        ? encodeUrlPath(path)
        : path,
  };
}

/** A link to a local file. Offsets are relative to the searched text. */
export interface FileLink {
  /** Relative to the document's directory, or to the project root if it starts with a slash. */
  path: string;
  kind: LinkKind;
  /** The range of the address, or of the label for a reference link. */
  start: number;
  end: number;
  /** The range of the full match of `kind.pattern`. */
  open: number;
  close: number;
  /** The definition that contains the address of a reference link. */
  definition?: LinkDefinition;
}

/** The position and address of a link reference definition. */
export interface LinkDefinition {
  readonly line: number;
  readonly column: number;
  readonly address: string;
  readonly kind: LinkKind;
}

/** The inline syntax of one block. */
export interface BlockSyntax extends InlineSyntax {
  readonly isTable?: boolean;
  /** The document's link definitions, keyed by `normalizeLinkLabel`. */
  readonly definitions?: ReadonlyMap<string, LinkDefinition>;
}

/** A syntax tree with the inline syntax of its block. */
export interface BlockTree extends SyntaxTree {
  syntax?: BlockSyntax;
  /** The block's lines before any edit. */
  originalLines?: readonly string[];
}

/** Code has no escapes, but users write Markdown links in it. */
export const verbatimSyntax: BlockSyntax = {
  escape: (name) => name,
  unescape: (name, open) => unescapeRowName({ open, name }, false),
  links: markdownInline.links,
};

export function getBlockSyntax({ syntax, style }: BlockTree): BlockSyntax {
  return syntax ?? (style === "markdown" ? markdownInline : verbatimSyntax);
}

/** Link labels are compared without regard to case and whitespace. */
export function normalizeLinkLabel(label: string): string {
  return label.trim().replace(/\s+/g, " ").toLowerCase();
}

/** Extends `syntax` to escape `|`, which ends a table cell even inside inline code. */
export function toTableSyntax(syntax: BlockSyntax): BlockSyntax {
  return {
    ...syntax,
    isTable: true,
    escape: (name, open) => syntax.escape(name, open).replace(/\\?\|/g, "\\|"),
    unescape: (name, open) => syntax.unescape(name.replaceAll("\\|", "|"), open),
  };
}

/** Returns the links to local files in `text`, from left to right. */
export function findFileLinks(
  text: string,
  { links, references, definitions }: BlockSyntax,
): FileLink[] {
  const fileLinks: FileLink[] = [];
  const add = (match: RegExpExecArray, kind: LinkKind, definition?: LinkDefinition): void => {
    const { label, text: linkText } = match.indices?.groups ?? {};
    const [start, end] = label ?? linkText ?? match.indices?.[1] ?? [];
    const address = definition?.address ?? text.slice(start, end);
    if (WEB_ADDRESS.test(address)) return;
    const [open, close] = [match.index, match.index + match[0].length];
    fileLinks.push({ path: kind.read(address), kind, start, end, open, close, definition });
  };
  for (const kind of links) for (const match of text.matchAll(kind.pattern)) add(match, kind);
  for (const match of references && definitions?.size ? text.matchAll(references.pattern) : []) {
    const definition = definitions?.get(normalizeLinkLabel(getLinkLabel(match)));
    if (definition) add(match, definition.kind, definition);
  }
  return fileLinks.sort((a, b) => a.start - b.start);
}

export function getLinkLabel({ groups }: RegExpExecArray): string {
  return groups?.label ?? groups?.text ?? "";
}

/** Returns the context in which `getNameCandidates` parses the rows of a block with `syntax`. */
export function createNameContext(
  syntax: BlockSyntax,
  isItem: boolean,
  splits: NameContext["splits"] = "all",
): NameContext {
  const findLinks = (text: string): FileLink[] => findFileLinks(text, syntax);
  return { unescape: syntax.unescape, findLinks, isItem, splits };
}
