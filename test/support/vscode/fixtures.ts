import { test as base } from "@playwright/test";
import { openPage } from "./browser.mjs";
import { startTestServer } from "./testServer.mjs";
import { Workbench, type WindowOptions } from "./workbench.mjs";

export { expect, type Locator } from "@playwright/test";
export type { Workbench };

interface WorkerFixtures {
  /** Opens a VS Code window with the VSIX installed, and closes the previous one. */
  openWorkbench: (options?: WindowOptions) => Promise<Workbench>;
}

export const test = base.extend<object, WorkerFixtures>({
  openWorkbench: [
    async ({ browser }, use) => {
      const server = await startTestServer({ vsix: process.env.TREESCRIBE_VSIX });
      const workbench = new Workbench(server, await openPage(browser));
      await use((options) => workbench.open(options));
      await workbench.page.context().close();
      server.stop();
    },
    { scope: "worker", timeout: 180_000 },
  ],
});
