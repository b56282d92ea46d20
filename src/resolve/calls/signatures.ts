import type { Routine } from "../../model/facts.js";
import { type Signature, sourceIn } from "../names/entities.js";
import { type Environment, isUnitLevel } from "../names/environment.js";
import { surelyDiffer } from "../types/data-types.js";
import type { Types } from "../types/types.js";

export function signatureOf(routine: Routine, scope: Environment, defaultsKnown = true): Signature {
  const unit = isUnitLevel(scope) ? scope.within?.unit : undefined;
  const isMember =
    unit !== undefined && unit.kind !== "standalone" && !(unit.kind === "type" && routine.kind === "constructor");
  return {
    routine,
    source: !defaultsKnown && scope.within ? { definition: scope.within, member: routine } : sourceIn(scope, routine),
    qualifiedName: isMember ? `${unit.text}.${routine.text}` : routine.text,
    path: scope.path,
    origin: scope.within?.origin ?? "repository",
    isPublic: unit !== undefined && (unit.group === "object" || !defaultsKnown),
    defaultsKnown,
    scope,
  };
}

export function haveSameNames(a: Routine, b: Routine): boolean {
  return (
    a.parameters.length === b.parameters.length && a.parameters.every(({ name }, at) => name === b.parameters[at]?.name)
  );
}

function areSameWords(a: readonly string[] = [], b: readonly string[] = []): boolean {
  return a.length === b.length && a.every((word, at) => word === b[at]);
}

/** Whether one could be the definition of the other, or override it. */
export function mayBeOneRoutine(a: Signature, b: Signature, types: Types): boolean {
  if (a.routine.kind !== b.routine.kind || !haveSameNames(a.routine, b.routine)) return false;
  return a.routine.parameters.every(({ type }, at) => {
    const other = b.routine.parameters[at]?.type;
    // Written alike, they need no other file to compare.
    return (
      (a.scope.owner === b.scope.owner && areSameWords(type?.path, other?.path)) ||
      !surelyDiffer(types.parameterType(a, at), types.parameterType(b, at))
    );
  });
}

/** Such as `billing.fee(p_amount, [p_tier])`. */
export function describeSignature({ qualifiedName, routine }: Signature): string {
  return `${qualifiedName}(${routine.parameters.map((parameter) => (parameter.default ? `[${parameter.text}]` : parameter.text)).join(", ")})`;
}
