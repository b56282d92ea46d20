// The code that a file passes to ORDS and to the scheduler.
import { distinctBy } from "../../collections.js";
import type { FileFacts, Reference, Scope } from "../../syntax/facts.js";
import type { PackageHost } from "./package-host.js";
import { readSnippet, type SnippetFile } from "./read-snippet.js";
import { singleUseVariables } from "./single-use.js";
import type { Snippet } from "./snippet.js";
import { ValueReader, type Variables } from "./values.js";

function readCall(
  text: string,
  host: PackageHost,
  match: RegExpExecArray,
  variables: Variables,
): { snippets: Snippet[]; end: number } {
  const [owner = "", routine = ""] = match.slice(1).map((name) => name.toUpperCase());
  const reader = new ValueReader(text, match.index + match[0].length, variables);
  const given = reader.arguments();
  const call = given && { owner, routine, positional: given.positional, named: new Map(given.named) };
  return { snippets: call ? host.snippetsOf(text, call) : [], end: reader.previousEnd };
}

/** For the scan, which cannot tell a call from a comment. */
export function* possibleSnippets(text: string, host: PackageHost): Generator<Snippet, undefined> {
  const variables = singleUseVariables(text);
  let readUpTo = 0;
  for (const match of text.matchAll(host.calls)) {
    if (match.index < readUpTo) continue;
    const { snippets, end } = readCall(text, host, match, variables);
    yield* snippets;
    readUpTo = end;
  }
}

export function outermostScope({ scopes }: FileFacts, reference: Reference): Scope | undefined {
  let scope = scopes[reference.scope];
  while (scope?.parent !== undefined) scope = scopes[scope.parent];
  return scope;
}

/** `written` are the references of the file itself. */
export function readCodeArguments(target: SnippetFile, host: PackageHost, written: readonly Reference[]): void {
  const { text, facts } = target;
  const matches = new Map([...text.matchAll(host.calls)].map((match) => [match.index, match]));
  if (matches.size === 0) return;
  const frozen = host.isGenerated?.(text);
  const variables = singleUseVariables(text);
  const calls = written.flatMap((reference) => {
    const start = reference.steps.at(-2)?.start ?? -1;
    const match = matches.get(text[start] === '"' ? start + 1 : start);
    return match && !reference.host ? [{ reference, match }] : [];
  });
  // Each variant of a file with `$IF` lists the call again.
  for (const { reference, match } of distinctBy(calls, (call) => call.match)) {
    const firstScope = facts.scopes.length;
    for (const snippet of readCall(text, host, match, variables).snippets)
      readSnippet(target, host.name, { frozen, ...snippet, branch: reference.branch });
    // The code runs in the schema that hands it over.
    const { owner, unit = -1 } = outermostScope(facts, reference) ?? {};
    const schema = facts.units[unit]?.schema ?? owner;
    if (schema)
      for (const scope of facts.scopes.slice(firstScope)) if (scope.parent === undefined) scope.owner = schema;
    if (frozen) reference.frozen = true;
  }
}
