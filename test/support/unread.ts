// Files that we cannot read in full, each in its own way.
import { API } from "./bot.js";

export const GIBBERISH = "frobnicate the whole of it ?? ;";
export const LFS_POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${"a".repeat(64)}\nsize 12345\n`;
/** The version of `API` before `send` gained a parameter. */
export const OLD_API = API.replace(", p_urgent boolean := false", "");

export const pastSizeLimit = (text: string) => `${text}${`-- ${"x".repeat(1020)}\n`.repeat(17 * 1024)}`;

const steps = (count: number, step: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => step(at + 1)).join("\n");

/** `chain.run` takes `last` through so many steps of %TYPE. */
export const typeChain = (count: number, last: string) =>
  `create package chain as\nv0 ${last};\n${steps(count, (at) => `v${at} v${at - 1}%type;`)}
procedure run(p v${count}%type);\nend;\n/\n`;

/** The synonym `s<count>` leads to `api`. */
export const synonymChain = (count: number) =>
  steps(count, (at) => `create synonym s${at} for ${at === 1 ? "api" : `s${at - 1}`};`);

export const inheritance = (count: number) =>
  `create type t0 as object (n number, member procedure run(p number)) not final;\n/
${steps(count, (at) => `create type t${at} under t${at - 1} (n${at} number) not final;\n/`)}\n`;
