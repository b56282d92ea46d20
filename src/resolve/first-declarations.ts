import { LIMITS } from "../base/limits.js";
import { declarationsNamed } from "../model/declarations-named.js";
import { isRoutine, type Routine } from "../model/facts.js";
import { haveSameNames } from "./calls/signatures.js";
import { type Environment, isUnitLevel } from "./names/environment.js";
import type { Schema } from "./names/schema.js";

/** The scope's routines, but for those that restate a specification or a forward declaration. */
export function routinesFirstDeclaredIn(scope: Environment, schema: Schema): Routine[] {
  const { within, declarations } = scope;
  const specification =
    isUnitLevel(scope) && within?.unit.group === "body" ? schema.specificationOf(within) : undefined;
  const restates = (routine: Routine): boolean =>
    [
      ...declarationsNamed(specification?.unit.declarations ?? [], routine.name),
      ...declarationsNamed(declarations, routine.name).filter(({ start }) => start < routine.start),
    ]
      .filter(isRoutine)
      .some((earlier) => !earlier.defined && haveSameNames(earlier, routine));
  const isOverused = ({ name }: Routine): boolean => declarationsNamed(declarations, name).length > LIMITS.overloads;
  return declarations.filter(isRoutine).filter((routine) => !isOverused(routine) && !restates(routine));
}
