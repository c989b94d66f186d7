import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

export default defineConfig(
  { ignores: ["dist", ".cache"] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: {
      globals: { ...globals.node, ...globals.browser, ...globals.mocha, ...globals.vitest },
    },
    // File names can contain control characters, so patterns match them on purpose.
    rules: { "no-control-regex": "off", eqeqeq: "error" },
  },
  {
    files: ["src/**/*.ts"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // VS Code's API returns thenables, not promises.
      "@typescript-eslint/no-floating-promises": ["error", { checkThenables: true }],
      // A blocking implementation of an asynchronous interface is `async` and awaits nothing.
      "@typescript-eslint/require-await": "off",
      // The rule takes every callback that an interface declares in method syntax to need `this`.
      "@typescript-eslint/unbound-method": "off",
    },
  },
);
