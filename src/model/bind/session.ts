// What holds at a point of a script, and so for the units that are read there.
import { addTo, countLeading, lazy } from "../../base/collections.js";
import { type SqlChangeset, sqlChangesets } from "../../migrations/changesets.js";
import { isPlaceholder } from "../../syntax/names.js";
import type { Node } from "../../syntax/plsql/syntax-tree.js";
import { scriptRunBy, startOfUndoPart } from "../../syntax/scan/script-lines.js";
import type { Switch } from "../../syntax/scan/sessions.js";
import type { Unit } from "../facts.js";
import type { Binder, OpenScope } from "./binder.js";

/** What reading a command yields. */
interface Outcome {
  created?: Unit;
  switched?: Switch;
}

export class Session {
  /** The scope of the commands that are no units. */
  private top: OpenScope;
  private user: string | undefined;
  private readonly created = new Map<string, Unit[]>();
  private untoldUsers = 0;
  private readonly layout: () => { changesets: SqlChangeset[]; undoStart: number };

  constructor(private readonly binder: Binder) {
    binder.enter(undefined, []);
    this.top = binder.scope;
    this.layout = lazy(() => ({ changesets: sqlChangesets(binder.text), undoStart: startOfUndoPart(binder.text) }));
  }

  private switchTo(switched: Switch | undefined): void {
    if (!switched) return;
    // An untold user is still not the one before it.
    this.user = switched.user ?? `&${++this.untoldUsers}`;
    this.binder.enter(undefined, []).owner = this.owner;
    this.top = this.binder.scope;
  }

  /** Runs `read`, and gives an owner to the units and scopes that it adds. */
  within(command: Node, read: () => Outcome): void {
    const { units, scopes } = this.binder.facts;
    const [unitCount, scopeCount] = [units.length, scopes.length];
    this.binder.scope = this.top;
    const { created, switched } = read();
    // Nothing tells which of a block's strings run before it switches.
    if (switched) this.user = undefined;
    if (created) this.settle(created, command, this.user);
    const user = created ? (created.schema ?? created.schemaVariable) : this.user;
    for (const unit of units.slice(unitCount)) if (unit !== created) this.settle(unit, command, user);
    const partOf = created && units.indexOf(created, unitCount);
    for (const scope of scopes.slice(scopeCount)) {
      if (scope.parent !== undefined || scope.unit !== undefined) continue;
      scope.owner ??= created ? created.schema : this.owner;
      scope.partOf ??= partOf;
    }
    if (created) addTo(this.created, created.name, created);
    else if (this.binder.tree.is(command, "sqlplus_command")) this.noteScript(command);
    this.switchTo(switched);
  }

  private noteScript(command: Node): void {
    const name = scriptRunBy(this.binder.tree.textOf(command));
    for (const unit of this.created.get(name) ?? []) unit.mayBeStub = true;
    this.created.delete(name);
  }

  private get owner(): string | undefined {
    return this.user === undefined || isPlaceholder(this.user) ? undefined : this.user;
  }

  private settle(unit: Unit, command: Node, user: string | undefined): void {
    const start = this.binder.tree.startOf(command);
    const schema = unit.schema ?? unit.schemaVariable ?? user;
    const isVariable = schema !== undefined && isPlaceholder(schema);
    unit.schema = isVariable ? undefined : schema;
    if (isVariable) unit.schemaVariable = schema.replace(/^&&/, "&").replace(/\.$/, "");
    const { changesets, undoStart } = this.layout();
    const changeset = changesets[countLeading(changesets, (other) => other.start <= start) - 1];
    if (changeset?.rerun) unit.rerun = true;
    const context = changeset?.isForOthers ? "another database" : changeset?.context;
    if (context !== undefined) unit.context = context;
    if (changeset?.isForOthers === true || (undoStart >= 0 && start > undoStart)) unit.local = true;
  }
}
