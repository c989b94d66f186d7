import assert from "node:assert/strict";
import path from "node:path";
import { requireEveryWord } from "../../../src/core/documents/edit/removedText";
import {
  toMarkerFlags,
  parseMarkerArguments,
} from "../../../src/core/documents/markers/markerFlags";
import { resolveMarkerDirectory } from "../../../src/core/documents/project/scope";
import { tidyDefaults } from "../../../src/core/options/optionTable";
import { toLocation } from "../../../src/node/location";
import { createDocumentScope } from "../../support/checkouts";
import { makeDirectory } from "../../support/directories";
import { toMarkedBlock, updateDocument } from "../../support/documents";
import { createIsolatedGit } from "../../support/git";
import { posix } from "../../support/platform";
import { toText } from "../../support/text";

describe("a document's boundary", () => {
  it("is its own directory, outside any repository and workspace", async () => {
    const scope = await createDocumentScope(path.join(makeDirectory(["docs/", "beside/"]), "docs"));
    await assert.rejects(resolveMarkerDirectory(scope, "../beside"), /is outside/);
  });

  it("stays the repository in Restricted Mode, where the workspace is larger", async () => {
    const workspace = makeDirectory(["shop/", "beside/"]);
    const shop = path.join(workspace, "shop");
    createIsolatedGit().git(shop, "init");
    const scope = await createDocumentScope(shop, {
      workspace: toLocation(workspace),
      isRestricted: true,
    });
    await assert.rejects(resolveMarkerDirectory(scope, "../beside"), /is outside the repository/);
  });

  posix.it("is the real workspace, where that was opened through a link", async () => {
    const top = makeDirectory({ "real/docs/": "", "real/src/": "", opened: { link: "real" } });
    const workspace = path.join(top, "opened");
    const scope = await createDocumentScope(
      workspace,
      { workspace, isRestricted: true },
      "docs/a.md",
    );
    assert.equal(await resolveMarkerDirectory(scope, "../src"), `${top}/real/src`);
  });

  posix.it("is undefined in Restricted Mode, behind a link that leaves the workspace", async () => {
    const top = makeDirectory({ "away/": "", "shop/out": { link: "../away" } });
    const workspace = path.join(top, "shop");
    const scope = createDocumentScope(workspace, { workspace, isRestricted: true }, "out/a.md");
    await assert.rejects(scope, /only documents in the workspace/);
  });

  it("excludes git's directory in any letter case", async () =>
    assert.rejects(
      resolveMarkerDirectory(await createDocumentScope(makeDirectory([".GIT/"])), ".GIT"),
      /git's own directory/,
    ));
});

describe("a marker", () => {
  for (const [flags, refusal] of Object.entries({
    "--fence": /cannot have --fence/,
    "--details": /cannot have --details/,
    "--from paths": /only on the command line/,
    "--root 'a\nb'": /must be on one line/,
  }))
    it(`rejects ${JSON.stringify(flags)}`, () =>
      assert.throws(() => parseMarkerArguments(flags), refusal));

  it("is written without the options that it does not allow", () =>
    assert.deepEqual(toMarkerFlags({ ...tidyDefaults, fence: true, sort: "size", maxDepth: 2 }), [
      "-L",
      "2",
    ]));
});

it("an update throws if it removes an emoji without a report", () =>
  assert.throws(() => requireEveryWord(["a.ts  # 🚧"], ["a.ts"], []), /lose the word "🚧"/));

const getErrors = async (text: string) =>
  (await updateDocument(makeDirectory(["src/a.ts"]), text)).problems;

async function expectRefused(text: string, problem: RegExp) {
  const result = await updateDocument(makeDirectory(["src/a.ts"]), text);
  assert.match(result.problems.join(), problem);
  assert.equal(result.text, text);
}

describe("the fence of a live block", () => {
  const createDocument = (...rows: string[]) => toText("<!-- treescribe src -->", ...rows);
  const tree = ["src/", "└── a.ts"];
  const withGap = ["```", "src/", "├── a.ts", "", "└── b.ts", "```"];

  for (const [title, rows] of Object.entries({
    "a line that opens a fence of the other kind": ["```", ...tree, "~~~sh", "```"],
    "a line that opens a shorter fence": ["````", ...tree, "```sh", "````"],
    "a tree, though a later fence is not closed": ["```", ...tree, "```", "", "```", "make"],
    "a blank line, before a labelled fence that is not closed": [...withGap, "", "```sh", "make"],
  }))
    it(`is closed when it contains ${title}`, async () =>
      assert.deepEqual(await getErrors(createDocument(...rows)), []));

  it("reports a closing fence that is too short, although a fence with a language follows", () =>
    expectRefused(
      createDocument("```", ...tree, "``", "", "```sh", "make", "```"),
      /line 5 does not close it/,
    ));

  it("is unclosed if the next block contains an opening fence with a language", () =>
    expectRefused(
      createDocument(
        "```",
        ...tree,
        "",
        "Run:",
        "```",
        "make",
        "```",
        "Or:",
        "```sh",
        "just",
        "```",
      ),
      /not closed before line 6/,
    ));
});

describe("a block in which no row is on disk", () => {
  for (const [title, text] of Object.entries({
    "only a comment": "# Fill this in later",
    settings: "app.port=80\napp.host=shop.example",
    "a sentence below a name": "notes.md\n  Read these first",
    "a command after a name": "setup.sh\nmake install",
    "a command with its meaning": "setup.sh\nmake    builds it",
    "plain words": "alpha\nbeta",
  }))
    it(`is unchanged if it contains ${title}`, () =>
      expectRefused(toMarkedBlock("src", text), /is not a tree/));

  it("is an error if it is a tree of other files", () =>
    expectRefused(toMarkedBlock("src", "old/\n└── b.ts"), /none of this tree's entries/));

  it("is replaced if its root line names the marker's directory", async () =>
    assert.deepEqual(await getErrors(toMarkedBlock("src", "src/\n└── year=2024")), []));
});
