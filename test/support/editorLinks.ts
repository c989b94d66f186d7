import { expect, type Workbench } from "./vscode/fixtures";

/** Follows the editor's link that contains `text`. */
export async function clickEditorLink({ page }: Workbench, text: string) {
  // The link is re-rendered under the pointer, so it is clicked by its coordinates.
  const link = page.locator(".editor-instance .detected-link", { hasText: text });
  let box;
  await expect.poll(async () => (box = await link.boundingBox())).not.toBeNull();
  await page.mouse.move(box.x + 4, box.y + 6);
  await page.keyboard.down("ControlOrMeta");
  await page.mouse.move(box.x + 6, box.y + 6);
  await page.locator(".editor-instance .detected-link-active").first().waitFor();
  await page.mouse.click(box.x + 6, box.y + 6);
  await page.keyboard.up("ControlOrMeta");
}
