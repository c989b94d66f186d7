// The webview imports only types from this file, so that it does not bundle the validator.
import * as z from "zod/mini";
import { UserError } from "../../core/base/errors";
import type { Options } from "../../core/options/optionTable";
import type { TextStyle } from "../../core/theme/textStyle";
import { MARKS, type Adjustments } from "./adjustments";

const MAX_REQUESTED_LINE_COUNT = 2000;

/** Identifies the cursor's row across renders. If it disappears, the sibling `beside` replaces it. */
const cursorAnchor = z.object({ path: z.string(), beside: z.optional(z.string()) });
export type CursorAnchor = z.infer<typeof cursorAnchor>;

const imageFormat = z.enum(["svg", "png"]);
export type PreviewImageFormat = z.infer<typeof imageFormat>;

const action = z.enum([
  ...(["copy", "copyMarkdown", "copyCommand", "insert", "insertLive", "open"] as const),
  ...(["saveSvg", "savePng", "savePreset", "undo", "redo", "restoreAll", "refresh"] as const),
]);
export type PreviewAction = z.infer<typeof action>;

const webviewMessage = z.discriminatedUnion("type", [
  z.object({ type: z.literal("ready") }),
  z.object({
    type: z.literal("lines"),
    first: z.uint32(),
    count: z.uint32().check(z.lte(MAX_REQUESTED_LINE_COUNT)),
    cursor: z.optional(cursorAnchor),
  }),
  z.object({ type: z.literal("set"), options: z.looseObject({}), isTyped: z.boolean() }),
  z.object({ type: z.literal("preset"), name: z.string() }),
  z.object({
    type: z.literal("mark"),
    mark: z.enum(MARKS),
    path: z.string().check(z.minLength(1)),
    isOn: z.boolean(),
  }),
  // `editId` identifies one use of the comment box, which is one undo step.
  z.object({
    type: z.literal("comment"),
    path: z.string(),
    text: z.string(),
    editId: z.optional(z.string()),
  }),
  z.object({ type: z.literal("cancelEdit"), editId: z.string() }),
  z.object({ type: z.literal("action"), action }),
  z.object({ type: z.literal("image"), format: imageFormat, bytes: z.instanceof(Uint8Array) }),
]);

/** A message from the webview to the extension. */
export type WebviewMessage = z.infer<typeof webviewMessage>;

export function parseWebviewMessage(message: unknown): WebviewMessage {
  const { data } = webviewMessage.safeParse(message);
  if (data === undefined) throw new UserError("invalid-webview-message");
  return data;
}

/** The payload of each type of message from the extension to the webview. */
export interface ExtensionMessages {
  /** The state to persist. A render follows. */
  saved: { saved: object; root: string };
  controls: ControlState;
  rendered: RenderSummary;
  tokens: number;
  failed: string;
  lines: LineWindow;
  exportImage: { format: PreviewImageFormat; lines: PreviewLine[] };
  copied: PreviewAction;
}

export interface ControlState extends Adjustments {
  options: Options;
  presets: string[];
  /** The presets that together yield `options`. Empty for the settings, undefined if none do. */
  activePresets?: string[];
  canUndo: boolean;
  canRedo: boolean;
}

export interface RenderSummary {
  renderId: number;
  lines: number;
  characters: number;
  /** The length of the longest line, after clipping. */
  columnCount: number;
  excludedCount: number;
  command: CommandLine;
  notes: string[];
}

export interface CommandLine {
  text: string;
  /** The differences between the command's output and the preview. */
  caveats: string[];
}

export interface LineWindow {
  renderId: number;
  first: number;
  lines: PreviewLine[];
  /** The path of the requested anchor, and its line in this render. */
  cursor?: { path: string; line: number | undefined };
}

/** A line of the rendered text, which is `before + name + after`. */
export interface PreviewLine {
  before: string;
  name: string;
  after: string;
  /** The number of characters that are not displayed, because the line is too long. */
  clipped?: number;
  entry?: LineEntry;
  /** The style of `name`. */
  style?: TextStyle;
  /** The range of a symbolic link's target in `after`. */
  target?: { start: number; end: number; style?: TextStyle };
}

export interface LineEntry extends CursorAnchor {
  /** The path to exclude: the first directory of a condensed row. Undefined for a root. */
  excludePath?: string;
  /** Present if a click expands or collapses the directory, by toggling `mark`. */
  folding?: { mark: "folded" | "opened"; isOpen: boolean };
  /** True for a non-empty directory without child rows. */
  hidesEntries?: boolean;
  /** Empty if the row has no comment. Undefined if it cannot have one. */
  comment?: string;
  depth: number;
  position: number;
  siblingCount: number;
  parentLine?: number;
}
