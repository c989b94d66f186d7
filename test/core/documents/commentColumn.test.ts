import assert from "node:assert/strict";
import path from "node:path";
import { toLocation } from "../../../src/node/location";
import { makeDirectory } from "../../support/directories";
import { toMarkedBlock, updateDocument } from "../../support/documents";

describe("the comments of a kept tree, after a rename", () => {
  const toBlock = (rows: string[]) => toMarkedBlock("src --keep", ["src/", ...rows].join("\n"));
  const expectRename = async (newName: string, rows: string[], expected: string[]) => {
    const directory = makeDirectory(["src/a.ts", "src/orders.ts", "src/z.ts", `src/${newName}`]);
    const [from, to] = ["cart.ts", newName].map((name) =>
      toLocation(path.join(directory, "src", name)),
    );
    const options = { journal: [[{ from, to }]] };
    const { text, lost } = await updateDocument(directory, toBlock(rows), undefined, options);
    assert.deepEqual([text, lost], [toBlock(expected), []]);
  };
  const aligned = [
    "├── a.ts       # first",
    "│              # continued",
    "├── cart.ts    # the basket",
    "├── orders.ts  # sales",
    "└── z.ts",
  ];

  it("move together if the new name overflows their column", () =>
    expectRename("checkout-cart.ts", aligned, [
      "├── a.ts              # first",
      "│                     # continued",
      "├── checkout-cart.ts  # the basket",
      "├── orders.ts         # sales",
      "└── z.ts",
    ]));

  it("stay if the new name fits", () =>
    expectRename("cartons.ts", aligned, aligned.with(2, "├── cartons.ts # the basket")));

  it("stay if they had no common column", () => {
    const ragged = ["├── a.ts # first", "├── cart.ts # the basket", "└── orders.ts # sales"];
    return expectRename("checkout.ts", ragged, ragged.with(1, "├── checkout.ts # the basket"));
  });
});
