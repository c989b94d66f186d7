import type { Entry } from "../../base/entry";
import { CATEGORY_STYLES, getFileCategory, getLowerCaseExtension } from "../fileCategories";
import { getEntryBasename, isOrphan } from "../theme";

export interface Icon {
  glyph: string;
  /** The icon's color code, such as `38;5;208`. */
  code?: string;
}

export interface IconProvider {
  getIcon(entry: Entry, absolutePath?: string): Icon;
  /** The display width of the widest icon. */
  width: number;
  needsStats?: boolean;
  needsAbsolutePaths?: boolean;
}

/**
 * Each emoji is a single wide character: the width of one with a variation selector varies by
 * terminal. `nerd` uses the Font Awesome, Octicons, Devicons and Seti ranges of Nerd Fonts 3.
 */
export type IconSetName = "emoji" | "nerd";

export const DEFAULT_ICONS = {
  file: { emoji: "📄", nerd: "\uf15b" },
  directory: { emoji: "📁", nerd: "\uf07b" },
  link: { emoji: "🔗", nerd: "\uf0c1" },
  orphan: { emoji: "💔", nerd: "\uf127" },
  pipe: { emoji: "🚰", nerd: "\uf0ec" },
  socket: { emoji: "🔌", nerd: "\uf1e6" },
  block: { emoji: "💽", nerd: "\uf0a0" },
  character: { emoji: "📟", nerd: "\uf11c" },
  unknown: { emoji: "📄", nerd: "\uf15b" },
  ...CATEGORY_STYLES,
};

/** Maps an icon to the `.extensions`, `directories/` and file names that use it instead. */
export const ICON_OVERRIDES: Record<IconSetName, Record<string, string>> = {
  emoji: {
    "🐍": ".py .pyi .pyw",
    "🦀": ".rs",
    "💎": ".rb",
    "🐹": ".go",
    "☕": ".java",
    "🐘": ".php",
    "🌙": ".lua",
    "🐳": "dockerfile containerfile docker-compose.yml compose.yaml",
    "🔒": ".lock .lockb package-lock.json pnpm-lock.yaml go.sum",
  },
  nerd: {
    "\ue5fa": "node_modules/",
    "\ue5fb": ".git/",
    "\ue5fd": ".github/",
    "\ue606": ".py .pyi .pyw",
    "\ue608": ".php",
    "\ue609": ".md .markdown .mdx",
    "\ue60b": ".json .json5 .jsonc .jsonl",
    "\ue60c": ".js .cjs .mjs",
    "\ue61d": ".cpp .cc .cxx .hpp .hh",
    "\ue61e": ".c .h",
    "\ue620": ".lua",
    "\ue627": ".go go.mod",
    "\ue628": ".ts .cts .mts",
    "\ue62b": ".vim",
    "\ue62d": ".ex .exs",
    "\ue634": ".kt .kts",
    "\ue702": ".gitignore .gitattributes .gitmodules",
    "\ue71e": "package.json .npmrc .npmignore",
    "\ue737": ".scala",
    "\ue738": ".java",
    "\ue739": ".rb gemfile rakefile",
    "\ue755": ".swift",
    "\ue777": ".hs",
    "\ue798": ".dart",
    "\ue7a8": ".rs cargo.toml",
    "\ue7ba": ".jsx .tsx",
    "\uf023": ".lock .lockb package-lock.json pnpm-lock.yaml go.sum",
    "\uf1c1": ".pdf",
    "\uf308": "dockerfile containerfile docker-compose.yml compose.yaml .dockerignore",
  },
};

/** Selects icons by name and kind only, so that every clone of a project renders the same ones. */
export function createIconProvider(setName: IconSetName): IconProvider {
  const overrides = new Map<string, string>();
  for (const [glyph, keys] of Object.entries(ICON_OVERRIDES[setName]))
    for (const key of keys.split(" ")) overrides.set(key, glyph);
  const getGlyph = (entry: Entry): string => {
    const { kind } = entry;
    const name = getEntryBasename(entry).toLowerCase();
    if (kind === "elision") return "";
    if (kind === "directory") return overrides.get(`${name}/`) ?? DEFAULT_ICONS[kind][setName];
    if (kind !== "file") return DEFAULT_ICONS[isOrphan(entry) ? "orphan" : kind][setName];
    const category = getFileCategory(name);
    const ignoresExtension = category === "readme" || category === "license";
    const extensionKey = ignoresExtension ? "" : `.${getLowerCaseExtension(name)}`;
    const override = overrides.get(name) ?? overrides.get(extensionKey);
    return override ?? DEFAULT_ICONS[category ?? kind][setName];
  };
  return { getIcon: (entry) => ({ glyph: getGlyph(entry) }), width: setName === "emoji" ? 2 : 1 };
}
