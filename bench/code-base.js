// `check` and `review --base` on one code base: first runs, later runs, and the tools that they are compared with.
import { appendFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import { Config } from "../dist/config/config.js";
import { languageOf } from "../dist/hosts/files.js";
import { folderIn, product, ratio, repositoryOf, row, seconds, sideBySide, sizeOf, timed } from "./measure.js";

/** The files of a checkout that are read by default. */
export function filesOf(root) {
  const config = new Config();
  const listed = timed("git", ["ls-files", "-z"], { cwd: root }).stdout;
  return Object.fromEntries(
    listed.split("\0").flatMap((path) => {
      try {
        return config.reads(path) ? [[path, readFileSync(join(root, path))]] : [];
      } catch {
        return [];
      }
    }),
  );
}

/** PMD is given the PL/SQL files alone. */
function pmd(jars, root, files, scratch) {
  const [list, report] = [join(scratch, "files.txt"), join(scratch, "pmd.json")];
  const paths = Object.keys(files).filter((path) => languageOf(path) === "plsql");
  writeFileSync(list, paths.map((path) => `${join(root, path)}\n`).join(""));
  const options = "--force-language plsql -R category/plsql/errorprone.xml --no-cache --no-progress -f json".split(" ");
  const main = ["-cp", join(jars, "*"), "net.sourceforge.pmd.cli.PmdCli", "check"];
  const run = timed("java", [...main, "--file-list", list, ...options, "-r", report]);
  const { processingErrors } = JSON.parse(readFileSync(report, "utf8"));
  return {
    ...run,
    parsed: `parsed ${paths.length - new Set(processingErrors.map(({ filename }) => filename)).size} of ${paths.length}`,
  };
}

/** The package body of median size, and the files of its name: at least its specification. */
function typicalPackage(files) {
  const bodies = Object.keys(files)
    .filter((path) => /^\s*create[\w\s]*?package\s+body/i.test(files[path].slice(0, 200).toString()))
    .sort((a, b) => files[a].length - files[b].length);
  const body = bodies[bodies.length >> 1];
  const { name } = parse(body);
  const specification = Object.keys(files).findLast((path) => parse(path).name === name && !bodies.includes(path));
  return { body, specification, name };
}

export function measureCheck(files, { scratch, rounds, jars }) {
  const { root } = repositoryOf(scratch, files);
  const { body, specification } = typicalPackage(files);
  const cache = folderIn(scratch);
  const check = (...args) => product("check", "--root", root, "--cache-dir", cache, "--format", "json", ...args);
  const first = (...args) => (rmSync(cache, { recursive: true, force: true }), check(...args));
  const runs = sideBySide(rounds, {
    ...(jars && { pmd: () => pmd(jars, root, files, scratch) }),
    oneThread: () => first("--threads", "1"),
    first: () => first(),
    edited: () => (appendFileSync(join(root, body), "\n-- edited\n"), check()),
    commented: () => {
      const path = join(root, specification);
      writeFileSync(path, Buffer.concat([Buffer.from("-- edited\n"), readFileSync(path)]));
      return check();
    },
  });
  if (runs.pmd) row("PMD", seconds(runs.pmd), runs.pmd.parsed, `${ratio(runs.pmd, runs.first)} times a first check`);
  row("a first check", seconds(runs.first), `${runs.first.megabytes} MB`);
  row("on one thread", seconds(runs.oneThread), `${ratio(runs.oneThread, runs.first)} times that`);
  row(
    "after an edit to one body",
    seconds(runs.edited),
    `${ratio(runs.first, runs.edited)} times as fast as the first`,
  );
  row("after a comment in a specification", seconds(runs.commented));
  return runs.first;
}

/** The change adds a parameter without a default to a specification's first routine, so callers must be sought. */
export function measureReview(files, { scratch, rounds }) {
  const { body, specification, name } = typicalPackage(files);
  const whole = repositoryOf(scratch, files);
  const pair = repositoryOf(scratch, { [body]: files[body], [specification]: files[specification] });
  const cache = folderIn(scratch);
  let count = 0;
  function review({ repository, root }) {
    const text = files[specification]
      .toString("latin1")
      .replace(/\b(?:procedure|function)\s+\w+\s*\(/i, `$&p_new${count++} date, `);
    repository.commit("change", { [specification]: Buffer.from(text, "latin1") }, "main");
    return product("review", "--root", root, "--base", "main", "--cache-dir", cache, "--format", "json");
  }
  const runs = sideBySide(rounds, {
    grep: () => timed("git", ["grep", "-il", name, "HEAD"], { cwd: whole.root }),
    first: () => (rmSync(cache, { recursive: true, force: true }), review(whole)),
    second: () => review(whole),
    pair: () => review(pair),
  });
  row("git grep -il", seconds(runs.grep));
  row(
    "a first review",
    seconds(runs.first),
    `${runs.first.megabytes} MB`,
    `${ratio(runs.first, runs.grep)} times git grep`,
  );
  row("the review in two files", seconds(runs.pair));
  row("a second review", seconds(runs.second), `${ratio(runs.second, runs.pair)} times that in two files`);
}

export function measureCodeBase(title, files, options) {
  console.log(`${title}: ${sizeOf(files)}`);
  measureReview(files, options);
  return measureCheck(files, options);
}
