// Tools send PL/SQL up to the next slash as one command. The grammar is kinder, and reads on where the slash is missing.
// Two things that it finds there are too doubtful to count for other files, and the scan does not look for them:
// a unit without CREATE, and a DROP or RENAME that more PL/SQL follows.
import { isLoneSlash } from "../../syntax/lexer.js";
import { objectOf } from "../../syntax/plsql/faults.js";
import { KindSet, type Node, type SyntaxTree } from "../../syntax/plsql/syntax-tree.js";
import { isLiquibaseScript } from "../../syntax/plsql/tool-scripts.js";
import type { Unit } from "../facts.js";

const UNITS = new KindSet("package", "package_body", "type", "type_body", "routine", "trigger", "wrapped_unit");

export class MissingSlashes {
  private open: "unit" | "block" | undefined;
  private removals: Unit[] = [];
  private readonly isLiquibase: boolean;

  constructor(private readonly tree: SyntaxTree) {
    this.isLiquibase = isLiquibaseScript(tree.text);
  }

  /** `added` are the units that were read from the command. */
  pass(command: Node, added: Unit[]): void {
    const { tree } = this;
    const node = objectOf(tree, command);
    const isUnit = tree.isAny(node, UNITS);
    const [first] = added;
    if (first && isUnit && node === command && (this.open ?? this.isLiquibase)) first.local = true;
    if (this.open === "unit")
      this.removals.push(...added.filter(({ group, formerName }) => group === "drop" || formerName));
    if (isUnit || tree.is(node, "block")) {
      for (const removal of this.removals.splice(0)) removal.local = true;
      if (!isUnit) this.open ??= "block";
      else if (node !== command && !this.isLiquibase) this.open ??= "unit";
    } else if (tree.is(node, "terminator") && this.endsCommand(tree.startOf(node)))
      [this.open, this.removals] = [undefined, []];
  }

  /** The grammar lets any slash or dot pass between commands. Other terminators are a tool's own delimiters. */
  private endsCommand(start: number): boolean {
    const { text } = this.tree;
    return text[start] === "/" ? isLoneSlash(text, start) : text[start] !== ".";
  }
}
