/**
 * A reference model of a workspace, the sidebar's options and its checkboxes: each entry has one
 * flag per workspace folder. It shares no code with the product, whose view and copy must match it.
 */

export type Step =
  | { act: "tick"; root: string; path: string; isIn: boolean }
  | { act: "filter"; text: string }
  | { act: "ignored" | "dotfiles" | "files"; isShown: boolean }
  | { act: "depth"; levels: number }
  | { act: "hide" | "make" | "delete"; path: string }
  | { act: "rename"; path: string; to: string; isInEditor: boolean };

export interface Checkbox {
  path: string;
  isChecked: boolean;
  isPartial: boolean;
}

/** The workspace folders, as paths from a directory above them all. */
export const LAYOUTS = { one: ["shop"], two: ["shop", "site"], nested: ["shop", "shop/src/lib"] };
export const GITIGNORE = "*.log\n.env\ndist/\n";

const INITIAL_PATHS = `shop/ shop/.env shop/.gitignore shop/README.md shop/dist/ shop/dist/cart.js shop/docs/
  shop/docs/guide.md shop/src/ shop/src/cart.ts shop/src/lib/ shop/src/lib/.gitignore
  shop/src/lib/a.log shop/src/lib/deep/ shop/src/lib/deep/guide.ts shop/src/lib/sum.ts shop/src/ui/
  shop/src/ui/cart.tsx shop/src/ui/menu.tsx shop/test/ shop/test/tmp.ts site/ site/.gitignore
  site/cart/ site/cart/page.html site/empty/ site/x.log`;
const NEW_NAMES = ["cart#.ts", "guide#.md", "ui#/", "new#/", ".dot#", "run#.log", "file#"];
const SEARCHES = ["cart", "guide", "ui", ".ts", "lib"];

const getName = (path: string) => path.replace(/\/$/, "").split("/").at(-1)!;
const getParent = (path: string) => path.replace(/[^/]+\/?$/, "");
const isDirectory = (path: string) => path.endsWith("/");
const isWithin = (outer: string, path: string) =>
  isDirectory(outer) ? path.startsWith(outer) : path === outer;

/** Paths are relative to the parent of the workspace folders. A directory's ends in a slash. */
export class SelectionModel {
  entries = INITIAL_PATHS.split(/\s+/);
  hidden: string[] = [];
  view = { filter: "", ignored: false, dotfiles: true, files: true, depth: 0 };
  readonly roots: string[];
  private readonly checkedPaths = new Map<string, Set<string>>();
  private createdCount = 0;

  constructor(
    roots: string[],
    private seed: number,
    private readonly renamesInEditor = true,
  ) {
    this.roots = roots.map((root) => `${root}/`);
    for (const root of this.roots) this.checkedPaths.set(root, new Set());
  }

  /** The rows of one workspace folder, with all directories opened. */
  getCheckboxes(root: string): Checkbox[] {
    const rows = this.listRows(root, this.view.filter);
    const all = this.listRows(root, "");
    const getCheckStates = (among: string[], path: string) =>
      this.listLeaves(among, path).map((leaf) => this.checkedPaths.get(root)!.has(leaf));
    return rows.map((path) => ({
      path,
      isChecked: !getCheckStates(rows.length > 1 ? rows : all, path).includes(false),
      isPartial: new Set(getCheckStates(all, path)).size === 2,
    }));
  }

  /** The checked entries that are visible without the search, and their ancestors. */
  getCopiedPaths(roots = this.roots): string[] {
    const ticked = roots.flatMap((root) =>
      this.listLeaves(this.listRows(root, ""), root).filter((leaf) =>
        this.checkedPaths.get(root)!.has(leaf),
      ),
    );
    return this.entries.filter((path) => ticked.some((leaf) => isWithin(path, leaf))).sort();
  }

  getTreeignoreText(root: string): string {
    const rules = this.hidden.filter((path) => path.startsWith(root));
    return [".treeignore", ...rules.map((path) => path.slice(root.length - 1))].join("\n");
  }

  /** Chooses a step that is valid in the current state, and applies it. */
  applyRandomStep(): Step {
    const step = this.choose();
    const { view } = this;
    if (step.act === "tick") this.setChecked(step.root, step.path, step.isIn);
    else if (step.act === "filter") view.filter = step.text;
    else if (step.act === "depth") view.depth = step.levels;
    else if ("isShown" in step) view[step.act] = step.isShown;
    else if (step.act === "hide") this.hidden.push(step.path);
    else if (step.act === "make") {
      this.entries.push(step.path);
      for (const marks of this.checkedPaths.values())
        if (marks.has(getParent(step.path))) marks.add(step.path);
    } else if (step.act === "delete")
      this.entries = this.entries.filter((path) => !isWithin(step.path, path));
    else if (step.act === "rename") {
      const toRenamedPath = (path: string) =>
        isWithin(step.path, path) ? step.to + path.slice(step.path.length) : path;
      this.entries = this.entries.map(toRenamedPath);
      const inside = this.entries.filter((path) => isWithin(step.to, path));
      // An entry that another program renames is new, and inherits the check state of its parent.
      for (const [root, marks] of this.checkedPaths) {
        const kept = [...marks].map((path) => (step.isInEditor ? toRenamedPath(path) : path));
        const taken = !step.isInEditor && marks.has(getParent(step.to)) ? inside : [];
        this.checkedPaths.set(root, new Set([...kept, ...taken]));
      }
    }
    return step;
  }

  private choose(): Step {
    const { view, roots } = this;
    const root = this.pickRandom(roots);
    // One workspace folder has no row of its own.
    const boxes = this.getCheckboxes(root).slice(roots.length === 1 ? 1 : 0);
    const mutablePaths = this.entries.filter(
      (path) =>
        isWithin(root, path) &&
        getName(path) !== ".gitignore" &&
        ![...roots, "shop/src/lib/"].some((other) => isWithin(path, other)),
    );
    const createUniqueName = (name: string) => name.replace("#", String(++this.createdCount));
    const act = this.pickRandom([
      ...Array(7).fill("tick"),
      ..."filter filter ignored dotfiles files depth hide make make rename delete".split(" "),
    ]);
    if (act === "tick" && boxes.length > 0) {
      const { path, isChecked } = this.pickRandom(boxes);
      return { act, root, path, isIn: !isChecked };
    }
    if (act === "depth") return { act, levels: view.depth ? 0 : this.pickRandom([1, 2, 3]) };
    if (act === "ignored" || act === "dotfiles" || act === "files")
      return { act, isShown: !view[act] };
    if (act === "make") {
      const directory = this.pickRandom([root, ...mutablePaths.filter(isDirectory)]);
      return { act, path: directory + createUniqueName(this.pickRandom(NEW_NAMES)) };
    }
    if (act === "filter" || act === "tick" || mutablePaths.length === 0)
      return { act: "filter", text: view.filter ? "" : this.pickRandom(SEARCHES) };
    const path = this.pickRandom(mutablePaths);
    if (act !== "rename") return { act, path };
    const names = NEW_NAMES.filter((name) => isDirectory(name) === isDirectory(path));
    const isInEditor = this.renamesInEditor && this.pickRandom([true, false]);
    return {
      act,
      path,
      to: getParent(path) + createUniqueName(this.pickRandom(names)),
      isInEditor,
    };
  }

  private setChecked(root: string, row: string, isIn: boolean) {
    const [found, all] = [this.listRows(root, this.view.filter), this.listRows(root, "")];
    if (this.view.filter && found.length === 1) return;
    const isWhole = (path: string) =>
      all.every((other) => !isWithin(path, other) || found.includes(other));
    const taken = found.filter((path) => isWithin(row, path) && isWhole(path));
    for (const path of this.entries.filter((other) => taken.some((top) => isWithin(top, other))))
      this.checkedPaths.get(root)![isIn ? "add" : "delete"](path);
  }

  private listRows(root: string, search: string): string[] {
    const { ignored, dotfiles, files, depth } = this.view;
    const isHidden = (path: string) =>
      (!ignored && (/(\.log|\/\.env|\/dist\/)$/.test(path) || this.hidden.includes(path))) ||
      (!dotfiles && getName(path).startsWith(".")) ||
      (!files && !isDirectory(path));
    const below = this.entries.filter((path) => path !== root && isWithin(root, path));
    const listAncestors = (path: string) => below.filter((other) => isWithin(other, path));
    const shown = below.filter((path) => !listAncestors(path).some(isHidden));
    const matches = shown.filter((path) => getName(path).toLowerCase().includes(search));
    const rows = shown
      .filter((path) => matches.some((match) => isWithin(match, path) || isWithin(path, match)))
      .filter((path) => depth === 0 || listAncestors(path).length <= depth);
    return [root, ...rows.sort()];
  }

  private listLeaves(rows: string[], top: string) {
    return rows.filter(
      (path) => isWithin(top, path) && !rows.some((other) => getParent(other) === path),
    );
  }

  private pickRandom<T>(choices: T[]): T {
    this.seed = (Math.imul(this.seed, 1664525) + 1013904223) >>> 0;
    return choices[Math.floor((this.seed / 2 ** 32) * choices.length)];
  }
}
