import assert from "node:assert/strict";
import v8 from "node:v8";
import vm from "node:vm";
import * as vscode from "vscode";
import { dedent } from "../../support/directories";
import { execute } from "../../support/editedText";
import {
  runCommand,
  runCopyCommand,
  setWorkspace,
  toWorkspaceUri,
  withWorkspaceFolder,
} from "../../support/editor";
import { SlowFileSystem } from "../../support/slowFileSystem";
import { waitUntil } from "../../support/waitUntil";

describe("a slow virtual file system that sometimes fails", () => {
  const files = {
    "app/.gitignore": "*.log\n",
    "app/a.log": "",
    "app/broken/x": "",
    "app/src/main.ts": "12345",
    "app/src/b.log": "",
  };
  let fileSystem: SlowFileSystem;
  let registration: vscode.Disposable;
  let nextId = 0;
  beforeEach(() => {
    fileSystem = new SlowFileSystem(`slow${nextId++}`, files);
    registration = vscode.workspace.registerFileSystemProvider(fileSystem.scheme, fileSystem, {
      isCaseSensitive: true,
    });
  });
  afterEach(() => registration.dispose());

  it("is copied, with its ignore rules and a mark where it failed", async () =>
    assert.equal(
      await runCopyCommand("copy", fileSystem.getUri("app")),
      dedent(`
      app/
      ├── broken/  [error opening dir]
      ├── src/
      │   └── main.ts
      └── .gitignore
      `),
    ));

  it("shows ? for missing metadata", () =>
    withWorkspaceFolder(fileSystem.getUri("app"), async () =>
      assert.equal(
        await runCommand("render", fileSystem.getUri("app/src"), {
          root: false,
          columns: ["inode", "permissions", "size"],
        }),
        "└── [      ? -?????????           5]  main.ts\n",
      ),
    ));

  it("does not change the clipboard when the root fails", async () => {
    assert.equal(await runCopyCommand("copy", fileSystem.getUri("app/broken")), "before");
    await assert.rejects(
      Promise.resolve(runCommand("render", fileSystem.getUri("app/broken"))),
      /The server is down/,
    );
  });

  it("stops being read after a cancel", async () => {
    const source = new vscode.CancellationTokenSource();
    fileSystem.delayMs = 100;
    const rendering = Promise.resolve(
      runCommand("render", fileSystem.getUri("app"), {}, source.token),
    );
    source.cancel();
    await assert.rejects(rendering, /Cancelled/);
    assert.ok(!fileSystem.listedPaths.includes("/app/src"));
  });

  it("is superseded by a later, faster copy", async () => {
    await setWorkspace(["quick/a"]);
    fileSystem.delayMs = 100;
    const slow = runCommand("copy", fileSystem.getUri("app"));
    await runCommand(
      "copy",
      vscode.Uri.joinPath(vscode.workspace.workspaceFolders![0].uri, "quick"),
    );
    await slow;
    assert.equal(await vscode.env.clipboard.readText(), "quick/\n└── a\n");
  });

  it("is not searched for documents while nothing on it is renamed", async () => {
    await setWorkspace(["a"]);
    // The Explorer and the sidebar would list it.
    await execute("workbench.action.closeSidebar");
    await withWorkspaceFolder(fileSystem.getUri("app"), async () => {
      // A rename waits for the search, wherever that is under way.
      const edit = new vscode.WorkspaceEdit();
      edit.renameFile(toWorkspaceUri("a"), toWorkspaceUri("b"));
      assert.ok(await vscode.workspace.applyEdit(edit));
      assert.ok(!fileSystem.listedPaths.includes("/app/src"), fileSystem.listedPaths.join());
    });
  });

  it("handles 50,000 changes in the sidebar and the preview with few listings and no heap growth (slow)", function () {
    this.timeout(300_000);
    return withWorkspaceFolder(fileSystem.getUri("app"), async () => {
      const countListings = () => fileSystem.listedPaths.filter((path) => path === "/app").length;
      /**
       * Events arrive in order, so once a new directory is listed, all earlier events were handled.
       */
      const waitForEvents = (name: string) => {
        fileSystem.setFilesExist([`app/${name}/x`], true);
        fileSystem.notifyDirectoryCreated(`app/${name}`);
        return waitUntil(() => assert.ok(fileSystem.listedPaths.includes(`/app/${name}`)), 120);
      };
      v8.setFlagsFromString("--expose-gc");
      const measureHeapMb = () => (
        vm.runInNewContext("gc")(),
        process.memoryUsage().heapUsed / 1e6
      );
      const createAndDeleteFiles = async (prefix: string) => {
        for (const exists of [true, false]) {
          for (let batch = 0; batch < 100; batch++) {
            fileSystem.setFilesExist(
              Array.from({ length: 500 }, (_, index) => `app/${prefix}-${batch}-${index}`),
              exists,
            );
            await fileSystem.stat(fileSystem.getUri("app"));
          }
          await waitForEvents(`after-${prefix}-${exists}`);
        }
      };

      await execute("treescribe.view.focus");
      await runCommand("preview", fileSystem.getUri("app"));
      await waitUntil(() => assert.ok(fileSystem.listedPaths.includes("/app/src")));

      await createAndDeleteFiles("first");
      const [heapBefore, listingsBefore, start] = [measureHeapMb(), countListings(), Date.now()];
      await createAndDeleteFiles("second");
      // Each of the two views waits for 200 ms of quiet, so a slower machine is allowed more.
      const maxRefreshes = 2 * Math.ceil((Date.now() - start) / 200);
      const refreshes = countListings() - listingsBefore;
      assert.ok(
        refreshes >= 2 && refreshes <= maxRefreshes,
        `${refreshes} listings for 100,000 events`,
      );
      // A view that is still refreshing retains its last listing.
      await waitUntil(() =>
        assert.ok(
          measureHeapMb() - heapBefore < 5,
          `the heap grew from ${heapBefore} MB to ${measureHeapMb()} MB`,
        ),
      );
      await execute("workbench.view.explorer");
      await setWorkspace([]);
    });
  });
});
