import assert from "node:assert/strict";
import {
  parseJournal,
  withMoves,
  withPathReused,
} from "../../../../src/core/documents/editor/journal";
import { FileHistory } from "../../../../src/core/documents/project/fileHistory";

const move = (from: string, to: string) => ({ from: `/r/${from}`, to: `/r/${to}` });

describe("the journal of renames", () => {
  it("drops the oldest operations entirely, to stay within its limit", () => {
    const gestures = [[move("a", "b"), move("c", "d")], [move("e", "f")], [move("g", "h")]];
    const journal = gestures.reduce((sofar, moves) => withMoves(sofar, moves, 3), parseJournal([]));
    assert.deepEqual(journal, gestures.slice(1));
    assert.deepEqual(withMoves(journal, gestures.flat(), 3), [gestures.flat().slice(0, 3)]);
  });

  it("forgets a reused path, but still follows renames that passed through it", () => {
    const journal = withPathReused([[move("a", "b")], [move("b", "c")]], "/r/b");
    const past = new FileHistory(undefined, { journal });
    assert.deepEqual(
      [past.getEditorDestination("/r/a"), past.getEditorDestination("/r/b")],
      ["/r/c", undefined],
    );
  });

  it("reads only what it could have stored", () => {
    assert.deepEqual(parseJournal("x"), []);
    assert.deepEqual(parseJournal([[null], 3, [move("a", "b")], [{ from: 1 }]]), [
      [move("a", "b")],
    ]);
  });
});
