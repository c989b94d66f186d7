import assert from "node:assert/strict";
import { makeDirectory } from "../../support/directories";
import { toMarkedBlock, updateDocument } from "../../support/documents";
import { getUpdateResult } from "../../support/repository";

describe("a row whose path starts with its directory's name", () => {
  const files = ["s/app/app/api/cli.py", "s/app/setup.py"];

  it("is in a subdirectory of the same name if its siblings lack that prefix", async () => {
    const text = toMarkedBlock(
      "s --keep",
      "s/\n└── app/\n    ├── app/api/cli.py\n    └── setup.py",
    );
    assert.deepEqual(await updateDocument(makeDirectory(files), text), {
      text,
      lost: [],
      problems: [],
    });
  });

  it("keeps its comments when it is condensed with that directory", async () => {
    const toCondensedBlock = (rows: string) => toMarkedBlock("s --condense", `s/\n${rows}\n└── z`);
    const { text } = await updateDocument(
      makeDirectory([files[0], "s/more/api/cli.py", "s/z"]),
      toCondensedBlock(
        "├── app/\n│   ├── app/api/  # web\n│   │   └── cli.py  # start\n│   └── setup.py",
      ),
    );
    assert.equal(
      text.replace(/ +#/g, " #"),
      toCondensedBlock(
        "├── app/app/api/ # web\n│   └── cli.py # start\n├── more/api/\n│   └── cli.py",
      ),
    );
  });

  it("is a full path, as with tree -f, if its siblings have that prefix", async () => {
    const toFullPathBlock = (rows: string) =>
      toMarkedBlock("s --keep", `.\n└── app/\n${rows}    └── app/setup.py`);
    const { failures } = await getUpdateResult(
      makeDirectory(files),
      toFullPathBlock("    ├── app/api/\n"),
    );
    assert.match(failures.join(), /^s\/app\/api\/ does not exist/);
  });
});
