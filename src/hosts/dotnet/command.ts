// Follows one ODP.NET command from its making to each time that it is run.
import type { BindMode } from "../../model/facts.js";
import type { Node } from "../../syntax/runtime/tree.js";
import { countUnknownText } from "../host.js";
import { isReachable } from "../program/escape-analysis.js";
import { addListedCall } from "../program/listed-calls.js";
import type { ObjectUses } from "../program/objects.js";
import type { Program } from "../program/program.js";
import { FUNCTION } from "../program/syntax.js";
import { textsOf } from "../program/texts.js";
import { namesIn } from "../sql/references.js";
import { type Action, actionsOn, memberOf } from "./members.js";
import { afterUse, extended, type Parameters, parametersIn } from "./parameters.js";

const MODES: Record<string, BindMode["mode"] | undefined> = { Input: "in", Output: "out", InputOutput: "in out" };
/** Any other method may be an extension that adds parameters. */
const HARMLESS = /^(?:CreateParameter|Prepare|Cancel|Dispose)(?:Async)?$/;
const ADAPTER = /DataAdapter|SelectCommand/;

export class Command {
  private text?: Node;
  /** The texts whose calls have been added. */
  private readonly sent = new Set<Node>();
  private parameters: Parameters;
  /** The places that have made `parameters` what they are. */
  private changes: Node[] = [];
  private bindByName?: { node: Node; value: string };
  private readonly actions: Action[];
  /** Code that is not followed here can read its text. */
  private readonly goesOutOfSight: boolean;

  constructor(
    private readonly program: Program,
    uses: ObjectUses,
  ) {
    const made = program.termOf(uses.origin);
    const isFresh =
      made?.kind === "new" || (made?.kind === "call" && made.method === "CreateCommand" && made.arguments.length === 0);
    const isShared = uses.isMixed || uses.variable?.field !== undefined;
    this.actions = actionsOn(program, uses);
    const homes = new Set(this.actions.map(({ node }) => program.enclosing(node, FUNCTION)));
    this.parameters = isFresh && (!isShared || (homes.size === 1 && !uses.isMixed)) ? [] : undefined;
    this.goesOutOfSight =
      !isFresh ||
      (uses.variable !== undefined && isReachable(program, uses.variable)) ||
      this.actions.some((action) => this.showsText(action));
    if (made?.kind === "new") this.text = made.arguments[0]?.value;
  }

  read(): void {
    let adapter: Node | undefined;
    for (const action of this.actions) {
      const { node } = action;
      if (action.kind === "set") this.set(action);
      else if (action.kind === "call" && action.call.method.startsWith("Execute"))
        this.run(node, !/NonQuery|Scalar/.test(action.call.method));
      else if (action.kind === "get" && action.property === "Parameters")
        this.change(node, afterUse(this.program, node, this.parameters));
      else if (action.kind === "get" || (action.kind === "call" && HARMLESS.test(action.call.method))) continue;
      // An adapter runs its command later, when the list is complete.
      else if (this.isForAdapter(node)) adapter = node;
      else this.parameters = undefined;
    }
    if (adapter) this.run(adapter, true);
    this.leaveText();
  }

  private isForAdapter(node: Node): boolean {
    return ADAPTER.test(this.program.textOf(this.program.enclosing(node, /_statement$|^variable_declaration$/)));
  }

  private showsText(action: Action): boolean {
    if (action.kind === "handed on") return !this.isForAdapter(action.node);
    if (action.kind === "call") return !action.call.method.startsWith("Execute") && !HARMLESS.test(action.call.method);
    return action.kind === "get" && action.property === "CommandText";
  }

  private set({ node, property, value, isAppended }: Action & { kind: "set" }): void {
    if (property === "Parameters") this.change(node, extended(this.parameters, parametersIn(this.program, value)));
    if (property === "BindByName") this.bindByName = { node, value: this.program.textOf(value) };
    if (property !== "CommandText") return;
    if (isAppended && this.text) countUnknownText(this.program.file.facts, "dotnet");
    if (!isAppended) this.leaveText();
    this.text = isAppended ? undefined : value;
  }

  private change(node: Node, parameters: Parameters): void {
    if (parameters === this.parameters) return;
    this.changes = parameters?.length === 0 ? [node] : [...this.changes, node];
    this.parameters = parameters;
  }

  /** A text that is never seen to run is still judged, as far as it goes by itself. */
  private leaveText(): void {
    if (this.text && !this.sent.has(this.text)) this.add(this.text, undefined, false);
  }

  private run(node: Node, readsRows: boolean): void {
    const { text, program } = this;
    if (!text) return;
    const isSure = [text, ...this.changes].every((change) => program.runsWith(change, node));
    if (isSure || !this.sent.has(text)) this.add(text, isSure ? this.parameters : undefined, readsRows);
  }

  private add(text: Node, parameters: Parameters, readsRows: boolean): void {
    const { program, bindByName } = this;
    const isNew = !this.sent.has(text);
    this.sent.add(text);
    const texts = textsOf(program);
    const known = texts.of(text);
    if (!known?.every(({ code }) => namesIn(code.text))) {
      if (isNew) texts.readSql("dotnet", text, { hasOnlyColonBinds: true, goesOutOfSight: this.goesOutOfSight });
      return;
    }
    const isProcedure = (action: Action): boolean =>
      action.kind === "set" && memberOf(program, "CommandType", action.value) === "StoredProcedure";
    if (!this.actions.some(isProcedure)) return;
    const flag = bindByName && program.runsWith(bindByName.node, text) ? bindByName.value : undefined;
    const listed = parameters?.filter(({ direction }) => direction !== "ReturnValue");
    const isByName = flag === "true" && listed?.every(({ name }) => name) === true;
    addListedCall(program, {
      host: "dotnet",
      path: [text],
      isFunction: listed?.length !== parameters?.length,
      arguments: listed?.map(({ start, end, name, direction }) => ({
        start,
        end,
        name: isByName ? name : undefined,
        mode: MODES[direction],
      })),
      // Another file can turn `BindByName` on for every command.
      traits: { unordered: isByName || flag === "false" ? undefined : true, mayOmitCursors: readsRows || undefined },
    });
  }
}
