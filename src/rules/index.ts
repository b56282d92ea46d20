import { swallowedException } from "./bugs/swallowed-exception.js";
import { swappedArguments } from "./bugs/swapped-arguments.js";
import { ambiguousCall } from "./calls/ambiguous-call.js";
import { argumentType } from "./calls/argument-type.js";
import { duplicateArgument } from "./calls/duplicate-argument.js";
import { missingArgument } from "./calls/missing-argument.js";
import { noMatchingOverload } from "./calls/no-matching-overload.js";
import { notInSql } from "./calls/not-in-sql.js";
import { outArgument } from "./calls/out-argument.js";
import { positionalAfterNamed } from "./calls/positional-after-named.js";
import { routineKind } from "./calls/routine-kind.js";
import { tooManyArguments } from "./calls/too-many-arguments.js";
import { unknownParameter } from "./calls/unknown-parameter.js";
import { wrongArrow } from "./calls/wrong-arrow.js";
import { changedMode } from "./change/changed-mode.js";
import { missingBody } from "./change/missing-body.js";
import { reboundArgument } from "./change/rebound-argument.js";
import { removedRoutine } from "./change/removed-routine.js";
import { specBodyMismatch } from "./compile/spec-body-mismatch.js";
import { unknownMember } from "./compile/unknown-member.js";
import { usedBeforeDeclared } from "./compile/used-before-declared.js";
import type { Rule } from "./rule.js";
import { argumentOrder } from "./style/argument-order.js";
import { namedNotation } from "./style/named-notation.js";
import { parameterNaming } from "./style/parameter-naming.js";
import { redundantDefault } from "./style/redundant-default.js";
import { badSuppression } from "./team/bad-suppression.js";
import { unusedSuppression } from "./team/unused-suppression.js";

export const RULES: readonly Rule[] = [
  namedNotation,
  unknownParameter,
  missingArgument,
  tooManyArguments,
  noMatchingOverload,
  ambiguousCall,
  positionalAfterNamed,
  duplicateArgument,
  outArgument,
  unknownMember,
  routineKind,
  wrongArrow,
  usedBeforeDeclared,
  notInSql,
  specBodyMismatch,
  removedRoutine,
  missingBody,
  argumentType,
  swappedArguments,
  reboundArgument,
  changedMode,
  badSuppression,
  swallowedException,
  argumentOrder,
  parameterNaming,
  redundantDefault,
  unusedSuppression,
];

export function ruleNamed(name: string): Rule | undefined {
  return RULES.find((rule) => rule.name === name);
}
