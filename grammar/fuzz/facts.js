// node grammar/fuzz/facts.js FOLDER SECONDS
// Reads the inputs that libFuzzer found, and then random mutations of the corpus, as the product would. The direct
// parser must agree with tree-sitter's runtime, and recovery, the reader of SQL and the binder must neither fail nor point outside the text.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { withParsers } from "../../dist/syntax/parse-limits.js";
import { otherDialect } from "../../dist/syntax/plsql/dialect.js";
import { withTables } from "../../dist/syntax/plsql/parse-tables.js";
import { parserFor } from "../../dist/syntax/runtime/grammars.js";
import { readPlsql } from "../../dist/model/bind/bind-file.js";
import { modelOf } from "../../dist/model/model.js";
import { LimitError } from "../../dist/base/limits.js";
import { directTree, runtimeTree } from "../test/agreement.js";
import { mutatedScript } from "../test/mutations.js";

const BEYOND_ASCII = "\u00a0\u00e9\u2003\u3000\ud83d\ude00\ufeff\uffff";
const SECONDS_FOR_ONE = 60;
const [folder, seconds] = process.argv.slice(2);

function check(text) {
  assert.equal(directTree(withTables, text), runtimeTree(parserFor("plsql"), text));
  otherDialect(text);
  const facts = readPlsql(text);
  const model = modelOf(facts);
  const uses = model.symbols.flatMap((symbol) => model.usesOf(symbol));
  for (const { start } of [...facts.references, ...facts.units, ...uses]) assert(start >= 0 && start <= text.length);
  for (const { tree } of model.trees) checkNesting(tree);
}

/** Each node is linked once, lies within its parent, and follows the one before it. */
function checkNesting(tree) {
  const seen = new Set();
  for (let pending = [tree.root], node; (node = pending.pop());) {
    assert(seen.size < seen.add(node).size);
    let reached = tree.startOf(node);
    for (const child of tree.children(node)) {
      assert(tree.startOf(child) >= reached && tree.endOf(child) <= tree.endOf(node));
      reached = tree.endOf(child);
      pending.push(child);
    }
  }
}

function* inputs() {
  for (const name of readdirSync(join(folder, "inputs")))
    yield readFileSync(join(folder, "inputs", name), "latin1").replace(
      /[\x80-\xff]/g,
      (byte) => BEYOND_ASCII[byte.charCodeAt(0) % 8],
    );
  for (;;) yield* fc.sample(mutatedScript, 1000);
}

const deadline = Date.now() + seconds * 1000;
let runs = 0;
for (const input of inputs()) {
  if (Date.now() > deadline) break;
  const text = input.replaceAll("\0", " ");
  try {
    await withParsers(() => check(text), SECONDS_FOR_ONE);
  } catch (error) {
    if (error.constructor === LimitError) continue;
    writeFileSync(join(folder, "failure.json"), JSON.stringify(text));
    throw error;
  }
  runs++;
}
console.log(`Facts: ${runs} runs in ${Math.round(process.cpuUsage().user / 1e6)} seconds of processor time.`);
