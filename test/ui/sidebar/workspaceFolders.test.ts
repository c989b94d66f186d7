import fs from "node:fs";
import path from "node:path";
import { makeDirectory, writeFiles } from "../../support/directories";
import { GITIGNORE, LAYOUTS, SelectionModel, type Step } from "../../support/selectionModel";
import { openSidebar } from "../../support/sidebar";
import { expect, test, type Workbench } from "../../support/vscode/fixtures";
import { waitForFileWatcher } from "../../support/vscode/watcher.mjs";
import { getWorkbenchParts } from "../../support/workbenchParts";

/** With these, a short sequence has many kinds of steps. */
const SEEDS = { one: 144, two: 66, nested: 66, short: 109 };
const TOGGLES = {
  ignored: ["Hide Ignored Files", "Show Ignored Files"],
  dotfiles: ["Hide Dotfiles", "Show Dotfiles"],
  files: ["Show Directories Only", "Show Files and Directories"],
};

/** A real window on the model's files, in which its steps are taken by mouse and palette. */
class Window {
  readonly directory = makeDirectory();
  private readonly file = path.join(this.directory, "all.code-workspace");
  workbench!: Workbench;
  sidebar!: Awaited<ReturnType<typeof openSidebar>>;

  constructor(private readonly model: SelectionModel) {}

  async open(openWorkbench) {
    this.write(this.model.entries);
    this.writeRules();
    this.writeSettings();
    this.workbench = await openWorkbench({
      workspaceFile: this.file,
      viewport: { width: 900, height: 1200 },
    });
    for (const root of this.model.roots)
      await waitForFileWatcher(this.workbench.page, path.join(this.directory, root));
    this.sidebar = await openSidebar(this.workbench);
  }

  write(entries: string[]) {
    const getText = (name: string) => (name.endsWith(".gitignore") ? GITIGNORE : "");
    writeFiles(this.directory, Object.fromEntries(entries.map((name) => [name, getText(name)])));
  }

  remove(entry: string) {
    fs.rmSync(path.join(this.directory, entry), { recursive: true });
  }

  async runRandomSteps(count: number) {
    await this.sidebar.clickAction("Show Checkboxes");
    await this.expectModelRows();
    for (const steps: Step[] = []; steps.length < count;) {
      steps.push(this.model.applyRandomStep());
      try {
        await this.performStep(steps.at(-1)!);
        await this.expectModelRows();
        await this.expectModelCopy();
      } catch (error) {
        throw new Error(`After ${JSON.stringify(steps)}\n${error}`, { cause: error });
      }
    }
  }

  private async performStep(step: Step) {
    const resolve = (name: string) => path.join(this.directory, name);
    if (step.act === "tick") {
      const rows = await this.readRows();
      const { index } = rows.find(
        (row) => row.root === step.root && row.path === step.path.replace(/\/$/, ""),
      )!;
      await this.sidebar.clickCheckbox(this.sidebar.view.locator(`[data-index="${index}"]`));
    } else if (step.act === "filter") await this.sidebar.setFilter(step.text);
    else if ("isShown" in step)
      await this.workbench.runCommand(`Treescribe: ${TOGGLES[step.act][Number(step.isShown)]}`);
    else if (step.act === "depth") this.writeSettings();
    else if (step.act === "hide") this.writeRules();
    else if (step.act === "make") this.write([step.path]);
    else if (step.act === "rename") fs.renameSync(resolve(step.path), resolve(step.to));
    else this.remove(step.path);
  }

  /** Opens each directory that is closed, until the view has the model's rows and boxes. */
  private async expectModelRows() {
    const { model } = this;
    const expected = model.roots
      .flatMap((root) =>
        model
          .getCheckboxes(root)
          .slice(Number(model.roots.length === 1))
          .map((box) => ({ ...box, root })),
      )
      .map(
        ({ root, path, isChecked, isPartial }) =>
          `${root} ${path.replace(/\/$/, "")} ${isChecked} ${isPartial}`,
      );
    await expect(async () => {
      const closed = this.sidebar.view.locator("[aria-expanded=false] .monaco-tl-twistie");
      await closed.evaluateAll((all: HTMLElement[]) => all[0]?.click());
      const actual = (await this.readRows()).map(
        ({ root, path, isChecked, isPartial }) => `${root} ${path} ${isChecked} ${isPartial}`,
      );
      expect(actual.sort()).toStrictEqual(expected.sort());
    }).toPass({ timeout: 40_000 });
  }

  private async expectModelCopy() {
    const { model, workbench } = this;
    const roots = model.roots.filter((root) => model.getCopiedPaths([root]).length > 0);
    if (roots.length === 0) return;
    const prefix = roots.every((root) => root.startsWith(roots[0])) ? roots[0] : "";
    const expected = model
      .getCopiedPaths()
      .flatMap(
        (candidate) => (candidate.startsWith(prefix) && candidate.slice(prefix.length)) || [],
      );
    await workbench.writeClipboard("before");
    await this.sidebar.clickAction("Copy the Sidebar as Tree");
    const lines = (await workbench.waitForClipboard("before")).split("\n").filter(Boolean);
    expect(lines.sort()).toStrictEqual(expected);
  }

  private async readRows() {
    const { roots } = this.model;
    const rows = await this.sidebar.view.getByRole("treeitem").evaluateAll((all) =>
      all.map((row) => ({
        index: Number(row.dataset.index),
        level: Number(row.ariaLevel),
        name: row.querySelector(".label-name")!.textContent!,
        box: row.querySelector("[role=checkbox]")?.ariaChecked,
        isPartial: row.textContent!.includes("partially checked"),
      })),
    );
    const segments = roots.length === 1 ? [roots[0].slice(0, -1)] : [];
    const first = segments.length;
    return rows
      .filter(({ box }) => box)
      .sort((a, b) => a.index - b.index)
      .map(({ index, level, name, box, isPartial }) => {
        const root = roots.find((candidate) => candidate.endsWith(`${name}/`));
        segments.splice(
          first + level - 1,
          Infinity,
          first + level === 1 ? root!.slice(0, -1) : name,
        );
        return {
          index,
          root: `${segments[0]}/`,
          path: segments.join("/"),
          isChecked: box === "true",
          isPartial,
        };
      });
  }

  private writeRules() {
    for (const root of this.model.roots)
      writeFiles(this.directory, { [`${root}.treeignore`]: this.model.getTreeignoreText(root) });
  }

  private writeSettings() {
    const settings = {
      "explorer.compactFolders": false,
      "files.exclude": { "**/.treeignore": true },
      "treescribe.style": "paths",
      "treescribe.maxDepth": this.model.view.depth,
    };
    const directories = this.model.roots.map((root) => ({ path: root }));
    fs.writeFileSync(this.file, JSON.stringify({ folders: directories, settings }));
  }
}

test.describe("a window with one workspace folder inside another", () => {
  test.describe.configure({ mode: "serial" });
  let window: Window;
  const { getExplorerRow, showExplorer, expectClipboard } = getWorkbenchParts(
    () => window.workbench,
  );
  test.beforeAll(({ openWorkbench }) =>
    (window = new Window(new SelectionModel(LAYOUTS.nested, SEEDS.short, false))).open(
      openWorkbench,
    ),
  );

  test("asks which one to copy", async () => {
    await window.sidebar.getRow("docs").waitFor();
    await window.workbench.runCommand("Treescribe: Copy as Tree");
    await window.workbench.page.getByRole("option", { name: /^lib/ }).click();
    await expectClipboard("deep/\ndeep/guide.ts\n.gitignore\nsum.ts\n");
  });

  test("uses the one that is selected in the Explorer, or a directory in it", async () => {
    await showExplorer();
    // When it is shown, the Explorer rereads its directories and then restores its previous
    // selection, which reverts a click made in between.
    await waitForFileWatcher(window.workbench.page, path.join(window.directory, "shop"));
    for (const [name, tree] of [
      ["deep", "guide.ts\n"],
      ["lib", "deep/\ndeep/guide.ts\n.gitignore\nsum.ts\n"],
    ]) {
      await window.workbench.writeClipboard("before");
      await getExplorerRow(name).click();
      await window.workbench.page.keyboard.press("Shift+Alt+T");
      await expectClipboard(tree);
    }
    await openSidebar(window.workbench);
  });

  test("counts a match that is made while the filter is on, once", async () => {
    const { sidebar } = window;
    await sidebar.setFilter("soon");
    await sidebar.view.getByText("0 matches").waitFor();
    window.write(["shop/src/lib/soon"]);
    await sidebar.view.getByText(/ 1 match$/).waitFor();
    window.remove("shop/src/lib/soon");
    await sidebar.clickAction("Clear Filter");
  });

  test("copies what it shows, after each of some random steps", () => window.runRandomSteps(8));
});

test.describe("the sidebar after each of many random steps (slow)", () => {
  for (const [layout, roots] of Object.entries(LAYOUTS)) {
    test(`copies what it shows, with workspace folders: ${layout}`, async ({ openWorkbench }) => {
      test.setTimeout(600_000);
      const window = new Window(new SelectionModel(roots, SEEDS[layout], false));
      await window.open(openWorkbench);
      await window.runRandomSteps(16);
    });
  }
});
