import { existsSync } from "node:fs";

/**
 * pre-commit appends file names to the user's own options with no `--` between, and so does a shell's `*.sql`. A file
 * among them that is named like an option, such as `--config=a.sql`, must stay a file.
 */
export function withFilesSetOff(args: readonly string[]): string[] {
  const at = args.findIndex((arg) => arg === "--" || (/^-.*\./s.test(arg) && existsSync(arg)));
  const endsInFiles = args[0] === "check" && at > 0 && args.slice(at).every((arg) => existsSync(arg));
  return endsInFiles && args[at] !== "--" ? args.toSpliced(at, 0, "--") : [...args];
}
