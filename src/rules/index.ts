import { ambiguousCall } from "./ambiguous-call.js";
import { argumentOrder } from "./argument-order.js";
import { argumentType } from "./argument-type.js";
import { badSuppression } from "./bad-suppression.js";
import { changedMode } from "./changed-mode.js";
import { duplicateArgument } from "./duplicate-argument.js";
import { missingArgument } from "./missing-argument.js";
import { missingBody } from "./missing-body.js";
import { namedNotation } from "./named-notation.js";
import { noMatchingOverload } from "./no-matching-overload.js";
import { notInSql } from "./not-in-sql.js";
import { outArgument } from "./out-argument.js";
import { parameterNaming } from "./parameter-naming.js";
import { positionalAfterNamed } from "./positional-after-named.js";
import { reboundArgument } from "./rebound-argument.js";
import { redundantDefault } from "./redundant-default.js";
import { removedRoutine } from "./removed-routine.js";
import { routineKind } from "./routine-kind.js";
import type { Rule } from "./rule.js";
import { specBodyMismatch } from "./spec-body-mismatch.js";
import { swallowedException } from "./swallowed-exception.js";
import { swappedArguments } from "./swapped-arguments.js";
import { tooManyArguments } from "./too-many-arguments.js";
import { unknownMember } from "./unknown-member.js";
import { unknownParameter } from "./unknown-parameter.js";
import { unusedSuppression } from "./unused-suppression.js";
import { usedBeforeDeclared } from "./used-before-declared.js";
import { wrongArrow } from "./wrong-arrow.js";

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
