import assert from "node:assert/strict";
import { runTreescribe } from "../../support/cli";

describe("a Mermaid chart past its limit", () => {
  const renderChart = (count: number) =>
    runTreescribe(["--from", "paths", "--style", "mermaid"], {
      input: Array.from({ length: count }, (_, at) => `f${at}\n`).join(""),
    });

  it("is written in full, with a warning on standard error", () => {
    const { out, err, code } = renderChart(501);
    assert.deepEqual([out.match(/-->/g)?.length, code], [501, 0]);
    assert.match(err, /^treescribe: This chart has 501 edges/);
    assert.equal(renderChart(500).err, "");
  });
});
