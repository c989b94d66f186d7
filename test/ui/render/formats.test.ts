import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import * as fc from "fast-check";
import { runTreescribe } from "../../support/cli";
import { makeDirectory } from "../../support/directories";
import { specialNameArbitrary } from "../../support/names";
import { expect, test } from "../../support/vscode/fixtures";

test.describe("formats in a real browser", () => {
  test.skip(process.platform !== "linux", "needs Linux file names");
  const attack = "<img src=x onerror=window.hacked=1>";
  let names: string[];
  test.beforeAll(async () => {
    const generated = await fc.sample(specialNameArbitrary, { seed: 1, numRuns: 120 });
    names = [...new Set([attack, "a:b", "__init__.py", "1. a", "a\\nb", ...generated])];
  });

  for (const LC_ALL of ["C", "C.UTF-8"]) {
    test(`HTML keeps names as text, and every link of -R resolves, in ${LC_ALL}`, async ({
      page,
    }) => {
      // In Latin-1, HTML cannot hold a C1 control.
      const shown = names.filter((name) => LC_ALL !== "C" || !name.includes("\x85"));
      const cwd = makeDirectory([...shown, "d é/#e/f/deep é"]);
      runTreescribe(["-a", "-H", ".", "-T", attack, "-R", "-L", "1", "-o", "00Tree.html"], {
        cwd,
        env: { LC_ALL },
      });
      const reached = new Set<string>();
      for (const pages = [pathToFileURL(path.join(cwd, "00Tree.html")).href]; pages.length > 0;) {
        await page.goto(pages.pop()!);
        expect(await page.locator("img").count()).toBe(0);
        const links = await page
          .locator("a")
          .evaluateAll((all) => all.map(({ href, textContent }) => [href, textContent]));
        for (const [href, text] of links.slice(1).filter(([, text]) => text !== "00Tree.html")) {
          const file = fileURLToPath(href);
          expect(fs.existsSync(file), href).toBe(true);
          if (file.endsWith("/00Tree.html")) pages.push(href);
          else reached.add(path.basename(file));
          // An HTML parser reads every line end as a line feed.
          expect(text).toBe(
            path.basename(file.replace("/00Tree.html", "")).replace(/\r\n?/g, "\n"),
          );
        }
      }
      expect([...reached].sort()).toStrictEqual([...shown, "deep é"].sort());
    });
  }

  test("Mermaid draws the flowchart with the names", async ({ page }) => {
    const text = runTreescribe(["--tidy", "--style", "mermaid"], { cwd: makeDirectory(names) }).out;
    await page.addScriptTag({
      path: path.join(process.env.TREESCRIBE_ROOT!, "node_modules/mermaid/dist/mermaid.min.js"),
    });
    const labels = await page.evaluate(async (source) => {
      // A line break inside a label would drop a space.
      globalThis.mermaid.initialize({ flowchart: { wrappingWidth: 1000 } });
      document.body.innerHTML = (await globalThis.mermaid.render("chart", source)).svg;
      return [...document.querySelectorAll(".node text")].map((label) => label.textContent);
    }, text);
    // Mermaid collapses and trims white space in every label, and omits DEL.
    const normalize = (list) =>
      list.map((name) => name.replaceAll("\x7f", "").replace(/\s+/g, " ").trim()).sort();
    expect(normalize(labels)).toStrictEqual(normalize(["root/", ...names]));
  });
});
