// The code that a file passes to ORDS and to the scheduler.
import { distinctBy } from "../../base/collections.js";
import type { FileFacts, Reference, Scope } from "../../model/facts.js";
import type { MemberMention } from "../../syntax/scan/possible-calls.js";
import type { PackageHost } from "./package-host.js";
import { readSnippet, type SnippetFile } from "./read-snippet.js";
import { singleUseVariables } from "./single-use.js";
import type { Snippet } from "./snippet.js";
import { ValueReader, type Variables } from "./values.js";

function readCall(
  text: string,
  host: PackageHost,
  { owner, routine, end }: MemberMention,
  variables: Variables,
): { snippets: Snippet[]; end: number } {
  const reader = new ValueReader(text, end, variables);
  const given = reader.arguments();
  const call = given && { owner, routine, positional: given.positional, named: new Map(given.named) };
  return { snippets: call ? host.snippetsOf(text, call) : [], end: reader.previousEnd };
}

/** For the scan, which cannot tell a call from a comment. */
export function* possibleSnippets(text: string, host: PackageHost): Generator<Snippet, undefined> {
  const variables = singleUseVariables(text);
  let readUpTo = 0;
  for (const mention of host.mentionsIn(text)) {
    if (mention.start < readUpTo) continue;
    const { snippets, end } = readCall(text, host, mention, variables);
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
  const mentions = new Map(host.mentionsIn(text).map((mention) => [mention.start, mention]));
  if (mentions.size === 0) return;
  const frozen = host.isGenerated?.(text);
  const variables = singleUseVariables(text);
  const calls = written.flatMap((reference) => {
    const start = reference.steps.at(-2)?.start ?? -1;
    const mention = mentions.get(text[start] === '"' ? start + 1 : start);
    return mention && !reference.host ? [{ reference, mention }] : [];
  });
  // Each variant of a file with `$IF` lists the call again.
  for (const { reference, mention } of distinctBy(calls, (call) => call.mention)) {
    const firstScope = facts.scopes.length;
    for (const snippet of readCall(text, host, mention, variables).snippets)
      readSnippet(target, host.name, { frozen, ...snippet, branch: reference.branch });
    // The code runs in the schema that hands it over.
    const { owner, unit = -1 } = outermostScope(facts, reference) ?? {};
    const schema = facts.units[unit]?.schema ?? owner;
    if (schema)
      for (const scope of facts.scopes.slice(firstScope)) if (scope.parent === undefined) scope.owner = schema;
    if (frozen) reference.frozen = true;
  }
}
