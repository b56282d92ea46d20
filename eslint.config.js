import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const GRAMMAR_DSL = "alias choice field grammar optional prec repeat repeat1 reserved seq token".split(" ");

const restrict = (...group) => ({ "no-restricted-imports": ["error", { patterns: [{ group }] }] });

export default defineConfig(
  { ignores: ["dist", "build", "coverage", "**/*.generated.ts"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["grammar/**/*.js"],
    languageOptions: { globals: Object.fromEntries(GRAMMAR_DSL.map((name) => [name, "readonly"])) },
  },
  { files: ["test/**/*.ts"], extends: [typescript.configs.recommended] },
  {
    files: ["src/**/*.ts"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true, allowBoolean: true }],
      // `return step()` in a void function keeps a switch to one line a case.
      "@typescript-eslint/no-confusing-void-expression": "off",
      // Under noUncheckedIndexedAccess, `as` marks an index that is known to be in range.
      "@typescript-eslint/non-nullable-type-assertion-style": "off",
      ...restrict("web-tree-sitter"),
    },
  },
  // The invariants of docs/architecture.md.
  { files: ["src/syntax/{grammars,plsql/parse-tables}.ts"], rules: restrict("@octokit/*", "probot") },
  {
    files: ["src/syntax/**"],
    ignores: ["src/syntax/{grammars,plsql/parse-tables}.ts"],
    rules: restrict("node:fs*", "@octokit/*", "probot"),
  },
  {
    files: ["src/{source,resolve,rules,indexing,engine,review}/**"],
    rules: restrict("web-tree-sitter", "node:fs*", "node:child_process", "@octokit/*", "probot"),
  },
);
