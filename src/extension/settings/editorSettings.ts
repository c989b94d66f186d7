import { defineOption } from "../../core/options/option";
import {
  booleanType,
  createCountType,
  createEnumType,
  createListType,
  stringType,
  type ValueType,
} from "../../core/options/valueTypes";

export const isString = (value: unknown): value is string => typeof value === "string";
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export type Presets = Readonly<Record<string, string | object>>;

const presets: ValueType<Presets> = {
  schema: { type: "object", additionalProperties: { type: ["object", "string"] } },
  expected: "an object in which each preset is an object of settings or a string of flags",
  validate: (value) =>
    isRecord(value) && Object.values(value).every((preset) => isRecord(preset) || isString(preset))
      ? (value as Presets)
      : undefined,
  parse: () => undefined,
};

/** The settings that control the editor's behavior, and not the contents of a tree. */
export const editorSettings = {
  presets: defineOption(
    presets,
    {},
    {
      help: 'Named sets of options, each as settings (`{ "maxDepth": 2 }`) or as flags (`"-L 2"`).',
      flags: [],
    },
  ),
  confirmAbove: defineOption(createCountType(), 20_000, {
    help: "Ask before copying or inserting a tree with more entries than this. 0 never asks.",
    flags: [],
  }),
  "sidebar.details": defineOption(
    createListType(
      createEnumType({
        size: "Its size.",
        date: "Its date.",
        count: "How many entries a directory shows.",
      }),
    ),
    [],
    { help: "What the sidebar shows beside each name.", flags: [] },
  ),
  "sidebar.autoReveal": defineOption(booleanType, false, {
    help: "Select the active editor's file in the sidebar.",
    flags: [],
  }),
  // Not an option, so that neither a preset nor a document can name a file to read.
  themeFile: defineOption(stringType, "", {
    needsTrust: true,
    help: "A dircolors or lf file to read the colors from while `theme` is `auto`. It may start with `~/`, or be relative to the workspace folder.",
    flags: [],
  }),
  "sidebar.colors": defineOption(booleanType, false, {
    help: "Color the names in the sidebar by the theme, instead of by git status.",
    flags: [],
  }),
  updateOnSave: defineOption(booleanType, false, {
    help: "Update a document's live blocks and kept trees when you save it.",
    flags: [],
  }),
  checkUnmarked: defineOption(booleanType, true, {
    help: "Flag the entries that no longer exist in trees without a marker, and link those that do.",
    flags: [],
  }),
};
