import assert from "node:assert/strict";
import { isDirectory, type Entry } from "../../../../src/core/base/entry";
import type { FileSystem } from "../../../../src/core/base/fileSystem";
import { neutralLocale } from "../../../../src/core/base/locale";
import { join } from "../../../../src/core/base/paths";
import { Scheduler } from "../../../../src/core/base/scheduler";
import { tidyDefaults, type Options } from "../../../../src/core/options/optionTable";
import { withPathRenamed, type PathSelection } from "../../../../src/core/options/pathSelection";
import type { WalkOptions } from "../../../../src/core/options/walkOptions";
import { renderTrees } from "../../../../src/core/render/render";
import { LazyTree } from "../../../../src/core/walk/lazyTree";
import { prepareTree } from "../../../../src/core/walk/prepareTree";
import { CheckableTree } from "../../../../src/core/walk/selection/checkableTree";
import { mergeRootTrees } from "../../../../src/core/walk/selection/mergeRootTrees";
import { GITIGNORE, LAYOUTS, SelectionModel, type Step } from "../../../support/selectionModel";

const SEQUENCES = Number(process.env.TREESCRIBE_RUNS ?? 15);
const STEPS = 30;

/** The model's files, with a `.treeignore` in each workspace folder that hides itself too. */
function createModelFileSystem(model: SelectionModel): FileSystem {
  const listPaths = () => [...model.entries, ...model.roots.map((root) => `${root}.treeignore`)];
  const toEntry = (path: string): Entry => ({
    name: path.split("/").findLast(Boolean)!,
    kind: path.endsWith("/") ? "directory" : "file",
  });
  return {
    readDirectory: (location) =>
      listPaths()
        .filter((path) => `/${path}`.replace(/\/[^/]+\/?$/, "") === location)
        .filter((path) => !model.view.ignored || !path.endsWith(".treeignore"))
        .map(toEntry),
    stat: async (location) =>
      listPaths()
        .filter((path) => `/${path}`.replace(/\/$/, "") === location)
        .map(toEntry)[0],
    async readFile(location) {
      const [, directory, name] = /^\/(.*\/)(.*)$/.exec(location)!;
      if (!listPaths().includes(directory + name)) return undefined;
      return Buffer.from(name === ".gitignore" ? GITIGNORE : model.getTreeignoreText(directory));
    },
    realPath: async () => undefined,
  };
}

/** The product's side: what the sidebar and the copy commands do, without an editor. */
class Sidebar {
  private readonly ticks = new Map<string, PathSelection>();
  private readonly source: FileSystem;

  constructor(
    private readonly model: SelectionModel,
    private readonly settings: Partial<Options>,
  ) {
    this.source = createModelFileSystem(model);
    for (const root of model.roots) this.ticks.set(root, new Map());
  }

  async follow(step: Step) {
    for (const [root, ticks] of this.ticks) {
      if (!("path" in step) || !step.path.startsWith(root)) continue;
      const from = (path: string) => path.slice(root.length).replace(/\/$/, "");
      if (step.act === "rename" && step.isInEditor)
        this.ticks.set(root, withPathRenamed(ticks, from(step.path), from(step.to)));
      if (step.act !== "tick" || step.root !== root) continue;
      const tree = await CheckableTree.open(this.request(root));
      this.ticks.set(root, await tree.setChecked(ticks, from(step.path), step.isIn));
    }
  }

  /** The rows with every directory opened, and the ticks that the view counts above them. */
  async view(root: string) {
    const request = this.request(root, { condense: false });
    const ticked = await (
      await CheckableTree.open(request)
    ).resolveSelection(this.ticks.get(root)!);
    const tree = await LazyTree.open(request);
    const rows: [string, Entry][] = [["", tree.root]];
    for (const [path, entry] of rows)
      for (const inner of await tree.getChildren(entry)) rows.push([join(path, inner.name), inner]);
    const boxes = rows
      .map(([path, entry]) => ({
        path: root + path + (path && isDirectory(entry) ? "/" : ""),
        ...ticked.getCheckState(path),
      }))
      .sort((a, b) => (a.path < b.path ? -1 : 1));
    return { boxes, unmatched: ticked.unmatched.map((path) => root + path) };
  }

  async copyTicked() {
    const requests: WalkOptions[] = [];
    for (const [root, ticks] of this.ticks) {
      const request = this.request(root, { filter: "" });
      const { picks } = await (await CheckableTree.open(request)).resolveSelection(ticks);
      if (picks) requests.push({ ...request, selection: picks, filtersSelection: true });
    }
    return this.copy(requests);
  }

  copyAll() {
    return this.copy(this.model.roots.map((root) => this.request(root)));
  }

  /** Every directory on the way counts, since a condensed row names several. */
  private async copy(requests: WalkOptions[]) {
    const roots = requests.map((request) => ({
      path: request.rootPath.slice(1),
      request,
      async open(adjusted: WalkOptions) {
        const root = await prepareTree(adjusted);
        await root.loadChildren?.();
        return root;
      },
    }));
    const options = { ...tidyDefaults, style: "paths", root: false } as const;
    const setup = { options, locale: neutralLocale };
    const { text } = await renderTrees(
      [await mergeRootTrees("top", roots)],
      setup,
      new Scheduler(),
    );
    const lines = text.split("\n").filter(Boolean);
    assert.equal(new Set(lines).size, lines.length, `an entry has two rows:\n${text}`);
    return withDirectories(lines);
  }

  private request(root: string, more: Partial<Options> = {}): WalkOptions {
    const { filter, ignored, dotfiles, files, depth } = this.model.view;
    const shown = {
      gitignore: !ignored,
      treeignore: !ignored,
      hidden: dotfiles,
      foldersOnly: !files,
    };
    return {
      fileSystem: this.source,
      rootPath: `/${root.slice(0, -1)}`,
      options: { ...tidyDefaults, ...this.settings, ...shown, filter, maxDepth: depth, ...more },
      locale: neutralLocale,
      scheduler: new Scheduler(),
    };
  }
}

function withDirectories(listPaths: string[]) {
  const ways = listPaths.flatMap((path) =>
    [...path.matchAll(/\/|$/g)].map(({ index }) => path.slice(0, index + 1)),
  );
  return [...new Set(ways)].sort();
}

describe("a copy of the sidebar, after random steps", () => {
  for (const [layout, roots] of Object.entries(LAYOUTS)) {
    it(`contains what the view shows, with workspace folders: ${layout}`, async () => {
      for (let seed = 1; seed <= SEQUENCES; seed++) {
        const model = new SelectionModel(roots, seed * 7919);
        const sidebar = new Sidebar(model, { condense: seed % 3 === 0 });
        const steps: Step[] = [];
        while (steps.length < STEPS) {
          steps.push(model.applyRandomStep());
          await sidebar.follow(steps.at(-1)!);
          await check(model, sidebar).catch((error) => {
            error.message += `\nSeed ${seed}:\n${steps.map((step) => JSON.stringify(step)).join("\n")}`;
            throw error;
          });
        }
      }
    });
  }

  async function check(model: SelectionModel, sidebar: Sidebar) {
    const views = await Promise.all(model.roots.map((root) => sidebar.view(root)));
    assert.deepEqual(
      views.map(({ boxes }) => boxes),
      model.roots.map((root) => model.getCheckboxes(root)),
    );
    const rows = views.flatMap(({ boxes }) => boxes);
    assert.deepEqual(await sidebar.copyAll(), withDirectories(rows.map(({ path }) => path)));

    const copy = await sidebar.copyTicked();
    assert.deepEqual(copy, model.getCopiedPaths());
    // Nothing is copied unseen: it has a ticked row, or the view counts it, or it leads to either.
    const unmatched = views.flatMap((view) => view.unmatched);
    const isCounted = (path: string) => unmatched.some((top) => `${path}/`.startsWith(`${top}/`));
    const seen = rows.filter(({ isChecked }) => isChecked).map(({ path }) => path);
    const told = withDirectories([...seen, ...copy.filter(isCounted)]);
    assert.deepEqual(copy, told);
  }
});
