import fs from "node:fs";
import path from "node:path";
import { makeDirectory } from "../../support/directories";
import { toCodeBlock } from "../../support/documents";
import { createIsolatedGit } from "../../support/git";
import { expect, test } from "../../support/vscode/fixtures";

test("reports only the edits of an adoption that were applied", async ({ openWorkbench }) => {
  const names = ["cart.py", "orders.py", "payments.py", "shelves.py", "tax.py"];
  const rows = ["shop/", ...names.map((name) => `├── ${name}  # about ${name}`), "└── main.py"];
  const directory = makeDirectory({
    "README.md": `# Shop\n\n## Layout\n\n${toCodeBlock(rows.join("\n"))}`,
    ...Object.fromEntries([...names, "main.py"].map((name) => [`shop/${name}`, `# ${name}\n`])),
  });
  const runGit = (...args: string[]) => createIsolatedGit().git(directory, ...args);
  runGit("init", "-q");
  runGit("add", ".");
  runGit("commit", "-qm", "Start");
  runGit("rm", "-q", "shop/shelves.py");
  runGit("commit", "-qm", "Remove the shelves");
  const workbench = await openWorkbench({ directory });
  const { page } = workbench;
  await workbench.runCommand("Treescribe: Keep All Trees in Sync");
  const panel = page.locator(".bulk-edit-panel");
  await panel
    .locator(".monaco-list-row", { hasText: "about shelves.py" })
    .getByRole("checkbox")
    .uncheck();
  await panel.getByRole("button", { name: "Apply" }).click();
  await expect
    .poll(() => fs.readFileSync(path.join(directory, "README.md"), "utf8"))
    .toMatch(/<!-- treescribe [^]*about shelves\.py/);
  await page.locator(".notification-toast", { hasText: "Keeping 1 tree" }).waitFor();
  await page.locator(".statusbar-item", { hasText: "1 Note on Trees" }).click();
  await expect
    .poll(() => workbench.getEditorText())
    .toMatch(/README\.md:5: Added "<!-- treescribe /);
  await expect(page.locator(".notification-toast", { hasText: "shelves" })).toHaveCount(0);
});
