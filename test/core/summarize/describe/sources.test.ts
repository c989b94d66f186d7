import assert from "node:assert/strict";
import { makeDirectory, type Files } from "../../../support/directories";
import { renderTreeText } from "../../../support/engine";

/** Returns the description of the only top-level entry of `files`. */
async function describeFirstEntry(files: Files) {
  const text = await renderTreeText(makeDirectory(files), { describe: true, maxDepth: 1 });
  return / {2}# (.*)/.exec(text.split("\n")[1])?.[1];
}

type Example = [path: string, text: string, comment?: string];

function describeExamples(title: string, rows: Example[]) {
  describe(title, () => {
    for (const [path, text, comment] of rows) {
      it(`${path} with ${JSON.stringify(text).slice(0, 70)} yields ${comment ?? "no description"}`, async () =>
        assert.equal(await describeFirstEntry({ [path]: text }), comment));
    }
  });
}

const SALE = "Adds up a sale";

describeExamples("markup comments", [
  ["a/README.rst", `..\n   Do not tell the client.\n\n${SALE}.\n`, SALE],
  ["a/README.rst", `.. draft\n\n   Do not tell the client.\n\n${SALE}.\n`, SALE],
  ["a/README.adoc", `////\n\nThe client knows nothing.\n////\n\n${SALE}.\n`, SALE],
  ["a/README.adoc", "Adds up\n// and overcharges\na sale.\n", SALE],
  ["a/README.adoc", `[comment]\nThe client knows nothing.\n\n${SALE}.\n`, SALE],
  ["a/README.md", `{% comment %}\n\nThe client knows nothing.\n\n{% endcomment %}\n${SALE}.`, SALE],
  ["a/README.md", `<p hidden>The client knows nothing.</p>\n\n${SALE}.\n`, SALE],
  ["a/README.md", `${SALE}\n[//]: # (and overcharges)\n`, SALE],
  ["a/pom.xml", `<project><description><!-- late -->${SALE}</description></project>`, SALE],
  ["a.rs", `//! <!--\n//!\n//! The client knows nothing.\n//! -->\n//! ${SALE}.\n`, SALE],
  ["a.py", `"""\n..\n   The client knows nothing.\n\n${SALE}.\n"""\n`, SALE],
]);

describeExamples(
  "credentials",
  [
    "Log in with user admin and password hunter2-Xy9",
    "Connects as user shop with password swordfish",
    "The password for staging is swordfish",
    "Staging password: swordfish",
    "mysql -u root -pS3cr3tPw shop < dump.sql",
    "redis-cli --pass swordfish ping",
    "Connects to shop:swordfish@db",
    "Opens the safe with PIN 4711",
    "Signs in as admin/admin",
    `Uploads with ${"AKIA"}IOSFODNNEXAMPLE`,
    "数据库密码是 swordfish",
  ].map((sentence) => ["run.sh", `#!/bin/sh\n# ${sentence}\necho\n`]),
);

describeExamples(
  "sentences about credentials",
  [
    "Resets a forgotten password",
    "Hashes passwords with SHA256",
    "Refreshes the OAuth2 token",
    "Shows the login form",
    "Rotates the API key every 30 days",
  ].map((sentence) => ["run.sh", `#!/bin/sh\n# ${sentence}\necho\n`, sentence]),
);

describe("a hidden README", () => {
  const files = { "pay/README.md": `${SALE}.\n`, "pay/card.ts": "" };
  for (const [name, ruleFiles, options] of [
    [".gitignore", { ".gitignore": "README.md" }, {}],
    [".gitignore, even without --gitignore", { ".gitignore": "README.md" }, { gitignore: false }],
    [".treeignore", { "pay/.treeignore": "README.md" }, { foldersOnly: true }],
    ["--exclude", {}, { exclude: ["*.md"] }],
    ["an ignored, collapsed directory", { ".gitignore": "pay" }, { collapse: ["pay"] }],
  ] as const) {
    it(`is not quoted: ${name}`, async () => {
      const text = await renderTreeText(makeDirectory({ ...files, ...ruleFiles }), {
        describe: true,
        ...options,
      });
      assert.match(text, /pay\/\n/);
    });
  }

  it("is quoted if only the depth, -d or --collapse omits it", async () => {
    for (const options of [{ maxDepth: 1 }, { foldersOnly: true }, { collapse: ["pay"] }])
      assert.match(
        await renderTreeText(makeDirectory(files), { describe: true, ...options }),
        /# Adds up/,
      );
  });
});

const APACHE = `Copyright 2020 The Shop Authors

Licensed under the Apache License, Version 2.0 (the "License");
you may not use this file except in compliance with the License.

    http://www.example.com/licenses/LICENSE-2.0

Unless required by applicable law or agreed to in writing, software
distributed under the License is distributed on an "AS IS" BASIS.`;
const prefixLines = (mark: string, text: string) => `${text.replace(/^/gm, mark)}\n`;

// prettier-ignore
describeExamples("describing a directory by its manifest", [
  ["till/package.json", `{"config":{"description":"No"},"description":"Adds up a sale. Fast."}`, SALE],
  ["till/package.json", `{"description": "Adds up \\"a\\" caf\\u00e9 bill", "x": "${"y".repeat(20_000)}"}`, `Adds up "a" café bill`],
  ["till/package.json", `{"keywords":["description","Not this one"],"description":null}`],
  ["till/build.gradle.kts", `tasks.register("a") {\n    description = "Of a task"\n}\ndescription = "${SALE}"\n`, SALE],
  ["till/till.gemspec", `Gem::Specification.new do |spec|\n  spec.summary = '${SALE}'\nend\n`, SALE],
  ["till/setup.py", `setup(\n    name="till",\n    description="${SALE}",\n)\n`, SALE],
  ["till/composer.json", `{"description":"Adds up a sale"}`, SALE],
  ["till/Cargo.toml", `[package]\nname = "till"\ndescription = """\nAdds up\na sale.\n"""\n`, SALE],
  ["till/Cargo.toml", `[package]\ndescription.workspace = true\n[package.metadata.deb]\ndescription = "Of the deb"\n`],
  ["till/pyproject.toml", `[build-system]\n[tool.poetry]\ndescription = 'Adds up a sale'\n`, SALE],
  ["till/pyproject.toml", `[project]\ndescription = "Add your description here"\n`],
  ["till/pom.xml", `<?xml version="1.0"?><project><!-- <description>Old one</description> --><parent><relativePath/></parent><description>\n  Adds up &amp; prints\n</description></project>`, "Adds up & prints"],
  ["till/pom.xml", `<project><build><description>Of a plugin</description></build></project>`],
  ["till/pom.xml", "<project><description>The ${project.name} service</description></project>"],
]);

// prettier-ignore
describeExamples("describing a directory by its README", [
  ["till/README.md", "# till\n\n[![ci](https://example.com/a.svg)](https://example.com/runs) [![npm][version]][registry]\n\n> 🧾 **Adds** up a [sale](x_(y)). Then more.\n", SALE],
  ["till/readme.md", `<h1 align="center">Till</h1>\n<p align="center"><img src="a.png"></p>\n\n<p>Adds up a <b>sale</b></p>\n`, SALE],
  ["till/README.md", "---\nlayout: page\n---\n<!-- a\n\nb c d e f g h -->\n[English](a) | [Deutsch](b)\n\n# Till\n\n## Overview\n\nAdds up a sale.\n", SALE],
  ["till/README.rst", "====\nTill\n====\n\n.. image:: a.svg\n   :target: b\n\nAdds up a :class:`sale`.\n", SALE],
  ["till/README.md", "# Till\n\nKeeps a `Vec<a>` of `*_test_*` files, e.g. these.\n", "Keeps a Vec<a> of *_test_* files, e.g. these"],
  ["till/README.md", "# 收银\n\n计算一笔交易的\n总额。然后打印。\n", "计算一笔交易的总额"],
  ["till/README.md", "# Point of sale\n\nTo start, run the script.\n"],
  ["till/README.md", "# Build commands\n\n## In one step\n\nIt needs a compiler.\n"],
  ["till/README.md", "<p>Adds up a sale.<br>Then more.</p>\n", SALE],
  ["till/README.md", "Shop Kit - v2.1.0\n"],
  ["till/README.md", "# Point of sale\n", "Point of sale"],
  ["till/README.md", "Shops take cash. This till takes cards.\n", "This till takes cards"],
  ["till/README.md", "Adds up a sale. This needs a till.\n", SALE],
  ["till/README.md", "A till for cash. This till is old.\n", "A till for cash"],
  ["till/README.md", "# Till\n\n## Installing\n\nIt needs a compiler.\n"],
  ["till/README.md", "# Till\n\nThe folders are as follows:\n\n- a\n"],
  ["till/README.md", "# Till\n\nThis project was bootstrapped with a tool.\n"],
  ["till/README.md", "# Till\n\n```sh\n# Builds all the things\n```\n"],
]);

// prettier-ignore
describeExamples("describing code", [
  ["cart.py", `#!/usr/bin/env python\n# -*- coding: utf-8 -*-\n${prefixLines("# ", APACHE)}\nr'''Adds up\na sale. More.'''`, SALE],
  ["cart.py", `"""\nshop.cart\n~~~~~~~~~\n\nAdds up a sale\nCall it once.\n"""`, SALE],
  ["cart.py", `"""cart.py - Adds up a sale"""`, SALE],
  ["cart.py", `"""${APACHE}"""`],
  ["cart.py", `"""The Cart module."""`],
  ["cart.py", `import os\n"""Adds up a sale"""`],
  ["till/__init__.py", `"""Adds up a sale."""`, SALE],
  ["till/till.go", `${prefixLines("// ", APACHE)}\n//go:build linux\n\n// Package till adds up a sale.\npackage till\n`, "Adds up a sale"],
  ["cart.go", `// Stands apart from it.\n\npackage till\n\n// Total adds up.\nfunc Total() {}\n`],
  ["cart.go", `// Code generated by a tool. DO NOT EDIT.\npackage till\n`],
  ["cart.rs", "// SPDX-License-Identifier: MIT\n#![no_std]\n\n//! Adds up a [`sale`].\n", SALE],
  ["till/src/lib.rs", "/*!\nAdds up a sale.\n*/\n", SALE],
  ["cart.rs", "/// Adds up a sale.\npub fn total() {}\n"],
  ["Cart.java", `/*\n${prefixLines(" * ", APACHE)} */\npackage a;\nimport b;\n/**\n * Adds up a {@link sale}.\n * <p>More.\n * @author A\n */\n@Tag({"x"})\npublic final class Cart {}`, SALE],
  ["Cart.java", "package a;\nclass Cart {\n  /** Adds up a sale. */\n  int total() {}\n}"],
  ["Cart.java", "/** Adds up a sale.<p>Then more. */\nclass Cart {}", SALE],
  ["till/package-info.java", `/**\n${prefixLines(" * ", APACHE)} */\n/** Adds up a sale. */\npackage till;`, SALE],
  ["cart.ts", `/* eslint-disable */\n// @ts-nocheck\n"use strict";\n/**\n * @file Adds up a sale.\n */\nexport const a = 1;`, SALE],
  ["cart.mjs", `#!/usr/bin/env node\n${prefixLines("// ", APACHE)}\n// Adds up a sale.\n\nrun();`, SALE],
  ["cart.js", `/** Adds up a sale. */\nconst a = require("a");`, SALE],
  ["shop-cart.tsx", `import a from "a";\n\n/** Adds up a sale. */\nexport function ShopCart() {}`, SALE],
  ["cart.ts", `/** The rate of tax. */\nexport const RATE = 1;`],
  ["cart.ts", `// Needed for old browsers\nimport "a";`],
  ["cart.ts", `// const total = sum(a);\n\nrun();`],
  ["cart.ts", `// TODO: add up a sale\n\nrun();`],
  ["cart.rb", `# frozen_string_literal: true\n\nmodule Shop\n  # ${SALE}.\n  class Cart\n`, SALE],
  ["Cart.h", `#include <vector>\nclass Cart;\n/// ${SALE}.\nclass Cart {};\n`, SALE],
  ["Cart.kt", `package a\n\n/** ${SALE}. */\nclass Cart() :\n  Base()\n`, SALE],
  ["till/package-info.java", `/** ${SALE}. */\n@NonNullApi\npackage till;`, SALE],
  ["cart.c", `/* cart.c -- ${SALE} */\n#include "cart.h"\n`, SALE],
  ["cart.py", `"""Cart related helper functions."""`],
  ["cart.sh", `#!/bin/sh\n# shellcheck disable=SC1\n${prefixLines("# ", APACHE)}\n# Description: Adds up a sale.\nset -e\n`, SALE],
  ["cart.sh", "#!/bin/sh\nset -e\n\n# Go to the top\ncd ..\n"],
  ["cart.sh", "#!/bin/sh\n# Usage: cart.sh FILE\n"],
]);

// prettier-ignore
describeExamples("describing a document by its title", [
  ["a.md", "# Adds up a `sale` {#top}\n", SALE],
  ["a.mdx", `---\ntitle: "Adds up a sale"\n---`, SALE],
  ["a.rst", ".. _a:\n\nAdds up a sale\n==============\n", SALE],
  ["a.adoc", "= Adds up a sale\n:toc:\n", SALE],
  ["a.md", "Some words come first.\n\n## A later section\n"],
  ["CHANGELOG.md", "# Change Log\n"],
  ["CHANGELOG.md", "## 1.2.0 (May)\n"],
  ["terms.md", "# The MIT License\n"],
]);

describe("file encodings and long sentences", () => {
  const text = `# Licensed under the MIT licence.\n"""Adds up a café bill."""\n${"# é\n".repeat(9000)}`;
  for (const [form, bytes] of Object.entries({
    "with a BOM and CRLF": Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
    "as UTF-16": Buffer.from(`\ufeff${text}`, "utf16le"),
    "cut inside a character": Buffer.from(`"""Adds up a café bill."""${"é".repeat(9000)}`),
  })) {
    it(`reads one ${form}`, async () =>
      assert.equal(await describeFirstEntry({ "cart.py": bytes }), "Adds up a café bill"));
  }

  it("yields no description for text that is not UTF-8", async () =>
    assert.equal(
      await describeFirstEntry({ "a.md": Buffer.from("# \xb4\xe6\xb7\xc5\xcd\xf8\n", "latin1") }),
      undefined,
    ));

  it("ends a long sentence after a clause, or else omits it", async () => {
    const more = " and so on".repeat(12);
    const clause = "Adds up every sale of a day";
    assert.equal(
      await describeFirstEntry({ "a.py": `"""${clause}, which is long${more}."""` }),
      clause,
    );
    assert.equal(await describeFirstEntry({ "a.py": `"""${clause}${more}."""` }), undefined);
  });

  it.each([
    [
      "Checks each kind of till (eg. the mobile one)",
      "Checks each kind of till (eg. the mobile one)",
    ],
    ["This directory contains the price rules.", "The price rules"],
    ["Till is a client for card readers.", "A client for card readers"],
    ["Status: Work in progress", undefined],
    ["Till is used by the shop.", "Till is used by the shop"],
    [`The Till Link Protocol (TLP) client lets you ${"really ".repeat(12)}connect.`, undefined],
    [`A ledger of sales that is responsible for ${"very ".repeat(14)}much.`, undefined],
  ])("gives a whole phrase or nothing for %s", async (text, expected) =>
    assert.equal(await describeFirstEntry({ "till/README.md": text }), expected),
  );
});

describe("the choice among a directory's files", () => {
  it("finds a Go package comment in any file, but not a file's own comment", async () =>
    assert.equal(
      await describeFirstEntry({
        "api/a.go": "// Retries requests.\npackage api\n",
        "api/client.go": "// Package api talks to the payment server.\npackage api\n",
      }),
      "Talks to the payment server",
    ));

  it.each([
    [true, "Measures the checkout"],
    [false, "Wraps the timer"],
  ])("with a manifest whose `private` is %s, yields %s", async (isPrivate, expected) =>
    assert.equal(
      await describeFirstEntry({
        "till/package.json": JSON.stringify({ private: isPrivate, description: "Wraps the timer" }),
        "till/README.md": "Measures the checkout.\n",
      }),
      expected,
    ),
  );
});
