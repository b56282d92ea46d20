// npm run grammar: generates the parser and the types of its nodes, and compiles the parser to grammar/plsql.wasm.
// --force also rebuilds what is up to date. --tables makes only build/grammar/tabulated.h, which the fuzzer needs.
import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { GRAMMAR, MODULE, PARSER } from "./grammar-digest.js";
import { NODES_FILE, nodesSource } from "./node-types.js";

const WASI_HEADERS = process.env.WASI_INCLUDE ?? "/usr/include/wasm32-wasi";
const BUILD = fileURLToPath(new URL("../build/grammar", GRAMMAR));
const C_TOOLS = "apt-get install clang lld wasi-libc";

/** Returns what the command prints. */
function run(command, args, howToInstall) {
  const options = { cwd: GRAMMAR, stdio: ["ignore", "pipe", "inherit"], maxBuffer: Infinity };
  const { error, status, stdout } = spawnSync(command, args, options);
  if (error) console.error(`${command} is missing. Install it: ${howToInstall}`);
  if (status !== 0) process.exit(1);
  return stdout;
}

function generate() {
  run("tree-sitter", ["generate"], "cargo install tree-sitter-cli --version '^0.25' --locked");
  // The generator has a large lexer compiled without optimisation, to save build time. Every parse would pay for that.
  const parser = new URL("src/parser.c", GRAMMAR);
  writeFileSync(parser, readFileSync(parser, "utf8").replace(/^#ifdef _MSC_VER\n#pragma optimize[^]*?#endif\n\n/m, ""));
}

function tabulate() {
  mkdirSync(BUILD, { recursive: true });
  run("clang", ["-O1", "src/tabulate.c", "src/scanner.c", "-o", join(BUILD, "tabulate")], C_TOOLS);
  writeFileSync(join(BUILD, "tabulated.h"), run(join(BUILD, "tabulate"), [], C_TOOLS));
}

/** web-tree-sitter loads a grammar as an Emscripten side module, which plain clang can make. */
function compile() {
  tabulate();
  const target = ["--target=wasm32-unknown-emscripten", "-isystem", WASI_HEADERS, "-D__wasi__", "-fPIC", "-I", BUILD];
  const objects = ["direct", "scanner"].map((name) => {
    const object = join(BUILD, `${name}.o`);
    run(
      "clang",
      [...target, "-O2", "-fno-builtin", "-fvisibility=hidden", "-c", `src/${name}.c`, "-o", object],
      C_TOOLS,
    );
    return object;
  });
  const link = ["-shared", "--experimental-pic", "--export=tree_sitter_plsql", "--strip-debug", "-Bsymbolic"];
  run("wasm-ld", [...link, ...objects, "-o", "plsql.wasm"], C_TOOLS);
  chmodSync(new URL("plsql.wasm", GRAMMAR), 0o644);
}

function update(product, build) {
  if (product.isCurrent() && !process.argv.includes("--force")) return;
  build();
  product.stamp();
}

if (process.argv.includes("--tables")) tabulate();
else {
  update(PARSER, generate);
  update(MODULE, compile);
  writeFileSync(NODES_FILE, nodesSource());
}
