import assert from "node:assert/strict";
import { hasExtension, parseFence } from "../../../src/core/base/lexer";
import { findPathViolation } from "../../../src/core/syntax/nameGrammar";

describe("findPathViolation", () => {
  const validPaths = [
    "My Notes.txt",
    "app/(group)/[id]/[[...slug]].tsx",
    "@types/+page.svelte",
    "app/[[...slug]]/page.tsx",
    "$id.tsx",
    "Мои старые документы",
    "第一章：简介.md",
    "ملف جديد.txt",
    "Fotos de la boda",
    "Tom & Jerry.mp4",
    "C# notes.txt",
    "#draft.txt#",
    "notes.txt - Copy.txt",
    "Vue.js Guide",
    "Amazon.com Invoice.pdf",
    "{{ project.name }}/a.py",
    "File::Find.3pm",
    "1) Intro.md",
    "2024 01 15 notes.md",
    "12 rules/a.md",
  ];
  for (const path of validPaths)
    it(`accepts ${path}`, () => assert.equal(findPathViolation(path), undefined));

  const causes: Record<string, string[]> = {
    "a branch": ["├── a.ts"],
    'contains "\\|"': ["|-- a.ts"],
    "dots or dashes": ["-----", "a.ts ...... words", "lib/_____the ovens"],
    markup: ["**a.ts**", "~~a.ts~~", "[[a.md]]", "a&#95;b.py"],
    'contains "`"': ["see `a` first"],
    'contains "\ufffd"': ["caf\ufffd.ts"],
    'contains "#"': ["##lib", "schema.graphql # types"],
    "several columns": ["a\tb", "12 34 567 a.ts"],
    "after the file name": ["a1.png - a9.png", "old/a.ts and new/a.ts differ"],
    "a count or a hash": ["4 unlisted", "0b19ea2 Fix it"],
    "space next to a slash": ["PRE /var"],
    "a range": ["page1..page9"],
    unbalanced: ["formats (.jpg"],
    "source code": ["PORT=80", "main()"],
    "a sentence": ["your other pages belong here", "这是代码。"],
  };
  for (const [cause, paths] of Object.entries(causes))
    for (const path of paths)
      it(`rejects ${path}`, () => assert.match(findPathViolation(path) ?? "", new RegExp(cause)));
});

describe("the lexer", () => {
  it("finds an extension of any usual length, but none in a version or a dotfile", () => {
    const names = ["schema.graphql", "a.properties", "A.PDF", "a.7z", "v1.2", "Mr.Robot", ".env"];
    assert.deepEqual(names.filter(hasExtension), names.slice(0, 4));
  });

  it("parses a fence in a quote or a list item, but not inline code", () => {
    assert.deepEqual(parseFence("> - ```` text"), { delimiter: "````", info: "text" });
    assert.equal(parseFence("```a.ts```"), undefined);
  });
});
