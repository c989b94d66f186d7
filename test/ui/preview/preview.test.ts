import { countTokens } from "gpt-tokenizer/encoding/o200k_base";
import fs from "node:fs";
import path from "node:path";
import { splitShellArguments } from "../../../src/core/options/shellArguments";
import { runTreescribe } from "../../support/cli";
import { makeDirectory, writeFiles } from "../../support/directories";
import { getPreviewPanel } from "../../support/preview";
import { expect, test, type Locator, type Workbench } from "../../support/vscode/fixtures";

const MARKUP = "<img src=x onerror=alert(1)>&amp;.txt";
const FULL_TREE = `shop/
├── docs/
│   └── guide.md
├── empty/
├── src/
│   ├── lib/
│   │   └── cart.ts
│   └── main.ts
├── .gitignore
└── ${MARKUP}
`;
const COMMENT = "Starts <b>it</b> & more";
const VIEWPORT = { width: 1300, height: 1000 };

const omitRows = (...names: string[]) =>
  FULL_TREE.replace(/.*\n/g, (line) => (names.some((name) => line.includes(name)) ? "" : line));
const foldDocs = (text: string) => text.replace("guide.md", "…");
const addFence = (text: string) => `\`\`\`text\n${text}\`\`\`\n`;
/** The comment stands two columns past the longest row, which is that of `MARKUP`. */
const addComment = (text: string, comment = COMMENT) =>
  text.replace("main.ts", `${"main.ts".padEnd(MARKUP.length - 2)}# ${comment}`);

test.describe("the preview", () => {
  test.describe.configure({ mode: "serial" });
  let workbench: Workbench;
  let directory: string;
  let panel: ReturnType<typeof getPreviewPanel>;
  const type = (text: string) => workbench.page.keyboard.type(text);
  const press = async (...keys: string[]) => {
    for (const key of keys) await workbench.page.keyboard.press(key);
  };
  const expectText = (text: string | RegExp) => panel.frame.getByText(text).waitFor();
  const getTab = (name: RegExp) => workbench.page.getByRole("tab", { name });
  const getExplorerRow = (name: string) =>
    workbench.page.getByRole("treeitem", { name, exact: true });
  const expectCursorOn = (name: string) =>
    panel.tree.getByRole("treeitem", { name, exact: true, selected: true }).waitFor();
  const resetPreview = async (text = FULL_TREE) => {
    await panel.selectOption("Preset", "Your settings");
    if (await panel.getButton("Restore All").isVisible())
      await panel.getButton("Restore All").click();
    await panel.expectText(text);
  };
  const openPreview = async (name: string) => {
    await workbench.chooseFromContextMenu(getExplorerRow(name), "Treescribe", "Preview Tree");
    await panel.tree.getByText(name, { exact: true }).waitFor();
  };

  test.beforeAll(async ({ openWorkbench }) => {
    const files = ["docs/guide.md", "empty/", "src/lib/cart.ts", "src/main.ts", "a.log", MARKUP];
    directory = makeDirectory(files, "shop");
    const cart = "/** Adds up the basket. */\n\nimport a from 'a';\n";
    writeFiles(directory, { ".gitignore": "*.log\n", "src/lib/cart.ts": cart });
    const settings = {
      "treescribe.presets": {
        Shallow: "-L 1 --style ascii",
        Tinted: "--theme 'di=38;2;255;170;0:ex=04'",
      },
    };
    workbench = await openWorkbench({ directory, settings, viewport: VIEWPORT, watched: true });
    panel = getPreviewPanel(workbench);
    await panel.open();
    await panel.expectText(FULL_TREE);
  });

  test("runs no script but its own", async () => {
    const ran = await panel.tree.evaluate((tree) => {
      tree.ownerDocument.head.append(
        Object.assign(document.createElement("script"), { text: "window.ran = true" }),
      );
      return "ran" in window;
    });
    expect(ran).toBe(false);
    expect(await panel.frame.locator("img").count()).toBe(0);
  });

  test("copies what it shows after controls change, and a preset keeps those changes", async () => {
    await panel.selectOption("Style", "ASCII");
    await panel.toggleCheckbox("Use .gitignore");
    await panel.toggleCheckbox("Dotfiles");
    await panel.getField("Exclude").fill("*.{txt,bak}, guide.md, empty");
    await panel.getName("lib/").click();
    const expected =
      "shop/\n|-- docs/\n|-- src/\n|   |-- lib/\n|   |   `-- ...\n|   `-- main.ts\n`-- a.log\n";
    await panel.expectText(expected);
    expect(await panel.copy()).toBe(expected);
    await workbench.page.getByText("Copied 5 entries of shop").waitFor();
    expect(await panel.copy("Copy as Markdown")).toBe(addFence(expected));
    await expect
      .poll(() => panel.frame.getByRole("status").innerText())
      .toMatch(
        new RegExp(`^7 lines\\s+${expected.length} characters\\s+${countTokens(expected)} tokens$`),
      );
    const [, ...words] = splitShellArguments(await panel.copy("Copy the Command Line"));
    expect(runTreescribe(words, { cwd: directory }).out).toBe(expected);
    await panel.selectOption("Preset", "For a chat");
    await panel.expectText(addFence(expected));
    await resetPreview();
  });

  test("excludes an entry with a click, and undoes and redoes it", async () => {
    await panel.getRow("docs/").hover();
    await panel.getRow("docs/").getByTitle("Exclude").click();
    await panel.expectText(omitRows("docs", "guide"));
    await expectText("1 excluded");
    expect(await panel.copy()).toBe(omitRows("docs", "guide"));
    await workbench.page.getByText("Omitted: 1 ignored by git, 1 by you").waitFor();
    await panel.getButton("Undo").click();
    await panel.expectText(FULL_TREE);
    await panel.getButton("Redo").click();
    await panel.getButton("Restore docs").click();
    await panel.expectText(FULL_TREE);
  });

  test("works by keyboard alone", async () => {
    await panel.getButton("Copy").focus();
    const hasFocus = () => panel.tree.evaluate((tree) => tree.matches(":focus"));
    for (let tabs = 0; !(await hasFocus()); tabs++) {
      expect(tabs < 40, "Tab never reaches the tree.").toBe(true);
      await press("Tab");
    }
    await press("Home", "ArrowDown", "ArrowLeft");
    await panel.expectText(foldDocs(FULL_TREE));
    expect(await panel.getRow("docs/").getAttribute("aria-expanded")).toBe("false");
    await press("End", "ArrowUp", "Delete");
    await panel.expectText(foldDocs(omitRows(".gitignore")));
    await expectCursorOn(MARKUP);
    await press("Control+z");
    await panel.expectText(foldDocs(FULL_TREE));
    await expectCursorOn(".gitignore");
    await workbench.writeClipboard("");
    await press("Control+c");
    expect(await workbench.waitForClipboard()).toBe(foldDocs(FULL_TREE));

    await panel.frame.getByRole("combobox", { name: "Style" }).focus();
    await press("Enter", "ArrowDown", "Enter", "Tab", "1");
    await panel.expectText(`shop/\n+-docs/\n+-empty/\n+-src/\n+-.gitignore\n+-${MARKUP}\n`);
    await resetPreview();
  });

  test("opens a directory past the depth limit with one click, though it was folded", async () => {
    await panel.getName("src/").click();
    await panel.getField("Depth").fill("1");
    const top = omitRows("guide", "lib", "cart", "main");
    await panel.expectText(top);
    expect(await panel.getRow("empty/").getAttribute("aria-expanded")).toBe(null);
    expect(await panel.getRow("src/").getAttribute("aria-expanded")).toBe("false");
    await panel.getName("src/").click();
    await panel.expectText(omitRows("guide", "cart"));
    expect(await panel.copy()).toBe(omitRows("guide", "cart"));
    await panel.getName("src/").click();
    await panel.expectText(top);
  });

  test("keeps invalid input and its error until it is corrected", async () => {
    const error = panel.frame.getByText("Depth must be a whole number");
    await panel.getField("Depth").fill("2k");
    await panel.getName(".gitignore").click({ modifiers: ["Alt"] });
    await panel.expectText(omitRows("guide", "lib", "cart", "main", ".gitignore"));
    expect(await error.isVisible()).toBe(true);
    expect(await panel.getField("Depth").inputValue()).toBe("2k");
    await panel.getField("Depth").fill("");
    await error.waitFor({ state: "hidden" });
    await panel.getField("Include").fill("{1..999}");
    await expectText("more than the limit of 256 patterns");
    await expect(panel.tree).toBeHidden();
    await panel.getField("Include").fill("");
    await panel.getButton("Restore All").click();
    await panel.expectText(FULL_TREE);
  });

  test("shows the theme's colors, and copies icons and descriptions but no escape codes", async () => {
    fs.chmodSync(path.join(directory, "src/main.ts"), 0o755);
    await panel.getButton("Refresh").click();
    await panel.selectOption("Preset", "Tinted");
    const getStyle = (name: string) =>
      panel.tree.getByText(name, { exact: true }).evaluate((span) => {
        const { color, textDecorationLine } = getComputedStyle(span);
        return { color, textDecorationLine };
      });
    await expect(async () => {
      expect((await getStyle("docs")).color).toBe("rgb(255, 170, 0)");
      expect((await getStyle("main.ts")).textDecorationLine).toBe("underline");
      expect((await getStyle("cart.ts")).textDecorationLine).toBe("none");
    }).toPass();
    expect(await panel.copy()).toBe(FULL_TREE);
    await panel.expandSection("Appearance");
    await panel.selectOption("Icons", "Emoji");
    await panel.toggleCheckbox("Describe");
    await panel.toggleCheckbox("File counts");
    const described = /── 📁 docs\/ \(1 file\)[^]*cart\.ts +# Adds up the basket/;
    await expect.poll(() => panel.getText()).toMatch(described);
    expect(await panel.copy()).toBe(await panel.getText());
    await panel.tree.getByText("cart.ts", { exact: true }).click();
    await press("F2");
    await panel.getField("Comment").clear();
    await press("Enter");
    await expect.poll(() => panel.getText()).toMatch(/cart\.ts\n/);
    await panel.getButton("Restore the Description of src/lib/cart.ts").click();
    await expect.poll(() => panel.getText()).toMatch(described);
    await resetPreview();
  });

  test("applies a preset, and saves one", async () => {
    const directories = "shop/\n|-- docs/\n|-- empty/\n`-- src/\n";
    await panel.selectOption("Preset", "Shallow");
    await panel.toggleCheckbox("Directories only");
    await panel.expectText(directories);
    await panel.getButton("Save as Preset…").click();
    await workbench.page.getByText("A name for these options").waitFor();
    await type("Mine\n");
    await panel.frame.getByRole("combobox", { name: "Preset" }).getByText("Mine").waitFor();
    await resetPreview();
    await panel.selectOption("Preset", "Mine");
    await panel.expectText(directories);
    await resetPreview();
  });

  test("follows new files and ignore rules, with the cursor on its entry", async () => {
    await panel.getName("main.ts").click();
    writeFiles(directory, ["docs/api.md"]);
    await panel.getRow("api.md").waitFor();
    await expectCursorOn("main.ts");
    writeFiles(directory, { ".gitignore": "*.log\n*.md\n" });
    await panel.expectText(omitRows("guide"));
    await press("Delete");
    await panel.getButton("Restore src/main.ts").click();
    fs.rmSync(path.join(directory, "docs/api.md"));
    writeFiles(directory, { ".gitignore": "*.log\n" });
    await panel.expectText(FULL_TREE);
  });

  test("takes a comment by keys or mouse, with one mark, and keeps it under a budget", async () => {
    await panel.getName("main.ts").click();
    await press("F2");
    await type("No");
    await panel.expectText(addComment(FULL_TREE, "No"));
    await press("Escape");
    await panel.expectText(FULL_TREE);
    await type("#Clicked away");
    expect(await panel.copy()).toBe(addComment(FULL_TREE, "Clicked away"));
    await panel.getButton("Delete the Comment on src/main.ts").click();
    await panel.expectText(FULL_TREE);

    await panel.getRow("main.ts").hover();
    const buttons = panel.getRow("main.ts").locator(".buttons");
    // On a long row they lie over the text, which must not show through.
    expect(await buttons.evaluate((element) => getComputedStyle(element).backgroundColor)).toMatch(
      /^rgb\(/,
    );
    await panel.getRow("main.ts").getByTitle("Comment").click();
    await type(`# ${COMMENT}\n`);
    await panel.expectText(addComment(FULL_TREE));
    await panel.getButton("Undo").click();
    await panel.expectText(FULL_TREE);
    await panel.getButton("Redo").click();
    await panel.getButton("Refresh").click();
    expect(await panel.copy()).toBe(addComment(FULL_TREE));

    await panel.expandSection("Fit");
    await panel.getField("Lines").fill("7");
    await expect.poll(() => panel.getText()).toMatch(/# Starts[^]*(?:…|\.{3}) \d+ more/);
    const shownText = await panel.getText();
    expect(await panel.copy()).toBe(shownText);
    const markdown = await panel.copy("Copy as Markdown");
    expect(markdown).toMatch(/^```text\n(.*\n){1,5}```\n$/);
    expect(await panel.copy()).toBe(shownText);
    await expectCursorOn(`main.ts # ${COMMENT}`);
    await resetPreview(addComment(FULL_TREE));
  });

  test("restores its state after a reload, though another tab is in front", async () => {
    const tuned = addComment(foldDocs(omitRows(".gitignore", "cart")));
    await panel.getName("docs/").click();
    await panel.getName(".gitignore").click({ modifiers: ["Alt"] });
    await panel.getField("Depth").fill("2");
    await panel.expectText(tuned);
    await getExplorerRow("docs").click();
    await workbench.openFile("guide.md");
    await workbench.reload();
    await workbench.page.locator(".editor-instance .view-lines").click();
    await panel.open();
    await panel.expectText(tuned);
    expect(await getTab(/^Preview/).count()).toBe(1);
    expect(await panel.getField("Depth").inputValue()).toBe("2");
    expect(await panel.copy()).toBe(tuned);
    await panel.getField("Depth").fill("");
  });

  test("inserts what it shows where the cursor was, as text or live, and opens it", async () => {
    const shown = addComment(foldDocs(omitRows(".gitignore")));
    const guide = path.join(directory, "docs/guide.md");
    const saveAndExpect = async (expected: string) => {
      await press("Control+s");
      await expect(() => expect(fs.readFileSync(guide, "utf8")).toBe(expected)).toPass();
    };
    const showPanel = async () => {
      await getTab(/^Preview shop/).click();
      await panel.expectText(shown);
    };
    await panel.expectText(shown);
    await panel.getButton("Insert at the Cursor").click();
    await workbench.page.getByText("Inserted 7 entries of shop").waitFor();
    await saveAndExpect(addFence(shown));
    await press("Control+a");
    await showPanel();
    await panel.getButton("Insert Tree (Live Block)").click();
    await workbench.page.getByText("Inserted a live block").waitFor();
    const marker = "<!-- treescribe .. --exclude /.gitignore --collapse /docs -->";
    await saveAndExpect(`${marker}\n${addFence(shown)}`);
    expect(runTreescribe(["--check", "docs/guide.md"], { cwd: directory }).code).toBe(0);
    await showPanel();
    await panel.getButton("Open in an Editor").click();
    await expect(async () =>
      expect((await workbench.getEditorText()).trim()).toBe(shown.trim()),
    ).toPass();
  });

  test("keeps a comment after its panel is closed, for any directory that holds the entry", async () => {
    await getTab(/^Preview shop/).click({ button: "middle" });
    await workbench.page.locator("iframe.webview").waitFor({ state: "detached" });
    await workbench.runCommand("View: Revert and Close Editor");
    await workbench.runCommand("View: Close All Editors");
    await openPreview("src");
    await panel.expectText(`src/\n├── lib/\n│   └── cart.ts\n└── main.ts      # ${COMMENT}\n`);
  });

  test("keeps the adjustments of a directory while another is shown", async () => {
    const whole = await panel.getText();
    await panel.getName("lib/").click();
    await panel.expectText(whole.replace("cart.ts", "…").replace(/ +#/, "  #"));
    await openPreview("docs");
    await panel.expectText("docs/\n└── guide.md\n");
    await openPreview("src");
    await panel.getButton("Restore All").click();
    await panel.expectText(whole);
  });

  test("keeps a comment and a fold on entries that are renamed, and a comment even while closed", async () => {
    const expectNames = (root: string, lib: string, main: string) =>
      panel.expectText(`${root}/\n├── ${lib}/\n│   └── …\n└── ${main}  # ${COMMENT}\n`);
    // With a live block to update, VS Code would ask before the rename.
    writeFiles(directory, ["docs/guide.md"]);
    await panel.getName("lib/").click();
    await expectNames("src", "lib", "main.ts");
    if (!(await getExplorerRow("lib").isVisible())) await getExplorerRow("src").click();
    await workbench.renameInExplorer("main.ts", "start.ts");
    await expectNames("src", "lib", "start.ts");
    await workbench.renameInExplorer("lib", "kit");
    await expectNames("src", "kit", "start.ts");
    await workbench.renameInExplorer("src", "app");
    await expectNames("app", "kit", "start.ts");
    await workbench.renameInExplorer("app", "src");
    await expectNames("src", "kit", "start.ts");
    await getTab(/^Preview src/).click({ button: "middle" });
    await workbench.page.locator("iframe.webview").waitFor({ state: "detached" });
    await workbench.renameInExplorer("src", "app");
    await openPreview("app");
    await panel.expectText(`app/\n├── kit/\n│   └── cart.ts\n└── start.ts     # ${COMMENT}\n`);
  });

  test.describe("with comments beside names in many scripts", () => {
    const names = ["a.ts", "設定ファイル.ts", "한글.ts", "ملف.ts", "கோப்புகள்.ts", "😀.ts"];
    const getSpread = async (lefts: Promise<number[]>) => {
      expect((await lefts).length).toBe(names.length);
      return Math.max(...(await lefts)) - Math.min(...(await lefts));
    };
    const getLeftOffsets = (comments: Locator) =>
      comments.evaluateAll((all) => all.map((element) => element.getBoundingClientRect().left));
    test.beforeAll(async () => {
      writeFiles(path.join(directory, "world"), names);
      await openPreview("world");
      await panel.getName("world/").click();
      await expect(async () =>
        expect((await panel.getText()).split(".ts").length).toBe(7),
      ).toPass();
      for (let left = names.length; left > 0; left--) {
        await press("ArrowDown", "F2");
        await type("Hi\n");
      }
      await panel.selectOption("Preset", "For a chat");
      await expectText("```text");
    });

    test("lines them up in the panel and in images, which have no fence", async () => {
      expect(
        (await getSpread(getLeftOffsets(panel.tree.getByText("# Hi", { exact: true })))) < 1,
      ).toBe(true);
      const tree = (await panel.getText()).split("\n").slice(1, -2);
      const save = async (format: string) => {
        const file = path.join(directory, `world-tree.${format.toLowerCase()}`);
        await panel.getButton(`Save as ${format} Image…`).click();
        const input = workbench.page.locator(".quick-input-widget input[type=text]");
        await expect(input).toHaveValue(/world-tree\.\w+$/);
        await workbench.page.getByRole("button", { name: "OK", exact: true }).click();
        await workbench.page.getByText(`Saved ${path.basename(file)}`).waitFor();
        return fs.readFileSync(file);
      };
      const [svg, png] = [await save("SVG"), await save("PNG")];
      const viewer = await workbench.page.context().newPage();
      await viewer.goto(`data:image/svg+xml;base64,${svg.toString("base64")}`);
      expect(await viewer.locator("text").allTextContents()).toStrictEqual(tree);
      expect(
        (await getSpread(getLeftOffsets(viewer.locator("tspan", { hasText: "# Hi" })))) < 1,
      ).toBe(true);
      const width = Number(await viewer.locator("svg").getAttribute("width"));
      await viewer.close();
      expect(png.toString("latin1", 1, 4)).toBe("PNG");
      expect(png.readUInt32BE(16)).toBe(2 * width);
    });

    test("makes their list one stop for Tab, with arrows inside", async () => {
      const buttons = panel.frame.getByRole("button", { name: /^Delete the Comment/ });
      const isFocused = (target: Locator) =>
        target.evaluate((element) => element.matches(":focus"));
      await panel.frame.getByRole("button", { name: /^Comments/ }).focus();
      await press("Tab", "ArrowDown");
      expect(await isFocused(buttons.nth(1))).toBe(true);
      await press("Tab");
      expect(await isFocused(panel.tree)).toBe(true);
    });

    test("leaves the tree most of a narrow panel, though there are notes", async () => {
      await panel.getField("Exclude").fill("a.ts, nothing-has-this-name");
      await expectText("Comments saved but not shown: a.ts");
      const measure = () =>
        panel.tree.evaluate((tree) => ({
          width: innerWidth,
          share: tree.clientHeight / innerHeight,
          overflowing: [...document.querySelectorAll("header *, aside *, footer :not(code *)")]
            .filter((element) => element.getBoundingClientRect().right > innerWidth)
            .map((element) => element.outerHTML),
        }));
      const expectFit = async (width: number, share: number) => {
        const around = VIEWPORT.width - wide;
        await workbench.page.setViewportSize({ width: around + width, height: 600 });
        await expect(async () => {
          const now = await measure();
          expect(now.width <= width + 50 && now.share > share, JSON.stringify(now)).toBe(true);
          expect(now.overflowing).toStrictEqual([]);
        }).toPass();
      };
      const { width: wide } = await measure();
      await expectFit(330, 0.55);
      await panel.getField("Include").waitFor({ state: "hidden" });
      await panel.frame.getByRole("switch", { name: "Options" }).click();
      await panel.getField("Include").waitFor();
      await expectFit(250, 0);
      await workbench.page.setViewportSize(VIEWPORT);
    });
  });

  test("keeps only the rows in view in the page, and the cursor on its entry far down", async () => {
    const listFiles = (name: string) =>
      Array.from({ length: 400 }, (_, index) => `big/${name}/f${index}`);
    writeFiles(directory, [...listFiles("a"), ...listFiles("b")]);
    await openPreview("big");
    await expectText("803 lines");
    await panel.tree.press("End");
    await panel.frame.locator("[data-number='803'][aria-label='f399']").waitFor();
    expect((await panel.tree.getByRole("treeitem").count()) < 100).toBe(true);
    await panel.getButton("Save as PNG Image…").click();
    await workbench.page.getByText("the limit for an image is 500").first().waitFor();
    await panel.getField("Collapse").fill("a");
    await panel.frame.locator("[data-number='404'][aria-selected=true]").waitFor();
    await panel.tree.press("ArrowLeft");
    await expectCursorOn("b/");
  });

  test("asks which document gets the text if none is open", async () => {
    await openPreview("docs");
    await panel.getButton("Insert at the Cursor").click();
    await expect(workbench.page.locator(".quick-input-title")).toHaveText(
      "Insert the Tree into Which Document?",
    );
    await workbench.page.locator(".quick-input-list").getByText("guide.md").click();
    await expect
      .poll(() => workbench.getEditorText())
      .toMatch(/```text\ndocs\/\n└── guide\.md\n```/);
    await workbench.runCommand("View: Revert and Close Editor");
    await getTab(/^guide\.md/).waitFor({ state: "detached" });
  });

  test("asks which document gets a live block if none is open", async () => {
    await openPreview("docs");
    await panel.getButton("Insert Tree (Live Block)").click();
    await workbench.page.locator(".quick-input-list").getByText("a new file").click();
    await expect
      .poll(() => workbench.getEditorText())
      .toMatch(/<!-- treescribe docs -->[^]*guide\.md/);
  });
});
