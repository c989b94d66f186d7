import { makeDirectory } from "../../support/directories";
import { expect, test } from "../../support/vscode/fixtures";
import { getWorkbenchParts } from "../../support/workbenchParts";

test("makes typed flags the default, and forgets a choice that was reset", async ({
  openWorkbench,
}) => {
  const directory = makeDirectory([
    "src/drafts/a.ts",
    "src/lib/deep/b.ts",
    "src/lib/old.ts",
    "notes.txt",
  ]);
  const workbench = await openWorkbench({ directory });
  const { page } = workbench;
  const {
    getExplorerRow,
    getQuickPickRow,
    getQuickInput,
    getTab,
    expectClipboard,
    expectStatusText,
  } = getWorkbenchParts(() => workbench);
  const openPicker = async () => {
    await getTab("Sample").waitFor({ state: "detached" });
    await workbench.chooseFromContextMenu(getExplorerRow("src"), "Treescribe", "Copy as Tree…");
    await getQuickPickRow("Open in an Editor").waitFor();
  };
  const expected = "src/\n└── lib/\n    └── deep/\n";
  await openPicker();
  await getQuickInput().fill("-L 2 -I drafts --exclude lib/old.ts");
  await getQuickPickRow(/Make This the Default.*Exclude: lib\/old\.ts, drafts/).click();
  await expectClipboard(expected);
  await expectStatusText("is now the default");
  await workbench.writeClipboard("");
  await workbench.chooseFromContextMenu(getExplorerRow("src"), "Copy as Tree");
  await expectClipboard(expected);

  await openPicker();
  await getQuickInput().fill("-r --fence");
  await getQuickPickRow(/Make This the Default.*Only for this copy.*Code fence/).waitFor();
  await getQuickPickRow(/^\s*Copy$/).click();
  await expectClipboard(`\`\`\`text\n${expected}\`\`\`\n`);
  await openPicker();
  await getQuickPickRow("Reset to the Default").click();
  await getQuickPickRow("Reset to the Default").waitFor({ state: "detached" });
  await getQuickPickRow("Open in an Editor").waitFor();
  await page.keyboard.press("Escape");
  await openPicker();
  await expect(getQuickPickRow("Reset to the Default")).toHaveCount(0);
});
