// Whether every use of a text is in sight. One that is not may bind it by name, compare it, or send it elsewhere.
import { remember } from "../../base/collections.js";
import type { Node } from "../../syntax/runtime/tree.js";
import { APPENDS, type Form, type Route } from "./forms.js";
import type { Program } from "./program.js";
import { type CallTerm, CLASS, type Variable } from "./syntax.js";

const PART_OF_ARGUMENT = /^(?:arguments?|argument_list|interpolation|template_substitution)$/;
const LOGGER = /^(?:\w+\.)*_*(?:(?:\w*_)?log|\w*logg(?:er|ing)|console|debug|trace|System\.(?:out|err))$/i;
/** `auditLog` is a log, and `catalog` is none. */
const CAMEL_CASE_LOG = /^[\w.]+Log$/;
const LOGS = /^(?:log\w*|trace|debug|info(?:rmation)?|warn(?:ing)?|error|exception|fine\w*|print\w*|write(?:Line)?)$/i;
const FAILURE = /(?:Exception|Error)$/;
/** Lombok writes getters, and the other part of a partial class sees what is private. */
const OPENS_FIELDS = /@(?:lombok\.)?(?:Getter|Data|Value)\b|\bpartial\b/;

/** Whether the value only goes into a log or the message of an exception. */
function isOnlyShown(program: Program, value: Node): boolean {
  const parent = program.parentOf(value);
  const term = program.termOf(parent);
  if (!parent) return false;
  if (term?.kind === "new") return FAILURE.test(term.type);
  if (term?.kind === "call" && term.receiver !== value) {
    const { receiver, method } = term;
    const name = program.textOf(receiver);
    return receiver
      ? (LOGGER.test(name) || CAMEL_CASE_LOG.test(name)) && LOGS.test(method)
      : method === "print" || FAILURE.test(method);
  }
  const call = program.callOn(value);
  if (call) return /^[tT]oString$/.test(call.method) && isOnlyShown(program, call.node);
  const isPart = term?.kind === "text" || term?.kind === "same" || PART_OF_ARGUMENT.test(parent.type);
  return isPart && isOnlyShown(program, parent);
}

/** Whether another file can get at the variable. */
export function isReachable(program: Program, variable: Variable): boolean {
  const { field, name, region } = variable;
  if (!field) return program.syntax.isExported?.(variable, program) ?? false;
  const declarations = [region, program.enclosing(name, /^field_declaration$/)];
  const modifiers = declarations.flatMap(({ children }) => children.filter(({ type }) => type.startsWith("modifier")));
  return (
    !field.isPrivate ||
    program.hasStrayUses(variable) ||
    modifiers.some((one) => OPENS_FIELDS.test(program.textOf(one)))
  );
}

/** Whether the method is the program's own, whatever it is called, so that the text goes out of sight there. */
export function isOwnHelper(program: Program, { receiver, node }: CallTerm): boolean {
  if (!receiver) return true;
  const name = program.textOf(receiver);
  if (/^(?:this|self|cls|super|base)$/.test(name) || name === program.nameOfClass(program.enclosing(node, CLASS)))
    return true;
  return program.syntax.isImported?.(receiver, program) ?? false;
}

export class EscapeAnalysis {
  private readonly sent = new Set<Route>();
  private readonly sentMentions = new Set<Node>();
  private readonly verdicts = new Map<Variable, boolean>();

  constructor(private readonly program: Program) {}

  /** Notes a text that was read where it goes to a driver. All must be noted before `covers` is asked. */
  noteSent(form: Form): void {
    for (const piece of form) {
      for (let { route } = piece; route && !this.sent.has(route); route = route.earlier) {
        this.sent.add(route);
        this.sentMentions.add(route.mention);
      }
    }
  }

  /** Whether each variable on the route gives its text to nothing but those drivers. */
  covers(route: Route | undefined): boolean {
    const { program } = this;
    for (let step = route; step; step = step.earlier) {
      const term = program.termOf(step.mention);
      if (term?.kind !== "name") continue;
      // `SQL.put` may be an entry of an object.
      const variable = program.variableOf(step.mention) ?? program.variableOf(term.owner);
      if (!variable || !remember(this.verdicts, variable, () => this.coversAllOf(variable))) return false;
    }
    return true;
  }

  private coversAllOf(variable: Variable): boolean {
    const { program, sentMentions } = this;
    const isInSight = (use: Node): boolean => {
      if (sentMentions.has(use) || sentMentions.has(program.parentOf(use) ?? use)) return true;
      const method = program.callOn(use)?.method ?? "";
      return program.isAssignedAt(use) || APPENDS.test(method) || method === "length" || isOnlyShown(program, use);
    };
    // As in `other = sql = "…"`.
    const first = program.parentOf(variable.name);
    const hasTwin = program.termOf(program.parentOf(first))?.kind === "assignment";
    return !hasTwin && !isReachable(program, variable) && program.usesOf(variable).every(isInSight);
  }
}
