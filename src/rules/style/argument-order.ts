import { code } from "../../base/escaping.js";
import type { Fit } from "../../resolve/calls/binding.js";
import { hasComment } from "../../syntax/fragments.js";
import { routineName } from "../phrases.js";
import { defineRule } from "../rule.js";

export const argumentOrder = defineRule({
  name: "argument-order",
  severity: "off",
  summary: "Named arguments out of declaration order.",
  kind: "style",
  check(call, { lines, report }) {
    if (call.binding.kind !== "resolved") return;
    const given = call.arguments;
    const orderFor = ({ signature, parameters }: Fit): number[] => {
      const ranks = parameters.map((parameter) => signature.routine.parameters.indexOf(parameter));
      return [...given.keys()].sort((a, b) => (ranks[a] ?? 0) - (ranks[b] ?? 0));
    };
    const [fit, ...rivals] = call.binding.fits;
    const order = orderFor(fit);
    if (order.every((from, at) => from === at) || rivals.some((rival) => orderFor(rival).join() !== order.join()))
      return;
    const edits = given.flatMap(({ start, end }, at) => {
      const moved = given[order[at] ?? at];
      return !moved || moved.start === start ? [] : [{ start, end, text: lines.text.slice(moved.start, moved.end) }];
    });
    // A comment would stay behind when its argument moves, and `?` is bound by its place.
    const isMovable =
      !call.reference.host && !hasComment(lines.text.slice(call.start, lines.startOf(lines.lineAt(call.end) + 1)));
    const names = order.map((at) => fit.parameters[at]?.text).join(", ");
    report(call, `Pass the arguments of ${routineName([fit.signature])} in their declared order: ${code(names)}.`, {
      fix: isMovable ? { safe: false, edits } : undefined,
    });
  },
});
