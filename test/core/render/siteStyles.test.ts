import assert from "node:assert/strict";
import { neutralLocale } from "../../../src/core/base/locale";
import { Scheduler } from "../../../src/core/base/scheduler";
import { tidyDefaults } from "../../../src/core/options/optionTable";
import { getMermaidWarning } from "../../../src/core/render/mermaidLimits";
import { renderTrees } from "../../../src/core/render/render";
import { makeDirectory } from "../../support/directories";
import { expectTree, renderTreeText } from "../../support/engine";

describe("styles for documentation sites", () => {
  const files = ["my docs/a_b.md", "src/1.ts", "src/2.ts", "src/3.ts", "src/4.ts"];

  it("writes Starlight's list, never in a fence", () =>
    expectTree(
      files,
      [
        "<FileTree>\n",
        "- root/",
        "  - `my docs/`",
        "    - `a_b.md`",
        "  - src/",
        "    - 1.ts",
        "    - 2.ts",
        "    - … 2 more files",
        "\n</FileTree>",
      ].join("\n"),
      { style: "starlight", perFolder: 2, fence: true },
    ));

  it("writes a Starlight item even for an empty directory", async () =>
    assert.equal(
      await renderTreeText(makeDirectory([]), { style: "starlight", root: "." }),
      "<FileTree>\n\n- ./\n\n</FileTree>\n",
    ));

  it("writes Mermaid's tree view", () =>
    expectTree(
      files,
      `
      treeView-beta
          "my docs/"
              a_b.md
          src/
              1.ts
              2.ts
              "… 2 more files"
      `,
      { style: "mermaid-tree", perFolder: 2, root: false },
    ));
});

describe("Mermaid's limits", () => {
  async function getWarning(count: number, overrides: object) {
    const children = Array.from({ length: count }, (_, index) => ({
      name: `f${index}`,
      kind: "file",
    }));
    const root = {
      name: "r",
      kind: "directory",
      children: [{ name: "d", kind: "directory", children }],
    };
    const options = { ...tidyDefaults, style: "mermaid", ...overrides };
    return getMermaidWarning(
      await renderTrees([root], { options, locale: neutralLocale }, new Scheduler()),
      options,
    );
  }

  it("allows 500 edges and no more", async () => {
    assert.equal(await getWarning(499, {}), undefined);
    assert.match(await getWarning(500, {}), /501 edges.*more than 500/);
  });

  it("counts no edges from a hidden root or to entries that a budget omits", async () => {
    assert.equal(await getWarning(500, { root: false }), undefined);
    assert.equal(await getWarning(900, { fit: 500 }), undefined);
  });

  it("warns of a tree view at the depth at which Mermaid refuses it", async () => {
    const { default: mermaid } = await import("mermaid");
    const options = { ...tidyDefaults, style: "mermaid-tree" };
    const renderAtDepth = (depth: number) => {
      let root = { name: "a", kind: "directory", children: [] };
      for (let level = 0; level < depth; level++) root = { ...root, children: [root] };
      return renderTrees([root], { options, locale: neutralLocale }, new Scheduler());
    };
    const [accepted, refused] = [await renderAtDepth(100), await renderAtDepth(101)];
    await mermaid.parse(accepted.text);
    assert.equal(getMermaidWarning(accepted, options), undefined);
    await assert.rejects(mermaid.parse(refused.text), /over the limit of 100/);
    assert.match(getMermaidWarning(refused, options), /more than 100 levels/);
  });

  it("limits a tree view by its characters and not its edges, and no other style", async () => {
    assert.equal(await getWarning(900, { style: "mermaid-tree" }), undefined);
    assert.match(await getWarning(4000, { style: "mermaid-tree" }), /50,000 characters/);
    assert.equal(await getWarning(4000, { style: "box" }), undefined);
  });
});
