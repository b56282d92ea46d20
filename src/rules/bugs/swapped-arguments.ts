import { code } from "../../base/escaping.js";
import type { Argument } from "../../model/facts.js";
import { agreedParameter, type Call } from "../../resolve/calls/binding.js";
import { enclosingNames } from "../../resolve/names/environment.js";
import type { Lines } from "../../source/lines.js";
import { isBlankOrLineComment, lastPartOfName, startsBranch, withoutReverseOfLoops } from "../../syntax/fragments.js";
import { excerpt, routineName } from "../phrases.js";
import { defineRule } from "../rule.js";

const AFFIXES = /^(?:[A-Z]|[PLGVA][A-Z]|IN|OUT|IO)_|_(?:IN|OUT|IO|IN_OUT)$/g;
// Such names say where a value stands and not what it is, and code passes them crosswise on purpose.
const SYMMETRIC = /^(?:.{1,2}|.*\d|(?:.*_)?(?:LEFT|RIGHT|LHS|RHS|FIRST|SECOND|[ABXY]))$/;

const REVERSING = /revers|inver[st]|swap|flip|mirror|opposite|transpos|both (?:directions|ways)/i;
const LINES_AROUND = 4;

/** A name without the affixes that mark its scope or mode: `l_from_site` and `p_from_site` mean one thing. */
export function meaningOf(name: string): string | undefined {
  const core = name.toUpperCase().replace(AFFIXES, "");
  return SYMMETRIC.test(core) ? undefined : core;
}

function meaningOfArgument({ start, end, name }: Argument, { text }: Lines): string | undefined {
  const own = name || end - start > 200 ? undefined : lastPartOfName(text.slice(start, end));
  return own && meaningOf(own);
}

/** The routine calls itself, the code around says that it turns something round, or the next branch calls it too. */
function isDeliberate(call: Call, routine: string, lines: Lines): boolean {
  const around = enclosingNames(call.scope);
  const line = lines.lineAt(call.start);
  const nearby = lines.slice(Math.max(1, line - LINES_AROUND), line);
  const sides = [nearby.slice(0, -1).reverse(), lines.slice(line + 1, line + LINES_AROUND)];
  const isOneOfTwoWays = sides
    .map((side) => side.filter((text) => !isBlankOrLineComment(text)))
    .some(([between = "", next = ""]) => startsBranch(between) && next.toUpperCase().includes(routine));
  return (
    isOneOfTwoWays ||
    around.includes(routine) ||
    REVERSING.test(withoutReverseOfLoops([...around, ...nearby].join("\n")))
  );
}

export const swappedArguments = defineRule({
  name: "swapped-arguments",
  severity: "warning",
  summary: "Two arguments whose own names each match the other's parameter.",
  check(call, { lines, report }) {
    const { binding } = call;
    if (binding.kind !== "resolved" || call.arguments.length < 2) return;
    const { signature } = binding.fits[0];

    const slots = call.arguments.flatMap((argument, at) => {
      const given = meaningOfArgument(argument, lines);
      const parameter = given ? agreedParameter(binding, at) : undefined;
      return given && parameter ? [{ argument, parameter, given, wanted: meaningOf(parameter.name) }] : [];
    });
    for (const a of slots) {
      const b = slots.find(({ given, wanted }) => given === a.wanted && wanted === a.given && given !== wanted);
      if (!b || isDeliberate(call, signature.routine.name, lines)) continue;
      const flows = [a, b].map(
        ({ argument, parameter }) => `${excerpt(lines, argument)} goes to ${code(parameter.text)}`,
      );
      report(
        call,
        `Two arguments of ${routineName([signature])} look swapped: ${flows.join(", and ")}. If that is meant, name them.`,
      );
      return;
    }
  },
});
