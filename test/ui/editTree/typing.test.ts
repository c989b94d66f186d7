import fs from "node:fs";
import path from "node:path";
import { makeDirectory } from "../../support/directories";
import { expect, test } from "../../support/vscode/fixtures";
import { getWorkbenchParts } from "../../support/workbenchParts";

test("keeps the order of keys that follow Enter and Tab in a tree file", async ({
  openWorkbench,
}) => {
  const directory = makeDirectory({ "plan.tree": "app/\n└── a.txt" });
  const workbench = await openWorkbench({ directory });
  const { keyboard } = workbench.page;
  const { getExplorerRow, getEditor } = getWorkbenchParts(() => workbench);
  const expectRows = (...rows: string[]) =>
    expect
      .poll(() => fs.readFileSync(path.join(directory, "plan.tree"), "utf8"))
      .toBe(["app/", "├── a.txt", ...rows].join("\n"));
  await getExplorerRow("plan.tree").dblclick();
  // The folding control shows that the extension is active.
  await workbench.page.locator(".codicon-folding-expanded").waitFor({ state: "attached" });
  await getEditor().click();
  await keyboard.press("ControlOrMeta+End");
  await keyboard.type("\none.txt\ntwo.txt", { delay: 100 });
  await expectRows("├── one.txt", "└── two.txt");
  await keyboard.type("\nlib/\nthree.txt");
  await expectRows("├── one.txt", "├── two.txt", "└── lib/", "    └── three.txt");
  await keyboard.press("Enter");
  await keyboard.press("Shift+Tab");
  await keyboard.type("four.txt");
  await expectRows("├── one.txt", "├── two.txt", "├── lib/", "│   └── three.txt", "└── four.txt");
});
