import path from "node:path";
import { renderSpecialNameTree } from "../../support/specialNameTree";
import { expect, test } from "../../support/vscode/fixtures";

test.describe("mermaid-tree in a real browser", () => {
  test("Mermaid draws every name and comment as it is, at its depth", async ({ page }) => {
    const { text, rows } = await renderSpecialNameTree("mermaid-tree", [
      ...["title", "titles.md", "accTitle: x", "accDescr", "treeView-beta", "icon(x)", "a icon(x)"],
      ...["a :::b", "a ## b", `it's "x"`, "├── a", "a│b", "%%{init}%%", "#35;", "style:#1;"],
      ...["<a", "x=", "b>", '<a b="c">', "ﬂ°amp¶ß", "-> a & b", "[id].tsx", "日本 語"],
      ...["`a`", "**a**", "&lt;", "a<br>b", "a\\nb", "src\\new"],
    ]);
    await page.addScriptTag({
      path: path.join(process.env.TREESCRIBE_ROOT!, "node_modules/mermaid/dist/mermaid.min.js"),
    });
    const [, ...drawn] = await page.evaluate(async (source) => {
      document.body.innerHTML = (await globalThis.mermaid.render("chart", source)).svg;
      const labels = [...document.querySelectorAll(".treeView-node-label")];
      const lefts = [...new Set(labels.map((label) => label.getAttribute("x")))];
      return labels.map((label) => ({
        depth: lefts.indexOf(label.getAttribute("x")) - 1,
        name: label.textContent,
        isDirectory: label.classList.contains("treeView-node-dir"),
        comment:
          label.parentElement!.querySelector(".treeView-node-description")?.textContent ?? "",
      }));
    }, text);
    expect(drawn).toStrictEqual(rows);
  });
});
