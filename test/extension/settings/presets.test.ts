import assert from "node:assert/strict";
import { tidyDefaults } from "../../../src/core/options/optionTable";
import { mergePreset, getPresets, applyPreset } from "../../../src/extension/settings/presets";
import { withSettings, getWorkspaceFolderUri } from "../../support/editor";

describe("the built-in presets", () => {
  const getPresetNames = () => Object.keys(getPresets(getWorkspaceFolderUri()));
  const apply = (name: string) => applyPreset(tidyDefaults, name, getWorkspaceFolderUri());

  it("exist without settings, and match names case-insensitively", () => {
    assert.deepEqual(getPresetNames(), ["Overview", "Folders only", "For an issue", "For a chat"]);
    assert.deepEqual(apply("folders only"), { ...tidyDefaults, foldersOnly: true });
    assert.throws(() => apply("Overveiw"), /no preset "Overveiw".*Overview/);
  });

  it("change only their own options, and preserve the user's exclude patterns", () =>
    withSettings(
      { "treescribe.presets": { a: { exclude: ["dist"] }, b: "--exclude dist" } },
      () => {
        const current = { ...tidyDefaults, exclude: [".env"], maxDepth: 3, details: true };
        const merge = (name: string) => mergePreset(current, name, getWorkspaceFolderUri());
        assert.deepEqual(merge("For a chat"), {
          ...current,
          fence: true,
          details: false,
          fitChars: 2000,
        });
        assert.deepEqual(merge("a"), { ...current, exclude: ["dist", ".env"] });
        assert.deepEqual(merge("b"), { ...current, exclude: [".env", "dist"] });
      },
    ));

  it("are replaced entirely by a user preset of the same name", () =>
    withSettings({ "treescribe.presets": { overview: { reverse: true }, mine: "-d" } }, () => {
      assert.deepEqual(getPresetNames(), [
        "overview",
        "mine",
        "Folders only",
        "For an issue",
        "For a chat",
      ]);
      assert.deepEqual(apply("Overview"), { ...tidyDefaults, reverse: true });
    }));
});
